//! Runs the benchmarks and prints their tables. docs/benchmarks.md has the method.
//!
//! Each group of modules imports only from the groups before it.

// What is measured, and the means to measure it.
mod cases;
mod engine;
mod markdown;
mod outcome;
mod paths;
mod process;

mod binaries;
mod head_start;
mod kept;
mod options;
mod stopwatch;
mod summary;

// One search.
mod search;

// Many searches.
mod trials;

// The tables.
mod sections;

mod cli;

use anyhow::Result;

use crate::cli::Request;

fn main() -> Result<()> {
    let Request::Measure { sections, options } = cli::parse(lexopt::Parser::from_env())? else {
        print!("{}", cli::help());
        return Ok(());
    };
    for section in sections {
        let text = (section.run)(&options)?;
        println!("## {}\n\n{text}", section.title);
        if options.write {
            markdown::rewrite(&paths::manual(), section.name, &text)?;
        }
    }
    Ok(())
}

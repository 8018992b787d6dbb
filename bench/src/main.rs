//! Runs the benchmarks and prints their tables. docs/benchmarks.md has the method.
//!
//! Each group of modules imports only from the groups before it.

// What is measured, and the means to measure it.
mod cases;
mod engine;
mod machine;
mod markdown;
mod outcome;
mod paths;
mod process;
mod verdicts;

mod binaries;
mod head_start;
mod kept;
mod options;
mod regions;
mod resident;
mod stopwatch;
mod summary;

// One search.
mod search;

// Many searches.
mod long_run;
mod trials;

// The tables.
mod sections;

mod cli;

use anyhow::Result;

use crate::cli::Request;

fn main() -> Result<()> {
    let Request::Measure(plan) = cli::parse(lexopt::Parser::from_env())? else {
        print!("{}", cli::help());
        return Ok(());
    };
    let command: Vec<_> = ["scripts/bench".to_owned()].into_iter().chain(std::env::args().skip(1)).collect();
    let source = format!("From `{}`, on {}.", command.join(" "), machine::description()?);
    for section in &plan.sections {
        let mut text = (section.run)(&plan.options)?;
        if plan.options.only_builds() {
            continue;
        }
        text += &format!("\n{source}\n");
        if let Some(reasons) = plan.partial_because(section) {
            text += &format!("**This run is partial**, {reasons}. A verdict holds only for what ran.\n");
        }
        println!("## {}\n\n{text}", section.title);
        if plan.write {
            markdown::rewrite(&paths::manual(), section.name, &text)?;
        }
    }
    Ok(())
}

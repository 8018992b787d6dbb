//! Runs the benchmarks and prints their tables. docs/benchmarks.md has the method.

mod binaries;
mod cases;
mod kept;
mod options;
mod page;
mod process;
mod sections;
mod stopwatch;
mod summary;
mod trial;

use std::path::Path;

use anyhow::Result;

use crate::options::Options;

/// The folder bench/.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn main() -> Result<()> {
    let Some(options) = Options::parse(lexopt::Parser::from_env())? else {
        print!("{}", options::help());
        return Ok(());
    };
    let page = root().join("../docs/benchmarks.md");
    for section in &options.sections {
        let text = (section.run)(&options)?;
        println!("## {}\n\n{text}", section.title);
        if options.write {
            page::rewrite(&page, section.name, &text)?;
        }
    }
    Ok(())
}

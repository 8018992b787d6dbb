//! Measures the two tables of docs/case-studies.md.

mod bugs;
mod catalog;
mod libfuzzer;
mod page;
mod paper;

use std::path::Path;
use std::process::ExitCode;

const USAGE: &str = "usage: cargo run --release --bin tables -- COMMAND

  bugs [--write]   how soon each mode finds each planted bug
  bugs NAME        the same for one study or bug, with each shrunk program
  paper [--write]    Hughes's bugs over 1,000 seeds, beside the paper's figures

--write also replaces the table in docs/case-studies.md.";

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this crate is in the repository")
}

fn run(arguments: &[&str]) -> Result<()> {
    let table = match arguments {
        ["bugs"] | ["bugs", "--write"] => bugs::table(None)?,
        ["bugs", name] if !name.starts_with('-') => bugs::table(Some(name))?,
        ["paper"] | ["paper", "--write"] => paper::table()?,
        ["--help" | "-h"] => format!("{USAGE}\n"),
        _ => return Err(USAGE.into()),
    };
    print!("{table}");
    if let [name, "--write"] = arguments {
        page::rewrite(name, &table)?;
    }
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<_> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    match run(&arguments.iter().map(String::as_str).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}

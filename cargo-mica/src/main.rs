//! `cargo mica`: from a harness under `cargo test` to cargo-fuzz, and from a crash back to a test.

mod files;
mod name;
mod project;
mod report;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[derive(Parser)]
#[command(name = "cargo", bin_name = "cargo")]
enum Cargo {
    #[command(subcommand, version, about)]
    Mica(Command),
}

#[derive(Subcommand)]
enum Command {
    /// Write an HTML page that shows what the harnesses of tests/NAME.rs have tested
    Report(report::Args),
}

/// How a command that could do its job came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Verdict {
    /// Exit code 0.
    Clean,
    /// Exit code 1: the two sides differ, or one killed the process.
    Found,
}

fn main() -> ExitCode {
    let Cargo::Mica(command) = Cargo::parse();
    let verdict = match command {
        Command::Report(args) => report::run(args),
    };
    match verdict {
        Ok(Verdict::Clean) => ExitCode::SUCCESS,
        Ok(Verdict::Found) => ExitCode::from(1),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}

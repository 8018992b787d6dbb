//! `cargo mica`: from a harness under `cargo test` to cargo-fuzz, and from a crash back to a test.

mod console;
mod corpus;
mod figures;
mod files;
mod fuzz;
mod fuzz_crate;
mod init;
mod inputs;
mod minimize;
mod name;
mod project;
mod regress;
mod replay;
mod report;
mod triage;
mod worker;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

const AFTER_HELP: &str = "\
Examples:
  cargo mica init sets                         make a fuzz target of tests/sets.rs
  cargo mica fuzz sets -- -max_total_time=60   fuzz it for a minute
  cargo mica regress sets                      add a test for each fault that was found

Exit codes:
  0  the command did its job, and `fuzz` or `replay` found no fault
  1  `fuzz` or `replay` found a fault
  2  the command could not do its job: bad usage, a build error, an input that cannot be run

Colour is used on a terminal, unless NO_COLOR is set.";

#[derive(Parser)]
#[command(name = "cargo", bin_name = "cargo")]
enum Cargo {
    #[command(subcommand, display_name = "cargo-mica", version, about, after_help = AFTER_HELP)]
    Mica(Command),
}

#[derive(Subcommand)]
enum Command {
    /// Make a fuzz target of tests/NAME.rs, which is written first if there is none
    Init(init::Args),
    /// Build the target with cargo-fuzz, and fuzz it until a fault is found
    Fuzz(fuzz::Args),
    /// Run stored inputs, and show what both sides return at each step
    Replay(replay::Args),
    /// Shrink failing inputs into new files
    Minimize(minimize::Args),
    /// Add a test to tests/NAME.rs for each distinct fault
    Regress(regress::Args),
    /// List corpus/NAME, which `cargo test` replays, or add what fuzzing found to it
    Corpus(corpus::Args),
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
        Command::Init(args) => init::run(args),
        Command::Fuzz(args) => fuzz::run(args),
        Command::Replay(args) => replay::run(args),
        Command::Minimize(args) => minimize::run(args),
        Command::Regress(args) => regress::run(args),
        Command::Corpus(args) => corpus::run(args),
        Command::Report(args) => report::run(args),
    };
    match verdict {
        Ok(Verdict::Clean) => ExitCode::SUCCESS,
        Ok(Verdict::Found) => ExitCode::from(1),
        Err(error) => {
            console::error(format!("{error:#}"));
            ExitCode::from(2)
        }
    }
}

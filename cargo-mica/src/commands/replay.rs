//! `cargo mica replay`.

use std::path::Path;

use anyhow::{Result, ensure};
use serde_json::json;

use super::inputs::{InputArgs, suggest_regress};
use super::outcome::Outcome;
use crate::files;
use crate::project::{BuildOptions, FuzzCrate};
use crate::terminal::console;
use crate::terminal::figures::counted;
use crate::worker::protocol::Trace;
use crate::worker::{Answer, Reply, Worker};

#[derive(clap::Args)]
#[command(
    after_help = "With no artifact and no saved failure, it replays corpus/NAME.\n\nExamples:\n  cargo mica replay sets\n  cargo mica replay sets corpus/sets"
)]
pub struct Args {
    #[command(flatten)]
    inputs: InputArgs,
    #[command(flatten)]
    build: BuildOptions,
}

pub fn run(args: Args) -> Result<Outcome> {
    let (project, mut inputs) = args.inputs.resolve()?;
    if inputs.is_empty() {
        inputs = files::below(&FuzzCrate::of(&project).corpus());
    }
    let worker = Worker::of(&project, &args.build)?;
    let mut failed = 0;
    let mut refused = 0;
    for input in &inputs {
        match worker.trace(input)? {
            Reply::Answered(answers) => {
                answers[0].warn_of_losses(input);
                for answer in &answers {
                    print(input, answer, args.inputs.json);
                }
                if answers.iter().any(|answer| answer.result.failed) {
                    failed += 1;
                }
            }
            Reply::Refused(reason) => {
                console::warning(format!("{}: {reason}", files::shown(input)));
                refused += 1;
            }
        }
    }
    console::status("Replayed", format!("{}: {failed} failed", counted(inputs.len() - refused, "input")));
    if failed > 0 {
        suggest_regress("To make tests of them", &project, &args.inputs.given);
        return Ok(Outcome::BugFound);
    }
    ensure!(refused == 0, "{} could not be run", counted(refused, "input"));
    Ok(Outcome::Done)
}

fn print(input: &Path, answer: &Answer<Trace>, json: bool) {
    let input = files::shown(input);
    let Answer { harness, result: trace, .. } = answer;
    if json {
        console::result(json!({
            "input": input,
            "signature": harness.signature,
            "reference": harness.reference,
            "candidate": harness.candidate,
            "failed": trace.failed,
            "trace": trace.text,
        }));
        return;
    }
    let types = match &harness.candidate {
        Some(candidate) => format!("{} against {candidate}", harness.reference),
        None => harness.reference.clone(),
    };
    console::result(format!("{input}: {types}\n\n{}", trace.text));
}

//! `cargo mica replay`.

use anyhow::{Result, ensure};
use serde_json::json;

use crate::figures::counted;
use crate::fuzz_crate::{Build, FuzzCrate};
use crate::inputs::Inputs;
use crate::worker::{Answers, Task, Worker};
use crate::{Verdict, console, files, triage};

#[derive(clap::Args)]
#[command(
    after_help = "With no artifact and no saved failure, it replays corpus/NAME.\n\nExamples:\n  cargo mica replay sets\n  cargo mica replay sets corpus/sets"
)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    build: Build,
}

pub fn run(args: Args) -> Result<Verdict> {
    let (project, mut inputs) = args.inputs.find()?;
    if inputs.is_empty() {
        inputs = files::below(&FuzzCrate::of(&project).corpus());
    }
    let worker = Worker::of(&project, &args.build)?;
    let (mut failed, mut refused) = (0, 0);
    for input in &inputs {
        let shown = files::shown(input);
        let answers = match worker.ask(Task::Trace, input)? {
            Answers::Read(answers) => answers,
            Answers::Refused(reason) => {
                console::warning(format!("{shown}: {reason}"));
                refused += 1;
                continue;
            }
        };
        triage::warn_of_losses(input, &answers[0]);
        failed += usize::from(answers.iter().any(|answer| answer.failed));
        for answer in &answers {
            let (harness, trace) = (&answer.harness, answer.get("report"));
            let candidate = Some(&harness.candidate).filter(|name| !name.is_empty());
            if args.inputs.json {
                let (signature, reference) = (&harness.signature, &harness.reference);
                console::result(json!({
                    "input": shown, "signature": signature, "reference": reference, "candidate": candidate,
                    "failed": answer.failed, "trace": trace,
                }));
            } else {
                let against = candidate.map_or(String::new(), |name| format!(" against {name}"));
                console::result(format!("{shown}: {}{against}\n\n{trace}", harness.reference));
            }
        }
    }
    console::status("Replayed", format!("{}: {failed} failed", counted(inputs.len() - refused, "input")));
    if failed > 0 {
        let given = console::arguments(&args.inputs.given);
        console::next("To make tests of them", format!("cargo mica regress {}{given}", project.argument()));
        return Ok(Verdict::Found);
    }
    ensure!(refused == 0, "{} could not be run", counted(refused, "input"));
    Ok(Verdict::Clean)
}

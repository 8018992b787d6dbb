//! `cargo mica replay`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use serde_json::json;

use crate::fuzz_crate::{Build, FuzzCrate};
use crate::project::{Project, Selection};
use crate::worker::{Answers, Task, Worker};
use crate::{Verdict, console, files, triage};

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  cargo mica replay sets\n  cargo mica replay sets corpus/sets")]
pub struct Args {
    #[command(flatten)]
    selection: Selection,
    /// Files or folders [default: the artifacts and saved failures, or if there are none, corpus/NAME]
    #[arg(value_name = "FILE or FOLDER")]
    inputs: Vec<PathBuf>,
    #[command(flatten)]
    build: Build,
    /// Print one line of JSON for each program
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Result<Verdict> {
    let project = Project::find(&args.selection)?;
    let mut inputs = triage::inputs(&project, &args.inputs)?;
    if inputs.is_empty() && args.inputs.is_empty() {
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
            if args.json {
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
    console::status(
        "Replayed",
        format!("{}: {failed} failed", console::count(inputs.len() - refused, "input")),
    );
    if failed > 0 {
        let given = args.inputs.iter().map(|path| format!(" {}", console::quoted(&path.to_string_lossy())));
        console::next(
            "To make tests of them",
            format!("cargo mica regress {}{}", project.argument(), given.collect::<String>()),
        );
        return Ok(Verdict::Found);
    }
    ensure!(refused == 0, "{} could not be run", console::count(refused, "input"));
    Ok(Verdict::Clean)
}

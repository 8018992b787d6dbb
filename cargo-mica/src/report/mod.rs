//! `cargo mica report`.

use anyhow::Result;

use crate::Verdict;
use crate::files;
use crate::project::{Project, Selection};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    selection: Selection,
}

pub fn run(args: Args) -> Result<Verdict> {
    let project = Project::find(&args.selection)?;
    let observations = project.output_folder().join(format!("{}.jsonl", project.name));
    files::replace(&observations, "")?;
    let status = project.cargo_test()?.env("MICA_OBSERVE", &observations).status()?;
    println!("Observations are in {}", files::shown(&observations));
    Ok(if status.success() { Verdict::Clean } else { Verdict::Found })
}

//! The stored inputs that a command works on.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::files;
use crate::fuzz_crate::FuzzCrate;
use crate::project::{Project, Selection};

/// The arguments that `replay`, `minimize` and `regress` share.
#[derive(clap::Args)]
pub struct Inputs {
    #[command(flatten)]
    selection: Selection,
    /// Files or folders [default: the artifacts and saved failures]
    #[arg(value_name = "FILE")]
    pub given: Vec<PathBuf>,
    /// Print one line of JSON for each result
    #[arg(long)]
    pub json: bool,
}

impl Inputs {
    /// The project, and the files that were given, or else its artifacts and the failures that `.check()` saved.
    pub fn find(&self) -> Result<(Project, Vec<PathBuf>)> {
        let project = Project::find(&self.selection)?;
        let mut found = named(&self.given)?;
        if self.given.is_empty() {
            let folders = [FuzzCrate::of(&project).artifacts(), project.saved_failures()];
            found.extend(
                folders.iter().flat_map(|folder| files::below(folder)).filter(|path| is_finding(path)),
            );
        }
        Ok((project, found))
    }
}

/// The files at `paths` and below them.
pub fn named(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for path in paths {
        let kind = fs::metadata(path).with_context(|| format!("cannot read {}", path.display()))?;
        ensure!(kind.is_file() || kind.is_dir(), "{} is neither a file nor a folder", path.display());
        found.extend(files::below(path));
    }
    if let [first, ..] = paths {
        ensure!(!found.is_empty(), "there is no file in {}", first.display());
    }
    Ok(found)
}

fn is_called(path: &Path, start: &str) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(start.as_bytes()))
}

/// Whether a file in the artifacts folder is a finding. libFuzzer also keeps inputs that were merely slow there.
pub fn is_finding(path: &Path) -> bool {
    !is_called(path, "slow-unit-")
}

/// Whether libFuzzer's name for it says that it once failed.
pub fn is_artifact(path: &Path) -> bool {
    ["crash-", "timeout-", "oom-", "leak-", "minimized-"].iter().any(|start| is_called(path, start))
}

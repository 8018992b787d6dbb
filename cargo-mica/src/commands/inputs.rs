//! The stored inputs that `replay`, `minimize`, `regress` and `corpus` work on.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use crate::files;
use crate::project::{FuzzCrate, Project, Selection, artifacts};
use crate::terminal::{console, shell};

/// The arguments that `replay`, `minimize` and `regress` share.
#[derive(clap::Args)]
pub struct InputArgs {
    #[command(flatten)]
    selection: Selection,
    /// Files or folders [default: the artifacts and saved failures]
    #[arg(value_name = "FILE")]
    pub given: Vec<PathBuf>,
    /// Print one line of JSON for each result
    #[arg(long)]
    pub json: bool,
}

impl InputArgs {
    /// Finds the project and the inputs. Unless files were given, the inputs are the project's artifacts and the
    /// failures that `.check()` saved.
    pub fn resolve(&self) -> Result<(Project, Vec<PathBuf>)> {
        let project = Project::find(&self.selection)?;
        if !self.given.is_empty() {
            return Ok((project, files_at(&self.given)?));
        }
        let mut inputs = files::below(&FuzzCrate::of(&project).artifacts());
        inputs.extend(files::below(&project.saved_failures()));
        inputs.retain(|path| artifacts::is_finding(path));
        Ok((project, inputs))
    }
}

/// The files at `paths` and below them. It is an error if there are paths but no files.
pub fn files_at(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for path in paths {
        let kind = fs::metadata(path).with_context(|| format!("cannot read {}", path.display()))?;
        ensure!(kind.is_file() || kind.is_dir(), "{} is neither a file nor a folder", path.display());
        found.extend(files::below(path));
    }
    if let Some(first) = paths.first() {
        ensure!(!found.is_empty(), "there is no file in {}", first.display());
    }
    Ok(found)
}

/// Suggests the `cargo mica regress` that takes `inputs`, or that takes the default inputs if there are none.
pub fn suggest_regress(purpose: &str, project: &Project, inputs: &[PathBuf]) {
    console::next(purpose, format!("cargo mica regress {}{}", project.argument(), shell::arguments(inputs)));
}

//! Has libFuzzer choose the inputs that add coverage to a corpus.
//!
//! libFuzzer works on copies in a temporary folder, so whatever stops it leaves the corpus as it was.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use crate::project::{FuzzBinary, artifacts};
use crate::terminal::console;
use crate::terminal::figures::counted;
use crate::worker::{Reply, Worker};
use crate::{children, files};

/// The copy of the corpus, to which libFuzzer adds the inputs that it chooses.
const CORPUS: &str = "kept";
const CANDIDATES: &str = "new";
const FAILING: &str = "failing";
/// The file from which libFuzzer would resume an earlier merge.
const CONTROL: &str = "control";

pub(super) struct Merge {
    binary: FuzzBinary,
    worker: Worker,
    folder: TempDir,
    max_calls: usize,
}

impl Merge {
    pub fn stage(
        binary: FuzzBinary,
        corpus: &[PathBuf],
        candidates: &[PathBuf],
        max_calls: usize,
    ) -> Result<Self> {
        let worker = Worker::in_fuzz_target(binary.clone())?;
        let merge = Self { binary, worker, folder: TempDir::with_prefix("mica-merge")?, max_calls };
        copy_numbered(corpus, &merge.path(CORPUS))?;
        copy_numbered(candidates, &merge.path(CANDIDATES))?;
        fs::create_dir(merge.path(FAILING))?;
        Ok(merge)
    }

    /// The copies of the candidates that add coverage and suit a committed corpus.
    pub fn choose(&self) -> Result<Vec<PathBuf>> {
        let existing = files::below(&self.path(CORPUS));
        loop {
            self.run_libfuzzer()?;
            let mut chosen = files::below(&self.path(CORPUS));
            chosen.retain(|file| !existing.contains(file));
            // Each file costs a process to check, so all candidates are checked only if a chosen one is unsuitable.
            if self.unsuitable(&chosen)?.is_empty() {
                return Ok(chosen);
            }
            let left_out = self.unsuitable(&files::below(&self.path(CANDIDATES)))?;
            ensure!(!left_out.is_empty(), "libFuzzer's merge chose files that it was not given");
            for file in chosen.iter().chain(&left_out) {
                fs::remove_file(file)?;
            }
            let count = counted(left_out.len(), "program");
            console::status("Left out", format!("{count}, too long or no longer whole"));
        }
    }

    /// The inputs that failed, which libFuzzer leaves out silently. They may have passed on another machine, or with
    /// other code.
    pub fn failing(&self) -> Vec<PathBuf> {
        let mut failing = files::below(&self.path(FAILING));
        failing.retain(|file| artifacts::is_finding(file));
        failing
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn run_libfuzzer(&self) -> Result<()> {
        let mut command = self.binary.command();
        command.current_dir(self.folder.path()).args(["-set_cover_merge=1", "-use_counters=0"]);
        command.arg(format!("-merge_control_file={CONTROL}")).arg(format!("-artifact_prefix={FAILING}/"));
        let output = children::output(command.args([CORPUS, CANDIDATES]))?;
        let log = String::from_utf8_lossy(&output.stderr);
        ensure!(
            output.status.success() && log.contains("new files with"),
            "libFuzzer's merge failed, and nothing was changed:\n{log}"
        );
        let _ = fs::remove_file(self.path(CONTROL));
        Ok(())
    }

    /// The `inputs` that cannot be run, have lost calls to a change of the trait, or are too long.
    fn unsuitable(&self, inputs: &[PathBuf]) -> Result<Vec<PathBuf>> {
        let mut unsuitable = Vec::new();
        for input in inputs {
            let suits = match self.worker.describe(input)? {
                Reply::Answered(answers) => {
                    answers[0].program.whole && answers[0].program.calls <= self.max_calls
                }
                Reply::Refused(_) => false,
            };
            if !suits {
                unsuitable.push(input.clone());
            }
        }
        Ok(unsuitable)
    }
}

/// Copies `sources` into a new `folder`. The copies are numbered, since two sources may have one name.
fn copy_numbered(sources: &[PathBuf], folder: &Path) -> Result<()> {
    fs::create_dir(folder)?;
    for (number, source) in sources.iter().enumerate() {
        let copy = folder.join(number.to_string());
        fs::copy(source, copy).with_context(|| format!("cannot read {}", files::shown(source)))?;
    }
    Ok(())
}

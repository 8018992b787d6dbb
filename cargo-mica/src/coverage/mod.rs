//! Measures which functions and lines of the code under test a set of inputs reaches.

mod file;
mod lcov;
mod llvm;
mod names;
mod scope;

use std::path::PathBuf;

use anyhow::{Result, ensure};

pub use self::file::{Fraction, SourceFile};
use self::llvm::LlvmTools;
use self::scope::Scope;
use crate::files;
use crate::project::{CoverageBuild, FuzzCrate, Project, Toolchain};
use crate::terminal::figures::counted;
use crate::terminal::{console, shell};
use crate::worker::{BatchWorker, Verdict};

/// The most inputs that get a warning each. The rest are counted.
const MOST_WARNINGS: usize = 10;

#[derive(clap::Args, Default, PartialEq, Eq)]
pub struct CoverageOptions {
    /// Count this crate too, besides the package and the crates of the types under test. May be repeated
    #[arg(long = "crate", value_name = "CRATE")]
    crates: Vec<String>,
    /// The folder of llvm-cov and llvm-profdata [default: rustup's llvm-tools, or else PATH]
    #[arg(long, value_name = "FOLDER")]
    llvm_path: Option<PathBuf>,
}

impl CoverageOptions {
    /// These options as the end of a command, each after a space.
    pub fn arguments(&self) -> String {
        let mut text = String::new();
        for name in &self.crates {
            text += &format!(" --crate {}", shell::quoted(name));
        }
        if self.llvm_path.is_some() {
            text += &format!(" --llvm-path{}", shell::arguments(&self.llvm_path));
        }
        text
    }
}

pub struct Coverage {
    /// The files of the code under test, with the most lines that never ran first. There is at least one.
    pub files: Vec<SourceFile>,
    verdicts: Vec<Verdict>,
}

/// The inputs in fuzz/corpus/NAME and corpus/NAME. It is an error if there are none.
pub fn corpus_of(project: &Project) -> Result<Vec<PathBuf>> {
    let fuzz = FuzzCrate::of(project);
    let name = project.argument();
    if !fuzz.has_target() {
        project.test()?;
    }
    let mut inputs = files::below(&fuzz.working_corpus());
    inputs.extend(files::below(&fuzz.corpus()));
    let init = if fuzz.has_target() { String::new() } else { format!("    cargo mica init {name}\n") };
    ensure!(
        !inputs.is_empty(),
        "there is no input in {} or {}. To make a corpus:\n\n{init}    cargo mica fuzz {name} -- -max_total_time=60",
        files::shown(&fuzz.working_corpus()),
        files::shown(&fuzz.corpus()),
    );
    Ok(inputs)
}

impl Coverage {
    /// Builds the harnesses, and runs `inputs`. It warns of those that do not pass.
    pub fn measure(project: &Project, inputs: &[PathBuf], options: &CoverageOptions) -> Result<Self> {
        let toolchain = Toolchain::in_folder(project.root())?;
        let tools = LlvmTools::find(project.root(), &toolchain, options.llvm_path.as_deref())?;
        let build = CoverageBuild::of(project, &toolchain)?;
        let worker = BatchWorker::new(project, &build)?;
        let scope = Scope::new(project, &build.crates, worker.harnesses(), &options.crates)?;

        console::status("Replaying", counted(inputs.len(), "input"));
        let verdicts = worker.replay(inputs)?;
        warn(inputs, &verdicts);
        ensure!(verdicts.iter().any(is_counted), "no input ran to its end, so there is no coverage to show");

        let exported = tools.export(&build.executable, &scope.libraries(), &worker.profiles())?;
        let mut files = Vec::new();
        for record in lcov::parse(&exported) {
            if let Some(place) = scope.place_of(&record.path) {
                files.push(SourceFile::new(place, &record));
            }
        }
        files.retain(|file| file.lines.total > 0);
        ensure!(
            !files.is_empty(),
            "`{}` uses no code of `{}`, and its types come from no dependency. Code in the test file does not count. \
             If that wraps another crate, name the crate with --crate",
            project.name,
            project.package.name,
        );
        for name in scope.named_by_user() {
            if !files.iter().any(|file| file.place.crate_name == *name) {
                console::warning(format!("`{}` uses no code of `{name}`", project.name));
            }
        }
        files.sort_by(|left, right| {
            let by_missed_lines = right.lines.missed().cmp(&left.lines.missed());
            by_missed_lines.then_with(|| left.place.label.cmp(&right.place.label))
        });
        Ok(Self { files, verdicts })
    }

    pub fn lines(&self) -> Fraction {
        self.files.iter().map(|file| file.lines).sum()
    }

    pub fn functions(&self) -> Fraction {
        self.files.iter().map(|file| file.functions).sum()
    }

    /// A phrase such as `12 inputs: 1 failed, 2 could not be run`.
    pub fn inputs(&self) -> String {
        let count =
            |wanted: fn(&Verdict) -> bool| self.verdicts.iter().filter(|verdict| wanted(verdict)).count();
        let kinds = [
            (count(|verdict| *verdict == Verdict::Failed), "failed"),
            (count(|verdict| *verdict == Verdict::Crashed), "crashed or hung"),
            (count(|verdict| matches!(verdict, Verdict::Refused(_))), "could not be run"),
        ];
        let mut text = counted(self.verdicts.len(), "input");
        let mut separator = ":";
        for (count, kind) in kinds {
            if count > 0 {
                text += &format!("{separator} {count} {kind}");
                separator = ",";
            }
        }
        text
    }
}

fn is_counted(verdict: &Verdict) -> bool {
    matches!(verdict, Verdict::Passed | Verdict::Failed)
}

fn warn(inputs: &[PathBuf], verdicts: &[Verdict]) {
    let mut warnings = Vec::new();
    for (input, verdict) in inputs.iter().zip(verdicts) {
        let problem = match verdict {
            Verdict::Passed | Verdict::Foreign => continue,
            Verdict::Failed => "it fails, and counts up to its failure",
            Verdict::Crashed => "it crashes or hangs, and does not count",
            Verdict::Refused(reason) => reason,
        };
        warnings.push(format!("{}: {problem}", files::shown(input)));
    }
    for warning in warnings.iter().take(MOST_WARNINGS) {
        console::warning(warning);
    }
    if warnings.len() > MOST_WARNINGS {
        console::warning(format!("{} did not pass", counted(warnings.len() - MOST_WARNINGS, "more input")));
    }
}

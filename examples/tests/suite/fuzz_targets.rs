//! Builds the real fuzz targets with the real cargo-fuzz, and runs them.

use std::fs;
use std::path::Path;
use std::process::Command;

use mica_examples::bst::bugs::FEWEST_CALLS;
use mica_examples::set::bugs::LossySet;
use mica_examples::set::{ListSet, SetExpr};
use scratch::{Project, Ran, repository};

const OPTIMIZED_EXAMPLES: &str = "[profile.release.package.mica-examples]\nopt-level = 1\n";
const SET_BUG: &str = "differs between ListSet<i32> and LossySet<i32>";

/// One target of the repository's `fuzz/`.
struct Target {
    name: &'static str,
    /// Holds the corpus and the artifacts. Cargo runs here, and so shares its build with the other scratch projects.
    project: Project,
}

impl Target {
    fn new(name: &'static str) -> Self {
        let project = Project::new(name, "2024", "");
        project.write(".cargo/config.toml", project.read(".cargo/config.toml") + OPTIMIZED_EXAMPLES);
        fs::create_dir(project.path("corpus")).unwrap();
        Self { name, project }
    }

    /// The command `cargo fuzz VERB TARGET`.
    fn cargo_fuzz(&self, verb: &str) -> Command {
        let mut command = self.project.cargo_fuzz(verb);
        command.arg("--fuzz-dir").arg(repository().join("fuzz")).arg(self.name);
        command
    }

    /// The command that fuzzes from an empty corpus. It saves a finding as the file `crash`.
    fn fuzz(&self, runs: u32) -> Command {
        let mut command = self.cargo_fuzz("run");
        command.args(["corpus", "--", "-seed=1", "-exact_artifact_path=crash"]).arg(format!("-runs={runs}"));
        command
    }

    fn read(&self, file: &str) -> Vec<u8> {
        fs::read(self.project.path(file)).unwrap()
    }
}

fn files_in(folder: &Path) -> usize {
    fs::read_dir(folder).unwrap().count()
}

#[test]
fn the_clean_target_starts_from_its_corpus_and_merges() {
    let target = Target::new("set_equiv");
    let seeds = repository().join("corpus/set_equiv");
    // `cmin` renames this folder into `fuzz/`, so the two must be on one file system.
    let found = Path::new(env!("CARGO_TARGET_TMPDIR")).join("set_equiv-found");
    let _ = fs::remove_dir_all(&found);
    fs::create_dir_all(&found).unwrap();
    let mut run = target.cargo_fuzz("run");
    run.arg(&found).arg(&seeds).args(["--", "-seed=1", "-runs=20000"]);
    Ran::of(&mut run).passed().says(&format!("{} files found in {}", files_in(&seeds), seeds.display()));

    let before = files_in(&found);
    Ran::of(target.cargo_fuzz("cmin").arg(&found)).passed().says("MERGE-OUTER: successful");
    assert!((1..=before).contains(&files_in(&found)));
}

#[test]
fn the_planted_bug_is_caught_shown_and_minimized() {
    let target = Target::new("set_planted");
    Ran::of(&mut target.fuzz(100_000)).failed().says(SET_BUG).says("6 calls");
    let crash = target.read("crash");
    let harness = mica_fuzz::harness!(SetExpr, ListSet<i32>, LossySet<i32>);
    assert_eq!(harness.replay(&crash).unwrap_err().calls(), 6);
    Ran::of(target.cargo_fuzz("fmt").arg("crash")).passed().says("let mut a = S::empty();");

    Ran::of(target.cargo_fuzz("tmin").args(["crash", "--", "-exact_artifact_path=smaller"])).passed();
    let smaller = target.read("smaller");
    assert!(smaller.len() < crash.len());
    assert!(harness.replay(&smaller).is_err());
}

#[test]
fn a_program_is_the_input_of_a_plain_target() {
    let target = Target::new("set_plain");
    Ran::of(&mut target.fuzz(3_000_000)).failed().says(SET_BUG);
}

#[test]
fn each_bst_bug_is_found() {
    for (bug, fewest) in (1..).zip(FEWEST_CALLS) {
        let target = Target::new("bst_planted");
        let ran = Ran::of(target.fuzz(20_000).env("FAULT", bug.to_string())).failed();
        let reports = |calls| ran.text.contains(&format!("\n{calls} calls"));
        assert!((fewest..=fewest + 2).any(reports), "bug {bug}:\n{}", ran.text);
    }
}

//! Builds the real fuzz targets with the real cargo-fuzz, and runs them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Once;

use mica_examples::set::bugs::LossySet;
use mica_examples::set::{ListSet, SetExpr};
use scratch::{Ran, repository};

/// `cargo fuzz VERB TARGET`, as typed in the checkout but without a sanitizer, which builds faster.
fn cargo_fuzz(verb: &str, target: &str) -> Command {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        drop(
            Ran::of(&mut scratch::command(repository().join("scripts/install-cargo-fuzz"), repository()))
                .passed(),
        )
    });
    let mut command = scratch::command("cargo", repository());
    command.args(["fuzz", verb, "-s", "none", "--target-dir", "target/scratch", target]);
    command
}

fn empty_folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// Fuzzes `target` from nothing. A finding is saved as the returned file.
fn fuzz(target: &str, flags: &[&str]) -> (Ran, PathBuf) {
    let (corpus, artifact) = (empty_folder(&format!("{target}-corpus")), empty_folder(target).join("crash"));
    let mut command = cargo_fuzz("run", target);
    command
        .arg(corpus)
        .args(["--", "-seed=1"])
        .arg(format!("-exact_artifact_path={}", artifact.display()))
        .args(flags);
    (Ran::of(&mut command), artifact)
}

#[test]
fn the_clean_target_starts_from_its_corpus_and_merges() {
    let found = empty_folder("set_equiv-found");
    let seeds = fs::read_dir(repository().join("corpus/set_equiv")).unwrap().count();
    Ran::of(cargo_fuzz("run", "set_equiv").arg(&found).args([
        "corpus/set_equiv",
        "--",
        "-seed=1",
        "-runs=20000",
    ]))
    .passed()
    .says(&format!("{seeds} files found in corpus/set_equiv"));
    let before = fs::read_dir(&found).unwrap().count();
    Ran::of(cargo_fuzz("cmin", "set_equiv").arg(&found)).passed().says("MERGE-OUTER: successful");
    assert!((1..=before).contains(&fs::read_dir(&found).unwrap().count()));
}

#[test]
fn the_planted_bug_is_caught_shown_and_minimized() {
    let (ran, artifact) = fuzz("set_planted", &["-runs=100000"]);
    ran.failed().says("differs between ListSet<i32> and LossySet<i32>").says("6 calls");
    let bytes = fs::read(&artifact).unwrap();
    let harness = mica_fuzz::harness!(SetExpr, ListSet<i32>, LossySet<i32>);
    assert_eq!(harness.replay(&bytes).unwrap_err().calls(), 6);
    Ran::of(cargo_fuzz("fmt", "set_planted").arg(&artifact)).passed().says("let mut a = S::empty();");

    let smaller = artifact.with_file_name("smaller");
    Ran::of(
        cargo_fuzz("tmin", "set_planted")
            .arg(&artifact)
            .arg("--")
            .arg(format!("-exact_artifact_path={}", smaller.display())),
    )
    .passed();
    let smaller = fs::read(smaller).unwrap();
    assert!(smaller.len() < bytes.len() && harness.replay(&smaller).is_err());
}

#[test]
fn a_program_is_the_input_of_a_plain_target() {
    fuzz("set_plain", &["-runs=3000000"]).0.failed().says("differs between ListSet<i32> and LossySet<i32>");
}

#[test]
fn each_bst_bug_is_found() {
    for (bug, fewest) in (1..).zip(mica_examples::bst::bugs::FEWEST_CALLS) {
        let mut command = cargo_fuzz("run", "bst_planted");
        let artifact = empty_folder("bst_planted").join("crash");
        command.arg(empty_folder("bst_planted-corpus")).args(["--", "-seed=1", "-runs=20000"]);
        let ran = Ran::of(
            command.arg(format!("-exact_artifact_path={}", artifact.display())).env("FAULT", bug.to_string()),
        )
        .failed();
        assert!(
            (fewest..=fewest + 2).any(|calls| ran.text.contains(&format!("\n{calls} calls"))),
            "bug {bug}:\n{}",
            ran.text
        );
    }
}

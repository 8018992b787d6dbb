//! What `.check()` saves, and what becomes of it. None of this needs cargo-fuzz.

use std::fs;
use std::path::PathBuf;

use scratch::{Project, Ran};

use crate::user::{Mica, buggy_project, save_misordered_pop};

fn saved(project: &Project) -> Vec<PathBuf> {
    let entries = fs::read_dir(project.path("mica-failures/bugs/Stack")).unwrap();
    entries.map(|entry| entry.unwrap().path()).collect()
}

/// `cargo test` with no search, so that only what is stored can fail.
fn replayed(project: &Project, bug: &str) -> Ran {
    Ran::of(project.command_with_bug(bug, "test").env("PROPTEST_CASES", "0"))
}

#[test]
fn a_failure_is_saved_and_replayed() {
    let project = buggy_project("saving");
    project.write("mica-failures", "a file, where the folder should be");
    project.with_bug("order", "test").failed().says("cannot save the failure").says("`Stack::pop` differs");
    fs::remove_file(project.path("mica-failures")).unwrap();
    replayed(&project, "order").passed();

    project.with_bug("order", "test").failed().says("Saved as mica-failures").says("cargo mica regress bugs");
    let [file] = &saved(&project)[..] else { panic!("one bug, one file") };
    let text = fs::read_to_string(file).unwrap();
    fs::write(file, format!("\u{feff}{}", text.replace('\n', "\r\n"))).unwrap();
    replayed(&project, "order").failed().says("Replayed from mica-failures").says("`Stack::pop` differs");
    replayed(&project, "").passed();

    // A byte of the program is lost.
    fs::write(file, &text[..text.len() - 3]).unwrap();
    replayed(&project, "").failed().says("is damaged");
    fs::write(file, text.replace("006d69636102", "006d69636103")).unwrap();
    project.mica("replay bugs").failed().says("newer than format 2");
    fs::write(file, vec![1; 3 << 20]).unwrap();
    project.mica("minimize bugs").failed().says("over the limit");

    fs::write(file, "").unwrap();
    replayed(&project, "").passed().says("this is not a saved failure");
    for (name, value, cause) in
        [("MICA_SAVE", "no", "neither 0 nor 1"), ("MICA_CORPUS", "nowhere", "not a folder")]
    {
        Ran::of(project.command_with_bug("", "test").env(name, value)).failed().says(cause);
    }

    // The test file had another name, and then the trait has.
    fs::write(file, &text).unwrap();
    let folders = ["mica-failures/bugs", "mica-failures/old"].map(|folder| project.path(folder));
    fs::rename(&folders[0], &folders[1]).unwrap();
    replayed(&project, "order").failed().says("cargo mica regress bugs mica-failures/old/Stack/");
    fs::rename(&folders[1], &folders[0]).unwrap();
    let source = project.read("tests/bugs.rs");
    project.write("tests/bugs.rs", source.replace("Stack", "Lifo"));
    replayed(&project, "order").failed().says("`Lifo::pop` differs").says("1 failed");
    project.with_bug("order", "mica replay bugs").failed().says("`Lifo::pop` differs");

    project.write("tests/bugs.rs", source.replacen("    fn pop(", "    #[mica(skip)]\n    fn pop(", 1));
    replayed(&project, "").failed().says("it calls `pop`, which is gone");
}

#[test]
fn a_crash_in_random_mode_leads_to_a_test() {
    let project = buggy_project("dying");
    let source = project.read("tests/bugs.rs");
    project.write("tests/bugs.rs", format!("\u{feff}{}", source.replace('\n', "\r\n")));
    for (bug, headline, calls) in [
        ("probe", "Stack overflow in `Stack::len` of the candidate, Pile", "\n4 calls"),
        ("abort", "Abort in `Stack::push` of the candidate, Pile", "\n4 calls"),
    ] {
        project.with_bug(bug, "test").failed().says(headline).says("Saved as mica-failures");
        replayed(&project, bug).failed().says(headline).says(calls).says("test a_bystander ... ok");
        project.with_bug(bug, "mica replay bugs").failed().says(headline);
        project.with_bug(bug, "mica regress bugs").passed().says("Added");
        fs::remove_dir_all(project.path("mica-failures")).unwrap();
        replayed(&project, bug).failed().says("test a_bystander ... ok").says("1 failed");
    }
    project.cargo("test").passed().says("5 passed");
    let edited = project.read("tests/bugs.rs");
    assert!(edited.starts_with('\u{feff}') && !edited.replace("\r\n", "").contains('\n'));
}

#[test]
fn a_slow_call_is_not_minimized_into_a_hang() {
    let project = buggy_project("sluggish");
    save_misordered_pop(&project);
    project.with_bug("sluggish", "mica minimize bugs").failed().says("it shows no bug");
}

#[cfg(unix)]
#[test]
fn a_bug_that_only_the_fuzz_build_shows_gets_a_test_with_a_note() {
    let project = buggy_project("fuzz_only");
    // No other project shares this build, so nothing in it is optimized.
    project.write(
        ".cargo/config.toml",
        "[profile.dev]\ndebug = false\nincremental = false\n[profile.release]\nopt-level = 0\n",
    );
    save_misordered_pop(&project);
    fs::rename(&saved(&project)[0], project.path("crash-1")).unwrap();
    let bug = "only_when_fuzzing";
    project.with_bug(bug, "mica regress bugs crash-1").passed().says("Added").says("`Stack::pop` differs");
    project.with_bug(bug, "mica regress bugs crash-1").passed().says("already in");
    project.with_bug(bug, "test --test bugs regression_").passed().says("1 passed");
    project.cargo("fmt --check").passed();

    let source = project.read("tests/bugs.rs");
    let command = source.lines().find_map(|line| line.strip_prefix("//     ")).expect("the test has a note");
    let run_noted = |bug| Ran::of(project.command("sh").args(["-c", command]).env("FAULT", bug));
    run_noted(bug).failed().says("1 failed");
    run_noted("").passed().says("1 passed");
}

#[test]
fn a_greedy_call_is_stopped() {
    let project = buggy_project("greedy");
    let headline = "Out of memory in `Stack::pop` of the candidate, Pile";
    project.with_bug("memory", "test").failed().says(headline);
    project.with_bug("memory", "mica minimize bugs").passed().says(headline).says("\n4 calls");
}

//! What a fuzz target reports is true, and what it leaves untested it says. The slow types sleep.

use std::fs;

use mica_fuzz::Program;
use scratch::{Project, Ran};
use tempfile::TempDir;

use super::signatures::GaugeExpr;
use super::target;

/// Runs the target with `fault` planted, in a folder where `corpus/input` is a program that calls `raise` this
/// often. Returns the kinds of artifact that it leaves too.
fn run(fault: &str, raises: usize, arguments: &[&str]) -> (Ran, Vec<String>) {
    let folder = TempDir::new().unwrap();
    let mut gauge = GaugeExpr::New;
    for _ in 0..raises {
        gauge = GaugeExpr::Raise(Box::new(gauge));
    }
    let program = Program::from(gauge);
    assert_eq!(program.calls(), 1 + raises);
    fs::create_dir(folder.path().join("corpus")).unwrap();
    fs::write(folder.path().join("corpus/input"), program.to_bytes()).unwrap();
    let ran = Ran::of(target("faults", &folder).env("FAULT", fault).arg("-seed=1").args(arguments));

    let names = fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().file_name());
    let kinds = names.filter_map(|name| Some(name.to_str()?.split_once('-')?.0.to_owned()));
    (ran, kinds.collect())
}

#[test]
fn a_program_is_no_hang_while_each_call_ends_within_the_time_out() {
    for (fault, raises, arguments) in [
        ("slow", 30, ["-timeout=1", "-runs=1", "corpus/input"]),
        ("slow on both sides", 1, ["-timeout=1", "-runs=1", "corpus/input"]),
        ("nearly", 1, ["-timeout=2", "-runs=20", "corpus"]),
    ] {
        let (ran, artifacts) = run(fault, raises, &arguments);
        let text = ran.passed().text;
        assert!(!text.contains("Hang") && artifacts.is_empty(), "{fault}: {text}");
    }
}

#[test]
fn a_slow_program_in_the_corpus_is_cut_short_with_a_warning() {
    let (ran, _) = run("slow", 30, &["-timeout=1", "-runs=0", "corpus"]);
    ran.passed().says("calls after the time-out were left out");
}

#[test]
fn a_call_beyond_the_time_out_is_reported_and_saved() {
    for fault in ["hang", "overrun"] {
        let (ran, artifacts) = run(fault, 1, &["-timeout=1", "-runs=0", "corpus"]);
        ran.failed().says("Hang (timeout) in `Gauge::raise` of the candidate");
        assert_eq!(artifacts, ["timeout"]);
    }
}

const CRASHES: [(&str, &str); 3] = [
    ("overflow", "Stack overflow in `Gauge::raise` of the candidate"),
    ("freed", "Crash in `Gauge::raise` of the candidate"),
    ("signal", "Crash in `Gauge::raise` of the candidate"),
];

#[test]
fn a_fuzz_target_tells_a_stack_overflow_from_other_crashes() {
    for (fault, headline) in CRASHES {
        let (ran, artifacts) = run(fault, 1, &["-runs=0", "corpus"]);
        ran.failed().says(headline);
        assert_eq!(artifacts, ["crash"]);
    }
}

#[test]
fn a_test_tells_a_stack_overflow_from_other_crashes() {
    let project = Project::new("crashing", "2024", "");
    project.write("tests/faults.rs", include_str!("targets/faults.rs"));
    for (fault, headline) in CRASHES {
        let mut test = project.command("cargo");
        test.args(["test", "--test", "faults", "levels_agree"]).env("FAULT", fault).env("MICA_SAVE", "0");
        Ran::of(&mut test).failed().says(headline);
    }
}

#[test]
fn a_test_that_fails_before_its_harness_is_an_error() {
    for (fault, test, cause) in [
        ("fixture", "`more::valves_agree`", "panicked: no fixture"),
        ("second fixture", "`more::twice`", "an error"),
    ] {
        let (ran, _) = run(fault, 1, &["-runs=100"]);
        assert_eq!(ran.says(test).says(cause).code, Some(2));
    }
}

#[test]
fn a_harness_that_is_expected_to_differ_is_left_out_with_a_warning() {
    run("expected", 1, &["-runs=100"]).0.passed().says("warning: the test `more::expects_a_difference`");
}

#[test]
fn the_warnings_of_a_search_are_given_once_and_a_replay_has_none() {
    let warnings = |fault, runs| {
        let text = run(fault, 1, &[runs, "corpus"]).0.passed().text;
        text.lines().filter(|line| line.starts_with("mica: warning")).map(String::from).collect::<Vec<_>>()
    };
    let stuck = warnings("stuck", "-runs=2000");
    assert_eq!(
        stuck.iter().filter(|line| line.contains("`Valve::close` always panicked")).count(),
        1,
        "{stuck:?}"
    );
    assert_eq!(warnings("stuck", "-runs=0"), [""; 0]);
    assert_eq!(warnings("none", "-runs=2000"), [""; 0]);
}

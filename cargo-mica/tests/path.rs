//! Walks from a harness to a regression test, as a user types it, with the real cargo-fuzz.
//!
//! A fuzz build is costly, so one project holds every fault, and `FAULT` picks among them.

mod user;

use std::fs;

use scratch::{Project, Ran};
use user::{Mica, faulty_project, install_cargo_fuzz};

/// Fuzzes from nothing until `fault` is found.
fn fuzz(project: &Project, fault: &str, arguments: &str) -> Ran {
    for folder in ["fuzz/corpus", "fuzz/artifacts"] {
        let _ = fs::remove_dir_all(project.path(folder));
    }
    let ran = project.with_fault(fault, &format!("mica fuzz faults {arguments} -seed=1 -max_total_time=300"));
    assert_eq!(ran.code, Some(1), "{}", ran.text);
    ran.says("cargo mica regress faults")
}

fn regressions(project: &Project) -> usize {
    project.read("tests/faults.rs").matches("fn regression_").count()
}

#[test]
fn from_fuzzing_to_tests() {
    install_cargo_fuzz();
    let project = faulty_project("walked");
    project.with_fault("constant overflow hang", "test").passed();
    project.mica("init faults").passed();

    a_clean_run_fills_the_corpus(&project);
    a_fault_behind_a_constant(&project);
    a_stack_overflow(&project);
    a_hang(&project);
    several_faults_on_two_cores(&project);

    for folder in ["fuzz", "corpus"] {
        fs::remove_dir_all(project.path(folder)).unwrap();
    }
    for (fault, test) in
        [("constant", "_difference_"), ("panic", "push_panic"), ("counter", "get_difference")]
    {
        project.with_fault(fault, &format!("test {test}")).failed().says("1 failed");
    }
    // A test that dies or hangs takes no other with it.
    for (fault, said) in [("overflow", "has overflowed its stack"), ("hang", "the test hangs")] {
        let mut test = project.faulty(fault, "test");
        Ran::of(test.env("MICA_TIMEOUT", "5"))
            .failed()
            .says(said)
            .says("test a_bystander ... ok")
            .says("2 failed");
    }
    let mended = project.cargo("test").passed().says("8 passed");
    assert!(!mended.text.contains("warning"), "{}", mended.text);
    project.cargo("fmt --check").passed();
}

fn a_clean_run_fills_the_corpus(project: &Project) {
    project.mica("fuzz faults -- -runs=3000").passed().says("7/7 methods reached");
    project.mica("corpus faults --merge").passed();
    project.mica("corpus faults").passed().says("calls  Stack: ").says("calls  Counter: ");
    let before = project.read("tests/faults.rs");
    project.mica("regress faults").passed().says("no failing input");
    assert_eq!(project.read("tests/faults.rs"), before);
    // With no search at all, the corpus alone shows a shallow fault.
    Ran::of(project.faulty("order", "test").env("PROPTEST_CASES", "0")).failed().says("Replayed from corpus");
    fs::rename(project.path("corpus/faults"), project.path("corpus/aside")).unwrap();
}

fn a_fault_behind_a_constant(project: &Project) {
    let key = 0x5eed_c0de_f00d_ba11_u64;
    let found = fuzz(project, "constant", "--json --");
    let finding: serde_json::Value = serde_json::from_str(&found.stdout).unwrap();
    assert_eq!((finding["kind"].as_str(), finding["calls"].as_u64()), (Some("difference"), Some(3)));
    let program = finding["program"].as_str().unwrap().replace('_', "");
    assert!(program.contains(&key.to_string()) || program.contains(&format!("{key:x}")), "{program}");

    project.with_fault("constant", "mica replay faults").failed().says("reference: ").says("differs between");
    project.with_fault("constant", "mica minimize faults").passed().says("minimized-");
    project.with_fault("constant", "mica regress faults").passed().says("and 1 other input");
    project.with_fault("constant", "mica regress faults").passed().says("already in");
    assert_eq!(regressions(project), 1);
}

fn a_stack_overflow(project: &Project) {
    let headline = "Stack overflow in `Stack::pop` of the candidate, Pile";
    fuzz(project, "overflow", "--").says(headline);
    project.with_fault("overflow", "mica regress faults").passed().says(headline).says("\n3 calls");
}

fn a_hang(project: &Project) {
    let headline = "Hang (timeout) in `Stack::pop` of the candidate, Pile";
    fuzz(project, "hang", "-- -timeout=2").says(headline).says("timeout-");
    // cargo-fuzz alone stops it too.
    let artifact =
        fs::read_dir(project.path("fuzz/artifacts/faults")).unwrap().next().unwrap().unwrap().path();
    let mut plain = project.faulty("hang", "fuzz run -s none faults");
    Ran::of(plain.arg(artifact).env("MICA_TIMEOUT", "1")).failed().says(headline);
    project.with_fault("hang", "mica minimize faults").passed().says(headline).says("\n3 calls");
    project.with_fault("hang", "mica regress faults").passed();
}

fn several_faults_on_two_cores(project: &Project) {
    let found = fuzz(project, "panic counter", "--jobs 2 --keep-going -- -runs=300");
    found.says("2 distinct faults").says("the pile is full").says("`Counter::get` differs");
    project.with_fault("panic counter", "mica regress faults").passed();
    assert_eq!(regressions(project), 5);
}

#[test]
fn a_target_written_by_hand() {
    install_cargo_fuzz();
    let project = Project::new("by_hand", "2021", "");
    let mica = scratch::repository().join("mica-fuzz");
    let manifest = format!(
        "[package]\nname = \"by_hand-fuzz\"\nedition = \"2021\"\n[package.metadata]\ncargo-fuzz = true\n\
         [dependencies]\nlibfuzzer-sys = \"0.4\"\nmica-fuzz = {{ path = {mica:?} }}\n\
         [[bin]]\nname = \"sums\"\npath = \"fuzz_targets/sums.rs\"\n"
    );
    project.write("fuzz/Cargo.toml", manifest);
    project.write("fuzz/Cargo.lock", project.read("Cargo.lock"));
    project.write("fuzz/fuzz_targets/sums.rs", include_str!("projects/sums.rs"));
    project.mica("init sums").passed().says("is your own");
    project.with_fault("wrap", "mica fuzz sums -- -seed=1 -runs=100000").failed().says("`Sum::get` differs");
    project.with_fault("wrap", "mica regress sums").passed().says("tests/sums.rs");
    fs::remove_dir_all(project.path("fuzz")).unwrap();
    project.with_fault("wrap", "test").failed().says("1 failed");
    project.cargo("test").passed().says("1 passed");
}

//! `cargo mica coverage`, and its part of the report.

use std::fs;

use scratch::{Project, Ran, repository};
use serde_json::{Value, json};
use walkdir::WalkDir;

use crate::user::Mica;

/// A package that has the candidate. The reference is in `model`, and the candidate calls `helper`.
fn gauged_project() -> Project {
    let dependencies = "model.path = 'the model'\n[dependencies]\nhelper.path = 'helper'\n";
    let project = Project::new("gauged", "2024", dependencies);
    project.write("src/lib.rs", include_str!("../projects/gauge_lib.rs"));
    project.write("tests/gauge.rs", include_str!("../projects/gauge.rs"));
    let count = "pub struct Count(pub usize);\nimpl Count { pub fn add_one(&mut self) -> usize { self.0 += 1; self.0 } }";
    let identity = "pub fn identity<T>(value: T) -> T { value }\npub fn unused<T>(_: T) {}";
    for (folder, name, source) in [("the model", "model", count), ("helper", "helper", identity)] {
        project
            .write(&format!("{folder}/Cargo.toml"), format!("[package]\nname = '{name}'\nedition = '2024'"));
        project.write(&format!("{folder}/src/lib.rs"), source);
    }
    project
}

#[test]
fn what_is_missing_is_named_before_anything_is_built() {
    let project = gauged_project();
    project.mica("coverage other").failed().says("has no tests/other.rs");
    project.mica("coverage gauge").failed().says("no input in fuzz/corpus/gauge or corpus/gauge");
    project.write("corpus/gauge/a", "");
    let ran = project.mica("coverage gauge --llvm-path src").failed().says("they are not in src");
    assert!(!ran.says("rustup component add llvm-tools").text.contains("Building"));
    project.mica("report gauge --crate helper").failed().says("need --coverage");
}

#[test]
#[ignore = "it needs LLVM's tools and a build of its own; .ci/run runs it"]
fn only_the_corpus_and_the_code_under_test_count() {
    Ran::of(&mut scratch::command(repository().join("scripts/install-llvm-tools"), repository())).passed();
    let project = gauged_project();
    for path in ["fuzz/corpus/gauge/a 'passes'", "fuzz/corpus/gauge/b", "corpus/gauge/c"] {
        project.write(path, "");
    }
    project.write("fuzz/corpus/gauge/d", b"\0mica\xff and more of a format to come");

    let ran = project.mica("coverage gauge").passed();
    let ran = ran.says("4 inputs: 1 failed, 1 crashed or hung, 1 could not be run");
    let ran = ran.says("fuzz/corpus/gauge/b: it crashes").says("corpus/gauge/c: it fails");
    let ran = ran.says("src/lib.rs:19  Gauge::never_instantiated\n").says("src/lib.rs  10, 19-21\n");
    assert!(!ran.stdout.contains("helper"), "{}", ran.stdout);

    let printed = project.mica("coverage gauge --json --crate helper").passed().stdout;
    let files: Vec<Value> = printed.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let paths: Vec<_> = files.iter().map(|file| &file["file"]).collect();
    assert_eq!(paths, ["src/lib.rs", "helper/src/lib.rs", "the model/src/lib.rs"]);
    assert_eq!(files[0]["functions"], json!({ "reached": 2, "total": 4 }));
    assert_eq!(files[0]["never_called"][1], json!({ "name": "Gauge::only_a_bystander_calls", "line": 21 }));
    // This crate is all generic, so the test needs nothing of its object file.
    assert_eq!(files[1]["never_called"], json!([{ "name": "unused", "line": 2 }]));
    assert_eq!(files[2]["never_run"], json!([]));

    project.mica("coverage gauge --crate nothing").failed().says("no library called `nothing`");
    project.mica("coverage gauge fuzz/corpus/gauge/b").failed().says("no input ran to its end");
    project.mica("report gauge --coverage --output page.html -- logs_agree").passed();
    let page = fs::read_to_string(project.path("page.html")).unwrap();
    assert!(
        page.contains("calls 3 of 5 functions") && page.contains("abort(); // &lt;/pre&gt;&lt;img src=x&gt;")
    );

    let mut entries = WalkDir::new(project.path("")).into_iter().flatten();
    assert!(!entries.any(|entry| entry.file_name().to_string_lossy().contains(".prof")));
}

//! Every emitted test compiles without a warning, fails, and passes once its bug is fixed.
//!
//! This folder is copied into a project of its own, with each test added to the module of its harness.

use std::fmt::Write;
use std::fs;

use scratch::{Project, Ran};

use crate::proof::Caught;

fn fail_until_fixed(edition: &str) {
    let caught: Vec<&Caught> = crate::SHAPES.iter().flat_map(|caught| caught()).collect();
    let project = Project::new(&format!("shapes_{edition}"), edition, "");
    for entry in fs::read_dir(scratch::repository().join("mica-fuzz/tests/shapes")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut source = fs::read_to_string(&path).unwrap();
        if name == "main" {
            source = source.replace(
                "mod emitted;",
                "#[test]\nfn reads_what_emitted_reads() { let _ = SHAPES[0]()[0].module; }",
            );
        }
        let own = caught.iter().filter(|caught| caught.module.ends_with(&format!("::{name}")));
        for (at, Caught { bug, failure, .. }) in own.enumerate() {
            let test = failure.to_test(&format!("emitted_{at}_{bug}"));
            let planting = format!("() {{\n    crate::proof::plant({bug:?});\n");
            write!(source, "\n{}", test.replacen("() {\n", &planting, 1)).unwrap();
        }
        project.write(&format!("tests/shapes/{name}.rs"), source);
    }
    let command = || {
        let mut command = project.command("cargo");
        command.args(["test", "--test", "shapes", "::emitted_"]);
        command
    };
    Ran::of(&mut command()).says(&format!(" 0 passed; {} failed", caught.len()));
    Ran::of(command().env("FIXED", "1")).says(&format!(" {} passed; 0 failed", caught.len()));
}

#[test]
fn in_edition_2021() {
    fail_until_fixed("2021");
}

#[test]
fn in_edition_2024() {
    fail_until_fixed("2024");
}

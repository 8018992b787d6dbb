//! What coverage mode adds to libFuzzer, under the real libFuzzer. Each of these would otherwise fail in silence.
//!
//! The files in `targets/` make up one fuzz crate, which is built once. Every run has a seed and a number of runs.

mod reports;
#[path = "targets/signatures.rs"]
mod signatures;

use std::fs;
use std::process::Command;
use std::sync::Once;

use mica_fuzz::{Program, Signature};
use scratch::{Project, Ran, repository};
use tempfile::TempDir;

use signatures::{GaugeExpr, WalkExpr};

const FILES: [(&str, &str); 10] = [
    ("fuzz/src/lib.rs", include_str!("targets/lib.rs")),
    ("fuzz/src/signatures.rs", include_str!("targets/signatures.rs")),
    ("fuzz/src/bin/comparisons.rs", include_str!("targets/comparisons.rs")),
    ("fuzz/src/bin/counters.rs", include_str!("targets/counters.rs")),
    ("fuzz/src/bin/exemption.rs", include_str!("targets/exemption.rs")),
    ("fuzz/faults.rs", include_str!("targets/faults.rs")),
    ("fuzz/src/bin/faults.rs", "#![no_main]\nmica_fuzz::fuzz_target!(tests = \"faults.rs\");"),
    ("fuzz/src/bin/unhooked.rs", include_str!("targets/unhooked.rs")),
    ("fuzz/src/bin/masking.rs", include_str!("targets/masking.rs")),
    ("fuzz/src/bin/texts.rs", include_str!("targets/texts.rs")),
];

const MANIFEST: &str = r#"
[package]
name = "fuzzed"
edition = "2024"

[package.metadata]
cargo-fuzz = true

[dependencies]
libfuzzer-sys = "0.4"
"#;

fn build_targets() {
    let project = Project::new("instrumented", "2024", "");
    let mut manifest = MANIFEST.to_owned();
    for package in ["mica-derive", "mica-fuzz"] {
        manifest += &format!("{package}.path = {:?}\n", repository().join(package));
    }
    project.write("fuzz/Cargo.toml", manifest);
    project.write("fuzz/Cargo.lock", project.read("Cargo.lock"));
    for (path, source) in FILES {
        project.write(path, source);
    }
    Ran::of(&mut project.cargo_fuzz("build")).passed();
}

/// A command that runs a target in `folder`, where libFuzzer leaves its artifacts.
fn target(name: &str, folder: &TempDir) -> Command {
    static BUILT: Once = Once::new();
    BUILT.call_once(build_targets);
    scratch::command(scratch::fuzz_binary(name), folder.path())
}

/// Fuzzes a target from an empty corpus.
fn fuzz(name: &str, seed: u32, runs: u32, flags: &[&str]) -> Ran {
    let folder = TempDir::new().unwrap();
    Ran::of(target(name, &folder).arg(format!("-seed={seed}")).arg(format!("-runs={runs}")).args(flags))
}

/// What libFuzzer counted. Its features are the edges, their hit counts and the extra counters.
#[derive(Debug, PartialEq)]
struct Coverage {
    edges: u64,
    features: u64,
}

/// Runs a target on a corpus of one program, and makes no mutation.
fn coverage_of<E: Signature>(name: &str, expression: E, variables: &[(&str, &str)]) -> Coverage {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("input"), Program::from(expression).to_bytes()).unwrap();
    let mut command = target(name, &folder);
    command.args(["-seed=1", "-runs=0", "."]).envs(variables.iter().copied());
    let ran = Ran::of(&mut command).passed();
    Coverage { edges: ran.number_after("cov: "), features: ran.number_after("ft: ") }
}

#[test]
fn comparison_capture_finds_a_64_bit_constant() {
    for seed in 1..=3 {
        let ran = fuzz("comparisons", seed, 50_000, &[]);
        ran.failed().says("`Lock::is_open` differs");
    }
}

/// Fuzzes the target of texts, with `bug` planted and with these files in its folder.
fn fuzz_texts(bug: &str, files: &[(&str, &[u8])], flags: &[&str]) -> Ran {
    let folder = TempDir::new().unwrap();
    fs::create_dir(folder.path().join("corpus")).unwrap();
    for (path, bytes) in files {
        fs::write(folder.path().join(path), bytes).unwrap();
    }
    Ran::of(target("texts", &folder).env("BUG", bug).args(["-seed=1", "corpus"]).args(flags))
}

#[test]
fn the_hooks_see_the_comparisons_of_other_threads() {
    fuzz_texts("threads", &[], &["-runs=50000"]).failed().says("open sesame, if you please");
}

#[test]
fn a_fixed_format_is_passed_one_character_after_another() {
    fuzz_texts("format", &[], &["-runs=1000000"]).failed().says("s!");
}

#[test]
#[cfg(target_arch = "x86_64")]
fn an_array_of_five_bytes_comes_from_the_machine_code() {
    fuzz_texts("array", &[], &["-runs=200000"]).failed().says("%PDF-");
}

#[test]
fn hints_follow_a_protocol_whose_steps_share_their_code() {
    fuzz_texts("table", &[], &["-runs=1000000"]).failed().says("farewell");
}

#[test]
fn a_word_that_no_comparison_shows_comes_from_the_dictionary_or_from_a_sample() {
    fuzz_texts("hash", &[], &["-runs=5000"]).passed();
    let dictionary = [("words.dict", br#"word="xylo\x70hone""#.as_slice())];
    fuzz_texts("hash", &dictionary, &["-runs=200000", "-dict=words.dict"]).failed().says("xylophone");
    let sample = [("corpus/sample.txt", b"a xylophone solo".as_slice())];
    fuzz_texts("hash", &sample, &["-runs=100"]).failed().says("xylophone");
}

#[test]
fn a_dictionary_is_read_whatever_its_line_ends_and_an_empty_one_is_warned_of() {
    let flags = ["-runs=200000", "-dict=words.dict"];
    fuzz_texts("hash", &[("words.dict", b"# Words\r\"xylophone\"\r")], &flags).failed().says("xylophone");
    let flags = ["-runs=10", "-dict=words.dict"];
    fuzz_texts("hash", &[("words.dict", b"# \"xylophone\"\n")], &flags).passed().says("has no word in it");
}

#[test]
fn a_search_builds_on_a_corpus_of_format_1() {
    // It is `let mut a = S::new(); a.answers("xylophone");`, which passes. Only a later call can show the bug.
    let entry = include_bytes!("targets/password-format-1.bin");
    assert!(entry.starts_with(b"\0mica\x01"));
    let corpus = [("corpus/entry", entry.as_slice())];
    let replayed = fuzz_texts("password", &corpus, &["-runs=0"]).passed();
    assert!(!replayed.text.contains("mica: warning"), "{}", replayed.text);
    fuzz_texts("password", &corpus, &["-runs=200000"]).failed().says("xylophone").says("farewell");
    fuzz_texts("password", &[], &["-runs=5000"]).passed();
}

#[test]
fn a_target_without_the_hooks_says_so_at_its_start() {
    const WARNING: &str = "mica: warning: the comparison hooks are unavailable";
    assert!(fuzz("unhooked", 1, 2, &[]).passed().text.contains(WARNING));
    assert!(!fuzz("masking", 1, 2, &[]).passed().text.contains(WARNING));
}

#[test]
fn a_sample_beyond_the_limit_is_cut_with_a_warning() {
    let sample = "é".repeat(100_000);
    let ran = fuzz_texts("none", &[("corpus/long.txt", sample.as_bytes())], &["-runs=300"]);
    ran.passed().says("is cut to 8192 bytes");
}

#[test]
fn masking_hides_the_edges_of_mica_itself() {
    let folder = TempDir::new().unwrap();
    let edges = |flag| {
        let ran = Ran::of(target("masking", &folder).args(["-seed=1", flag, "."])).passed();
        let last_line = ran.text.lines().rfind(|line| line.contains("cov: ")).unwrap();
        last_line.split_once("cov: ").unwrap().1.split(' ').next().unwrap().parse::<u64>().unwrap()
    };
    let masked = edges("-runs=5000");
    // Mica learns which edges are its own when it first mutates, so a replay of the same corpus hides none. What
    // masking leaves are the edges of the empty input, and of the code that the macros generate.
    let unmasked = edges("-runs=0");
    assert!(100 * masked < 85 * unmasked, "{masked} edges are left of {unmasked}");
}

#[test]
fn extra_counters_tell_sizes_apart_where_edges_do_not() {
    const RAISES: u64 = 6;
    let coverage_with_factor = |factor| {
        let mut gauge = GaugeExpr::New;
        for _ in 0..RAISES {
            gauge = GaugeExpr::Raise(Box::new(gauge));
        }
        coverage_of("counters", GaugeExpr::Len(Box::new(gauge)), &[("FACTOR", factor)])
    };
    let steady = coverage_with_factor("1");
    let growing = coverage_with_factor("3");
    assert_eq!(growing.edges, steady.edges);
    // Each call of `raise` but the first starts from a size of a new magnitude.
    assert!(growing.features >= steady.features + RAISES - 1, "{growing:?} against {steady:?}");
}

#[test]
fn an_exempt_function_has_no_edges() {
    let coverage_with_branches =
        |exempt, plain| coverage_of("exemption", WalkExpr::Walk, &[("EXEMPT", exempt), ("PLAIN", plain)]);
    let no_branch = coverage_with_branches("0", "0");
    assert!(coverage_with_branches("0", "3").edges >= no_branch.edges + 3);
    assert_eq!(coverage_with_branches("3", "0"), no_branch);
}

//! Compiles each Rust sample of the manual in a user's package, and follows each of its links.
//!
//! A sample is a test file of the package `pile`, or a fuzz target if it has a `fuzz_target!`. A comment straight
//! above it, which readers do not see, may name the file and add lines, in which `$ROOT` is the repository:
//!
//! ```text
//! <!-- sample tests/stacks.rs
//! use std::ops::RangeBounds;
//! -->
//! ```
//!
//! Samples that name the same file are joined.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use scratch::{Project, Ran, repository};

const PILE: &str = "
#[derive(Clone, Default)]
pub struct Pile(Vec<u64>);
impl Pile {
    pub fn new() -> Self { Self::default() }
    pub fn push(&mut self, value: u64) { self.0.push(value) }
    pub fn pop(&mut self) -> Option<u64> { self.0.pop() }
    pub fn len(&self) -> usize { self.0.len() }
}";

/// The files under `folder` that have this extension, in order, with their text.
fn files(folder: &Path, extension: &str) -> Vec<(PathBuf, String)> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(files(&path, extension));
        } else if path.extension().is_some_and(|own| own == extension) {
            found.push((path.clone(), fs::read_to_string(path).unwrap()));
        }
    }
    found.sort();
    found
}

fn pages() -> Vec<(PathBuf, String)> {
    let top = ["README.md", "ARCHITECTURE.md"].map(|name| repository().join(name));
    let top = top.map(|path| (path.clone(), fs::read_to_string(path).unwrap()));
    top.into_iter().chain(files(&repository().join("docs"), "md")).collect()
}

/// Each fenced block of `page`: the text before it, its language and its lines.
fn blocks(page: &str) -> Vec<(&str, &str, &str)> {
    let parts: Vec<_> = page.split("```").collect();
    let split = |[before, block]: [_; 2]| str::split_once(block, '\n').map(|(tag, code)| (before, tag, code));
    parts.as_chunks().0.iter().filter_map(|&pair| split(pair)).collect()
}

/// The source of each file that the samples make up.
fn samples() -> BTreeMap<String, String> {
    let mut sources = BTreeMap::<String, String>::new();
    for (path, page) in pages() {
        let stem = path.file_stem().unwrap().to_string_lossy().to_lowercase().replace('-', "_");
        for (number, (before, tag, code)) in (1..).zip(blocks(&page)) {
            assert!(
                !tag.is_empty() && !tag.starts_with("rust,"),
                "{path:?}: block {number} is tagged {tag:?}"
            );
            if tag != "rust" {
                continue;
            }
            let comment =
                before.trim_end().strip_suffix("-->").and_then(|text| text.rsplit_once("<!-- sample"));
            let comment = comment.map_or("", |(_, comment)| comment);
            let (name, hidden) = comment.split_once('\n').unwrap_or((comment, ""));
            let folder = if code.contains("fuzz_target!") { "fuzz/src/bin" } else { "tests" };
            let name = Some(name.trim().to_owned()).filter(|name| !name.is_empty());
            let source = sources.entry(name.unwrap_or(format!("{folder}/{stem}_{number}.rs"))).or_default();
            if folder != "tests" && !code.contains("#![no_main]") {
                *source += "#![no_main]\n";
            }
            *source += &(code.to_owned() + &hidden.replace("$ROOT", &repository().to_string_lossy()));
        }
    }
    sources
}

#[test]
fn every_sample_compiles() {
    let others = "arbitrary = '1'\nproptest = { version = '1', default-features = false, features = ['std'] }\n\
                  smallvec = '1'\n";
    let project = Project::new("pile", "2024", &format!("{others}[workspace]\nmembers = ['fuzz']"));
    project.write("src/lib.rs", PILE);
    let (package, mica) = ("[package]\nname = 'pile-fuzz'\nedition = '2024'", repository().join("mica-fuzz"));
    let libfuzzer = "libfuzzer-sys = { version = '0.4', default-features = false }";
    let ours = format!("mica-fuzz.path = {mica:?}\npile.path = '..'");
    project.write("fuzz/Cargo.toml", format!("{package}\n[dependencies]\n{ours}\n{libfuzzer}\n{others}"));
    let samples = samples();
    assert!(samples.len() >= 5, "{:?}", samples.keys());
    samples.iter().for_each(|(path, source)| project.write(path, source));
    project.cargo("check --workspace --bins --test=*").passed();
}

/// `text` without its numbers, which change with the search, and without the hash in a file's name.
fn outline(text: &str) -> Vec<String> {
    let number =
        |word: &str| word.starts_with(|c: char| c.is_ascii_hexdigit()) && word.contains(char::is_numeric);
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty() && !number(word));
    words.map(String::from).collect()
}

#[test]
fn the_readme_shows_the_real_report() {
    let readme = fs::read_to_string(repository().join("README.md")).unwrap();
    let shown = blocks(&readme).into_iter().find(|(_, tag, _)| *tag == "text").unwrap().2;
    let (finding, ending) = shown.split_once(" calls, shrunk").unwrap();
    let project = Project::new("readme", "2024", "");
    project.write("tests/sets.rs", &samples()["tests/sets.rs"]);
    // There are several shortest programs, and the seed decides among them.
    let reports = (1..=8).map(|seed| {
        let _ = fs::remove_dir_all(project.path("mica-failures"));
        let mut command = project.command("cargo");
        Ran::of(command.args(["test", "--test", "sets"]).env("PROPTEST_RNG_SEED", seed.to_string()))
            .failed()
            .stdout
    });
    let mut last = String::new();
    let rest = reports.inspect(|report| last.clone_from(report)).find_map(|report| {
        report.split_once(&format!("{finding} calls, shrunk")).map(|(_, rest)| outline(rest))
    });
    assert!(rest.is_some_and(|rest| rest.starts_with(&outline(ending))), "the report is now:\n{last}");
}

#[test]
fn no_sample_in_the_rustdoc_is_ignored() {
    for package in ["mica-fuzz", "mica-derive", "cargo-mica"] {
        for (path, source) in files(&repository().join(package).join("src"), "rs") {
            assert!(!source.lines().any(|line| line.contains("```") && line.contains("ignore")), "{path:?}");
        }
    }
}

#[test]
fn every_link_leads_somewhere() {
    let anchor = |heading: &str| {
        let kept = heading
            .trim_start_matches('#')
            .trim()
            .chars()
            .filter(|&c| c.is_alphanumeric() || " -_".contains(c));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    let readme = fs::read_to_string(repository().join("README.md")).unwrap();
    for (path, page) in pages() {
        let name = path.file_name().unwrap().to_string_lossy();
        assert!(
            name == "README.md" || readme.contains(&format!("{name})")),
            "the README does not list {name}"
        );
        let prose: String = page.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).filter_map(|rest| rest.split(')').next()) {
            let (file, section) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_section = || {
                let text = fs::read_to_string(&target).unwrap();
                text.lines().any(|line| line.starts_with('#') && anchor(line) == section)
            };
            let found = link.contains("://") || (target.exists() && (section.is_empty() || has_section()));
            assert!(found, "{name} links to {link}");
        }
    }
}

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

/// The path and the text of each page of the manual.
fn pages() -> Vec<(PathBuf, String)> {
    let mut pages = Vec::new();
    for name in ["README.md", "ARCHITECTURE.md"] {
        let path = repository().join(name);
        let text = fs::read_to_string(&path).unwrap();
        pages.push((path, text));
    }
    pages.extend(files(&repository().join("docs"), "md"));
    pages
}

/// A fenced block of a page.
struct Block<'a> {
    /// The text between the previous block and this one.
    before: &'a str,
    language: &'a str,
    code: &'a str,
}

/// What a `<!-- sample` comment says. Either part may be empty.
#[derive(Default)]
struct SampleComment<'a> {
    file: &'a str,
    hidden_lines: &'a str,
}

impl<'a> Block<'a> {
    fn sample_comment(&self) -> Option<SampleComment<'a>> {
        let text = self.before.trim_end().strip_suffix("-->")?;
        let (_, comment) = text.rsplit_once("<!-- sample")?;
        let (file, hidden_lines) = comment.split_once('\n').unwrap_or((comment, ""));
        Some(SampleComment { file: file.trim(), hidden_lines })
    }
}

fn blocks(page: &str) -> Vec<Block<'_>> {
    let mut blocks = Vec::new();
    let mut parts = page.split("```");
    while let (Some(before), Some(fenced)) = (parts.next(), parts.next()) {
        if let Some((language, code)) = fenced.split_once('\n') {
            blocks.push(Block { before, language, code });
        }
    }
    blocks
}

/// Appends a sample to its file, which is called `default_name` unless the sample's comment names one.
fn add_sample(sources: &mut BTreeMap<String, String>, block: &Block<'_>, default_name: &str) {
    let comment = block.sample_comment().unwrap_or_default();
    let is_fuzz_target = block.code.contains("fuzz_target!");
    let file = if !comment.file.is_empty() {
        comment.file.to_owned()
    } else if is_fuzz_target {
        format!("fuzz/src/bin/{default_name}.rs")
    } else {
        format!("tests/{default_name}.rs")
    };
    let source = sources.entry(file).or_default();
    if is_fuzz_target && !block.code.contains("#![no_main]") {
        source.push_str("#![no_main]\n");
    }
    source.push_str(block.code);
    source.push_str(&comment.hidden_lines.replace("$ROOT", &repository().to_string_lossy()));
}

/// The source of each file that the samples make up.
fn samples() -> BTreeMap<String, String> {
    let mut sources = BTreeMap::new();
    for (path, page) in pages() {
        let stem = path.file_stem().unwrap().to_string_lossy().to_lowercase().replace('-', "_");
        for (number, block) in (1..).zip(blocks(&page)) {
            let language = block.language;
            let escapes_the_test = language.is_empty() || language.starts_with("rust,");
            assert!(!escapes_the_test, "{path:?}: block {number} is tagged {language:?}");
            if language == "rust" {
                add_sample(&mut sources, &block, &format!("{stem}_{number}"));
            }
        }
    }
    sources
}

#[test]
fn every_sample_compiles() {
    let others = "arbitrary = '1'\nproptest = { version = '1', default-features = false, features = ['std'] }\n\
                  smallvec = '1'\ntempfile = '3'\n";
    let project = Project::new("pile", "2024", &format!("{others}[workspace]\nmembers = ['fuzz']"));
    project.write("src/lib.rs", PILE);
    let package = "[package]\nname = 'pile-fuzz'\nedition = '2024'";
    let mica = repository().join("mica-fuzz");
    let libfuzzer = "libfuzzer-sys = { version = '0.4', default-features = false }";
    let ours = format!("mica-fuzz.path = {mica:?}\npile.path = '..'");
    project.write("fuzz/Cargo.toml", format!("{package}\n[dependencies]\n{ours}\n{libfuzzer}\n{others}"));
    let samples = samples();
    assert!(samples.len() >= 5, "{:?}", samples.keys());
    for (path, source) in &samples {
        project.write(path, source);
    }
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
    let shown = blocks(&readme).into_iter().find(|block| block.language == "text").unwrap().code;
    let (finding, ending) = shown.split_once(" calls, shrunk").unwrap();
    let project = Project::new("readme", "2024", "");
    project.write("tests/sets.rs", &samples()["tests/sets.rs"]);
    // There are several shortest programs, and the seed decides among them.
    let mut report = String::new();
    for seed in 1..=8 {
        let _ = fs::remove_dir_all(project.path("mica-failures"));
        let mut command = project.command("cargo");
        command.args(["test", "--test", "sets"]).env("PROPTEST_RNG_SEED", seed.to_string());
        report = Ran::of(&mut command).failed().stdout;
        if let Some((_, rest)) = report.split_once(&format!("{finding} calls, shrunk")) {
            assert!(outline(rest).starts_with(&outline(ending)), "the report now ends otherwise:\n{report}");
            return;
        }
    }
    panic!("no seed gives the README's program. The last report is:\n{report}");
}

#[test]
fn no_sample_in_the_rustdoc_is_ignored() {
    for package in ["mica-fuzz", "mica-derive", "cargo-mica"] {
        for (path, source) in files(&repository().join(package).join("src"), "rs") {
            assert!(!source.lines().any(|line| line.contains("```") && line.contains("ignore")), "{path:?}");
        }
    }
}

/// The anchor that GitHub gives a heading: `where-to-add` for `## Where to add`.
fn anchor(heading: &str) -> String {
    let mut title = heading.trim_start_matches('#').trim().to_lowercase();
    title.retain(|letter| letter.is_alphanumeric() || " -_".contains(letter));
    title.replace(' ', "-")
}

fn leads_somewhere(page: &Path, link: &str) -> bool {
    if link.contains("://") {
        return true;
    }
    let (file, section) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.to_owned() } else { page.with_file_name(file) };
    if section.is_empty() {
        return target.exists();
    }
    let text = fs::read_to_string(target).unwrap_or_default();
    text.lines().any(|line| line.starts_with('#') && anchor(line) == section)
}

#[test]
fn every_link_leads_somewhere() {
    let readme = fs::read_to_string(repository().join("README.md")).unwrap();
    for (path, page) in pages() {
        let name = path.file_name().unwrap().to_string_lossy();
        let is_listed = name == "README.md" || readme.contains(&format!("{name})"));
        assert!(is_listed, "the README does not list {name}");
        let prose: String = page.split('`').step_by(2).collect();
        for rest in prose.split("](").skip(1) {
            let (link, _) = rest.split_once(')').unwrap_or((rest, ""));
            assert!(leads_somewhere(&path, link), "{name} links to {link}");
        }
    }
}

//! Fails when mica-fuzz gains a public name, an attribute or a variable that this crate does not use.
//!
//! It reads lines and not syntax, which rustfmt makes enough.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

/// The text of the Rust files at `path`, from this crate's folder.
fn source(path: impl AsRef<Path>) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    match fs::read_dir(&path) {
        Ok(entries) => entries.map(|entry| source(entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|extension| extension == "rs") => {
            fs::read_to_string(path).unwrap()
        }
        Err(_) => String::new(),
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The word after each `start`.
fn after<'a>(start: &'a str, text: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(start).skip(1).filter_map(|rest| words(rest).next())
}

#[track_caller]
fn assert_used<'a>(names: impl IntoIterator<Item = &'a str>, fewest: usize) {
    let frozen = ["src", "examples", "tests/frozen"].map(source).concat();
    let code: String =
        frozen.lines().filter(|line| !line.trim().starts_with("//")).flat_map(|line| [line, " "]).collect();
    let (used, names): (BTreeSet<_>, BTreeSet<_>) = (words(&code).collect(), names.into_iter().collect());
    assert!(names.len() >= fewest, "this test no longer finds them all: {names:?}");
    let unused: Vec<_> = names.difference(&used).collect();
    assert!(
        unused.is_empty(),
        "these will be kept for ever, so use them in compat/ or hide them: {unused:?}"
    );
}

#[test]
fn every_export_and_method_is_used() {
    let (root, all) = (source("../mica-fuzz/src/lib.rs"), source("../mica-fuzz/src"));
    let root = root.replace("#[doc(hidden)]\npub", "hidden");
    let exports =
        root.split("\npub ").skip(1).filter_map(|item| item.split([';', '(']).next()?.rsplit("::").next());
    let exports: BTreeSet<_> = exports.flat_map(words).filter(|&word| word != "use").collect();
    let macros = after("#[macro_export]\nmacro_rules! ", &all).filter(|name| !name.starts_with("__"));
    let blocks = all.split("\nimpl").skip(1).filter_map(|block| block.split("\n}").next()?.split_once('{'));
    let is_public = |head: &str| {
        let own = head.split_once("> ").filter(|_| head.starts_with('<')).map_or(head, |(_, own)| own);
        words(own).next().is_some_and(|name| exports.contains(name))
    };
    let methods = blocks.filter(|(head, _)| is_public(head)).flat_map(|(_, body)| {
        ["    pub fn ", "    pub const fn "].into_iter().flat_map(|start| after(start, body))
    });
    assert_used(exports.iter().copied().chain(macros).chain(methods), 35);
}

#[test]
fn every_attribute_is_used() {
    let options = source("../mica-derive/src/options.rs");
    let arms = options.lines().filter_map(|line| line.trim().strip_prefix('"')?.split_once("\" =>"));
    assert_used(arms.flat_map(|(keys, _)| words(keys)).chain(after("key == \"", &options)), 9);
}

#[test]
fn every_variable_is_used_or_internal() {
    let all = source("../mica-fuzz/src");
    let manual =
        fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/compatibility.md")).unwrap();
    let internal: BTreeSet<_> = words(manual.split_once("## Not promised").unwrap().1).collect();
    let quoted = all.split('"').filter(|text| text.starts_with("MICA_") && words(text).eq([*text]));
    assert_used(quoted.filter(|name| !internal.contains(name)), 5);
}

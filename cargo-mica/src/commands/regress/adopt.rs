//! Makes a test file of a hand-written fuzz target, so that its regression tests outlive fuzz/.

use std::cmp::Reverse;
use std::fs;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use proc_macro2::{TokenStream, TokenTree};
use syn::Item;
use syn::spanned::Spanned;

use crate::files::{self, TextFile};
use crate::project::{FuzzCrate, Project, TestBuild};
use crate::terminal::console;
use crate::worker::Worker;

/// Writes tests/NAME.rs, or tests/NAME_regressions.rs if that name is taken, and builds it. A file that is there
/// already is used as it is.
pub(super) fn test_from_target(project: &Project, fuzz: &FuzzCrate) -> Result<(Project, Worker)> {
    let name =
        if project.has_test() { format!("{}_regressions", project.name) } else { project.name.to_string() };
    let tests_folder = project.root().join("tests");
    let test = tests_folder.join(format!("{name}.rs"));
    let target = fuzz.source().context("there is no fuzz target")?;
    let target_folder = target.parent().context("a file is in a folder")?;
    let shown_target = files::shown(&target);

    let text = convert(TextFile::read(&target)?.body(), target_folder, &tests_folder)
        .with_context(|| format!("cannot make a test of {shown_target}"))?;
    let created = files::create(&test, text)?;
    let built = build(project, &name, &test);
    if !created {
        return built;
    }
    if built.is_ok() {
        console::status("Created", format!("{} from {shown_target}", files::shown(&test)));
    } else {
        fs::remove_file(&test)?;
    }
    built.with_context(|| {
        format!(
            "a test cannot be made of {shown_target}. The package needs mica-fuzz, and all else that the target uses, \
             in its [dev-dependencies]. Or write tests/{name}.rs yourself, with the same `harness!`"
        )
    })
}

fn build(project: &Project, name: &str, test: &Path) -> Result<(Project, Worker)> {
    let adopted = project.reloaded(name.parse().map_err(anyhow::Error::msg)?)?;
    let worker = Worker::in_test(&adopted, &TestBuild::plain())?
        .with_context(|| format!("{} has no harness", files::shown(test)))?;
    Ok((adopted, worker))
}

/// The source of a target as that of a test, with a `harness!` in place of its `fuzz_target!`.
fn convert(source: &str, old_folder: &Path, new_folder: &Path) -> Result<String> {
    let file: syn::File = syn::parse_str(source)?;
    let mut rewriter = Rewriter { source, old_folder, new_folder, replacements: Vec::new() };
    for attribute in &file.attrs {
        rewriter.remove_if_it_names("no_main", attribute.span().byte_range());
    }
    let mut harnesses = 0;
    for item in &file.items {
        let range = item.span().byte_range();
        match item {
            Item::Macro(call) if is_fuzz_target(&call.mac) => {
                rewriter.replacements.push((range, harness_test(source, &call.mac)));
                harnesses += 1;
            }
            Item::Use(_) | Item::ExternCrate(_) => rewriter.remove_if_it_names("libfuzzer_sys", range),
            Item::Macro(_) | Item::Mod(_) => {
                let tokens = source[range.clone()].parse().unwrap_or_default();
                rewriter.rebase_paths(tokens, range.start);
            }
            _ => {}
        }
    }
    ensure!(harnesses == 1, "it has no `mica_fuzz::fuzz_target!` at its top level");
    let text = rewriter.finish();
    Ok(format!("#![allow(dead_code, unused_imports)]\n\n{}\n", text.trim().replace("\r\n", "\n")))
}

fn is_fuzz_target(call: &syn::Macro) -> bool {
    call.path.segments.last().is_some_and(|last| last.ident == "fuzz_target")
}

/// A test whose `harness!` has the arguments of this `fuzz_target!`.
fn harness_test(source: &str, call: &syn::Macro) -> String {
    let segments = &call.path.segments;
    let runtime = if segments.len() > 1 { segments[0].ident.to_string() } else { "mica_fuzz".to_owned() };
    let arguments = &source[call.delimiter.span().join().byte_range()];
    let ignore = "#[ignore = \"a random search; `cargo mica` finds the harness here\"]";
    format!("#[test]\n{ignore}\nfn harness() {{\n    {runtime}::harness!{arguments}.check();\n}}")
}

/// Collects the changes to a source file that moves to another folder.
struct Rewriter<'a> {
    source: &'a str,
    old_folder: &'a Path,
    new_folder: &'a Path,
    /// Ranges of bytes in `source`, each with its new text.
    replacements: Vec<(Range<usize>, String)>,
}

impl Rewriter<'_> {
    fn remove_if_it_names(&mut self, name: &str, range: Range<usize>) {
        if self.source[range.clone()].contains(name) {
            self.replacements.push((range, String::new()));
        }
    }

    /// Rewrites each string that is the path of a Rust file, as in `#[path]` and `include!`. The spans of `tokens`
    /// count from `offset` in the source.
    fn rebase_paths(&mut self, tokens: TokenStream, offset: usize) {
        for token in tokens {
            if let TokenTree::Group(group) = &token {
                self.rebase_paths(group.stream(), offset);
                continue;
            }
            let range = token.span().byte_range();
            let Ok(literal) = syn::parse2::<syn::LitStr>(token.into()) else { continue };
            let path = self.old_folder.join(literal.value());
            if literal.value().ends_with(".rs") && path.is_file() {
                let rebased = files::relative(&path, self.new_folder);
                self.replacements.push((offset + range.start..offset + range.end, format!("{rebased:?}")));
            }
        }
    }

    fn finish(mut self) -> String {
        // Replacing from the end keeps the earlier ranges valid.
        self.replacements.sort_by_key(|(range, _)| Reverse(range.start));
        let mut text = self.source.to_owned();
        for (range, replacement) in self.replacements {
            text.replace_range(range, &replacement);
        }
        text
    }
}

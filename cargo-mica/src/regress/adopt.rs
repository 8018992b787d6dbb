//! Makes a test file of a hand-written fuzz target, so that its regression tests outlive fuzz/.

use std::fs;
use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use proc_macro2::{TokenStream, TokenTree};
use syn::Item;
use syn::spanned::Spanned;

use crate::console;
use crate::files::{self, Text};
use crate::fuzz_crate::FuzzCrate;
use crate::project::Project;
use crate::worker::Worker;

/// The project for tests/NAME.rs, or for tests/NAME_regressions.rs if that is taken. It is written if it is not there.
pub fn test_from_target(project: &Project, fuzz: &FuzzCrate) -> Result<(Project, Worker)> {
    let name = if project.test().is_ok() {
        format!("{}_regressions", project.name)
    } else {
        project.name.to_string()
    };
    let (tests, source) = (project.root().join("tests"), fuzz.source().context("there is no fuzz target")?);
    let path = tests.join(format!("{name}.rs"));
    let text =
        as_test(Text::read(&source)?.body(), source.parent().context("a file is in a folder")?, &tests)
            .with_context(|| format!("cannot make a test of {}", files::shown(&source)))?;
    let created = files::create(&path, text)?;
    let load = || {
        let adopted = project.reloaded(name.parse().map_err(anyhow::Error::msg)?)?;
        let worker =
            Worker::in_test(&adopted)?.with_context(|| format!("{} has no harness", files::shown(&path)))?;
        anyhow::Ok((adopted, worker))
    };
    match load() {
        Ok(loaded) if created => {
            console::status("Created", format!("{} from {}", files::shown(&path), files::shown(&source)));
            Ok(loaded)
        }
        Err(error) if created => {
            fs::remove_file(&path)?;
            Err(error.context(format!(
                "a test cannot be made of {}. The package needs mica-fuzz, and all else that the target uses, in its \
                 [dev-dependencies]. Or write tests/{name}.rs yourself, with the same `harness!`",
                files::shown(&source)
            )))
        }
        loaded => loaded,
    }
}

/// The target's source, with a `harness!` for its `fuzz_target!`, and its paths taken from `to`.
fn as_test(source: &str, from: &Path, to: &Path) -> Result<String> {
    let file: syn::File = syn::parse_str(source)?;
    let mut edits: Vec<(Range<usize>, String)> = Vec::new();
    let about_main = |attribute: &&syn::Attribute| source[attribute.span().byte_range()].contains("no_main");
    edits.extend(
        file.attrs.iter().filter(about_main).map(|attribute| (attribute.span().byte_range(), String::new())),
    );
    let mut harnesses = 0;
    for item in &file.items {
        let range = item.span().byte_range();
        match item {
            Item::Macro(call)
                if call.mac.path.segments.last().is_some_and(|last| last.ident == "fuzz_target") =>
            {
                let segments = &call.mac.path.segments;
                let runtime =
                    if segments.len() > 1 { segments[0].ident.to_string() } else { "mica_fuzz".to_owned() };
                let arguments = &source[call.mac.delimiter.span().join().byte_range()];
                let ignore = "#[ignore = \"a random search; `cargo mica` finds the harness here\"]";
                edits.push((
                    range,
                    format!(
                        "#[test]\n{ignore}\nfn harness() {{\n    {runtime}::harness!{arguments}.check();\n}}"
                    ),
                ));
                harnesses += 1;
            }
            Item::Use(_) | Item::ExternCrate(_) if source[range.clone()].contains("libfuzzer_sys") => {
                edits.push((range, String::new()))
            }
            Item::Macro(_) | Item::Mod(_) => {
                rebase(source[range.clone()].parse().unwrap_or_default(), range.start, from, to, &mut edits)
            }
            _ => {}
        }
    }
    ensure!(harnesses == 1, "it has no `mica_fuzz::fuzz_target!` at its top level");
    edits.sort_by_key(|(range, _)| std::cmp::Reverse(range.start));
    let mut text = source.to_owned();
    edits.into_iter().for_each(|(range, new)| text.replace_range(range, &new));
    Ok(format!("#![allow(dead_code, unused_imports)]\n\n{}\n", text.trim().replace("\r\n", "\n")))
}

/// Rewrites each string that is the path of a Rust file, as in `#[path]` and `include!`.
fn rebase(tokens: TokenStream, base: usize, from: &Path, to: &Path, edits: &mut Vec<(Range<usize>, String)>) {
    for token in tokens {
        let range = token.span().byte_range();
        if let TokenTree::Group(group) = &token {
            rebase(group.stream(), base, from, to, edits);
        } else if let Ok(text) = syn::parse2::<syn::LitStr>(token.into()).map(|literal| literal.value())
            && text.ends_with(".rs")
            && from.join(&text).is_file()
        {
            edits.push((
                base + range.start..base + range.end,
                format!("{:?}", files::relative(&from.join(text), to)),
            ));
        }
    }
}

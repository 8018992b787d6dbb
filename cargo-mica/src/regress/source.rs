//! Puts a test into a Rust file, and changes nothing else in it.

use std::io::Write;
use std::process::{Command, Stdio};

use anyhow::Result;
use syn::spanned::Spanned;
use syn::{Item, Stmt};

use crate::files::Text;
use crate::project::Project;

/// The end of the module that holds a harness.
pub struct Place {
    /// In bytes.
    offset: usize,
    /// How many modules deep it is.
    depth: usize,
    /// The aliases, constants and imports in the harness's function, each with the names that it may define.
    locals: Vec<(Vec<String>, String)>,
}

pub struct Insertion {
    offset: usize,
    pub text: String,
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

impl Place {
    /// For the harness on `line` of `source`.
    pub fn of(source: &str, line: usize) -> Result<Self> {
        // `parse_file` would drop a shebang, and so shift each offset.
        let file: syn::File = syn::parse_str(source)?;
        let mut place = Self { offset: source.len(), depth: 0, locals: Vec::new() };
        let mut items = &file.items;
        while let Some(item) =
            items.iter().find(|item| (item.span().start().line..=item.span().end().line).contains(&line))
        {
            match item {
                Item::Mod(syn::ItemMod { content: Some((brace, inner)), .. }) => {
                    place.offset =
                        source[..brace.span.close().byte_range().start].trim_end_matches([' ', '\t']).len();
                    place.depth += 1;
                    items = inner;
                }
                Item::Fn(function) => {
                    place.locals = function
                        .block
                        .stmts
                        .iter()
                        .filter_map(|statement| local(source, statement))
                        .collect();
                    break;
                }
                _ => break,
            }
        }
        Ok(place)
    }

    /// `test`, with those items of the harness's function that it names.
    pub fn with_locals(&self, test: &str) -> String {
        let (mut needed, mut rest) = (String::new(), Vec::from_iter(&self.locals));
        let is_named = |names: &[String], needed: &str| {
            words(test).chain(words(needed)).any(|word| names.iter().any(|name| name == word || name == "*"))
        };
        while let Some(at) = rest.iter().position(|(names, _)| is_named(names, &needed)) {
            needed += &format!("    {}\n", rest.remove(at).1);
        }
        test.replacen("() {\n", &format!("() {{\n{needed}"), 1)
    }

    pub fn insertion(&self, test: &str) -> Insertion {
        Insertion { offset: self.offset, text: format!("\n{test}") }
    }
}

fn local(source: &str, statement: &Stmt) -> Option<(Vec<String>, String)> {
    let text = source[statement.span().byte_range()].to_owned();
    match statement {
        Stmt::Item(Item::Type(alias)) => Some((vec![alias.ident.to_string()], text)),
        Stmt::Item(Item::Const(constant)) => Some((vec![constant.ident.to_string()], text)),
        Stmt::Item(Item::Use(import)) => {
            Some((imported(&import.tree), format!("#[allow(unused_imports)]\n    {text}")))
        }
        _ => None,
    }
}

fn imported(tree: &syn::UseTree) -> Vec<String> {
    match tree {
        syn::UseTree::Path(path) => imported(&path.tree),
        syn::UseTree::Name(name) => vec![name.ident.to_string()],
        syn::UseTree::Rename(rename) => vec![rename.rename.to_string()],
        syn::UseTree::Glob(_) => vec!["*".to_owned()],
        syn::UseTree::Group(group) => group.items.iter().flat_map(imported).collect(),
    }
}

/// `test` as the project's rustfmt would leave it at `place`. Without rustfmt it is only indented.
pub fn formatted(project: &Project, place: &Place, test: &str) -> String {
    let depth = place.depth;
    let rustfmt = || {
        let test_target = project.test().ok()?;
        let mut command = Command::new(std::env::var_os("RUSTFMT").unwrap_or_else(|| "rustfmt".into()));
        command.current_dir(test_target.src_path.parent()?).args(["--edition", test_target.edition.as_str()]);
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
        let nested = format!("{}{test}{}", "mod m {\n".repeat(depth), "}\n".repeat(depth));
        child.stdin.take()?.write_all(nested.as_bytes()).ok()?;
        let output = child.wait_with_output().ok().filter(|output| output.status.success())?;
        let text = String::from_utf8(output.stdout).ok()?;
        let lines = Vec::from_iter(text.lines());
        Some(
            lines
                .get(depth..lines.len().checked_sub(depth)?)?
                .iter()
                .map(|line| format!("{line}\n"))
                .collect(),
        )
    };
    rustfmt()
        .unwrap_or_else(|| test.lines().map(|line| format!("{}{line}\n", "    ".repeat(depth))).collect())
}

/// Whether `source` has a function with the body of `test`, which is called `name`, however it is laid out.
pub fn has_body(source: &str, test: &str, name: &str) -> bool {
    let squeezed = |text: &str| {
        let (mut quoted, mut escaped) = (false, false);
        let keep = |&c: &char| {
            quoted ^= c == '"' && !escaped;
            escaped = c == '\\' && !escaped;
            quoted || !(c.is_whitespace() || c == ',')
        };
        text.chars().filter(keep).collect::<String>()
    };
    let Some(body) = test.split_once(name).map(|(_, body)| squeezed(body)) else { return false };
    source.match_indices("() {").any(|(at, _)| squeezed(&source[at..]).starts_with(&body))
}

/// The body of `text` with `insertions` made.
pub fn inserted(text: &Text, insertions: &[Insertion]) -> String {
    let mut ordered = Vec::from_iter(insertions);
    ordered.sort_by_key(|insertion| insertion.offset);
    let (mut out, mut copied) = (String::new(), 0);
    for Insertion { offset, text: new } in ordered {
        out += &text.body()[std::mem::replace(&mut copied, *offset)..*offset];
        let gap = if out.ends_with('\n') { "" } else { "\n" };
        out += &text.in_its_manner(&format!("{gap}{new}"));
    }
    out + &text.body()[copied..]
}

#[cfg(test)]
mod tests {
    use super::{Place, has_body};

    #[test]
    fn finds_the_module_and_the_aliases_of_a_harness() {
        let source = "// é\nmod a {\n    fn t() {\n        type X = Y<N>;\n        const N: u8 = 1;\n        type Z = u8;\n        h();\n    }\n}\nfn b() {}\n";
        let place = Place::of(source, 7).unwrap();
        assert_eq!((&source[place.offset..], place.depth), ("}\nfn b() {}\n", 1));
        let test = place.with_locals("fn t() {\n    run::<X>();\n}\n");
        assert_eq!(test, "fn t() {\n    type X = Y<N>;\n    const N: u8 = 1;\n    run::<X>();\n}\n");
        assert_eq!(Place::of(source, 10).unwrap().offset, source.len());
    }

    #[test]
    fn knows_a_test_that_was_renamed_and_laid_out_again() {
        let source = "fn mine() {\r\n  push(\r\n \"a b\",\r\n 1,\r\n );\r\n}\r\n";
        assert!(has_body(source, "fn new() { push(\"a b\", 1); }", "new"));
        assert!(!has_body(source, "fn new() { push(\"ab\", 1); }", "new"));
    }
}

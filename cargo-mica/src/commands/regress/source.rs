//! Puts a test into a Rust file, and changes nothing else in it.

use anyhow::Result;
use syn::spanned::Spanned;
use syn::{Item, Stmt};

use crate::files::TextFile;

/// Stands for the names of a glob import, which may be any.
const GLOB: &str = "*";

/// The end of the module that holds a harness.
pub(super) struct Place {
    /// The position in the file, in bytes.
    offset: usize,
    /// The number of modules around the place.
    pub depth: usize,
    locals: Vec<LocalItem>,
}

/// An alias, a constant or an import in the harness's function, which a test of that harness may need too.
struct LocalItem {
    /// The names that the item defines.
    names: Vec<String>,
    source: String,
}

pub(super) struct Insertion {
    offset: usize,
    pub text: String,
}

impl Place {
    /// The place for a harness on `line` of `source`. With no line, it is the end of the file.
    pub fn of(source: &str, line: Option<usize>) -> Result<Self> {
        // `parse_file` would drop a shebang, and so shift each offset.
        let file: syn::File = syn::parse_str(source)?;
        let mut place = Self { offset: source.len(), depth: 0, locals: Vec::new() };
        let Some(line) = line else { return Ok(place) };
        let mut items = &file.items;
        while let Some(item) = items.iter().find(|item| covers_line(item, line)) {
            match item {
                Item::Mod(syn::ItemMod { content: Some((brace, inner)), .. }) => {
                    let before_brace = &source[..brace.span.close().byte_range().start];
                    place.offset = before_brace.trim_end_matches([' ', '\t']).len();
                    place.depth += 1;
                    items = inner;
                }
                Item::Fn(function) => {
                    let statements = function.block.stmts.iter();
                    place.locals =
                        statements.filter_map(|statement| LocalItem::of(source, statement)).collect();
                    break;
                }
                _ => break,
            }
        }
        Ok(place)
    }

    /// `test`, with the local items that it needs at the start of its body. Those may need others in turn.
    pub fn with_locals(&self, test: &str) -> String {
        let mut needed = String::new();
        let mut unused = Vec::from_iter(&self.locals);
        while let Some(at) =
            unused.iter().position(|item| item.is_named_in(test) || item.is_named_in(&needed))
        {
            needed += &format!("\n    {}", unused.remove(at).source);
        }
        let mut test = test.to_owned();
        if let Some(offset) = start_of_body(&test) {
            test.insert_str(offset, &needed);
        }
        test
    }

    pub fn insertion(&self, test: &str) -> Insertion {
        Insertion { offset: self.offset, text: format!("\n{test}") }
    }
}

fn covers_line(item: &Item, line: usize) -> bool {
    let span = item.span();
    (span.start().line..=span.end().line).contains(&line)
}

/// The offset just after the opening brace of the first function in `source`.
fn start_of_body(source: &str) -> Option<usize> {
    let file: syn::File = syn::parse_str(source).ok()?;
    file.items.iter().find_map(|item| match item {
        Item::Fn(function) => Some(function.block.brace_token.span.open().byte_range().end),
        _ => None,
    })
}

impl LocalItem {
    fn of(file: &str, statement: &Stmt) -> Option<Self> {
        let source = file[statement.span().byte_range()].to_owned();
        match statement {
            Stmt::Item(Item::Type(alias)) => Some(Self { names: vec![alias.ident.to_string()], source }),
            Stmt::Item(Item::Const(constant)) => {
                Some(Self { names: vec![constant.ident.to_string()], source })
            }
            Stmt::Item(Item::Use(import)) => Some(Self {
                names: imported_names(&import.tree),
                source: format!("#[allow(unused_imports)]\n    {source}"),
            }),
            _ => None,
        }
    }

    fn is_named_in(&self, code: &str) -> bool {
        let mut words = code.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        words.any(|word| self.names.iter().any(|name| name == word || name == GLOB))
    }
}

fn imported_names(tree: &syn::UseTree) -> Vec<String> {
    match tree {
        syn::UseTree::Path(path) => imported_names(&path.tree),
        syn::UseTree::Name(name) => vec![name.ident.to_string()],
        syn::UseTree::Rename(rename) => vec![rename.rename.to_string()],
        syn::UseTree::Glob(_) => vec![GLOB.to_owned()],
        syn::UseTree::Group(group) => group.items.iter().flat_map(imported_names).collect(),
    }
}

/// Whether `source` has a function with the same body as `test`, which is called `name`, however it is laid out.
pub(super) fn has_body(source: &str, test: &str, name: &str) -> bool {
    let Some((_, after_name)) = test.split_once(name) else { return false };
    let body = without_layout(after_name);
    source.match_indices("() {").any(|(at, _)| without_layout(&source[at..]).starts_with(&body))
}

/// `code` without the white space and the commas that rustfmt may add or remove. Strings stay as they are.
fn without_layout(code: &str) -> String {
    let mut kept = String::new();
    let mut in_string = false;
    let mut escaped = false;
    for letter in code.chars() {
        if letter == '"' && !escaped {
            in_string = !in_string;
        }
        escaped = letter == '\\' && !escaped;
        let is_layout = letter.is_whitespace() || letter == ',';
        if in_string || !is_layout {
            kept.push(letter);
        }
    }
    kept
}

/// The body of `file` with `insertions` made.
pub(super) fn with_insertions(file: &TextFile, insertions: &[Insertion]) -> String {
    let mut ordered = Vec::from_iter(insertions);
    ordered.sort_by_key(|insertion| insertion.offset);
    let mut edited = String::new();
    let mut copied = 0;
    for insertion in ordered {
        edited += &file.body()[copied..insertion.offset];
        copied = insertion.offset;
        if !edited.ends_with('\n') {
            edited += &file.with_same_line_ends("\n");
        }
        edited += &file.with_same_line_ends(&insertion.text);
    }
    edited + &file.body()[copied..]
}

#[cfg(test)]
mod tests {
    use super::{Place, has_body};

    #[test]
    fn finds_the_module_and_the_aliases_of_a_harness() {
        let source = "// é\nmod a {\n    fn t() {\n        type X = Y<N>;\n        const N: u8 = 1;\n        type Z = u8;\n        h();\n    }\n}\nfn b() {}\n";
        let place = Place::of(source, Some(7)).unwrap();
        assert_eq!((&source[place.offset..], place.depth), ("}\nfn b() {}\n", 1));
        let test = place.with_locals("fn t() {\n    run::<X>();\n}\n");
        assert_eq!(test, "fn t() {\n    type X = Y<N>;\n    const N: u8 = 1;\n    run::<X>();\n}\n");
        assert_eq!(Place::of(source, Some(10)).unwrap().offset, source.len());
    }

    #[test]
    fn knows_a_test_that_was_renamed_and_laid_out_again() {
        let source = "fn mine() {\r\n  push(\r\n \"a b\",\r\n 1,\r\n );\r\n}\r\n";
        assert!(has_body(source, "fn new() { push(\"a b\", 1); }", "new"));
        assert!(!has_body(source, "fn new() { push(\"ab\", 1); }", "new"));
    }
}

//! The names that one source file imports, defines and uses.
//!
//! This walks the file's tokens and parses only its `use` items. That is much quicker than parsing every
//! function, and it also sees inside macro calls.

use std::collections::BTreeSet;
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::{ItemUse, UseTree};

use super::read;
use crate::syntax::is_token;

/// The keywords that are followed by a name which they bring into scope.
const DEFINING_KEYWORDS: [&str; 9] =
    ["struct", "enum", "type", "trait", "fn", "const", "static", "as", "mod"];

/// The runtime's `FileOutline` describes these lists. Each is in the order of the file, without repeats.
#[derive(Clone, Default)]
pub struct FileOutline {
    pub imports: Vec<String>,
    pub exports: Vec<String>,
    pub paths: Vec<String>,
    pub definitions: Vec<String>,
    pub type_parameters: Vec<String>,
}

impl FileOutline {
    pub fn read(file: &Path) -> Self {
        Self::of(&read::text(file).unwrap_or_default())
    }

    fn of(text: &str) -> Self {
        let mut outline = Self::default();
        outline.add_tokens(read::tokens(text));
        let Self { imports, exports, paths, definitions, type_parameters } = &mut outline;
        for list in [imports, exports, paths, definitions, type_parameters] {
            let mut seen = BTreeSet::new();
            list.retain(|entry| seen.insert(entry.clone()));
        }
        outline
    }

    fn add_tokens(&mut self, tokens: TokenStream) {
        let tokens = Vec::from_iter(tokens);
        for (index, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => self.add_tokens(group.stream()),
                TokenTree::Ident(name) => {
                    self.add_name(&tokens[..index], name.to_string(), &tokens[index + 1..])
                }
                TokenTree::Punct(_) | TokenTree::Literal(_) => {}
            }
        }
    }

    fn add_name(&mut self, before: &[TokenTree], name: String, after: &[TokenTree]) {
        if name == "use" {
            self.add_use_item(before, after);
        }
        let follows =
            |words: &[&str]| before.last().is_some_and(|last| words.iter().any(|word| is_token(last, word)));
        if follows(&DEFINING_KEYWORDS) {
            self.definitions.push(name.clone());
        }
        if follows(&["<", ",", "const"])
            && name.starts_with(char::is_uppercase)
            && starts_with_one_colon(after)
        {
            self.type_parameters.push(name.clone());
        }
        match self.paths.last_mut() {
            Some(path) if continues_path(before) => *path = format!("{path}::{name}"),
            _ => self.paths.push(name),
        }
    }

    /// Takes the tokens on either side of a `use` keyword.
    fn add_use_item(&mut self, before: &[TokenTree], after: &[TokenTree]) {
        let Some(end) = after.iter().position(|token| is_token(token, ";")) else { return };
        let tree = &after[..end];
        let Ok(item) = syn::parse2::<ItemUse>(quote!(use #(#tree)*;)) else { return };
        let is_public = match before {
            [.., keyword, TokenTree::Group(_)] | [.., keyword] => is_token(keyword, "pub"),
            [] => false,
        };
        let list = if is_public { &mut self.exports } else { &mut self.imports };
        add_imported_paths(&item.tree, "", list);
    }
}

/// Flattens `a::{b, c::*}` into `a::b` and `a::c::*`. A renamed import is listed by its original name.
fn add_imported_paths(tree: &UseTree, prefix: &str, paths: &mut Vec<String>) {
    match tree {
        UseTree::Path(path) => add_imported_paths(&path.tree, &format!("{prefix}{}::", path.ident), paths),
        UseTree::Name(name) => paths.push(format!("{prefix}{}", name.ident)),
        UseTree::Rename(rename) => paths.push(format!("{prefix}{}", rename.ident)),
        UseTree::Glob(_) => paths.push(format!("{prefix}*")),
        UseTree::Group(group) => {
            for item in &group.items {
                add_imported_paths(item, prefix, paths);
            }
        }
    }
}

fn starts_with_one_colon(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [first, second, ..] if is_token(first, ":") && !is_token(second, ":"))
}

/// Whether these tokens end in `name::`.
fn continues_path(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [.., TokenTree::Ident(_), first, second] if is_token(first, ":") && is_token(second, ":"))
}

#[cfg(test)]
mod tests {
    use super::FileOutline;

    #[test]
    fn reads_imports_and_not_comments_or_strings() {
        let outline = FileOutline::of(
            r#"use library::{kinds::{self, Nested as Own}, prelude::*};
               pub(crate) use inner::Shown;
               /* use commented::Out; */
               fn check<T: Clone>() { let _ = ("use quoted::Text;", kinds::End::Front); }"#,
        );
        assert_eq!(
            outline.imports,
            ["library::kinds::self", "library::kinds::Nested", "library::prelude::*"]
        );
        assert_eq!(outline.exports, ["inner::Shown"]);
        assert_eq!(outline.definitions, ["Own", "check"]);
        assert_eq!(outline.type_parameters, ["T"]);
        assert!(outline.paths.iter().any(|path| path == "kinds::End::Front"));
    }

    #[test]
    fn text_that_is_not_rust_has_an_empty_outline() {
        assert!(FileOutline::of("use a::b; ( `").imports.is_empty());
    }
}

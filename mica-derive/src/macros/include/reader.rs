//! Reads a test file as tokens that mean the same in a fuzz target: `cfg(test)` holds, the files of its
//! modules are put inline, and the paths of included files start from the test file's own folder.

use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Error, LitStr, Result};

use crate::syntax::{self, is_token, with_contents};

/// Modules in files of their own may nest this deep, which ends a cycle of `#[path]`s.
const MAX_DEPTH: usize = 32;

#[derive(Default)]
pub struct Reader {
    /// The files that have been read.
    pub files: Vec<String>,
}

/// Where some tokens stand, which decides what the paths in them mean.
#[derive(Clone, Copy)]
struct Location<'a> {
    file: &'a Path,
    /// The folder that holds the files of the child modules.
    modules: &'a Path,
    /// Whether the tokens are inside a `mod name { .. }`.
    inline: bool,
    /// How many files lie between this one and the root.
    depth: usize,
}

impl Reader {
    pub fn read_root(&mut self, file: &Path) -> Result<TokenStream> {
        self.read_file(file, folder_of(file), 0)
    }

    fn read_file(&mut self, file: &Path, modules: &Path, depth: usize) -> Result<TokenStream> {
        let error = |what: &str| Error::new(Span::call_site(), format!("{}: {what}", file.display()));
        if depth > MAX_DEPTH {
            return Err(error("its modules contain one another"));
        }
        let text = fs::read_to_string(file).map_err(|cause| error(&cause.to_string()))?;
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
        let tokens = text.parse().map_err(|_| error("it is not Rust; `cargo test` will say why"))?;
        self.files.push(file.display().to_string());
        self.adjust(tokens, Location { file, modules, inline: false, depth })
    }

    fn adjust(&mut self, tokens: TokenStream, location: Location<'_>) -> Result<TokenStream> {
        let mut output: Vec<TokenTree> = Vec::new();
        // This is the value of a `#[path]` whose module is yet to come.
        let mut module_path = None;
        for token in tokens {
            let adjusted = match (&output[..], &token) {
                ([.., keyword, TokenTree::Ident(name)], _) if is_token(keyword, "mod") => {
                    self.module_body(&syntax::plain(name), module_path.take(), &token, location)?
                }
                ([.., hash], TokenTree::Group(group))
                    if is_token(hash, "#") && path_attribute(group).is_some() =>
                {
                    module_path = path_attribute(group);
                    token
                }
                (before, TokenTree::Group(group)) if is_condition(before, group) => {
                    with_contents(group, with_test_enabled(group.stream()))
                }
                ([.., name, bang], TokenTree::Group(group))
                    if is_token(bang, "!") && is_include_macro(name) =>
                {
                    with_contents(group, absolute_path(group.stream(), location.file))
                }
                (_, TokenTree::Group(group)) => with_contents(group, self.adjust(group.stream(), location)?),
                _ => token,
            };
            output.push(adjusted);
        }
        Ok(output.into_iter().collect())
    }

    /// What follows `mod name`, with a file's tokens in place of a `;`. `path` is from a `#[path]`.
    fn module_body(
        &mut self,
        name: &str,
        path: Option<String>,
        body: &TokenTree,
        location: Location<'_>,
    ) -> Result<TokenTree> {
        let own_folder = location.modules.join(name);
        if let TokenTree::Group(group) = body {
            let inside = Location { modules: &own_folder, inline: true, ..location };
            return Ok(with_contents(group, self.adjust(group.stream(), inside)?));
        }
        let file = module_file(name, path.as_deref(), location);
        // The module may be under a `cfg` that does not hold. If not, the compiler will say that it is missing.
        if !is_token(body, ";") || !file.is_file() {
            return Ok(body.clone());
        }
        let modules = if path.is_some() { folder_of(&file) } else { &own_folder };
        let contents = self.read_file(&file, modules, location.depth + 1)?;
        Ok(Group::new(Delimiter::Brace, contents).into())
    }
}

fn module_file(name: &str, path: Option<&str>, location: Location<'_>) -> PathBuf {
    let in_own_folder = location.modules.join(name).join("mod.rs");
    match path {
        Some(path) if location.inline => location.modules.join(path),
        Some(path) => folder_of(location.file).join(path),
        None if in_own_folder.is_file() => in_own_folder,
        None => location.modules.join(format!("{name}.rs")),
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

/// The value of `[path = ".."]`.
fn path_attribute(attribute: &Group) -> Option<String> {
    match &Vec::from_iter(attribute.stream())[..] {
        [name, _, value] if is_token(name, "path") => {
            Some(syn::parse2::<LitStr>(value.to_token_stream()).ok()?.value())
        }
        _ => None,
    }
}

fn is_include_macro(name: &TokenTree) -> bool {
    ["include", "include_str", "include_bytes"].iter().any(|known| is_token(name, known))
}

/// The argument of an `include!` in `file`, made absolute if it is a literal.
fn absolute_path(argument: TokenStream, file: &Path) -> TokenStream {
    match syn::parse2::<LitStr>(argument.clone()) {
        Ok(path) => folder_of(file).join(path.value()).display().to_string().to_token_stream(),
        Err(_) => argument,
    }
}

/// Whether `group` holds the arguments of `cfg(..)`, `cfg!(..)` or `cfg_attr(..)`.
fn is_condition(before: &[TokenTree], group: &Group) -> bool {
    let mut last_two = before.iter().rev().take(2);
    group.delimiter() == Delimiter::Parenthesis
        && last_two.any(|name| is_token(name, "cfg") || is_token(name, "cfg_attr"))
}

/// Makes `test` true in the first of these arguments. Those of a `cfg_attr` that follow are attributes.
fn with_test_enabled(arguments: TokenStream) -> TokenStream {
    let tokens = Vec::from_iter(arguments);
    let end = tokens.iter().position(|token| is_token(token, ",")).unwrap_or(tokens.len());
    let (condition, attributes) = tokens.split_at(end);
    let mut output = replace_test(condition.iter().cloned().collect());
    output.extend(attributes.iter().cloned());
    output
}

/// Replaces `test` by `all()`, which always holds.
fn replace_test(condition: TokenStream) -> TokenStream {
    let replace = |token: TokenTree| match &token {
        TokenTree::Group(group) => with_contents(group, replace_test(group.stream())).into(),
        _ if is_token(&token, "test") => quote!(all()),
        _ => TokenStream::from(token),
    };
    condition.into_iter().map(replace).collect()
}

#[cfg(test)]
mod tests {
    use quote::quote;

    #[test]
    fn test_holds_in_the_condition_alone() {
        let adjusted = super::with_test_enabled(quote!(any(unix, test), test));
        assert_eq!(adjusted.to_string(), quote!(any(unix, all()), test).to_string());
    }
}

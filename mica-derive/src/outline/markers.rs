//! Tells a marker trait by its definition, since no type says whether a trait has methods.

use std::path::Path;

use proc_macro2::{Ident, TokenStream, TokenTree};

use super::read;
use crate::manifest;
use crate::syntax::{self, is_block, is_token};

/// Whether the file that names this trait, or else the root of a crate of the package, defines it with nothing to
/// call and with no supertrait but `harmless` ones.
pub fn is_marker_trait(name: &Ident, harmless: &[&str]) -> bool {
    let own_file = name.span().unwrap().local_file();
    let roots = manifest::crate_roots().into_iter().map(|root| root.file);
    let name = name.to_string();
    let verdict_of = |file: &Path| {
        let text = read::text(file).filter(|text| text.contains(&format!("trait {name}")))?;
        read::with_own_lexer(|| verdict(&text, &name, harmless))
    };
    own_file.into_iter().chain(roots).find_map(|file| verdict_of(&file)).unwrap_or(false)
}

/// Whether each trait of this name in `text` is a marker, if there is any.
fn verdict(text: &str, name: &str, harmless: &[&str]) -> Option<bool> {
    let mut definitions = Vec::new();
    add_definitions(read::tokens(text), name, &mut definitions);
    let may_be_callable = |token: &TokenTree| match token {
        TokenTree::Ident(ident) => {
            let word = ident.to_string();
            let may_be_a_supertrait =
                word.len() > 1 && word.starts_with(char::is_uppercase) && word != "Self";
            word == "fn" || word == "const" || (may_be_a_supertrait && !harmless.contains(&word.as_str()))
        }
        other => is_token(other, "!") || is_token(other, "$"),
    };
    let is_marker = |definition: &TokenStream| !syntax::any_token(definition, &may_be_callable);
    if definitions.is_empty() { None } else { Some(definitions.iter().all(is_marker)) }
}

/// Adds what follows each `trait name`, up to the end of its body.
fn add_definitions(tokens: TokenStream, name: &str, definitions: &mut Vec<TokenStream>) {
    let tokens = Vec::from_iter(tokens);
    for index in 0..tokens.len() {
        match &tokens[index..] {
            [TokenTree::Group(group), ..] => add_definitions(group.stream(), name, definitions),
            [keyword, own, rest @ ..] if is_token(keyword, "trait") && is_token(own, name) => {
                let length = rest.iter().position(is_block).map_or(rest.len(), |body| body + 1);
                definitions.push(rest[..length].iter().cloned().collect());
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_marker_has_no_method_of_its_own_or_of_a_supertrait() {
        let text = "mod a { pub trait Sealed<T>: Send {} } trait Number: Add {} trait Named { fn name(); }";
        let verdicts =
            ["Sealed", "Number", "Named", "Absent"].map(|name| super::verdict(text, name, &["Send"]));
        assert_eq!(verdicts, [Some(true), Some(false), Some(false), None]);
    }
}

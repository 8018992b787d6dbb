//! Searches tokens, and prints them as source.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::ToTokens;

/// Whether some token in `tokens`, at any depth, passes `test`.
pub fn any_token(tokens: &impl ToTokens, test: &impl Fn(&TokenTree) -> bool) -> bool {
    tokens.to_token_stream().into_iter().any(|token| match &token {
        TokenTree::Group(group) => any_token(&group.stream(), test),
        _ => test(&token),
    })
}

/// Whether one of `words` is an identifier or a keyword in `tokens`.
pub fn mentions(tokens: &impl ToTokens, words: &[&str]) -> bool {
    any_token(tokens, &|token| match token {
        TokenTree::Ident(ident) => words.iter().any(|word| ident == word),
        _ => false,
    })
}

pub fn has_punct(tokens: &impl ToTokens, wanted: char) -> bool {
    any_token(tokens, &|token| matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted))
}

/// Whether `token` is the identifier or the punctuation mark that is written `text`.
pub fn is_token(token: &TokenTree, text: &str) -> bool {
    match token {
        TokenTree::Ident(ident) => ident == text,
        TokenTree::Punct(punct) => text.chars().eq([punct.as_char()]),
        TokenTree::Group(_) | TokenTree::Literal(_) => false,
    }
}

/// Whether `token` is `{ .. }`.
pub fn is_block(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

/// A group with the delimiters and the span of `group`, around other contents.
pub fn with_contents(group: &Group, contents: TokenStream) -> TokenTree {
    let mut changed = Group::new(group.delimiter(), contents);
    changed.set_span(group.span());
    changed.into()
}

/// Tokens as source text, without the spaces that `to_string` puts between them.
pub fn source(tokens: &impl ToTokens) -> String {
    let mut text = tokens.to_token_stream().to_string().replace('\n', " ");
    for spaced in [" ::", ":: ", " <", "< ", " >", "& ", " ,", " :", "$ "] {
        text = text.replace(spaced, spaced.trim());
    }
    // A path from the root keeps the space before it, as in `T: ::std::fmt::Debug`.
    text.replace("$crate", "crate").replace(":::", ": ::").replace("+::", "+ ::")
}

#[cfg(test)]
mod tests {
    use quote::quote;

    #[test]
    fn source_is_spaced_as_people_write_it() {
        assert_eq!(super::source(&quote!(Vec<(u8, &'static str)>)), "Vec<(u8, &'static str)>");
        assert_eq!(super::source(&quote!(T: ::std::fmt::Debug)), "T: ::std::fmt::Debug");
    }
}

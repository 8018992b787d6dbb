//! Replaces names in tokens.

use std::collections::BTreeMap;

use proc_macro2::{Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::Path;
use syn::parse::Parse;

use super::tokens::{has_punct, is_token, with_contents};

/// Maps keys to their replacements. A key is a name (`T`), a lifetime (`'a`), a path of two segments
/// (`Self::Item`) or the start of a path (`crate::`).
#[derive(Clone, Default)]
pub struct Substitution(BTreeMap<String, TokenStream>);

/// A key as it stands in some tokens.
struct Key {
    text: String,
    /// How many tokens it covers.
    length: usize,
}

impl Substitution {
    pub fn of(key: &str, replacement: impl ToTokens) -> Self {
        let mut substitution = Self::default();
        substitution.set(key, replacement);
        substitution
    }

    pub fn set(&mut self, key: impl ToString, replacement: impl ToTokens) {
        self.0.insert(key.to_string(), replacement.to_token_stream());
    }

    pub fn has(&self, key: &str) -> bool {
        self.0.contains_key(key)
    }

    pub fn entries(&self) -> impl ExactSizeIterator<Item = (&String, &TokenStream)> {
        self.0.iter()
    }

    /// The substitution that has the keys of this one, with `outer` applied to each replacement.
    pub fn then(&self, outer: &Self) -> Self {
        Self(self.entries().map(|(key, replacement)| (key.clone(), outer.apply(replacement))).collect())
    }

    pub fn apply(&self, tokens: &impl ToTokens) -> TokenStream {
        let tokens: Vec<_> = tokens.to_token_stream().into_iter().collect();
        let mut output = TokenStream::new();
        let mut index = 0;
        while let Some(token) = tokens.get(index) {
            let (before, rest) = tokens.split_at(index);
            if let Some(key) = keys_at(before, rest).into_iter().find(|key| self.has(&key.text)) {
                let replacement = &self.0[&key.text];
                if key.length == 1 && needs_angle_brackets(replacement, &rest[1..]) {
                    output.extend(quote_spanned!(token.span()=> <#replacement>));
                } else {
                    output.extend(replacement.clone());
                }
                index += key.length;
                continue;
            }
            match token {
                TokenTree::Group(group) => output.extend([with_contents(group, self.apply(&group.stream()))]),
                _ => output.extend([token.clone()]),
            }
            index += 1;
        }
        output
    }

    /// Like [`Self::apply`], for a node that stays of its kind.
    pub fn parsed<T: Parse + ToTokens>(&self, node: &T) -> syn::Result<T> {
        syn::parse2(self.apply(node))
    }
}

/// The keys that could begin at the first token of `rest`, longest first.
fn keys_at(before: &[TokenTree], rest: &[TokenTree]) -> Vec<Key> {
    let text_at = |index: usize| rest.get(index).map(ToString::to_string).unwrap_or_default();
    if is_token(&rest[0], "'") {
        return vec![Key { text: format!("'{}", text_at(1)), length: 2 }];
    }
    let TokenTree::Ident(name) = &rest[0] else { return Vec::new() };
    let after = &rest[1..];
    if continues_a_name(before) || is_binding(before, after) {
        return Vec::new();
    }
    let mut keys = Vec::new();
    if starts_with_colons(after) {
        keys.push(Key { text: format!("{name}::{}", text_at(3)), length: 4 });
        keys.push(Key { text: format!("{name}::"), length: 3 });
    }
    keys.push(Key { text: name.to_string(), length: 1 });
    keys
}

fn is_joint(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint)
}

fn starts_with_colons(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [first, second, ..] if is_token(first, ":") && is_joint(first) && is_token(second, ":"))
}

/// Whether an identifier after these tokens belongs to something else, as in `path::T`, `'T` or `value.T`.
fn continues_a_name(before: &[TokenTree]) -> bool {
    match before {
        [.., first, second] if is_token(first, ".") && is_token(second, ".") => false,
        [.., last] if is_token(last, "'") || is_token(last, ".") => true,
        [.., _, _] => starts_with_colons(&before[before.len() - 2..]),
        _ => false,
    }
}

/// Whether an identifier between these tokens is the `Item` of `Iterator<Item = u8>`.
fn is_binding(before: &[TokenTree], after: &[TokenTree]) -> bool {
    let begins_argument = before.last().is_some_and(|token| is_token(token, "<") || is_token(token, ","));
    let is_assigned = after.first().is_some_and(|token| is_token(token, "=") && !is_joint(token));
    begins_argument && is_assigned
}

/// `Vec<u8>::new` is not a path, so `T::new` must become `<Vec<u8>>::new`.
fn needs_angle_brackets(replacement: &TokenStream, after: &[TokenTree]) -> bool {
    let is_turbofish = after.get(2).is_some_and(|token| is_token(token, "<"));
    if !starts_with_colons(after) || is_turbofish || has_punct(replacement, '$') {
        return false;
    }
    has_punct(replacement, '<') || syn::parse2::<Path>(replacement.clone()).is_err()
}

#[cfg(test)]
mod tests {
    use quote::quote;

    use super::Substitution;
    use crate::syntax::source;

    #[test]
    fn replaces_whole_names_only() {
        let substitution = Substitution::of("T", quote!(Vec<u8>));
        let replaced = substitution.apply(&quote!((T, other::T, value.T, Trait<T = T>, T::new, 0..T)));
        let expected = quote!((Vec<u8>, other::T, value.T, Trait<T = Vec<u8> >, <Vec<u8> >::new, 0..Vec<u8>));
        assert_eq!(source(&replaced), source(&expected));
    }

    #[test]
    fn prefers_the_longest_key() {
        let mut substitution = Substitution::of("Self", quote!(Model));
        substitution.set("Self::Item", quote!(u8));
        assert_eq!(source(&substitution.apply(&quote!((Self::Item, Self::Key)))), "(u8, Model::Key)");
    }
}

//! Questions about types and bounds, and substitution in them.

use std::collections::BTreeMap;

use proc_macro2::{Group, Ident, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::{GenericArgument, Path, PathArguments, PathSegment, Type, TypeParamBound};

/// `ty` without the parentheses or invisible groups around it.
pub fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(inner) => bare(&inner.elem),
        Type::Paren(inner) => bare(&inner.elem),
        _ => ty,
    }
}

pub fn last(path: &Path) -> &PathSegment {
    path.segments.last().expect("a path has a segment")
}

/// The last name in a path type, and its type arguments.
pub fn named(ty: &Type) -> Option<(String, Vec<&Type>)> {
    match bare(ty) {
        Type::Path(path) if path.qself.is_none() => {
            Some((last(&path.path).ident.to_string(), type_arguments(last(&path.path))))
        }
        _ => None,
    }
}

pub fn arguments(segment: &PathSegment) -> impl Iterator<Item = &GenericArgument> {
    let angled = if let PathArguments::AngleBracketed(angled) = &segment.arguments {
        Some(&angled.args)
    } else {
        None
    };
    angled.into_iter().flatten()
}

pub fn type_arguments(segment: &PathSegment) -> Vec<&Type> {
    arguments(segment)
        .filter_map(|argument| if let GenericArgument::Type(ty) = argument { Some(ty) } else { None })
        .collect()
}

/// The `T` of `Trait<name = T>`. `Trait<name: Bounds>` gives `impl Bounds`.
pub fn binding(segment: &PathSegment, name: &str) -> Option<Type> {
    arguments(segment).find_map(|argument| match argument {
        GenericArgument::AssocType(bound) if bound.ident == name => Some(bound.ty.clone()),
        GenericArgument::Constraint(bound) if bound.ident == name => {
            let bounds = &bound.bounds;
            syn::parse2(quote!(impl #bounds)).ok()
        }
        _ => None,
    })
}

/// The bounds of `impl ..` or `dyn ..`.
pub fn bounds_of(ty: &Type) -> Option<Vec<TypeParamBound>> {
    match bare(ty) {
        Type::ImplTrait(ty) => Some(ty.bounds.iter().cloned().collect()),
        Type::TraitObject(ty) => Some(ty.bounds.iter().cloned().collect()),
        _ => None,
    }
}

pub fn trait_paths(bounds: &[TypeParamBound]) -> impl Iterator<Item = &Path> {
    bounds.iter().filter_map(|bound| match bound {
        TypeParamBound::Trait(bound) if bound.maybe.is_none() => Some(&bound.path),
        _ => None,
    })
}

/// The first of `bounds` that is a trait with one of these names.
pub fn find_bound<'a>(bounds: &'a [TypeParamBound], names: &[&str]) -> Option<&'a PathSegment> {
    trait_paths(bounds).map(last).find(|segment| names.iter().any(|name| segment.ident == name))
}

/// Whether some token in `tokens`, at any depth, passes `test`.
pub fn any_token(tokens: &impl ToTokens, test: &impl Fn(&TokenTree) -> bool) -> bool {
    tokens.to_token_stream().into_iter().any(|token| match &token {
        TokenTree::Group(group) => any_token(&group.stream(), test),
        _ => test(&token),
    })
}

pub fn mentions(tokens: &impl ToTokens, words: &[&str]) -> bool {
    any_token(
        tokens,
        &|token| matches!(token, TokenTree::Ident(ident) if words.iter().any(|word| ident == word)),
    )
}

pub fn has_mark(tokens: &impl ToTokens, mark: char) -> bool {
    any_token(tokens, &|token| matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark))
}

/// Tokens as source text, without the spaces that `to_string` puts between them.
pub fn source(tokens: &impl ToTokens) -> String {
    let spaced = tokens.to_token_stream().to_string().replace('\n', " ");
    [" ::", ":: ", " <", "< ", " >", "& ", " ,", " :", "$ "]
        .iter()
        .fold(spaced, |text, gap| text.replace(gap, gap.trim()))
        .replace("$crate", "crate")
        // A path from the root keeps its distance from what comes before.
        .replace(":::", ": ::")
        .replace("+::", "+ ::")
}

/// Replaces names in tokens. A key is a name, a lifetime such as `'a`, or `Self::Name`.
#[derive(Clone, Default)]
pub struct Substitution(pub BTreeMap<String, TokenStream>);

impl Substitution {
    pub fn of(name: &str, by: impl ToTokens) -> Self {
        let mut substitution = Self::default();
        substitution.set(name, by);
        substitution
    }

    pub fn set(&mut self, name: impl ToString, by: impl ToTokens) {
        self.0.insert(name.to_string(), by.to_token_stream());
    }

    pub fn apply(&self, tokens: &impl ToTokens) -> TokenStream {
        let tokens: Vec<_> = tokens.to_token_stream().into_iter().collect();
        let is = |at: usize, mark: char| matches!(tokens.get(at), Some(TokenTree::Punct(punct)) if punct.as_char() == mark);
        let joint = |at: usize| matches!(tokens.get(at), Some(TokenTree::Punct(punct)) if punct.spacing() == Spacing::Joint);
        let colons = |at: usize| is(at, ':') && joint(at) && is(at + 1, ':');
        let word = |at: usize| tokens.get(at).map(ToString::to_string).unwrap_or_default();
        let (mut out, mut at) = (TokenStream::new(), 0);
        while let Some(token) = tokens.get(at) {
            let inner = at >= 2 && colons(at - 2)
                || at >= 1 && (is(at - 1, '\'') || is(at - 1, '.') && !(at >= 2 && is(at - 2, '.')));
            let is_binding =
                is(at + 1, '=') && !joint(at + 1) && at >= 1 && (is(at - 1, '<') || is(at - 1, ','));
            let keys = match token {
                TokenTree::Punct(_) if is(at, '\'') => vec![(format!("'{}", word(at + 1)), 2)],
                TokenTree::Ident(_) if inner || is_binding => Vec::new(),
                TokenTree::Ident(name) if colons(at + 1) => {
                    vec![
                        (format!("{name}::{}", word(at + 3)), 4),
                        (format!("{name}::"), 3),
                        (name.to_string(), 1),
                    ]
                }
                TokenTree::Ident(name) => vec![(name.to_string(), 1)],
                _ => Vec::new(),
            };
            match (keys.into_iter().find_map(|(key, length)| Some((self.0.get(&key)?, length))), token) {
                (Some((by, length)), _) => {
                    // `Vec<u8>::new` is no path, but `<Vec<u8>>::new` is.
                    let qualify = length == 1
                        && colons(at + 1)
                        && !is(at + 3, '<')
                        && (has_mark(by, '<') || syn::parse2::<Path>(by.clone()).is_err())
                        && !has_mark(by, '$');
                    out.extend(if qualify { quote_spanned!(token.span()=> <#by>) } else { by.clone() });
                    at += length - 1;
                }
                (None, TokenTree::Group(group)) => {
                    let mut inner = Group::new(group.delimiter(), self.apply(&group.stream()));
                    inner.set_span(group.span());
                    out.extend([TokenTree::Group(inner)]);
                }
                (None, _) => out.extend([token.clone()]),
            }
            at += 1;
        }
        out
    }

    pub fn parsed<T: syn::parse::Parse + ToTokens>(&self, node: &T) -> syn::Result<T> {
        syn::parse2(self.apply(node))
    }
}

/// A number that no other expansion in this crate has. Cargo expands a crate's macros in one process.
pub fn unique() -> usize {
    static COUNT: std::sync::atomic::AtomicUsize = std::sync::atomic::AtomicUsize::new(0);
    COUNT.fetch_add(1, std::sync::atomic::Ordering::Relaxed)
}

/// The name of `ident`, without any `r#`.
pub fn plain(ident: &Ident) -> String {
    syn::ext::IdentExt::unraw(ident).to_string()
}

/// `path` without the generic arguments of its last segment.
pub fn without_arguments(path: &Path) -> Path {
    let mut path = path.clone();
    path.segments.iter_mut().for_each(|segment| segment.arguments = PathArguments::None);
    path
}

/// `use prefix::*;` for a path `prefix::Trait`, to reach the types in that trait's headers.
pub fn glob_beside(path: &Path) -> Option<TokenStream> {
    let (root, mut prefix) =
        (path.leading_colon, without_arguments(path).segments.into_iter().collect::<Vec<_>>());
    prefix.pop();
    (!prefix.is_empty()).then(|| quote!(#[allow(unused_imports)] use #root #(#prefix::)* *;))
}

/// Adds `error` to those so far.
pub fn collect_error(errors: &mut Option<syn::Error>, error: syn::Error) {
    match errors {
        Some(errors) => errors.combine(error),
        None => *errors = Some(error),
    }
}

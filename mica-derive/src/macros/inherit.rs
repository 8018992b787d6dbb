//! Collects the definitions of a signature's marked supertraits, and of the marked traits that bound its associated
//! types, one macro call at a time.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Path, Result, TraitItem};

use super::companion::{self, Definition, parse_braced};
use crate::analyze::{self, Inherited};
use crate::options::TraitOptions;
use crate::syntax::{self, Substitution};
use crate::{expand, runtime};

/// A trait that has been asked for its definition. Its tokens are `{ path } definition?`.
struct Answer {
    path: Path,
    /// A trait that is not marked has none.
    definition: Option<Definition>,
}

impl Parse for Answer {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        Ok(Self { path: parse_braced(input)?, definition: Definition::parse_if_any(input)? })
    }
}

impl ToTokens for Answer {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { path, definition } = self;
        tokens.extend(quote!({ #path } #definition));
    }
}

pub fn start(root: &Definition) -> TokenStream {
    step(root, &[]).unwrap_or_else(|error| expand::stand_in(&root.item.ident, error))
}

/// Takes `{ root } ({ answer } ,)* answer`, where the last answer has just been given.
pub fn resume(input: TokenStream) -> Result<TokenStream> {
    let parser = |input: ParseStream<'_>| {
        let root = parse_braced(input)?;
        let mut answers = Vec::new();
        while input.peek2(syn::Token![,]) {
            answers.push(parse_braced(input)?);
            input.parse::<syn::Token![,]>()?;
        }
        answers.push(input.parse()?);
        step(&root, &answers)
    };
    parser.parse2(input)
}

/// Asks the next trait, or implements the signature if none is left. The supertraits are asked first.
fn step(root: &Definition, answers: &[Answer]) -> Result<TokenStream> {
    let mut supertrait_count = 0;
    while let Some(next) = next_supertrait(root, &answers[..supertrait_count])? {
        if supertrait_count == answers.len() {
            return Ok(ask(root, answers, &next));
        }
        supertrait_count += 1;
    }
    let (supertraits, bounds) = answers.split_at(supertrait_count);
    let inherited = marked_traits(supertraits)?;
    let bounding = marked_traits(bounds)?;
    let is_answered = |path: &Path| {
        bounds.iter().any(|answer| syntax::last(&answer.path).ident == syntax::last(path).ident)
    };
    if let Some(next) = possible_bounds(root, &inherited, &bounding)?.iter().find(|path| !is_answered(path)) {
        return Ok(ask(root, answers, next));
    }
    Ok(implement(root, &inherited, &bounding)
        .unwrap_or_else(|error| expand::stand_in(&root.item.ident, error)))
}

/// The first supertrait, at any depth, that is not among `answers`.
fn next_supertrait(root: &Definition, answers: &[Answer]) -> Result<Option<Path>> {
    let mut wanted = nonstandard_supertraits(&root.item, &Substitution::default())?;
    for supertrait in &marked_traits(answers)? {
        wanted.extend(nonstandard_supertraits(&supertrait.item, &supertrait.substitution())?);
    }
    let name = |path: &Path| syntax::source(syntax::last(path));
    let is_answered = |path: &Path| answers.iter().any(|answer| name(&answer.path) == name(path));
    Ok(wanted.into_iter().find(|path| !is_answered(path)))
}

/// The traits that bound an abstract associated type of the traits known so far, and that may be signatures.
fn possible_bounds(root: &Definition, inherited: &[Inherited], bounding: &[Inherited]) -> Result<Vec<Path>> {
    let options = TraitOptions::parse(root.options.clone())?;
    let others = inherited.iter().chain(bounding).map(|known| &known.item);
    let mut bounds = Vec::new();
    for member in std::iter::once(&root.item).chain(others).flat_map(|item| &item.items) {
        if let TraitItem::Type(ty) = member
            && options.get(&ty.ident).is_none()
        {
            bounds.extend(&ty.bounds);
        }
    }
    bounds.extend(bounding.iter().flat_map(|known| &known.item.supertraits));
    let paths = syntax::trait_paths(bounds).filter(|path| analyze::may_be_marked(path));
    Ok(paths.map(syntax::without_arguments).collect())
}

/// The call of the companion macro of the trait at `next`, which comes back to [`resume`].
fn ask(root: &Definition, answers: &[Answer], next: &Path) -> TokenStream {
    let runtime = runtime::private();
    let glob = syntax::glob_beside(next);
    let input = quote!([#runtime::__inherit] { #root } #({ #answers },)* { #next });
    companion::ask(next, |companion| quote!(#glob #companion! { #input }))
}

fn marked_traits(answers: &[Answer]) -> Result<Vec<Inherited>> {
    let mut inherited = Vec::new();
    for Answer { path, definition } in answers {
        if let Some(Definition { options, item }) = definition {
            let options = TraitOptions::parse(options.clone())?;
            inherited.push(Inherited { path: path.clone(), options, item: item.clone() });
        }
    }
    Ok(inherited)
}

/// The supertraits of `item` that may be signatures.
fn nonstandard_supertraits(item: &syn::ItemTrait, substitution: &Substitution) -> Result<Vec<Path>> {
    let paths = syntax::trait_paths(&item.supertraits).filter(|path| analyze::may_be_marked(path));
    paths.map(|path| substitution.parsed(path)).collect()
}

/// The impls for a trait whose marked supertraits and bounds are all known.
fn implement(
    definition: &Definition,
    inherited: &[Inherited],
    bounding: &[Inherited],
) -> Result<TokenStream> {
    let options = TraitOptions::parse(definition.options.clone())?;
    let model = analyze::analyze(&definition.item, &options, inherited, bounding)?;
    Ok(expand::implementation(&model, &analyze::expression_enum(&definition.item, &options)))
}

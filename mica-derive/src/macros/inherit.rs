//! Collects the definitions of a signature's marked supertraits, one macro call at a time.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Path, Result};

use super::companion::{self, Definition, parse_braced};
use crate::analyze::{self, Inherited};
use crate::options::TraitOptions;
use crate::syntax::{self, Substitution};
use crate::{expand, runtime};

/// A supertrait that has been asked for its definition. Its tokens are `{ path } definition?`.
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

/// Asks the next supertrait, or implements the signature if none is left.
fn step(root: &Definition, answers: &[Answer]) -> Result<TokenStream> {
    let inherited = marked_supertraits(answers)?;
    let mut wanted = nonstandard_supertraits(&root.item, &Substitution::default())?;
    for supertrait in &inherited {
        wanted.extend(nonstandard_supertraits(&supertrait.item, &supertrait.substitution())?);
    }
    let name = |path: &Path| syntax::source(syntax::last(path));
    let is_answered = |path: &Path| answers.iter().any(|answer| name(&answer.path) == name(path));
    let Some(next) = wanted.iter().find(|path| !is_answered(path)) else {
        return Ok(
            implement(root, &inherited).unwrap_or_else(|error| expand::stand_in(&root.item.ident, error))
        );
    };
    let runtime = runtime::private();
    let glob = syntax::glob_beside(next);
    let input = quote!([#runtime::__inherit] { #root } #({ #answers },)* { #next });
    Ok(companion::ask(next, |companion| quote!(#glob #companion! { #input })))
}

fn marked_supertraits(answers: &[Answer]) -> Result<Vec<Inherited>> {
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
    let paths = syntax::trait_paths(&item.supertraits).filter(|path| !analyze::is_standard(path));
    paths.map(|path| substitution.parsed(path)).collect()
}

/// The impls for a trait whose marked supertraits are all known.
fn implement(definition: &Definition, inherited: &[Inherited]) -> Result<TokenStream> {
    let options = TraitOptions::parse(definition.options.clone())?;
    let model = analyze::analyze(&definition.item, &options, inherited)?;
    Ok(expand::implementation(&model, &analyze::expression_enum(&definition.item, &options)))
}

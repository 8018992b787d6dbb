//! Collects the definitions of a signature's marked supertraits, one macro call at a time.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Path, Result};

use crate::analyze::{Inherited, is_standard};
use crate::companion::{self, Definition, braced};
use crate::options::TraitOptions;
use crate::syntax::{self, Substitution};

/// A supertrait that has been asked for its definition. One that is not marked has none.
struct Answer {
    path: Path,
    definition: Option<Definition>,
}

pub fn start(root: &Definition) -> TokenStream {
    step(root, &[]).unwrap_or_else(|error| crate::expand::stand_in(&root.item.ident, error))
}

/// Takes `{ root } ({ path } { definition })* { path } definition?`, where the last has just answered.
pub fn resume(input: TokenStream) -> Result<TokenStream> {
    let parser = |input: ParseStream<'_>| {
        let (root, mut answers) = (syn::parse2(braced(input)?)?, Vec::new());
        let earlier = |input: ParseStream<'_>| {
            while !input.is_empty() {
                let (path, definition) = (syn::parse2(braced(input)?)?, braced(input)?);
                answers.push(Answer {
                    path,
                    definition: (!definition.is_empty()).then(|| syn::parse2(definition)).transpose()?,
                });
            }
            Ok(())
        };
        earlier.parse2(braced(input)?)?;
        let path = syn::parse2(braced(input)?)?;
        answers.push(Answer { path, definition: (!input.is_empty()).then(|| input.parse()).transpose()? });
        step(&root, &answers)
    };
    parser.parse2(input)
}

/// Asks the next supertrait, or implements the signature if none is left.
fn step(root: &Definition, answers: &[Answer]) -> Result<TokenStream> {
    let mut inherited = Vec::new();
    for Answer { path, definition } in answers {
        if let Some(Definition { options, item }) = definition {
            inherited.push(Inherited {
                path: path.clone(),
                options: TraitOptions::parse(options.clone())?,
                item: item.clone(),
            });
        }
    }
    let traits = [(&root.item, Substitution::default())]
        .into_iter()
        .chain(inherited.iter().map(|parent| (&parent.item, parent.substitution())));
    let mut wanted = Vec::new();
    for (item, substitution) in traits {
        let bounds: Vec<_> = item.supertraits.iter().cloned().collect();
        for path in syntax::trait_paths(&bounds).filter(|path| !is_standard(path)) {
            wanted.push(substitution.parsed(path)?);
        }
    }
    let name = |path: &Path| syntax::source(syntax::last(path));
    let Some(next) =
        wanted.iter().find(|path| !answers.iter().any(|answer| name(&answer.path) == name(path)))
    else {
        return Ok(crate::signature::implement(root, &inherited));
    };
    let earlier = answers.iter().map(|Answer { path, definition }| {
        let definition = definition.to_token_stream();
        quote!({ #path } { #definition })
    });
    let (runtime, glob) = (crate::runtime::private(), syntax::glob_beside(next));
    Ok(companion::ask(
        next,
        |supertrait| quote!(#glob #supertrait! { [#runtime::__inherit] { #root } { #(#earlier)* } { #next } }),
    ))
}

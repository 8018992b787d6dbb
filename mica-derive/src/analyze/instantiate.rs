//! Chooses a type for each generic parameter of the trait, and for its concrete associated types.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{Error, GenericArgument, Generics, ItemTrait, Result, TraitItem};

use super::generics::{add_projections, usual_argument};
use super::parts::{Inherited, associated_types};
use crate::options::TraitOptions;
use crate::syntax::{self, Substitution, name_and_default};

/// Maps the trait's own parameters, and the associated types that are fixed or named, to concrete types.
pub fn instantiate(item: &ItemTrait, options: &TraitOptions) -> Substitution {
    let mut substitution = Substitution::default();
    for parameter in item.generics.lifetimes() {
        substitution.set(&parameter.lifetime, quote!('static));
    }
    for parameter in &item.generics.params {
        let Some((name, default)) = name_and_default(parameter) else { continue };
        let argument = match (options.get(name), default) {
            (Some(chosen), _) => chosen.to_token_stream(),
            (None, Some(default)) if !syntax::mentions(&default, &["Self"]) => default,
            (None, _) => usual_argument(parameter),
        };
        substitution.set(name, substitution.apply(&argument));
    }
    add_projections(&mut substitution, &item.generics);

    // A supertrait such as `Iterator<Item = u8>` gives `Self::Item` a meaning.
    for supertrait in syntax::trait_paths(&item.supertraits) {
        for argument in syntax::arguments(syntax::last(supertrait)) {
            if let GenericArgument::AssocType(fixed) = argument
                && !has_associated_type(item, &fixed.ident)
            {
                substitution.set(format!("Self::{}", fixed.ident), substitution.apply(&fixed.ty));
            }
        }
    }
    for (name, ty) in &options.concrete {
        substitution.set(format!("Self::{name}"), substitution.apply(ty));
    }
    substitution
}

/// The associated types that the bound on an implementor must fix. Those of supertraits are added to `root`.
pub fn bind_associated_types(
    item: &ItemTrait,
    options: &TraitOptions,
    inherited: &[Inherited],
    root: &mut Substitution,
) -> Result<Vec<(Ident, TokenStream)>> {
    let mut traits = vec![item];
    traits.extend(inherited.iter().map(|supertrait| &supertrait.item));

    let mut bindings = Vec::new();
    for (name, ty) in &options.concrete {
        if traits.iter().any(|item| has_associated_type(item, name)) {
            bindings.push((name.clone(), root.apply(ty)));
            continue;
        }
        let is_parameter =
            has_parameter(&item.generics, name) || traits.iter().any(|item| has_method_parameter(item, name));
        if !is_parameter {
            let signature = &item.ident;
            let message = format!(
                "`{signature}` has no type parameter or associated type `{name}`: name one that it has"
            );
            return Err(Error::new(name.span(), message));
        }
    }

    for supertrait in inherited {
        for ty in associated_types(&supertrait.item) {
            let key = format!("Self::{}", ty.ident);
            if let Some(fixed) = syntax::binding(syntax::last(&supertrait.path), &ty.ident.to_string()) {
                root.set(key, root.apply(&fixed));
            } else if let Some(chosen) = supertrait.options.get(&ty.ident)
                && !root.has(&key)
            {
                root.set(key, chosen);
                bindings.push((ty.ident.clone(), chosen.to_token_stream()));
            }
        }
    }
    Ok(bindings)
}

fn has_associated_type(item: &ItemTrait, name: &Ident) -> bool {
    associated_types(item).any(|ty| ty.ident == *name)
}

fn has_parameter(generics: &Generics, name: &Ident) -> bool {
    generics.params.iter().filter_map(name_and_default).any(|(own, _)| own == name)
}

fn has_method_parameter(item: &ItemTrait, name: &Ident) -> bool {
    item.items.iter().any(|member| match member {
        TraitItem::Fn(function) => has_parameter(&function.sig.generics, name),
        _ => false,
    })
}

//! The bounds that a signature and its marked supertraits put on `Self` and on references to it.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{GenericArgument, Path, PathSegment, PredicateType, Result, TraitBound, TypeParamBound};

use crate::analyze::parts::Part;
use crate::syntax::{self, PRIMITIVES, source};

/// One bound, with concrete arguments.
pub struct Stated {
    pub bound: TraitBound,
    pub place: Place,
    /// What stands before the colon, such as `Self` or `for<'a> &'a Self`.
    pub subject: TokenStream,
    /// Whether the types that it names are sure to be in scope beside the signature.
    pub is_in_scope: bool,
}

/// Where a bound is written, which decides whether it adds methods.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Supertrait,
    /// On `&Self`, in the signature's own `where` clause.
    Reference,
    /// Anywhere else in a `where` clause. That is how a user asks for a trait without having it called.
    Unused,
}

impl Stated {
    pub fn segment(&self) -> &PathSegment {
        syntax::last(&self.bound.path)
    }

    pub fn ident(&self) -> &Ident {
        &self.segment().ident
    }

    pub fn is_on_self(&self) -> bool {
        source(&self.subject) == "Self"
    }

    /// Whether it names the trait at `path`, with whatever arguments.
    pub fn is_trait(&self, path: &Path) -> bool {
        source(&syntax::without_arguments(path)) == source(&syntax::without_arguments(&self.bound.path))
    }

    /// Its name in a warning, such as `Into<u32>` or `&Self: Neg`.
    pub fn name(&self) -> String {
        let path = syntax::without_bindings(&self.bound.path);
        let name = source(syntax::last(&path)).replace("<>", "");
        if self.is_on_self() { name } else { format!("&Self: {name}") }
    }
}

/// Each bound once: first the supertraits of all the parts, and then their `where` clauses.
pub fn all(parts: &[Part]) -> Result<Vec<Stated>> {
    let mut bounds = Vec::new();
    for part in parts {
        for bound in trait_bounds(&part.item.supertraits) {
            let is_in_scope = part.via.is_none() || names_only_common_types(part, bound);
            let bound = part.substitution.parsed(bound)?;
            bounds.push(Stated { bound, place: Place::Supertrait, subject: quote!(Self), is_in_scope });
        }
    }
    for part in parts {
        for predicate in syntax::type_predicates(&part.item.generics) {
            bounds.extend(of_predicate(part, predicate)?);
        }
    }
    let mut seen = std::collections::BTreeSet::new();
    bounds.retain(|stated| seen.insert((source(&stated.subject), source(&stated.bound))));
    Ok(bounds)
}

fn of_predicate(part: &Part, predicate: &PredicateType) -> Result<Vec<Stated>> {
    let PredicateType { lifetimes, bounded_ty, .. } = predicate;
    let with_binder = part.substitution.apply(&quote!(#lifetimes #bounded_ty));
    let (place, subject) = match source(&syntax::without_lifetimes(bounded_ty)).as_str() {
        "Self" => (Place::Unused, quote!(Self)),
        "&Self" if part.via.is_none() => (Place::Reference, with_binder),
        "&Self" | "&mut Self" => (Place::Unused, with_binder),
        _ => return Ok(Vec::new()),
    };
    let mut bounds = Vec::new();
    for bound in trait_bounds(&predicate.bounds) {
        let bound = part.substitution.parsed(bound)?;
        bounds.push(Stated { bound, place, subject: subject.clone(), is_in_scope: true });
    }
    Ok(bounds)
}

/// Leaves out lifetimes and `?Sized`.
fn trait_bounds<'a>(
    bounds: impl IntoIterator<Item = &'a TypeParamBound>,
) -> impl Iterator<Item = &'a TraitBound> {
    bounds.into_iter().filter_map(|bound| match bound {
        TypeParamBound::Trait(bound) if bound.maybe.is_none() => Some(bound),
        _ => None,
    })
}

/// Whether the arguments of `bound` name only types of the prelude, and the parameters of its trait.
fn names_only_common_types(part: &Part, bound: &TraitBound) -> bool {
    let is_foreign = |token: &TokenTree| {
        let TokenTree::Ident(ident) = token else { return false };
        let name = ident.to_string();
        let is_common = PRIMITIVES.contains(&name.as_str())
            || ["Self", "str", "String", "Vec", "Option", "Box", "static"].contains(&name.as_str());
        !is_common && !part.substitution.has(&name)
    };
    syntax::arguments(syntax::last(&bound.path)).into_iter().all(|argument| {
        let written = match argument {
            GenericArgument::Type(ty) => syntax::without_lifetimes(ty).to_token_stream(),
            GenericArgument::AssocType(binding) => syntax::without_lifetimes(&binding.ty).to_token_stream(),
            other => other.to_token_stream(),
        };
        !syntax::any_token(&written, &is_foreign)
    })
}

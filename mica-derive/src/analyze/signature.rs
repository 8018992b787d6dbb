//! Reads a whole signature.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use syn::{Error, ItemTrait, Path, Result, TraitItem, TypeParamBound};

use super::generics::generic_argument;
use super::instantiate::{bind_associated_types, instantiate};
use super::known_traits::{has_only_known_methods, is_standard};
use super::parts::{Inherited, Part};
use super::predicates::{bounds_on, predicates_on_self};
use super::scope::Scope;
use super::supertraits::Supertraits;
use super::{bounding, buildable, loan_methods, method, spellings};
use crate::model::{Generic, Method, Model};
use crate::options::TraitOptions;
use crate::syntax::{self, Errors, Substitution};

/// `inherited` are the marked supertraits, and `bounding` the marked traits that bound associated types.
pub fn analyze(
    item: &ItemTrait,
    options: &TraitOptions,
    inherited: &[Inherited],
    bounding: &[Inherited],
) -> Result<Model> {
    let mut root = instantiate(item, options);
    let bindings = bind_associated_types(item, options, inherited, &mut root)?;

    let mut parts = vec![Part::root(item, &root)];
    for supertrait in inherited {
        parts.push(Part::inherited(supertrait, &root)?);
    }
    let mut bounds_on_self = supertraits(&parts)?;
    let unmarked = Supertraits::new(&parts, options, inherited)?;
    bounding::add_parts(&mut parts, bounding)?;
    let scope = Scope::new(&parts, &bounds_on_self)?;
    parts.extend(loan_methods::standard_parts(&scope));
    parts.extend(unmarked.required_parts());
    bounds_on_self.extend(bounds_on(&item.generics, &root, "Self")?);

    let Members { mut methods, predicates } = read_members(&parts, &scope, options)?;
    methods.extend(loan_methods::drops(&scope, &methods)?);
    let why_unbuildable = |methods: &[Method]| buildable::why_unbuildable(&item.ident, &scope.kinds, methods);
    let without_optional = why_unbuildable(&methods);
    let supertraits = unmarked.account(&scope, options, &mut methods);
    // An optional method may build what is missing, but what it needs itself is no error.
    let unbuildable = without_optional.and_then(|_| why_unbuildable(&methods));
    Ok(Model {
        name: item.ident.clone(),
        arguments: trait_arguments(item, &root),
        lifetimes: item.generics.lifetimes().count(),
        bindings,
        bounding_paths: bounding::printed_paths(bounding),
        predicates,
        block_on: options.block_on.clone(),
        spellings: spellings::types(options, &root, &methods),
        has_unknown_methods: scope.shared_pointer().is_some()
            || has_unknown_trait(&bounds_on_self, inherited),
        quiet: quiet_methods(options, inherited, &methods)?,
        unbuildable,
        supertraits,
        kinds: scope.kinds,
        methods,
    })
}

/// The supertraits of all the parts, with concrete arguments.
fn supertraits(parts: &[Part]) -> Result<Vec<TypeParamBound>> {
    let mut bounds = Vec::new();
    for part in parts {
        for bound in &part.item.supertraits {
            bounds.push(part.substitution.parsed(bound)?);
        }
    }
    Ok(bounds)
}

/// The names in the `quiet(..)` of the trait and of its marked supertraits.
fn quiet_methods(options: &TraitOptions, inherited: &[Inherited], methods: &[Method]) -> Result<Vec<String>> {
    if let Some(name) = options.quiet.iter().find(|&name| methods.iter().all(|method| method.ident != *name))
    {
        return Err(Error::new(
            name.span(),
            format!("Mica calls no method `{name}` here: name one that it does"),
        ));
    }
    let of_supertraits = inherited.iter().flat_map(|supertrait| &supertrait.options.quiet);
    Ok(options.quiet.iter().chain(of_supertraits).map(ToString::to_string).collect())
}

fn has_unknown_trait(bounds: &[TypeParamBound], inherited: &[Inherited]) -> bool {
    let is_marked = |path: &Path| {
        inherited.iter().any(|supertrait| syntax::last(&supertrait.path).ident == syntax::last(path).ident)
    };
    syntax::trait_paths(bounds).any(|path| !is_marked(path) && !has_only_known_methods(path))
}

fn trait_arguments(item: &ItemTrait, root: &Substitution) -> Vec<Generic> {
    let mut arguments = Vec::new();
    for parameter in &item.generics.params {
        if let Some((name, _)) = syntax::name_and_default(parameter) {
            arguments.push(generic_argument(parameter, root.apply(name)));
        }
    }
    arguments
}

struct Members {
    methods: Vec<Method>,
    /// What the traits and those methods ask of `Self`, without repeats.
    predicates: Vec<TokenStream>,
}

fn read_members(parts: &[Part], scope: &Scope, options: &TraitOptions) -> Result<Members> {
    let mut methods = Vec::new();
    let mut predicates = Vec::new();
    let mut errors = Errors::default();
    for part in parts {
        let is_of_self = part.subject.is_none();
        if is_of_self {
            predicates.extend(predicates_on_self(&part.item.generics, &part.substitution));
        }
        for member in &part.item.items {
            let Some(Some(mut method)) = errors.check(method::read(scope, options, part, member)) else {
                continue;
            };
            if is_of_self && let TraitItem::Fn(function) = member {
                predicates.extend(predicates_on_self(&function.sig.generics, &part.substitution));
            }
            qualify_name(&mut method, &methods);
            methods.push(method);
        }
    }
    errors.finish()?;

    let mut seen = BTreeSet::new();
    predicates.retain(|predicate| seen.insert(predicate.to_string()));
    Ok(Members { methods, predicates })
}

/// Puts the supertrait's name before that of a standard method, or of one whose name is already taken.
pub fn qualify_name(method: &mut Method, earlier: &[Method]) {
    let Some(via) = &method.via else { return };
    let is_from_std = method.subject.is_none() && via.leading_colon.is_some() && is_standard(via);
    let is_taken = earlier.iter().any(|other| other.name == method.name);
    if !is_from_std && !is_taken {
        return;
    }
    let owner = syntax::source(syntax::last(via)).replace(' ', "");
    method.name = if method.on_reference {
        format!("<&Self as {owner}>::{}", method.name)
    } else {
        format!("{owner}::{}", method.name)
    };
}

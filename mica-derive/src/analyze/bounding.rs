//! The marked traits that bound associated types, as `Txn` does in `type Writer<'a>: Txn`.
//!
//! Such a trait becomes a part of the signature, with its headers rewritten in the terms of the first trait.
//! Its `Self` becomes `Self::Writer<'__0>`, and each of its own associated types gets an alias under `Self`.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::quote;
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{
    Error, FnArg, GenericArgument, ItemTrait, Path, Result, TraitItem, TraitItemType, Type, TypeParamBound,
    parse_quote_spanned,
};

use super::associated::{self, is_returned};
use super::method::receiver_type;
use super::parts::{Inherited, Part, associated_types};
use crate::model::Projection;
use crate::syntax::{self, Substitution};

/// Appends a part for each trait among `marked` that bounds an associated type, at any depth.
pub fn add_parts(parts: &mut Vec<Part>, marked: &[Inherited]) -> Result<()> {
    // Each part has the names of the traits that lead to it, so that a cycle shows.
    let mut chains = vec![Vec::new(); parts.len()];
    let mut next = 0;
    while let Some(part) = parts.get(next) {
        let mut added = Vec::new();
        for ty in associated_types(&part.item) {
            let Some(subject) = part.projection(ty) else { continue };
            if is_returned(parts, &subject.alias) {
                let traits = bounding_traits(part, ty, marked)?;
                check_for_cycle(&traits, &chains[next])?;
                added.extend(rewritten_parts(&subject, &traits)?);
            }
        }
        for part in added {
            chains.push([&chains[next][..], std::slice::from_ref(&part.item.ident)].concat());
            parts.push(part);
        }
        next += 1;
    }
    Ok(())
}

/// The path by which an emitted test names each trait among `marked`.
///
/// A trait that only another one's definition names, and by no path, is taken to be in that one's module.
pub fn printed_paths(marked: &[Inherited]) -> BTreeMap<String, String> {
    let mut paths: Vec<Path> = Vec::new();
    for known in marked {
        let name = syntax::plain(&syntax::last(&known.path).ident);
        let named_by =
            marked.iter().zip(&paths).find(|(earlier, _)| syntax::mentions(&earlier.item, &[&name]));
        let mut path = known.path.clone();
        if let (1, Some((_, beside))) = (path.segments.len(), named_by) {
            path = beside.clone();
            path.segments.pop();
            path.segments.push(syntax::last(&known.path).clone());
        }
        paths.push(path);
    }
    paths.iter().map(|path| (syntax::plain(&syntax::last(path).ident), syntax::source(path))).collect()
}

/// A marked trait, and the bound that names it, in the terms of the first trait.
struct Bounding<'a> {
    definition: &'a Inherited,
    path: Path,
}

/// The marked traits that bound `ty`, and their marked supertraits.
fn bounding_traits<'a>(
    part: &Part,
    ty: &TraitItemType,
    marked: &'a [Inherited],
) -> Result<Vec<Bounding<'a>>> {
    let mut substitution = part.substitution.clone();
    let inherited_lifetimes = part.subject.as_ref().map_or(0, |subject| subject.lifetimes);
    for (index, parameter) in ty.generics.lifetimes().enumerate() {
        substitution.set(&parameter.lifetime, Projection::lifetime(inherited_lifetimes + index));
    }
    let mut traits = Vec::new();
    add_marked(&mut traits, &ty.bounds, &substitution, marked)?;
    Ok(traits)
}

fn add_marked<'a, 'b>(
    traits: &mut Vec<Bounding<'a>>,
    bounds: impl IntoIterator<Item = &'b TypeParamBound>,
    substitution: &Substitution,
    marked: &'a [Inherited],
) -> Result<()> {
    for path in syntax::trait_paths(bounds) {
        let name = &syntax::last(path).ident;
        let has_name = |other: &Path| syntax::last(other).ident == *name;
        let Some(definition) = marked.iter().find(|definition| has_name(&definition.path)) else { continue };
        if traits.iter().any(|known| has_name(&known.path)) {
            continue;
        }
        let path = substitution.parsed(path)?;
        let parameters = syntax::parameters_of(&definition.item, &path);
        traits.push(Bounding { definition, path });
        add_marked(traits, &definition.item.supertraits, &parameters, marked)?;
    }
    Ok(())
}

fn check_for_cycle(traits: &[Bounding<'_>], chain: &[syn::Ident]) -> Result<()> {
    let Some(repeated) = traits.iter().find(|bounding| chain.contains(&bounding.definition.item.ident))
    else {
        return Ok(());
    };
    let name = &repeated.definition.item.ident;
    let message = format!(
        "`{name}` bounds a type of its own, so its abstract types have no end: return `Self` for a nested one, \
         or declare its functions in the first trait, as in `fn child<'a>(parent: &'a Self::Node<'_>) -> \
         Self::Node<'a>`"
    );
    Err(Error::new_spanned(&repeated.path, message))
}

fn rewritten_parts(subject: &Projection, traits: &[Bounding<'_>]) -> Result<Vec<Part>> {
    let mut rewriter = Rewriter { subject, bindings: bindings(traits) };
    let mut parts = Vec::new();
    for Bounding { definition, path } in traits {
        let mut item = definition.item.clone();
        item.items.retain(|member| match member {
            TraitItem::Type(ty) => !rewriter.bindings.contains_key(&ty.ident.to_string()),
            _ => true,
        });
        check_bindings(&item, definition, path)?;
        rewriter.visit_item_trait_mut(&mut item);
        parts.push(Part {
            substitution: syntax::parameters_of(&item, path),
            item,
            via: Some(syntax::without_bindings(path)),
            on_reference: false,
            subject: Some(subject.clone()),
        });
    }
    Ok(parts)
}

/// The associated types that the bounds fix, such as `Key` in `Txn<Key = u8>`, or the traits' supertraits do.
fn bindings(traits: &[Bounding<'_>]) -> BTreeMap<String, Type> {
    let supertraits = traits.iter().flat_map(|known| syntax::trait_paths(&known.definition.item.supertraits));
    let mut bindings = BTreeMap::new();
    for path in supertraits.chain(traits.iter().map(|known| &known.path)) {
        for argument in syntax::arguments(syntax::last(path)) {
            if let GenericArgument::AssocType(fixed) = argument {
                bindings.insert(fixed.ident.to_string(), fixed.ty.clone());
            }
        }
    }
    bindings
}

/// Refuses an associated type that is concrete in the trait's own signature, and that the bound leaves open.
fn check_bindings(item: &ItemTrait, definition: &Inherited, bound: &Path) -> Result<()> {
    for TraitItemType { ident, .. } in associated_types(item) {
        if let Some(ty) = definition.options.get(ident) {
            let ty = syntax::source(ty);
            let message = format!("this bound must fix the type that its trait does: add `{ident} = {ty}`");
            return Err(Error::new_spanned(bound, message));
        }
    }
    Ok(())
}

/// Rewrites the headers of a trait that bounds `subject`.
struct Rewriter<'a> {
    subject: &'a Projection,
    bindings: BTreeMap<String, Type>,
}

impl Rewriter<'_> {
    /// What stands for `ty`, if it is `Self` or one of its associated types.
    fn replacement(&self, ty: &Type) -> Option<Type> {
        let Type::Path(path) = ty else { return None };
        let span = ty.span();
        let lifetimes = (0..self.subject.lifetimes).map(Projection::lifetime);
        if path.qself.is_none() && path.path.is_ident("Self") {
            let alias = syn::Ident::new(&self.subject.alias.to_string(), span);
            return Some(parse_quote_spanned!(span=> Self::#alias<#(#lifetimes),*>));
        }
        let segment = associated::named_by(path)?;
        if let Some(fixed) = self.bindings.get(&segment.ident.to_string()) {
            return Some(fixed.clone());
        }
        let alias = self.subject.alias_of(&segment.ident);
        let own_arguments = syntax::arguments(segment);
        Some(parse_quote_spanned!(span=> Self::#alias<#(#lifetimes,)* #(#own_arguments),*>))
    }
}

impl VisitMut for Rewriter<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        match self.replacement(ty) {
            Some(replacement) => *ty = replacement,
            None => visit_mut::visit_type_mut(self, ty),
        }
    }

    /// Writes the type of a receiver out, since it is no longer `Self`.
    fn visit_fn_arg_mut(&mut self, input: &mut FnArg) {
        let FnArg::Receiver(receiver) = input else { return visit_mut::visit_fn_arg_mut(self, input) };
        let Ok(mut ty) = receiver_type(receiver) else { return };
        self.visit_type_mut(&mut ty);
        let attributes = &receiver.attrs;
        let self_token = receiver.self_token;
        let typed: TokenStream = quote!(#(#attributes)* #self_token: #ty);
        *input = parse_quote_spanned!(self_token.span=> #typed);
    }
}

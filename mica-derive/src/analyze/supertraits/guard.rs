//! The predicate which holds only if a bound is the standard trait that it is named like.

use std::ops::RangeInclusive;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{GenericArgument, PathArguments};

use super::stated::{Place, Stated};
use crate::analyze::known_traits::{ITERATORS, UNARY_OPERATORS, is_operator};
use crate::syntax;

/// How a standard trait is written.
struct Form {
    /// Its module in `std`.
    module: &'static str,
    type_arguments: RangeInclusive<usize>,
    /// Its associated types, and those of its supertraits.
    associated: &'static [&'static str],
}

fn form_of(name: &str) -> Option<Form> {
    let form = |module, type_arguments, associated| Some(Form { module, type_arguments, associated });
    match name {
        "Copy" | "Send" | "Sync" | "Unpin" | "Sized" => form("marker", 0..=0, &[]),
        "UnwindSafe" | "RefUnwindSafe" => form("panic", 0..=0, &[]),
        "Any" => form("any", 0..=0, &[]),
        "Clone" => form("clone", 0..=0, &[]),
        "Default" => form("default", 0..=0, &[]),
        "Debug" | "Display" => form("fmt", 0..=0, &[]),
        "ToString" => form("string", 0..=0, &[]),
        "Error" => form("error", 0..=0, &[]),
        "Hash" => form("hash", 0..=0, &[]),
        "Eq" | "Ord" => form("cmp", 0..=0, &[]),
        "PartialEq" | "PartialOrd" => form("cmp", 0..=1, &[]),
        "From" | "Into" | "AsRef" | "AsMut" => form("convert", 1..=1, &[]),
        "TryFrom" | "TryInto" => form("convert", 1..=1, &["Error"]),
        "Borrow" | "BorrowMut" => form("borrow", 1..=1, &[]),
        "FromStr" => form("str", 0..=0, &["Err"]),
        "FromIterator" | "Extend" => form("iter", 1..=1, &[]),
        "Sum" | "Product" => form("iter", 0..=1, &[]),
        "IntoIterator" => form("iter", 0..=0, &["Item", "IntoIter"]),
        "Deref" | "DerefMut" => form("ops", 0..=0, &["Target"]),
        "Index" | "IndexMut" => form("ops", 1..=1, &["Output"]),
        _ if ITERATORS.contains(&name) => form("iter", 0..=0, &["Item"]),
        _ if UNARY_OPERATORS.contains(&name) => form("ops", 0..=0, &["Output"]),
        _ if is_operator(name) && name.ends_with("Assign") => form("ops", 0..=1, &[]),
        _ if is_operator(name) => form("ops", 0..=1, &["Output"]),
        _ => None,
    }
}

/// The form of the standard trait that has the name of `stated`, if its arguments suit that trait.
fn fitting_form(stated: &Stated) -> Option<Form> {
    let segment = stated.segment();
    let form = form_of(&segment.ident.to_string())?;
    let suits = |argument: &GenericArgument| match argument {
        GenericArgument::Type(_) => true,
        GenericArgument::AssocType(binding) => form.associated.iter().any(|name| binding.ident == name),
        GenericArgument::Constraint(binding) => form.associated.iter().any(|name| binding.ident == name),
        _ => false,
    };
    let fits = form.type_arguments.contains(&syntax::type_arguments(segment).len())
        && syntax::arguments(segment).into_iter().all(suits)
        && !matches!(segment.arguments, PathArguments::Parenthesized(_));
    fits.then_some(form)
}

pub fn fits_a_standard_trait(stated: &Stated) -> bool {
    fitting_form(stated).is_some()
}

/// Whether `stated` leaves open the first associated type of its standard trait.
pub fn lacks_a_binding(stated: &Stated) -> bool {
    let associated = fitting_form(stated).and_then(|form| form.associated.first());
    associated.is_some_and(|name| syntax::binding(stated.segment(), name).is_none())
}

/// `stated` as a predicate on the standard trait, unless its path leaves no doubt.
pub fn of(stated: &Stated) -> Option<TokenStream> {
    let form = fitting_form(stated)?;
    let is_rooted_in_std = syntax::is_named(&stated.bound.path.segments[0], &["std", "core", "alloc"]);
    // An operator on a reference is asked of each implementor by its standard path.
    let is_demanded = stated.place == Place::Reference && is_operator(&stated.ident().to_string());
    if is_rooted_in_std || is_demanded {
        return None;
    }
    let module = format_ident!("{}", form.module);
    let subject = &stated.subject;
    let binder = &stated.bound.lifetimes;
    let segment = stated.segment();
    Some(quote!(#subject: #binder ::std::#module::#segment))
}

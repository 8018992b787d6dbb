//! The methods that a borrowed type has without a declaration: those of its standard bounds, and `drop`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Result, TypeParamBound, parse_quote};

use super::known_traits::ITERATORS;
use super::parts::Part;
use super::scope::Scope;
use super::{method, opaque};
use crate::model::{Argument, Input, Method, Mode, Passing, Printing, Projection, Style};
use crate::options::TraitOptions;
use crate::syntax::{self, Substitution, has_bound};

/// A part for each standard bound through which a borrowed type can be looked at.
pub fn standard_parts(scope: &Scope) -> Vec<Part> {
    let mut parts = Vec::new();
    for kind in scope.loan_kinds().map(|kind| &scope.kinds[kind]) {
        if let Some(subject) = &kind.projection {
            parts.extend(iterator_parts(subject, &kind.bounds));
            parts.extend(printing_parts(subject, &kind.bounds));
        }
    }
    parts
}

fn iterator_parts(subject: &Projection, bounds: &[TypeParamBound]) -> Vec<Part> {
    let Some(item) = syntax::item_of(bounds).filter(|_| has_bound(bounds, ITERATORS)) else {
        return Vec::new();
    };
    let this = subject.under_alias();
    let next = quote!((self: &mut #this) -> ::std::option::Option<#item>);
    let mut parts = vec![part(subject, quote!(iter::Iterator), quote!(fn next #next))];
    if has_bound(bounds, &["DoubleEndedIterator"]) {
        parts.push(part(subject, quote!(iter::DoubleEndedIterator), quote!(fn next_back #next)));
    }
    if has_bound(bounds, &["ExactSizeIterator"]) {
        parts.push(part(subject, quote!(iter::ExactSizeIterator), quote!(fn len(self: &#this) -> usize)));
    }
    parts
}

/// A `&` in a result is declared by its bounds, so that a target that is only read needs no more than `Debug`.
fn printing_parts(subject: &Projection, bounds: &[TypeParamBound]) -> Vec<Part> {
    let this = subject.under_alias();
    let reads = |target| quote!((self: &#this) -> impl Deref<Target = #target>);
    let deref = |target| {
        let header = reads(target);
        part(subject, quote!(ops::Deref), quote!(fn deref #header))
    };
    match &opaque::printing(bounds) {
        Some(Printing::Deref(target)) => vec![deref(target)],
        Some(Printing::DerefMut(target)) => {
            let header = quote!(fn deref_mut(self: &mut #this) -> &mut #target);
            vec![deref(target), part(subject, quote!(ops::DerefMut), header)]
        }
        Some(Printing::AsRef(target)) => {
            let header = reads(target);
            vec![part(subject, quote!(convert::AsRef<#target>), quote!(fn as_ref #header))]
        }
        Some(Printing::Display) => {
            let header = quote!(fn to_string(self: &#this) -> ::std::string::String);
            vec![part(subject, quote!(string::ToString), header)]
        }
        Some(Printing::Debug) | None => Vec::new(),
    }
}

/// A `drop` for each borrowed type and for each associated type that lends, unless the type is `Copy`.
pub fn drops(scope: &Scope, methods: &[Method]) -> Result<Vec<Method>> {
    let mut drops = Vec::new();
    for (kind, ty) in scope.kinds.iter().enumerate() {
        let is_involved = ty.is_loan() || methods.iter().any(|method| method.lends_from(kind));
        let Some(subject) = ty.projection.as_ref().filter(|_| is_involved && ty.passing != Passing::Copies)
        else {
            continue;
        };
        let this = subject.under_alias();
        let part = part(subject, quote!(ops::Drop), quote!(fn drop(value: #this)));
        if let Some(mut method) = method::read(scope, &TraitOptions::default(), &part, &part.item.items[0])? {
            method.style = Style::Drop;
            // A type that is `Clone` is cloned for any other call that takes it by value.
            method.params[0].input = Input::Plain(Argument::Operand { kind, mode: Mode::Move });
            drops.push(method);
        }
    }
    Ok(drops)
}

/// The trait at `path` within `std`, with the one method `header`, as a bound on `subject`.
fn part(subject: &Projection, path: TokenStream, header: TokenStream) -> Part {
    Part {
        item: parse_quote!(trait Standard { #header; }),
        via: Some(parse_quote!(::std::#path)),
        on_reference: false,
        substitution: Substitution::default(),
        subject: Some(subject.clone()),
    }
}

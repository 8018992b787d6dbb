//! Reads one method or associated constant.

use proc_macro2::Ident;
use quote::quote_spanned;
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{
    Attribute, Error, FnArg, Pat, Receiver, ReceiverKind, Result, ReturnType, Safety, Signature, TraitItem,
    TraitItemConst, TraitItemFn, Type,
};

use super::generics::{Instance, instantiate_method};
use super::parts::Part;
use super::scope::Scope;
use super::{acceptance, inputs, lifetimes, postconditions, results, sharing, streams};
use crate::model::{Argument, Input, Method, Param, Style};
use crate::options::{ArgumentOptions, MethodOptions, TraitOptions};
use crate::syntax::{self, Errors, Substitution};

/// Reads a member of `part`. An associated type or a skipped method gives `None`.
pub fn read(
    scope: &Scope,
    options: &TraitOptions,
    part: &Part,
    member: &TraitItem,
) -> Result<Option<Method>> {
    match member {
        TraitItem::Fn(function) => read_function(scope, options, part, function),
        TraitItem::Const(TraitItemConst { attrs, ident, ty, .. }) => {
            let function = syn::parse_quote!(#(#attrs)* fn #ident() -> #ty;);
            let method = read_function(scope, options, part, &function)?;
            Ok(method.map(|method| Method { style: Style::Constant, ..method }))
        }
        TraitItem::Type(ty) if MethodOptions::parse(&ty.attrs).is_ok() => Ok(None),
        other => {
            let message = "Mica cannot see the methods in this item: write them out in the trait";
            Err(Error::new_spanned(other, message))
        }
    }
}

fn read_function(
    scope: &Scope,
    trait_options: &TraitOptions,
    part: &Part,
    function: &TraitItemFn,
) -> Result<Option<Method>> {
    let sig = &function.sig;
    let mut options = MethodOptions::parse(&function.attrs)?;
    if options.skip {
        return Ok(None);
    }
    check_safety(sig, &options)?;
    for condition in &mut options.requires {
        *condition = part.substitution.parsed(condition)?;
    }

    let Instance { substitution, turbofish } = instantiate_method(&sig.generics, part, trait_options);
    let params = read_params(scope, function, &substitution)?;
    let returned = match &sig.output {
        ReturnType::Type(_, ty) => concrete(ty, &substitution)?,
        ReturnType::Default => syn::parse_quote_spanned!(sig.ident.span()=> ()),
    };
    if let Some(pointer) = scope.shared_pointer() {
        sharing::check_header(pointer, &params, &returned)?;
    }
    let awaited = results::awaited(scope, &returned);
    let result = results::read(scope, awaited.as_ref().unwrap_or(&returned), &options, &params)?;
    if let Some(function) = &mut options.accept {
        *function = substitution.parsed(function)?;
        acceptance::check(scope, function, &params)?;
    }
    let mut postconditions = Vec::new();
    for condition in &options.ensures {
        postconditions.push(postconditions::read(&substitution.parsed(condition)?, &params)?);
    }

    let mut lenders = None;
    if scope.loan_kinds().next().is_some() {
        lenders = lifetimes::lenders(scope, &part.substitution.parsed(sig)?, &params, &result)?;
    }
    for (written, condition) in options.ensures.iter().zip(&postconditions) {
        lifetimes::check_postcondition(written, condition, &params, lenders.as_deref().unwrap_or_default())?;
    }

    Ok(Some(Method {
        ident: sig.ident.clone(),
        name: name(part, sig),
        via: part.via.clone().map(|via| elided(part, via)),
        subject: part.subject.clone(),
        lenders,
        on_reference: part.on_reference,
        style: style(sig, &params),
        generics: turbofish,
        params,
        result,
        options,
        postconditions,
        is_async: sig.asyncness.is_some() || awaited.is_some(),
        is_unsafe: matches!(sig.safety, Safety::Unsafe(_)),
        must_use: has_attribute(&function.attrs, "must_use"),
        deprecated: has_attribute(&function.attrs, "deprecated"),
    }))
}

/// The name of a method, after that of its associated type if it has one.
fn name(part: &Part, sig: &Signature) -> String {
    let name = syntax::plain(&sig.ident);
    match &part.subject {
        Some(subject) => format!("{}::{name}", subject.label),
        None => name,
    }
}

/// `via` without the lifetimes of the borrowed type that it bounds.
fn elided(part: &Part, mut via: syn::Path) -> syn::Path {
    if part.subject.is_some() {
        Normalize.visit_path_mut(&mut via);
    }
    via
}

fn check_safety(sig: &Signature, options: &MethodOptions) -> Result<()> {
    if let Safety::Unsafe(keyword) = sig.safety
        && options.requires.is_empty()
    {
        let message = "Mica will not call an `unsafe fn` blindly: state its contract with \
                       `#[mica(requires = ..)]`, or add `#[mica(skip)]`";
        return Err(Error::new(keyword.span, message));
    }
    Ok(())
}

/// A receiver such as `self: Box<Self>` must be wrapped first, so that call is written as a function's.
fn style(sig: &Signature, params: &[Param]) -> Style {
    let has_receiver = matches!(sig.inputs.first(), Some(FnArg::Receiver(_)));
    if has_receiver && matches!(params[0].input, Input::Plain(Argument::Operand { .. })) {
        Style::Method
    } else {
        Style::Function
    }
}

fn has_attribute(attributes: &[Attribute], name: &str) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident(name))
}

fn read_params(scope: &Scope, function: &TraitItemFn, substitution: &Substitution) -> Result<Vec<Param>> {
    let mut params = Vec::new();
    let mut errors = Errors::default();
    for input in &function.sig.inputs {
        if let Some(param) = errors.check(read_param(scope, function, input, substitution)) {
            params.push(param);
        }
    }
    errors.finish()?;
    Ok(params)
}

fn read_param(
    scope: &Scope,
    function: &TraitItemFn,
    input: &FnArg,
    substitution: &Substitution,
) -> Result<Param> {
    let (attributes, written) = match input {
        FnArg::Receiver(receiver) => (&receiver.attrs, receiver_type(receiver)?),
        FnArg::Typed(typed) => (&typed.attrs, (*typed.ty).clone()),
    };
    let options = ArgumentOptions::parse(attributes)?;
    let ty = concrete(&written, substitution)?;
    if let Some(range) = &options.range
        && (scope.meaning(&ty).is_some() || matches!(input, FnArg::Receiver(_)))
    {
        let message = "`range` narrows numbers and characters, not an abstract type: use `requires`";
        return Err(Error::new_spanned(range, message));
    }
    let ident = param_name(input);
    let built = match streams::read(&ty) {
        Some(stream)
            if options.with.is_none() && !streams::must_be_plain(function, ident.as_ref(), &written) =>
        {
            stream
        }
        _ => inputs::read(scope, &ty, options.with)?,
    };
    Ok(Param {
        ident,
        raw_paths: options.raw_paths.is_some(),
        input: built,
        range: options.range.map(|range| substitution.parsed(&range)).transpose()?,
        ty,
    })
}

fn param_name(input: &FnArg) -> Option<Ident> {
    match input {
        FnArg::Receiver(receiver) => Some(Ident::new("self", receiver.self_token.span)),
        FnArg::Typed(typed) => match &*typed.pat {
            Pat::Ident(pattern) => Some(pattern.ident.clone()),
            _ => None,
        },
    }
}

pub fn receiver_type(receiver: &Receiver) -> Result<Type> {
    let span = receiver.self_token.span;
    syn::parse2(match &receiver.kind {
        ReceiverKind::Reference(ampersand, lifetime, mutability) => {
            quote_spanned!(span=> #ampersand #lifetime #mutability Self)
        }
        ReceiverKind::Typed(_, ty) => quote_spanned!(span=> #ty),
        _ => quote_spanned!(span=> Self),
    })
}

/// `ty` with its generics made concrete. The first substitution makes the trait's own lifetimes `'static`
/// before the rest are elided, and the second replaces each `Self::Name` that [`Normalize`] has written.
fn concrete(ty: &Type, substitution: &Substitution) -> Result<Type> {
    let mut ty = substitution.parsed(ty)?;
    Normalize.visit_type_mut(&mut ty);
    substitution.parsed(&ty)
}

/// Writes `<Self as Trait>::Name` as `Self::Name`, and frees types of the lifetimes that `for<..>` binds.
struct Normalize;

impl VisitMut for Normalize {
    fn visit_type_path_mut(&mut self, ty: &mut syn::TypePath) {
        if let Some(qself) = ty.qself.as_ref().filter(|qself| syntax::source(&qself.ty) == "Self") {
            let name = syntax::last(&ty.path);
            *ty = syn::parse_quote_spanned!(qself.ty.span()=> Self::#name);
        }
        visit_mut::visit_type_path_mut(self, ty);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut syn::Lifetime) {
        if lifetime.ident != "static" {
            *lifetime = syn::Lifetime::new("'_", lifetime.span());
        }
    }

    fn visit_bound_lifetimes_mut(&mut self, binder: &mut syn::BoundLifetimes) {
        binder.lifetimes.clear();
    }
}

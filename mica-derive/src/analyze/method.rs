//! Reads one method or associated constant.

use proc_macro2::Ident;
use quote::quote_spanned;
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{
    Attribute, Error, FnArg, Pat, ReceiverKind, Result, ReturnType, Safety, TraitItemConst, TraitItemFn, Type,
};

use super::{Context, Part, generics};
use crate::model::{Argument, Input, Method, Param, Style};
use crate::options::{ArgumentOptions, MethodOptions};
use crate::syntax::{self, Substitution, collect_error};

/// In a method whose name holds one of these, the first unsigned argument says how much to allocate.
const ALLOCATING_METHODS: [&str; 9] =
    ["capacity", "reserve", "resize", "repeat", "grow", "with_len", "with_size", "from_elem", "alloc"];
/// So does an argument with one of these names,
const ALLOCATING_ARGUMENTS: [&str; 7] =
    ["capacity", "cap", "additional", "new_len", "new_size", "min_capacity", "times"];
/// and in a constructor, a `usize` with one of these.
const SIZES: [&str; 7] = ["len", "length", "size", "n", "count", "bits", "nbits"];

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

fn concrete(ty: &Type, substitution: &Substitution) -> Result<Type> {
    // The trait's own lifetimes become `'static` first. `Normalize` then frees the rest.
    let mut ty = substitution.parsed(ty)?;
    Normalize.visit_type_mut(&mut ty);
    substitution.parsed(&ty)
}

fn has(attributes: &[Attribute], name: &str) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident(name))
}

impl Context<'_> {
    pub(super) fn constant(&self, part: &Part<'_>, constant: &TraitItemConst) -> Result<Option<Method>> {
        let (attributes, name, ty) = (&constant.attrs, &constant.ident, &constant.ty);
        let method = self.function(part, &syn::parse_quote!(#(#attributes)* fn #name() -> #ty;))?;
        Ok(method.map(|method| Method { style: Style::Constant, ..method }))
    }

    pub(super) fn function(&self, part: &Part<'_>, function: &TraitItemFn) -> Result<Option<Method>> {
        let (sig, mut options) = (&function.sig, MethodOptions::parse(&function.attrs)?);
        if options.skip {
            return Ok(None);
        }
        if let Safety::Unsafe(token) = sig.safety
            && options.requires.is_empty()
        {
            let message = "Mica will not call an `unsafe fn` blindly: state its contract with `#[mica(requires = ..)]`, or add `#[mica(skip)]`";
            return Err(Error::new(token.span, message));
        }
        let (substitution, generics) = generics::instantiate(&sig.generics, part, self.options);
        for condition in &mut options.requires {
            *condition = part.substitution.parsed(condition)?;
        }
        let (mut params, mut errors) = (Vec::new(), None);
        for input in &sig.inputs {
            match self.param(input, &substitution) {
                Ok(param) => params.push(param),
                Err(error) => collect_error(&mut errors, error),
            }
        }
        errors.map_or(Ok(()), Err)?;
        let ty = match &sig.output {
            ReturnType::Type(_, ty) => concrete(ty, &substitution)?,
            ReturnType::Default => syn::parse_quote_spanned!(sig.ident.span()=> ()),
        };
        self.check_sharing(&params, &ty)?;
        let awaited = self.awaited(&ty);
        let visits = params
            .iter()
            .any(|param| matches!(&param.input, Input::Closure(closure) if closure.only_visits()));
        let result = self.result(awaited.as_ref().unwrap_or(&ty), &options, visits)?;
        let name = syntax::plain(&sig.ident);
        mark_allocation(&name, &mut params, result.yields(0));
        let plain_receiver = matches!(sig.inputs.first(), Some(FnArg::Receiver(_)))
            && matches!(params[0].input, Input::Plain(Argument::Operand { .. }));
        Ok(Some(Method {
            ident: sig.ident.clone(),
            name,
            via: part.via.clone(),
            on_reference: part.on_reference,
            style: if plain_receiver { Style::Method } else { Style::Function },
            generics,
            params,
            result,
            options,
            is_async: sig.asyncness.is_some() || awaited.is_some(),
            is_unsafe: matches!(sig.safety, Safety::Unsafe(_)),
            must_use: has(&function.attrs, "must_use"),
            deprecated: has(&function.attrs, "deprecated"),
        }))
    }

    fn param(&self, input: &FnArg, substitution: &Substitution) -> Result<Param> {
        let (attributes, ident, ty) = match input {
            FnArg::Receiver(receiver) => {
                let span = receiver.self_token.span;
                let ty = match &receiver.kind {
                    ReceiverKind::Reference(and, _, mutability) => {
                        quote_spanned!(span=> #and #mutability Self)
                    }
                    ReceiverKind::Typed(_, ty) => quote_spanned!(span=> #ty),
                    _ => quote_spanned!(span=> Self),
                };
                (&receiver.attrs, Some(Ident::new("self", span)), syn::parse2(ty)?)
            }
            FnArg::Typed(typed) => {
                let ident =
                    if let Pat::Ident(pattern) = &*typed.pat { Some(pattern.ident.clone()) } else { None };
                (&typed.attrs, ident, (*typed.ty).clone())
            }
        };
        let (options, ty) = (ArgumentOptions::parse(attributes)?, concrete(&ty, substitution)?);
        if let Some(range) = options
            .range
            .as_ref()
            .filter(|_| self.abstract_type(&ty).is_some() || matches!(input, FnArg::Receiver(_)))
        {
            return Err(Error::new_spanned(
                range,
                "`range` narrows numbers and characters, not an abstract type: use `requires`",
            ));
        }
        let input = self.input(&ty, options.with)?;
        let range = options.range.map(|range| substitution.parsed(&range)).transpose()?;
        Ok(Param { ident, ty, input, range, allocates: false })
    }
}

/// Boundary values in `with_capacity` or `resize` would only exhaust memory, on both sides alike.
fn mark_allocation(method: &str, params: &mut [Param], constructs: bool) {
    let constructs = constructs && !params.iter().any(|param| syntax::mentions(&param.ty, &["Self"]));
    let mut by_method = ALLOCATING_METHODS.iter().any(|part| method.contains(part));
    for param in params.iter_mut().filter(|param| matches!(param.input, Input::Plain(Argument::Leaf(_)))) {
        let name = param.ident.as_ref().map(syntax::plain).unwrap_or_default();
        let (name, is_size) = (name.trim_start_matches('_'), syntax::source(&param.ty) == "usize");
        let by_name =
            ALLOCATING_ARGUMENTS.contains(&name) || (constructs && is_size && SIZES.contains(&name));
        param.allocates = (by_name && (is_size || by_method || name != "additional"))
            || (is_size && std::mem::take(&mut by_method));
        by_method &= !param.allocates;
    }
}

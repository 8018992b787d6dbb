//! Reads an argument that is a closure or a fn pointer.

use syn::spanned::Spanned;
use syn::{Error, PathArguments, PathSegment, Result, ReturnType, Type, parse_quote_spanned};

use super::known_traits::FUNCTIONS;
use super::known_types::{is_leaf, pointer_constructor};
use crate::model::{Closure, ClosurePassing};
use crate::syntax::{self, bare, bounds_of, find_bound};

/// Gives `None` if `ty` is not callable.
pub fn read(ty: &Type) -> Result<Option<Closure>> {
    let (callee, passing) = unwrap_callee(ty);
    let bounds = bounds_of(callee).unwrap_or_default();
    let function_trait = find_bound(&bounds, FUNCTIONS);
    let (inputs, output) = match (bare(callee), function_trait) {
        (Type::FnPtr(pointer), _) if passing == ClosurePassing::Pointer && pointer.abi.is_none() => {
            (&pointer.inputs, &pointer.output)
        }
        (_, Some(PathSegment { arguments: PathArguments::Parenthesized(call), .. })) => {
            (&call.inputs, &call.output)
        }
        _ => return Ok(None),
    };
    let closure = Closure {
        inputs: inputs.iter().map(|input| input.ty.clone()).collect(),
        output: match output {
            ReturnType::Type(_, output) => concrete_output(output),
            ReturnType::Default => parse_quote_spanned!(ty.span()=> ()),
        },
        stateful: function_trait.is_some_and(|bound| bound.ident == "FnMut"),
        passing,
    };
    check(&closure)?;
    Ok(Some(closure))
}

/// The type behind a reference or a smart pointer, and how a closure would be passed in `ty`.
fn unwrap_callee(ty: &Type) -> (&Type, ClosurePassing) {
    if let Some((name, arguments)) = syntax::named(ty)
        && let [inner] = arguments[..]
        && let Some(constructor) = pointer_constructor(&name)
    {
        return (inner, ClosurePassing::Wrapped(constructor));
    }
    match bare(ty) {
        Type::Reference(reference) if reference.mutability.is_some() => {
            (&reference.elem, ClosurePassing::Unique)
        }
        Type::Reference(reference) => (&reference.elem, ClosurePassing::Shared),
        Type::FnPtr(_) => (ty, ClosurePassing::Pointer),
        _ => (ty, ClosurePassing::Value),
    }
}

/// A closure that may return any `IntoIterator`, as that of `flat_map` may, returns a `Vec`.
fn concrete_output(output: &Type) -> Type {
    if let Some(bounds) = bounds_of(output)
        && let Some(into_iterator) = find_bound(&bounds, &["IntoIterator"])
        && let Some(item) = syntax::binding(into_iterator, "Item")
    {
        return parse_quote_spanned!(item.span()=> ::std::vec::Vec<#item>);
    }
    output.clone()
}

fn check(closure: &Closure) -> Result<()> {
    if let Some(input) = closure.inputs.iter().find(|input| syntax::mentions(input, &["Self", "impl"])) {
        let message = "a closure cannot take an abstract type, since the two sides would see different values: \
                       make the type concrete, or mark the method `#[mica(skip)]`";
        return Err(Error::new_spanned(input, message));
    }
    if !is_leaf(&closure.output) {
        let message =
            "a closure must return an owned, concrete type: change it, or mark the method `#[mica(skip)]`";
        return Err(Error::new_spanned(&closure.output, message));
    }
    Ok(())
}

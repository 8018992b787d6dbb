//! Sorts a whole argument: one that the user makes, a closure, an out-parameter, or a plain argument.

use syn::spanned::Spanned;
use syn::{Error, ExprPath, Result, Type, parse_quote_spanned};

use super::known_types::{STATIC_STR, is_leaf, owner_of};
use super::scope::Scope;
use super::{arguments, closures};
use crate::model::{Argument, Input};
use crate::syntax::{self, bare, bounds_of};

pub fn read(scope: &Scope, ty: &Type, with: Option<ExprPath>) -> Result<Input> {
    if let Some(function) = with {
        return made_with(ty, function);
    }
    if let Some(closure) = closures::read(ty)? {
        return Ok(Input::Closure(closure));
    }
    let behind_mut = match bare(ty) {
        Type::Reference(reference) if reference.mutability.is_some() => Some(&*reference.elem),
        _ => None,
    };
    if let Some(bounds) = bounds_of(behind_mut.unwrap_or(ty))
        && syntax::has_bound(&bounds, &["Write"])
    {
        let writes_text = bounds.iter().any(|bound| syntax::mentions(bound, &["fmt"]));
        let buffer = if writes_text {
            parse_quote_spanned!(ty.span()=> ::std::string::String)
        } else {
            parse_quote_spanned!(ty.span()=> ::std::vec::Vec<u8>)
        };
        return Ok(Input::OutParameter { ty: buffer, inferred: false });
    }
    Ok(match behind_mut {
        Some(inner) if is_leaf(inner) => Input::OutParameter { ty: owner_of(inner), inferred: true },
        Some(inner) if bounds_of(inner).is_some() => {
            Input::Plain(Argument::MutBorrowed(arguments::read_nested(scope, inner)?))
        }
        _ => Input::Plain(arguments::read_whole(scope, ty)?),
    })
}

fn made_with(ty: &Type, function: ExprPath) -> Result<Input> {
    let referent = match bare(ty) {
        Type::Reference(reference) if reference.mutability.is_none() && syntax::source(ty) != STATIC_STR => {
            Some(&*reference.elem)
        }
        _ => None,
    };
    let made = referent.map_or_else(|| ty.clone(), owner_of);
    if syntax::mentions(&made, &["Self", "impl"]) || syntax::is_mut_reference(&made) {
        let message = "`with` makes a concrete value, passed by value or by `&`: write such a type here";
        return Err(Error::new_spanned(ty, message));
    }
    Ok(Input::With { function, made, borrowed: referent.is_some() })
}

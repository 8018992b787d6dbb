//! Reads an argument that is a reader or a writer, where one that has stops can stand.
//!
//! A printed program gives such an argument a type that depends on its stops. So one whose type must equal another's, as
//! in a `Vec`, is left to be a plain `Cursor`, `Vec` or `String`. So is one with a bound that only those meet.

use proc_macro2::Ident;
use syn::spanned::Spanned;
use syn::{Expr, Path, Signature, TraitItemFn, Type, TypeParamBound, parse_quote_spanned};

use super::known_traits::PLAIN_BOUNDS;
use crate::model::{Argument, Input};
use crate::options::MethodOptions;
use crate::syntax::{self, bare, bounds_of, has_bound, is_named};

const WRITERS: &[&str] = &["Write"];

/// Gives `None` if `ty` is no such argument.
pub fn read(ty: &Type) -> Option<Input> {
    if let Some(writer) = writer(ty) {
        return Some(Input::OutParameter { ty: writer, inferred: true });
    }
    reader(ty).map(Input::Plain)
}

/// Whether something else in `function` relies on the type of its argument `name`, which is `written`.
pub fn must_be_plain(function: &TraitItemFn, name: Option<&Ident>, written: &Type) -> bool {
    let Ok(options) = MethodOptions::parse(&function.attrs) else { return true };
    let reads_it =
        |condition: &Expr| name.is_some_and(|name| syntax::mentions(condition, &[&name.to_string()]));
    let is_in_condition = options.requires.iter().chain(&options.ensures).any(reads_it);
    is_in_condition || options.accept.is_some() || shares_its_type(written, &function.sig)
}

/// Whether `written` names a type parameter that another argument of `sig` names too.
fn shares_its_type(written: &Type, sig: &Signature) -> bool {
    sig.generics.type_params().any(|parameter| {
        let name = parameter.ident.to_string();
        let users = sig.inputs.iter().filter(|input| syntax::mentions(input, &[&name]));
        syntax::mentions(written, &[&name]) && users.count() > 1
    })
}

fn writer(ty: &Type) -> Option<Type> {
    let bounds = bounds_of(behind_mut(ty).unwrap_or(ty)).filter(|bounds| ask_only_for(bounds, WRITERS))?;
    let writes_text = syntax::trait_paths(&bounds)
        .any(|path| is_named(syntax::last(path), WRITERS) && syntax::mentions(path, &["fmt"]));
    Some(if writes_text {
        parse_quote_spanned!(ty.span()=> __m::TextWriter)
    } else {
        parse_quote_spanned!(ty.span()=> __m::ByteWriter)
    })
}

fn reader(ty: &Type) -> Option<Argument> {
    match behind_mut(ty) {
        Some(inner) => Some(Argument::MutBorrowed(Box::new(bare_reader(inner)?))),
        None => owned_reader(ty),
    }
}

fn owned_reader(ty: &Type) -> Option<Argument> {
    let Some((name, arguments)) = syntax::named(ty) else { return bare_reader(ty) };
    match (name.as_str(), &arguments[..]) {
        ("Box", [inner]) => Some(bare_reader(inner)?.wrapped("Box::new")),
        ("Option", [inner]) => Some(Argument::Option(Box::new(owned_reader(inner)?))),
        _ => None,
    }
}

fn bare_reader(ty: &Type) -> Option<Argument> {
    let bounds = bounds_of(ty)?;
    if !ask_only_for(&bounds, &["Read", "BufRead", "Seek"]) || !has_bound(&bounds, &["Read", "BufRead"]) {
        return None;
    }
    let seeks = has_bound(&bounds, &["Seek"]);
    Some(Argument::Leaf(parse_quote_spanned!(ty.span()=> __m::Reader<#seeks>)))
}

fn behind_mut(ty: &Type) -> Option<&Type> {
    match bare(ty) {
        Type::Reference(reference) if reference.mutability.is_some() => Some(&reference.elem),
        _ => None,
    }
}

/// Whether `bounds` hold one of the standard traits `names`, and besides only what every stream has.
fn ask_only_for(bounds: &[TypeParamBound], names: &[&str]) -> bool {
    let is_wanted = |path: &Path| {
        let is_standard =
            path.segments.len() == 1 || is_named(&path.segments[0], &["std", "core", "io", "fmt"]);
        is_standard && is_named(syntax::last(path), names)
    };
    // A chain of readers cannot be cloned.
    let is_plain =
        |path: &Path| is_named(syntax::last(path), PLAIN_BOUNDS) && syntax::last(path).ident != "Clone";
    syntax::trait_paths(bounds).any(is_wanted)
        && syntax::trait_paths(bounds).all(|path| is_wanted(path) || is_plain(path))
}

//! Sorts the type of a plain argument into a form that Mica can build.

use syn::spanned::Spanned;
use syn::{Error, Result, Type, TypeParamBound, TypeReference, parse_quote_spanned};

use super::known_traits::{FUNCTIONS, INCIDENTAL, ITERATORS, PLAIN_BOUNDS};
use super::known_types::{collection_constructor, is_leaf, owner_of, pointer_constructor};
use super::scope::{Meaning, Scope};
use crate::model::{Argument, Mode, Passing};
use crate::syntax::{self, LONGEST_TUPLE, bare, find_bound, first_argument_of, has_bound};

pub const GENERIC_TYPE: &str =
    "Mica cannot keep a value whose associated type has a type or const parameter: leave it only lifetimes";

/// Where in an argument a type stands.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    /// The type is the whole argument, so the compiler coerces `&PathBuf` to `&Path`.
    Whole,
    Nested,
}

pub fn read_whole(scope: &Scope, ty: &Type) -> Result<Argument> {
    read(scope, ty, Position::Whole)
}

pub fn read_nested(scope: &Scope, ty: &Type) -> Result<Box<Argument>> {
    read(scope, ty, Position::Nested).map(Box::new)
}

fn read(scope: &Scope, ty: &Type, position: Position) -> Result<Argument> {
    if let Some(operand) = read_operand(scope, ty)? {
        return Ok(operand);
    }
    match bare(ty) {
        Type::Tuple(tuple) if (1..=LONGEST_TUPLE).contains(&tuple.elems.len()) => {
            let fields = tuple.elems.iter().map(|field| read(scope, field, Position::Nested));
            Ok(Argument::Tuple(fields.collect::<Result<_>>()?))
        }
        Type::Ptr(_) => Err(refusal(ty, "Mica cannot make a raw pointer: take a reference or a slice")),
        _ if is_leaf(ty) && syntax::source(ty).contains("'_") => Ok(Argument::Borrowing(ty.clone())),
        _ if is_leaf(ty) => Ok(Argument::Leaf(ty.clone())),
        Type::Reference(reference) => read_reference(scope, ty, reference, position),
        Type::Array(array) => Ok(Argument::Array(read_nested(scope, &array.elem)?, array.len.clone())),
        Type::ImplTrait(_) | Type::TraitObject(_) => read_by_bounds(scope, ty),
        Type::FnPtr(_) => Err(cannot_make(ty, "a fn pointer inside another type, or with another ABI")),
        _ => read_container(scope, ty),
    }
}

/// Reads an abstract type, or a reference to one. Any other type gives `None`.
fn read_operand(scope: &Scope, ty: &Type) -> Result<Option<Argument>> {
    let referent = match bare(ty) {
        Type::Reference(reference) => &*reference.elem,
        _ => ty,
    };
    let kind = match scope.meaning(referent) {
        None => return Ok(None),
        Some(Meaning::Abstract(kind)) => *kind,
        Some(Meaning::Generic) => return Err(refusal(referent, GENERIC_TYPE)),
        Some(Meaning::Opaque(_)) => {
            let message = "Mica keeps an iterator between calls only if its type has a lifetime parameter: give it \
                           one, or mark this method `#[mica(skip)]`";
            return Err(Error::new_spanned(referent, message));
        }
    };
    let mode = match bare(ty) {
        Type::Reference(reference) if reference.mutability.is_some() => Mode::Unique,
        Type::Reference(_) => Mode::Shared,
        _ if scope.kinds[kind].passing == Passing::Moves => Mode::Move,
        _ => Mode::Copy,
    };
    Ok(Some(Argument::Operand { kind, mode }))
}

fn read_reference(
    scope: &Scope,
    ty: &Type,
    reference: &TypeReference,
    position: Position,
) -> Result<Argument> {
    if reference.mutability.is_some() {
        let problem = "a `&mut` must be a whole argument of an owned, concrete type, to be compared after the \
                       call: change it";
        return Err(refusal(ty, problem));
    }
    if syntax::is_static(reference) {
        let problem =
            "Mica cannot make a `&'static` other than `&'static str` without leaking it: drop `'static`";
        return Err(refusal(ty, problem));
    }
    Ok(match bare(&reference.elem) {
        Type::Slice(slice) => Argument::Slice(read_nested(scope, &slice.elem)?),
        referent if syntax::source(referent) == "str" => Argument::Text,
        referent if position == Position::Whole => {
            Argument::Borrowed(read_nested(scope, &owner_of(referent))?)
        }
        referent if is_named_path(referent) => Argument::Borrowing(ty.clone()),
        referent => Argument::Borrowed(read_nested(scope, referent)?),
    })
}

/// Reads a standard type that holds a reference or an abstract type, such as `Option<&str>` or `Vec<Self>`.
fn read_container(scope: &Scope, ty: &Type) -> Result<Argument> {
    let Some((name, arguments)) = syntax::named(ty) else { return Err(cannot_make(ty, "this type")) };
    let nested = |ty| read_nested(scope, ty);
    match (name.as_str(), &arguments[..]) {
        ("Option", [inner]) => return Ok(Argument::Option(nested(inner)?)),
        ("Result", [ok, error]) => return Ok(Argument::Result(nested(ok)?, nested(error)?)),
        ("Vec", [item]) => return Ok(Argument::Vec(nested(item)?)),
        ("Bound", [end]) => return Ok(Argument::Bound(nested(end)?)),
        _ => {}
    }
    if let Some(constructor) = pointer_constructor(&name)
        && let [inner] = arguments[..]
    {
        return Ok(nested(inner)?.wrapped(constructor));
    }
    match (collection_constructor(&name), &arguments[..]) {
        (Some(constructor), [item]) => Ok(Argument::Vec(nested(item)?).wrapped(constructor)),
        (Some(constructor), [key, value]) => {
            let entry = Argument::Tuple(vec![*nested(key)?, *nested(value)?]);
            Ok(Argument::Vec(Box::new(entry)).wrapped(constructor))
        }
        _ if syntax::mentions(ty, &["Self"]) => {
            let problem = "Mica cannot put an abstract type in here: take it alone, by reference, or in `Option`, \
                           `Result`, `Box`, a tuple or a std collection";
            Err(refusal(ty, problem))
        }
        _ => Err(cannot_make(ty, "this type")),
    }
}

/// Chooses a type for `impl Bounds` or `dyn Bounds`.
fn read_by_bounds(scope: &Scope, ty: &Type) -> Result<Argument> {
    let bounds = syntax::bounds_of(ty).unwrap_or_default();
    let usual_type: Type = parse_quote_spanned!(ty.span()=> i32);
    if let Some(iterator) = read_iterator(scope, &bounds, &usual_type)? {
        return Ok(iterator);
    }
    if let Some(end) = first_argument_of(&bounds, &["RangeBounds"]) {
        return Ok(Argument::RangeBounds(read_nested(scope, &owner_of(end))?));
    }
    if let Some(target) = first_argument_of(&bounds, &["Into"]) {
        return read_typed(scope, target);
    }
    if let Some(target) = first_argument_of(&bounds, &["AsRef", "Borrow"]) {
        return read_as_ref(scope, target, &bounds);
    }
    if has_bound(&bounds, &["Read", "BufRead"]) {
        let bytes = parse_quote_spanned!(ty.span()=> ::std::vec::Vec<u8>);
        return Ok(read_typed(scope, &bytes)?.wrapped("std::io::Cursor::new"));
    }
    if has_bound(&bounds, FUNCTIONS) {
        return Err(refusal(ty, "a closure must be a whole argument, not a part of one: change it"));
    }
    if syntax::trait_paths(&bounds).all(|path| syntax::is_named(syntax::last(path), INCIDENTAL)) {
        return read_typed(scope, &usual_type);
    }
    Err(refusal(ty, "Mica cannot choose a type with these bounds: write a concrete type"))
}

/// Gives `None` if the bounds are not those of an iterator.
fn read_iterator(scope: &Scope, bounds: &[TypeParamBound], usual_item: &Type) -> Result<Option<Argument>> {
    let into_iterator = find_bound(bounds, &["IntoIterator"]);
    let Some(main_bound) = into_iterator.or_else(|| find_bound(bounds, ITERATORS)) else { return Ok(None) };
    let item = read_nested(scope, syntax::item_of(bounds).as_ref().unwrap_or(usual_item))?;
    let into_iter = syntax::binding(main_bound, "IntoIter");
    // Of the iterators that a bound can name, that of a `Vec` is the one that Mica can make.
    if into_iter.as_ref().is_some_and(|ty| !syntax::mentions(ty, &["impl"])) {
        return Ok(Some(Argument::Vec(item).wrapped("std::iter::IntoIterator::into_iter")));
    }
    // The usual iterator has an inexact size hint at times.
    if into_iter.is_some() || has_bound(bounds, &["ExactSizeIterator", "FusedIterator"]) {
        return Ok(Some(Argument::ExactIterator(Box::new(Argument::Vec(item)))));
    }
    Ok(Some(Argument::Iterator { item, needs_iterator: into_iterator.is_none() }))
}

/// Chooses a type that has `AsRef<target>` or `Borrow<target>`.
fn read_as_ref(scope: &Scope, target: &Type, bounds: &[TypeParamBound]) -> Result<Argument> {
    let is_borrow = has_bound(bounds, &["Borrow"]);
    Ok(match bare(target) {
        Type::Slice(slice) if is_borrow => Argument::Vec(read_nested(scope, &slice.elem)?),
        Type::Slice(slice) => Argument::Slice(read_nested(scope, &slice.elem)?),
        _ if syntax::source(target) == "str" || syntax::mentions(target, &["Path", "OsStr"]) => {
            text_as_ref(bounds)
        }
        _ if is_borrow => read_typed(scope, target)?,
        // A `T` need not have `AsRef<T>`, but a `Box<T>` always does.
        _ => read_typed(scope, target)?.wrapped("Box::new"),
    })
}

/// A `&str`, which is a path if any of `bounds` is `AsRef<Path>`.
fn text_as_ref(bounds: &[TypeParamBound]) -> Argument {
    let traits = || syntax::trait_paths(bounds).map(syntax::last);
    let mut targets = traits().filter(|bound| bound.ident == "AsRef").flat_map(syntax::type_arguments);
    let Some(target) = targets.find(|target| is_named_path(target)) else { return Argument::Text };
    let demanding_bounds = traits().filter(|bound| !syntax::is_named(bound, PLAIN_BOUNDS)).count();
    Argument::TextAsRef { target: target.clone(), needs_str: demanding_bounds > 1 }
}

/// Whether `ty` is written like the standard `Path`. The runtime tells by the type whether it is that.
fn is_named_path(ty: &Type) -> bool {
    syntax::named(ty).is_some_and(|(name, arguments)| name == "Path" && arguments.is_empty())
}

/// Reads a type that the header does not fix, so that a printed literal must state it.
fn read_typed(scope: &Scope, ty: &Type) -> Result<Argument> {
    let argument = read_nested(scope, ty)?;
    Ok(if is_leaf(ty) { Argument::Typed(argument, ty.clone()) } else { *argument })
}

fn cannot_make(ty: &Type, what: &str) -> Error {
    refusal(ty, &format!("Mica cannot make {what}: make it with `#[mica(with = path)]`"))
}

/// An error that states a problem and its cure, and then offers to skip the method.
pub fn refusal(ty: &Type, problem: &str) -> Error {
    Error::new_spanned(ty, format!("{problem}, or mark the method `#[mica(skip)]`"))
}

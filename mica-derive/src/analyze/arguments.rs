//! Sorts the type of an argument into a shape that Mica can build.

use syn::spanned::Spanned;
use syn::{Error, ExprPath, PathArguments, Result, ReturnType, Type, TypeParamBound, parse_quote_spanned};

use super::{Associated, Context};
use crate::model::{Argument, Closure, ClosurePassing, Input, Mode, Passing};
use crate::syntax::{self, bare, bounds_of, find_bound, named};

const FUNCTIONS: &[&str] = &["Fn", "FnMut", "FnOnce"];
pub(super) const ITERATORS: &[&str] =
    &["Iterator", "DoubleEndedIterator", "ExactSizeIterator", "FusedIterator"];

/// The traits that say what kind of thing an argument is.
pub(super) const STRUCTURAL: &[&str] = &[
    "Fn",
    "FnMut",
    "FnOnce",
    "Iterator",
    "DoubleEndedIterator",
    "ExactSizeIterator",
    "IntoIterator",
    "RangeBounds",
    "Into",
    "AsRef",
    "Borrow",
    "Write",
    "Read",
    "BufRead",
    "Hasher",
    "Future",
];

/// Traits that `i32` has.
pub(super) const INCIDENTAL: &[&str] = &[
    "Clone",
    "Copy",
    "Debug",
    "Display",
    "ToString",
    "Default",
    "Hash",
    "PartialEq",
    "Eq",
    "PartialOrd",
    "Ord",
    "Send",
    "Sync",
    "Sized",
    "Unpin",
];

const WAY_OUT: &str = "make it with `#[mica(with = path)]`, or mark the method `#[mica(skip)]`";

fn pointer_to(name: &str) -> Option<&'static str> {
    match name {
        "Box" => Some("Box::new"),
        "Rc" => Some("std::rc::Rc::new"),
        "Arc" => Some("std::sync::Arc::new"),
        _ => None,
    }
}

fn collection_of(name: &str) -> Option<&'static str> {
    match name {
        "VecDeque" => Some("std::collections::VecDeque::from_iter"),
        "LinkedList" => Some("std::collections::LinkedList::from_iter"),
        "BinaryHeap" => Some("std::collections::BinaryHeap::from_iter"),
        "BTreeSet" => Some("std::collections::BTreeSet::from_iter"),
        "HashSet" => Some("std::collections::HashSet::from_iter"),
        "BTreeMap" => Some("std::collections::BTreeMap::from_iter"),
        "HashMap" => Some("std::collections::HashMap::from_iter"),
        _ => None,
    }
}

/// The owned type behind a reference to `ty`.
fn owner(ty: &Type) -> Type {
    match (bare(ty), named(ty).as_ref().map(|(name, _)| name.as_str())) {
        (Type::Slice(slice), _) => {
            let item = &slice.elem;
            parse_quote_spanned!(ty.span()=> ::std::vec::Vec<#item>)
        }
        (_, Some("str")) => parse_quote_spanned!(ty.span()=> ::std::string::String),
        (_, Some("Path" | "OsStr")) => {
            parse_quote_spanned!(ty.span()=> <#ty as ::std::borrow::ToOwned>::Owned)
        }
        (ty, _) => ty.clone(),
    }
}

fn is_static_str(ty: &Type) -> bool {
    syntax::source(ty) == "&'static str"
}

/// Whether `ty` is an owned type that traits can decide about.
pub(super) fn is_leaf(ty: &Type) -> bool {
    let text = syntax::source(ty).replace("&'static str", "");
    !syntax::mentions(ty, &["Self", "impl", "dyn", "fn"]) && !text.contains(['&', '*'])
}

impl Context<'_> {
    pub(super) fn input(&self, ty: &Type, with: Option<ExprPath>) -> Result<Input> {
        if let Some(function) = with {
            let (made, borrowed) = match bare(ty) {
                Type::Reference(reference) if reference.mutability.is_none() && !is_static_str(ty) => {
                    (owner(&reference.elem), true)
                }
                _ => (ty.clone(), false),
            };
            if syntax::mentions(&made, &["Self", "impl"])
                || matches!(bare(&made), Type::Reference(r) if r.mutability.is_some())
            {
                return Err(Error::new_spanned(
                    ty,
                    "`with` makes a concrete value, passed by value or by `&`: write such a type here",
                ));
            }
            return Ok(Input::With { function, made, borrowed });
        }
        if let Some(closure) = self.closure(ty)? {
            return Ok(Input::Closure(closure));
        }
        let lent = match bare(ty) {
            Type::Reference(reference) if reference.mutability.is_some() => Some(&*reference.elem),
            _ => None,
        };
        if let Some(writer) =
            bounds_of(lent.unwrap_or(ty)).filter(|bounds| find_bound(bounds, &["Write"]).is_some())
        {
            let is_text = writer.iter().any(|bound| syntax::mentions(bound, &["fmt"]));
            let ty = if is_text {
                parse_quote_spanned!(ty.span()=> ::std::string::String)
            } else {
                parse_quote_spanned!(ty.span()=> ::std::vec::Vec<u8>)
            };
            return Ok(Input::Output { ty, inferred: false });
        }
        match lent {
            Some(inner) if is_leaf(inner) => Ok(Input::Output { ty: owner(inner), inferred: true }),
            Some(inner) if bounds_of(inner).is_some() => Ok(Input::Plain(Argument::Lent(self.inner(inner)?))),
            _ => self.argument(ty, true).map(Input::Plain),
        }
    }

    fn closure(&self, ty: &Type) -> Result<Option<Closure>> {
        let (callee, passing) = match (bare(ty), named(ty)) {
            (Type::Reference(r), _) => (
                &*r.elem,
                if r.mutability.is_some() { ClosurePassing::Unique } else { ClosurePassing::Shared },
            ),
            (_, Some((name, inner))) if inner.len() == 1 && pointer_to(&name).is_some() => {
                (inner[0], pointer_to(&name).map_or(ClosurePassing::Value, ClosurePassing::Wrapped))
            }
            (Type::FnPtr(_), _) => (ty, ClosurePassing::Pointer),
            _ => (ty, ClosurePassing::Value),
        };
        let bounds = bounds_of(callee).unwrap_or_default();
        let (inputs, output, stateful) = match (bare(callee), find_bound(&bounds, FUNCTIONS)) {
            (Type::FnPtr(pointer), _) if passing == ClosurePassing::Pointer && pointer.abi.is_none() => {
                (&pointer.inputs, &pointer.output, false)
            }
            (_, Some(syn::PathSegment { ident, arguments: PathArguments::Parenthesized(call) })) => {
                (&call.inputs, &call.output, ident == "FnMut")
            }
            _ => return Ok(None),
        };
        let output = match output {
            ReturnType::Type(_, output) => (**output).clone(),
            ReturnType::Default => parse_quote_spanned!(ty.span()=> ()),
        };
        let items = bounds_of(&output)
            .and_then(|bounds| syntax::binding(find_bound(&bounds, &["IntoIterator"])?, "Item"));
        let output = items.map_or(output, |item| parse_quote_spanned!(item.span()=> ::std::vec::Vec<#item>));
        if let Some(input) = inputs.iter().find(|input| syntax::mentions(&input.ty, &["Self", "impl"])) {
            let message = "a closure cannot take an abstract type, since the two sides would see different values: make the type concrete, or mark the method `#[mica(skip)]`";
            return Err(Error::new_spanned(&input.ty, message));
        }
        if !is_leaf(&output) {
            return Err(Error::new_spanned(
                output,
                "a closure must return an owned, concrete type: change it, or mark the method `#[mica(skip)]`",
            ));
        }
        Ok(Some(Closure {
            inputs: inputs.iter().map(|input| input.ty.clone()).collect(),
            output,
            stateful,
            passing,
        }))
    }

    fn inner(&self, ty: &Type) -> Result<Box<Argument>> {
        self.argument(ty, false).map(Box::new)
    }

    /// `coerces` says that the compiler will turn a reference to an owned type into the one that is wanted.
    fn argument(&self, ty: &Type, coerces: bool) -> Result<Argument> {
        if let Some(operand) = self.operand(ty)? {
            return Ok(operand);
        }
        let unsupported =
            |what: &str| Err(Error::new_spanned(ty, format!("Mica cannot make {what}: {WAY_OUT}")));
        Ok(match bare(ty) {
            Type::Tuple(tuple) if !tuple.elems.is_empty() && tuple.elems.len() <= 12 => Argument::Tuple(
                tuple.elems.iter().map(|field| self.argument(field, false)).collect::<Result<_>>()?,
            ),
            Type::Ptr(_) => {
                return Err(Error::new_spanned(
                    ty,
                    "Mica cannot make a raw pointer: take a reference or a slice, or mark the method `#[mica(skip)]`",
                ));
            }
            _ if is_leaf(ty) && syntax::source(ty).contains("'_") => Argument::Borrowing(ty.clone()),
            _ if is_leaf(ty) => Argument::Leaf(ty.clone()),
            Type::Reference(reference) if reference.mutability.is_some() => {
                let message = "a `&mut` must be a whole argument of an owned, concrete type, to be compared after the call: change it, or mark the method `#[mica(skip)]`";
                return Err(Error::new_spanned(ty, message));
            }
            Type::Reference(reference)
                if reference.lifetime.as_ref().is_some_and(|lifetime| lifetime.ident == "static") =>
            {
                return Err(Error::new_spanned(
                    ty,
                    "Mica cannot make a `&'static` other than `&'static str` without leaking it: drop `'static`, or mark the method `#[mica(skip)]`",
                ));
            }
            Type::Reference(reference) => match bare(&reference.elem) {
                Type::Slice(slice) => Argument::Slice(self.inner(&slice.elem)?),
                inner if syntax::source(inner) == "str" => Argument::Text,
                inner if coerces => Argument::Borrowed(self.inner(&owner(inner))?),
                inner => Argument::Borrowed(self.inner(inner)?),
            },
            Type::Array(array) => Argument::Array(self.inner(&array.elem)?, array.len.clone()),
            Type::ImplTrait(_) | Type::TraitObject(_) => {
                return self.by_bounds(ty, &bounds_of(ty).unwrap_or_default());
            }
            Type::FnPtr(_) => return unsupported("a fn pointer inside another type, or with another ABI"),
            _ => match named(ty).as_ref().map(|(name, inner)| (name.as_str(), &inner[..])) {
                Some(("Option", [inner])) => Argument::Maybe(self.inner(inner)?),
                Some(("Result", [ok, error])) => Argument::Either(self.inner(ok)?, self.inner(error)?),
                Some(("Vec", [item])) => Argument::Many(self.inner(item)?),
                Some(("Bound", [end])) => Argument::End(self.inner(end)?),
                Some((name, inner)) => match (pointer_to(name), collection_of(name), inner) {
                    (Some(wrap), _, [inner]) => Argument::Wrapped(self.inner(inner)?, wrap),
                    (_, Some(collect), [item]) => {
                        Argument::Wrapped(Box::new(Argument::Many(self.inner(item)?)), collect)
                    }
                    (_, Some(collect), [key, value]) => {
                        let entry = Argument::Tuple(vec![*self.inner(key)?, *self.inner(value)?]);
                        Argument::Wrapped(Box::new(Argument::Many(Box::new(entry))), collect)
                    }
                    _ if syntax::mentions(ty, &["Self"]) => {
                        let message = "Mica cannot put an abstract type in here: take it alone, by reference, or in `Option`, `Result`, `Box`, a tuple or a std collection, or mark the method `#[mica(skip)]`";
                        return Err(Error::new_spanned(ty, message));
                    }
                    _ => return unsupported("this type"),
                },
                None => return unsupported("this type"),
            },
        })
    }

    fn operand(&self, ty: &Type) -> Result<Option<Argument>> {
        let (inner, mode) = match bare(ty) {
            Type::Reference(r) => {
                (&*r.elem, Some(if r.mutability.is_some() { Mode::Unique } else { Mode::Shared }))
            }
            _ => (ty, None),
        };
        match self.abstract_type(inner) {
            None => Ok(None),
            Some(&Associated::Abstract(kind)) => {
                let by_value =
                    if self.kinds[kind].passing == Passing::Moves { Mode::Move } else { Mode::Copy };
                Ok(Some(Argument::Operand { kind, mode: mode.unwrap_or(by_value) }))
            }
            Some(_) => Err(Error::new_spanned(
                inner,
                "Mica cannot keep an iterator or a borrowing type between calls: do both steps in one method, or mark this one `#[mica(skip)]`",
            )),
        }
    }

    fn by_bounds(&self, ty: &Type, bounds: &[TypeParamBound]) -> Result<Argument> {
        let target = |names| {
            find_bound(bounds, names).and_then(|bound| syntax::type_arguments(bound).first().copied())
        };
        let typed = |argument: Argument, ty: &Type| {
            if is_leaf(ty) { Argument::Typed(Box::new(argument), ty.clone()) } else { argument }
        };
        let number: Type = parse_quote_spanned!(ty.span()=> i32);
        let into_iterator = find_bound(bounds, &["IntoIterator"]);
        if let Some(family) = into_iterator.or_else(|| find_bound(bounds, ITERATORS)) {
            let item =
                syntax::trait_paths(bounds).find_map(|path| syntax::binding(syntax::last(path), "Item"));
            let item = self.inner(item.as_ref().unwrap_or(&number))?;
            let exact = find_bound(bounds, &["ExactSizeIterator", "FusedIterator"]).is_some()
                || syntax::binding(family, "IntoIter").is_some();
            Ok(match exact {
                true => {
                    Argument::Wrapped(Box::new(Argument::Many(item)), "std::iter::IntoIterator::into_iter")
                }
                false => Argument::Feed { item, iterator: into_iterator.is_none() },
            })
        } else if let Some(end) = target(&["RangeBounds"]) {
            Ok(Argument::Bounds(self.inner(&owner(end))?))
        } else if let Some(target) = target(&["Into"]) {
            Ok(typed(self.argument(target, false)?, target))
        } else if let Some(target) = target(&["AsRef", "Borrow"]) {
            let is_borrow = find_bound(bounds, &["Borrow"]).is_some();
            Ok(match (bare(target), syntax::source(target).as_str()) {
                (_, "str") => Argument::Text,
                (Type::Slice(slice), _) if is_borrow => Argument::Many(self.inner(&slice.elem)?),
                (Type::Slice(slice), _) => Argument::Slice(self.inner(&slice.elem)?),
                _ if syntax::mentions(target, &["Path", "OsStr"]) => Argument::Text,
                _ if is_borrow => typed(self.argument(target, false)?, target),
                _ => Argument::Wrapped(Box::new(typed(self.argument(target, false)?, target)), "Box::new"),
            })
        } else if find_bound(bounds, &["Read", "BufRead"]).is_some() {
            let bytes = Argument::Leaf(parse_quote_spanned!(ty.span()=> ::std::vec::Vec<u8>));
            Ok(Argument::Wrapped(
                Box::new(Argument::Typed(
                    Box::new(bytes),
                    parse_quote_spanned!(ty.span()=> ::std::vec::Vec<u8>),
                )),
                "std::io::Cursor::new",
            ))
        } else if find_bound(bounds, FUNCTIONS).is_some() {
            Err(Error::new_spanned(
                ty,
                "a closure must be a whole argument, not a part of one: change it, or mark the method `#[mica(skip)]`",
            ))
        } else if syntax::trait_paths(bounds)
            .all(|path| INCIDENTAL.iter().any(|name| syntax::last(path).ident == name))
        {
            Ok(typed(Argument::Leaf(number.clone()), &number))
        } else {
            Err(Error::new_spanned(
                ty,
                "Mica cannot choose a type with these bounds: write a concrete type, or mark the method `#[mica(skip)]`",
            ))
        }
    }
}

//! Sorts the type of a result into a form that Mica can compare.

use syn::spanned::Spanned;
use syn::{
    Error, GenericArgument, PathArguments, Result, Type, TypeParamBound, TypeTuple, parse_quote_spanned,
};

use super::arguments::{GENERIC_TYPE, refusal};
use super::known_traits::ITERATORS;
use super::scope::{Meaning, Scope};
use super::{associated, opaque};
use crate::guess;
use crate::model::{Input, Output, Param, Printing};
use crate::options::MethodOptions;
use crate::syntax::{self, LONGEST_TUPLE, bare, has_bound, named};

/// The types for which the runtime implements `Container`.
const CONTAINERS: &[&str] = &["Option", "Result", "Vec", "VecDeque", "Box"];
const COLLECTIONS: &[&str] = &["Vec", "VecDeque", "LinkedList", "BTreeSet", "HashSet", "BTreeMap", "HashMap"];
/// The common results on which `unordered` is surely a mistake.
const SCALARS: &[&str] = &["()", "Self", "bool", "usize", "i32", "String"];

/// What `ty` gives when it is awaited, if it is a future.
pub fn awaited(scope: &Scope, ty: &Type) -> Option<Type> {
    let bounds = opaque_bounds(scope, ty)?;
    syntax::binding(syntax::find_bound(&bounds, &["Future"])?, "Output")
}

/// Reads the whole result of a method that has these options and parameters.
pub fn read(scope: &Scope, ty: &Type, options: &MethodOptions, params: &[Param]) -> Result<Output> {
    if options.invariant.is_some() {
        if needs_syntax(ty) {
            return Err(Error::new_spanned(
                ty,
                "an invariant returns `bool`, a concrete `Result`, or nothing",
            ));
        }
        return Ok(Output::Invariant(ty.clone()));
    }
    if options.compare.is_some() {
        let (ty, collected) = read_for_function(scope, ty, "compare")?;
        return Ok(Output::Custom { ty, collected });
    }
    if options.accept.is_some() {
        let (ty, collected) = read_for_function(scope, ty, "accept")?;
        return Ok(Output::Chosen { ty, collected });
    }
    let Some(key) = &options.unordered else { return read_output(scope, ty, false) };
    if !SCALARS.contains(&syntax::source(ty).as_str()) {
        return read_output(scope, ty, true);
    }
    // `unordered` may be meant for the calls that a visitor receives.
    if params.iter().any(|param| matches!(&param.input, Input::Closure(closure) if closure.is_visitor())) {
        return read_output(scope, ty, false);
    }
    Err(Error::new(key.span(), "`unordered` needs a collection or an iterator to be returned: remove it"))
}

/// Reads a result for the user's function in `attribute`. Returns the type that the function takes, and whether
/// that is an iterator's items, collected.
fn read_for_function(scope: &Scope, ty: &Type, attribute: &str) -> Result<(Type, bool)> {
    let item = opaque_bounds(scope, ty).and_then(|bounds| syntax::item_of(&bounds));
    let compared = match &item {
        Some(item) => parse_quote_spanned!(ty.span()=> ::std::vec::Vec<#item>),
        None => ty.clone(),
    };
    if syntax::mentions(&compared, &["Self", "impl"]) {
        let message = format!(
            "`{attribute}` needs a result of one type on both sides: return a concrete type, or remove `{attribute}`"
        );
        return Err(Error::new_spanned(ty, message));
    }
    Ok((compared, item.is_some()))
}

fn read_output(scope: &Scope, ty: &Type, unordered: bool) -> Result<Output> {
    match scope.meaning(ty) {
        Some(Meaning::Abstract(kind)) if scope.kinds[*kind].is_loan() => return Ok(Output::Loan(*kind)),
        Some(Meaning::Abstract(kind)) => return Ok(Output::Abstract(*kind)),
        Some(Meaning::Generic) => return Err(refusal(ty, GENERIC_TYPE)),
        Some(Meaning::Opaque(_)) | None => {}
    }
    if let Some(bounds) = opaque_bounds(scope, ty) {
        return read_opaque(scope, ty, &bounds, unordered);
    }
    match bare(ty) {
        Type::Never(_) => Err(refusal(ty, "Mica cannot call a method that never returns: give it a result")),
        Type::Ptr(_) => {
            let problem = "Mica cannot compare raw pointers, which differ between any two values: return what it points to";
            Err(refusal(ty, problem))
        }
        Type::Tuple(tuple)
            if (1..=LONGEST_TUPLE).contains(&tuple.elems.len())
                && (needs_syntax(ty) || unordered || guess::holds_error(ty)) =>
        {
            read_tuple(scope, tuple, unordered)
        }
        Type::Reference(reference) if syntax::mentions(ty, &["Self"]) => match bare(&reference.elem) {
            Type::Slice(_) => Ok(Output::Items { item: Box::new(Output::Hidden), unordered }),
            _ => Ok(Output::Hidden),
        },
        Type::Reference(_) if syntax::mentions(ty, &["dyn", "impl"]) => {
            Err(refusal(ty, "Mica cannot compare this reference: return a concrete type"))
        }
        Type::Reference(reference) if reference.mutability.is_some() && !unordered => {
            Ok(Output::Place(ty.clone()))
        }
        Type::Array(array) if needs_syntax(ty) => {
            Ok(Output::Items { item: read_nested(scope, &array.elem, false)?, unordered })
        }
        Type::Path(_) => read_path(scope, ty, unordered),
        _ => read_leaf(ty, unordered),
    }
}

/// Reads a part of a result, where an error need not have `==`.
fn read_nested(scope: &Scope, ty: &Type, unordered: bool) -> Result<Box<Output>> {
    if guess::is_error(ty) && !needs_syntax(ty) {
        return Ok(Box::new(Output::Error(ty.clone())));
    }
    read_output(scope, ty, unordered).map(Box::new)
}

fn read_opaque(scope: &Scope, ty: &Type, bounds: &[TypeParamBound], unordered: bool) -> Result<Output> {
    let read_item = || match syntax::item_of(bounds) {
        Some(item) => read_nested(scope, &item, false),
        None => Ok(Box::new(Output::Hidden)),
    };
    if has_bound(bounds, ITERATORS) {
        let double_ended = has_bound(bounds, &["DoubleEndedIterator"]);
        Ok(Output::Iterator { item: read_item()?, unordered, double_ended })
    } else if has_bound(bounds, &["IntoIterator"]) {
        Ok(Output::Items { item: read_item()?, unordered })
    } else if has_bound(bounds, &["Error"]) {
        Ok(Output::Hidden)
    } else if let Some(printing) = opaque::printing(bounds) {
        Ok(Output::Printed(printing))
    } else {
        Err(refusal(
            ty,
            "Mica cannot compare a result with these bounds: return a concrete type or an iterator",
        ))
    }
}

/// `unordered` applies to those fields that hold many items.
fn read_tuple(scope: &Scope, tuple: &TypeTuple, unordered: bool) -> Result<Output> {
    let mut fields = Vec::new();
    for field in &tuple.elems {
        let holds_many = opaque_bounds(scope, field).is_some()
            || syntax::mentions(field, COLLECTIONS)
            || syntax::source(field).contains('[');
        fields.push(*read_nested(scope, field, unordered && holds_many)?);
    }
    Ok(Output::Tuple(fields))
}

/// Reads a named type, and takes it apart if its traits alone cannot say how to compare it.
fn read_path(scope: &Scope, ty: &Type, unordered: bool) -> Result<Output> {
    let (name, arguments) = named(ty).unwrap_or_default();
    let name = name.as_str();
    let is_container = CONTAINERS.contains(&name);
    let is_collection = COLLECTIONS.contains(&name);
    if name == "Box" && associated::named_in(ty).iter().any(|segment| scope.is_loan(&segment.ident)) {
        return Err(refusal(ty, "Mica cannot take a borrowed value out of a `Box`: put the box in its type"));
    }

    // Generated code cannot name `Splice<'_, I::IntoIter>` or `ExtractIf<'_, T, F>` to ask for its traits.
    if syntax::has_punct(ty, '\'') && !is_container && arguments.iter().copied().any(is_inferred) {
        let item = Box::new(Output::Printed(Printing::Debug));
        return Ok(Output::Iterator { item, unordered, double_ended: false });
    }
    let passes_unordered_on = unordered && matches!(name, "Option" | "Result");
    let holds_error = is_container && arguments.iter().copied().any(guess::holds_error);
    if !(needs_syntax(ty) || passes_unordered_on || holds_error) {
        return read_leaf(ty, unordered);
    }

    match arguments[..] {
        [ok, error] if name == "Result" => {
            let error = if needs_syntax(error) {
                read_output(scope, error, false)?
            } else {
                Output::Error(error.clone())
            };
            Ok(Output::Result(read_nested(scope, ok, unordered)?, Box::new(error)))
        }
        [key, value] if is_collection => {
            let entry = vec![*read_nested(scope, key, false)?, *read_nested(scope, value, false)?];
            Ok(Output::Items {
                item: Box::new(Output::Tuple(entry)),
                unordered: unordered || name == "HashMap",
            })
        }
        [item] if is_collection && !is_container => Ok(Output::Items {
            item: read_nested(scope, item, false)?,
            unordered: unordered || name == "HashSet",
        }),
        [inner, ref others @ ..] if !others.iter().copied().any(needs_syntax) => Ok(Output::Container {
            with_placeholder: with_placeholder(ty),
            inner: read_nested(scope, inner, unordered && !is_collection)?,
            unordered,
        }),
        _ => read_leaf(ty, unordered),
    }
}

/// Reads a type that the macro does not take apart.
fn read_leaf(ty: &Type, unordered: bool) -> Result<Output> {
    if syntax::mentions(ty, &["Self", "impl"]) {
        let problem = "Mica cannot look inside this type for an abstract one: return it in `Option`, `Result`, \
                       `Box`, a tuple or a std collection";
        return Err(refusal(ty, problem));
    }
    if unordered {
        let item = parse_quote_spanned!(ty.span()=> <#ty as ::core::iter::IntoIterator>::Item);
        return Ok(Output::Items { item: Box::new(Output::Leaf(item)), unordered });
    }
    Ok(Output::Leaf(ty.clone()))
}

/// The bounds that `ty` is known by: those of `impl`, `dyn`, a pointer to a `dyn`, or an associated type.
fn opaque_bounds(scope: &Scope, ty: &Type) -> Option<Vec<TypeParamBound>> {
    if let Some(Meaning::Opaque(bounds)) = scope.meaning(ty) {
        return Some(bounds.clone());
    }
    let (name, arguments) = named(ty).unwrap_or_default();
    match (name.as_str(), &arguments[..]) {
        ("Box" | "Pin", [inner]) if syntax::mentions(ty, &["dyn"]) => opaque_bounds(scope, inner),
        _ => syntax::bounds_of(ty),
    }
}

/// Whether the macro must follow the syntax of `ty`, because traits alone cannot choose its adapter.
fn needs_syntax(ty: &Type) -> bool {
    syntax::mentions(ty, &["Self", "impl", "mut", "const"])
        || (syntax::mentions(ty, &["dyn"]) && !guess::holds_error(ty))
}

/// Whether `ty` was a generic parameter for a closure or the like, or an associated type of one.
fn is_inferred(ty: &Type) -> bool {
    match ty {
        Type::Paren(inner) => matches!(*inner.elem, Type::ImplTrait(_)),
        Type::Path(path) => path.qself.as_ref().is_some_and(|qself| is_inferred(&qself.ty)),
        _ => false,
    }
}

/// `ty` with the runtime's placeholder for its first type argument.
fn with_placeholder(ty: &Type) -> Type {
    let Type::Path(written) = bare(ty) else { unreachable!("only a path type has type arguments") };
    let mut path = written.path.clone();
    if let Some(segment) = path.segments.last_mut()
        && let PathArguments::AngleBracketed(angled) = &mut segment.arguments
        && let Some(first) =
            angled.args.iter_mut().find(|argument| matches!(argument, GenericArgument::Type(_)))
    {
        *first = parse_quote_spanned!(ty.span()=> __m::Parameter);
    }
    parse_quote_spanned!(ty.span()=> #path)
}

//! Reads the optional methods of a standard trait: those that Mica calls if their types allow it.
//!
//! The user has not asked for them by name, so nothing about them may be a compile error.

use syn::{TypeParamBound, parse_quote};

use super::headers;
use super::stated::{Place, Stated};
use crate::analyze::method;
use crate::analyze::scope::Scope;
use crate::analyze::signature::qualify_name;
use crate::analyze::standard::{self, Subject};
use crate::model::{Argument, Input, Method, Output};
use crate::options::TraitOptions;
use crate::syntax;

/// Appends the methods of `bound` that `methods` lacks, and returns the positions of all of them. The error says
/// how the user can have them tested.
pub fn add(
    scope: &Scope,
    options: &TraitOptions,
    bound: &Stated,
    siblings: &[TypeParamBound],
    methods: &mut Vec<Method>,
) -> Result<Vec<usize>, &'static str> {
    let parts = match bound.place {
        Place::Supertrait => {
            standard::to_parts(headers::on_self(bound.segment(), siblings), Subject::SelfType)
        }
        _ if syntax::mentions(&bound.subject, &["for"]) => {
            standard::to_parts(headers::on_reference(bound.segment()), Subject::Reference)
        }
        _ => Vec::new(),
    };
    if !parts.is_empty() && !bound.is_in_scope {
        return Err("its types may be out of scope here, so repeat the bound on this trait");
    }
    let mut wanted = Vec::new();
    for part in &parts {
        for member in &part.item.items {
            let read = method::read(scope, options, part, member).ok().flatten();
            wanted.push(read.and_then(sure_to_compile).ok_or(
                "Mica cannot make its argument or compare its result, so declare a method that calls it with other types",
            )?);
        }
    }
    Ok(wanted.into_iter().map(|method| position_in(methods, method)).collect())
}

/// Appends `method` unless another bound has added it already.
fn position_in(methods: &mut Vec<Method>, mut method: Method) -> usize {
    qualify_name(&mut method, methods);
    methods.iter().position(|other| other.name == method.name).unwrap_or_else(|| {
        methods.push(method);
        methods.len() - 1
    })
}

/// `method`, if its adapters compile whatever traits its types have.
fn sure_to_compile(mut method: Method) -> Option<Method> {
    for param in &mut method.params {
        let Input::Plain(argument) = &mut param.input else { return None };
        if !make_selected(argument) {
            return None;
        }
    }
    is_selected(&method.result).then_some(method)
}

/// Leaves each concrete type in `argument` to the runtime's selection, and returns whether that is possible.
fn make_selected(argument: &mut Argument) -> bool {
    match argument {
        Argument::Leaf(_) | Argument::Borrowing(_) | Argument::Text | Argument::Operand { .. } => true,
        Argument::Borrowed(inner) => match &**inner {
            // The referent may have no size, and then only the reference can be named.
            Argument::Leaf(ty) => {
                *argument = Argument::Borrowing(parse_quote!(&#ty));
                true
            }
            _ => make_selected(inner),
        },
        Argument::Slice(inner) | Argument::Array(inner, _) | Argument::Iterator { item: inner, .. } => {
            make_selected(inner)
        }
        Argument::Tuple(fields) => fields.iter_mut().all(make_selected),
        _ => false,
    }
}

fn is_selected(output: &Output) -> bool {
    match output {
        Output::Leaf(_) | Output::Error(_) | Output::Hidden | Output::Abstract(_) | Output::Place(_) => true,
        Output::Result(ok, error) => is_selected(ok) && is_selected(error),
        Output::Tuple(fields) => fields.iter().all(is_selected),
        Output::Items { item, .. } => is_selected(item),
        _ => false,
    }
}

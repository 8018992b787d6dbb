//! Checks that some program can give each method its operands.

use proc_macro2::Ident;

use crate::model::{AbstractType, Input, Method};

/// Says why, if there is no method, or one has an operand that the others cannot build.
pub fn why_unbuildable(signature: &Ident, kinds: &[AbstractType], methods: &[Method]) -> Option<String> {
    if methods.is_empty() {
        return Some(format!("`{signature}` has no method for Mica to call: add one"));
    }
    let buildable = buildable_kinds(kinds.len(), methods);
    let stuck = methods.iter().filter_map(|method| Some((&method.name, missing_kind(method, &buildable)?)));
    let (method, kind) = stuck.min_by_key(|(_, kind)| *kind)?;
    Some(match kinds[kind].projection.as_ref().map(|projection| &projection.label) {
        None => format!(
            "`{signature}::{method}` needs a `Self`, and no method builds one: add a constructor, such as \
             `fn new() -> Self`"
        ),
        Some(name) if kinds[kind].is_loan() => format!(
            "`{signature}::{method}` needs a `Self::{name}`, and no method returns one: add such a method"
        ),
        Some(name) => format!(
            "`{signature}::{method}` needs a `Self::{name}`, and no method returns one: add such a method, or \
             make the type concrete with `#[signature({name} = i32)]`"
        ),
    })
}

/// For each abstract type, whether some sequence of calls makes a value of it.
fn buildable_kinds(count: usize, methods: &[Method]) -> Vec<bool> {
    let mut buildable = vec![false; count];
    // Each round finds at least one more type, until none is left to find.
    for _ in 0..count {
        for kind in 0..count {
            let builds =
                |method: &Method| method.result.yields(kind) && missing_kind(method, &buildable).is_none();
            if methods.iter().any(builds) {
                buildable[kind] = true;
            }
        }
    }
    buildable
}

/// The first abstract type that `method` needs and that is not buildable.
fn missing_kind(method: &Method, buildable: &[bool]) -> Option<usize> {
    method.params.iter().find_map(|param| {
        let Input::Plain(argument) = &param.input else { return None };
        argument.required_kinds().into_iter().find(|&kind| !buildable[kind])
    })
}

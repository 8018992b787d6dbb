//! The code for `#[mica(requires = ..)]`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::side::Side;
use crate::model::{Argument, Input, Method, Mode};
use crate::syntax::{self, Substitution};

/// Returns from the method's function unless each `requires` holds on the reference.
///
/// The conditions see their own copy of each argument, and only borrow an operand that the call would move.
pub fn check(method_index: usize, method: &Method) -> TokenStream {
    let conditions = &method.options.requires;
    if conditions.is_empty() {
        return TokenStream::new();
    }
    let side = Side::reference();
    let receiver = format_ident!("__self");

    let mut statements = TokenStream::new();
    for (position, param) in method.params.iter().enumerate() {
        let Some(ident) = &param.ident else { continue };
        if !conditions.iter().any(|condition| syntax::mentions(condition, &[&ident.to_string()])) {
            continue;
        }
        let borrowing = match &param.input {
            Input::Plain(argument) => borrow_operands(argument).map(Input::Plain),
            _ => None,
        };
        let input = borrowing.as_ref().unwrap_or(&param.input);
        let name = if ident == "self" { &receiver } else { ident };
        statements.extend(side.declare_store(position, input));
        statements.extend(side.build_argument(method_index, position, input, name));
    }

    let mut substitution = Substitution::of("Self", method.self_type(&side.implementor));
    substitution.set("self", &receiver);
    // The `self` of `self::function()` is the module, and stays.
    substitution.set("self::", quote!(self::));
    let conditions = conditions.iter().map(|condition| substitution.apply(condition));
    quote! {
        if __call.runs(0) {
            #statements
            __call.enter_precondition();
            let __holds = #(::core::convert::identity::<bool>(#conditions))&&*;
            if !__call.admit(__holds) {
                return;
            }
        } else if !__call.admit_unasked() {
            return;
        }
    }
}

/// The same argument with a `&` to each operand that it would move or change. `None` means no change.
fn borrow_operands(argument: &Argument) -> Option<Argument> {
    let changed = |inner: &Argument| borrow_operands(inner).map(Box::new);
    let changed_or_same = |inner: &Argument| borrow_operands(inner).unwrap_or_else(|| inner.clone());
    Some(match argument {
        Argument::Operand { kind, mode: Mode::Move | Mode::Unique } => {
            Argument::Operand { kind: *kind, mode: Mode::Shared }
        }
        Argument::Wrapped(inner, _) | Argument::ExactIterator(inner) => borrow_operands(inner)?,
        Argument::Borrowed(inner) => Argument::Borrowed(changed(inner)?),
        Argument::Option(inner) => Argument::Option(changed(inner)?),
        Argument::Vec(item) | Argument::Slice(item) | Argument::Array(item, _) => {
            Argument::Vec(changed(item)?)
        }
        Argument::Iterator { item, needs_iterator } => {
            Argument::Iterator { item: changed(item)?, needs_iterator: *needs_iterator }
        }
        Argument::Result(ok, error) => {
            Argument::Result(Box::new(changed_or_same(ok)), Box::new(changed_or_same(error)))
        }
        Argument::Tuple(fields) => Argument::Tuple(fields.iter().map(changed_or_same).collect()),
        _ => return None,
    })
}

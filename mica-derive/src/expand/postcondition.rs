//! The code for `#[mica(ensures = ..)]`.
//!
//! A condition that reads `result` is checked as soon as its side has returned. Any other waits until the results
//! have been dropped, so that it can read a value that they borrowed.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::reading::Reading;
use super::side::Side;
use crate::model::{Argument, Input, Method, Mode, Postcondition, RECEIVER, Term};
use crate::syntax::Substitution;

/// When a term is evaluated, which decides how it gets at an argument that the call borrows.
#[derive(Clone, Copy, PartialEq)]
enum Time {
    BeforeCall,
    /// The arguments of the call are still in their variables.
    WithResult,
    AfterResult,
}

/// Writes the postconditions of one method for one side.
pub struct Postconditions<'a> {
    pub method_index: usize,
    pub method: &'a Method,
    pub side: &'a Side,
}

impl Postconditions<'_> {
    /// Evaluates each `old(..)`.
    pub fn before_call(&self) -> TokenStream {
        let side = self.side.index;
        let mut statements = TokenStream::new();
        for (index, condition) in self.method.postconditions.iter().enumerate() {
            let olds = self.olds_variable(index);
            let values = condition.olds.iter().map(|old| self.evaluate(old, Time::BeforeCall, quote!(_)));
            statements.extend(quote!(let #olds = __call.remember(#side, || (#(#values,)*));));
        }
        statements
    }

    /// Checks the conditions that read the result.
    pub fn with_result(&self) -> TokenStream {
        self.checks(Time::WithResult)
    }

    /// Checks the other conditions.
    pub fn after_result(&self) -> TokenStream {
        if self.method.postconditions.iter().all(|condition| condition.reads_result) {
            return TokenStream::new();
        }
        let mut statements = TokenStream::new();
        for (position, param) in self.method.params.iter().enumerate() {
            // The store of an operand keeps its variable borrowed.
            if matches!(param.input, Input::Plain(_)) {
                let store = self.side.store(position);
                statements.extend(quote!(::core::mem::drop(#store);));
            }
        }
        let checks = self.checks(Time::AfterResult);
        quote!(#statements if !__call.wrote_through_result() { #checks })
    }

    fn checks(&self, time: Time) -> TokenStream {
        let side = self.side.index;
        let mut statements = TokenStream::new();
        for (index, condition) in self.method.postconditions.iter().enumerate() {
            if condition.reads_result != (time == Time::WithResult) {
                continue;
            }
            let olds = self.olds_variable(index);
            let names = (0..condition.olds.len()).map(Postcondition::old_variable);
            let holds = self.evaluate(&condition.check, time, quote!(bool));
            statements.extend(quote!(__call.ensure(#side, #index, #olds, |(#(#names,)*)| #holds);));
        }
        statements
    }

    fn olds_variable(&self, index: usize) -> Ident {
        format_ident!("{}_olds_{index}", self.side.variables)
    }

    /// A block that gives the value of `term`, which is of type `ty`.
    fn evaluate(&self, term: &Term, time: Time, ty: TokenStream) -> TokenStream {
        let bindings = term.arguments.iter().map(|&position| self.bind_argument(position, time));
        let value =
            Substitution::of("Self", self.method.self_type(&self.side.implementor)).apply(&term.tokens);
        // The temporaries of a `let` are dropped before the bindings that they borrow.
        quote!({ #(#bindings)* let __value: #ty = #value; __value })
    }

    /// Binds the argument at `position` to its own name.
    fn bind_argument(&self, position: usize, time: Time) -> TokenStream {
        let param = &self.method.params[position];
        let receiver = format_ident!("{RECEIVER}");
        let name = param.ident.as_ref().filter(|ident| *ident != "self").unwrap_or(&receiver);
        let is_out_parameter = matches!(param.input, Input::OutParameter { .. });
        let is_borrowed_operand =
            matches!(param.input, Input::Plain(Argument::Operand { mode: Mode::Shared | Mode::Unique, .. }));
        if time == Time::WithResult && (is_out_parameter || is_borrowed_operand) {
            let passed = Side::argument(position);
            return quote!(let #name = &*#passed;);
        }
        if time == Time::AfterResult && is_out_parameter {
            let store = self.side.store(position);
            return quote!(let #name = #store.as_ref().unwrap(););
        }
        self.build_again(position, name)
    }

    /// Makes the argument at `position` once more, and only borrows an operand that the call would take.
    fn build_again(&self, position: usize, name: &Ident) -> TokenStream {
        let param = &self.method.params[position];
        let borrowing =
            param.lent_operand().map(|kind| Input::Plain(Argument::Operand { kind, mode: Mode::Shared }));
        let input = borrowing.as_ref().unwrap_or(&param.input);
        let store = self.side.declare_store(position, input);
        let build = self.side.build_argument(self.method_index, position, input, name);
        let conversion = match Reading::of(param) {
            Reading::OutParameter(_) => quote!(let #name = &*#name;),
            Reading::Closure(ty) => quote!(let #name: #ty = &mut { #name };),
            Reading::Collection(ty) => quote!(let #name: #ty = ::std::vec::Vec::from_iter(#name);),
            Reading::Iterator(ty) => quote!(let #name: #ty = ::std::vec::Vec::from_iter(#name).into_iter();),
            Reading::Value(Some(ty)) => quote!(let #name: #ty = #name;),
            Reading::Value(None) | Reading::Operand | Reading::Range(_) => TokenStream::new(),
        };
        quote!(#store #build #conversion)
    }
}

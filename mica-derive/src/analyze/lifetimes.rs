//! Reads from the lifetimes in a header what a returned loan borrows, and refuses what Mica cannot track.
//!
//! Mica tracks a borrow only from an operand to a result. The rules here give a clear message for a header that
//! allows more. They are not what makes loans sound: the compiler checks that, in `expand/loans.rs`.

use std::collections::BTreeSet;

use syn::visit_mut::{self, VisitMut};
use syn::{
    Error, Expr, FnArg, GenericArgument, Generics, PathSegment, Result, ReturnType, Signature, Type,
    WherePredicate,
};

use super::arguments::refusal;
use super::associated;
use super::method::receiver_type;
use super::scope::Scope;
use crate::model::{Mode, Output, Param, Postcondition};
use crate::syntax::{self, bare};

const STATIC: &str = "'static";
/// Stands for each lifetime that has no name.
const ELIDED: &str = "'_";
/// Stands for the lifetime of `&self`, if it has no name.
const RECEIVER: &str = "'self";

/// An argument, with its lifetimes as they are written.
struct Written<'a> {
    param: &'a Param,
    ty: Type,
    /// Each lifetime in it, from left to right.
    lifetimes: Vec<String>,
}

/// Checks the loans in a header. If it returns any, gives the positions of the operands that they borrow.
pub fn lenders(
    scope: &Scope,
    sig: &Signature,
    params: &[Param],
    result: &Output,
) -> Result<Option<Vec<usize>>> {
    let arguments = written_arguments(sig, params)?;
    let lends = scope.loan_kinds().any(|kind| result.yields(kind));
    for position in 0..arguments.len() {
        check_loans_taken(scope, &sig.generics, &arguments, position)?;
    }
    let (true, ReturnType::Type(_, returned)) = (lends, &sig.output) else { return Ok(None) };

    let borrowed = outliving(&sig.generics, result_lifetimes(sig, returned, &arguments));
    let mut lenders = Vec::new();
    for (position, argument) in arguments.iter().enumerate() {
        if is_lender(scope, argument, &borrowed)? {
            lenders.push(position);
        }
    }
    Ok(Some(lenders))
}

/// Refuses a postcondition that reads an operand which the result has put out of reach.
pub fn check_postcondition(
    written: &Expr,
    condition: &Postcondition,
    params: &[Param],
    lenders: &[usize],
) -> Result<()> {
    let is_out_of_reach = |position: &usize| {
        lenders.contains(position)
            && matches!(params[*position].input.whole_operand(), Some((_, Mode::Unique)))
    };
    if condition.check.arguments.iter().any(is_out_of_reach) {
        let message = "the result borrows by `&mut` what this condition reads: read that inside `old(..)`";
        return Err(Error::new_spanned(written, message));
    }
    Ok(())
}

fn written_arguments<'a>(sig: &Signature, params: &'a [Param]) -> Result<Vec<Written<'a>>> {
    let mut arguments = Vec::new();
    for (input, param) in sig.inputs.iter().zip(params) {
        let ty = match input {
            FnArg::Receiver(receiver) => receiver_type(receiver)?,
            FnArg::Typed(typed) => (*typed.ty).clone(),
        };
        let mut lifetimes = lifetimes_in(&ty);
        if matches!(input, FnArg::Receiver(_)) && is_reference(&ty) && lifetimes[0] == ELIDED {
            lifetimes[0] = RECEIVER.to_owned();
        }
        arguments.push(Written { param, ty, lifetimes });
    }
    Ok(arguments)
}

/// Refuses the argument at `position` if a call could make a loan in it borrow something more.
fn check_loans_taken(
    scope: &Scope,
    generics: &Generics,
    arguments: &[Written<'_>],
    position: usize,
) -> Result<()> {
    let Written { param, ty, lifetimes } = &arguments[position];
    let loans = loans_in(scope, ty);
    if !loans.is_empty() && param.input.holds_list_of_operands() {
        return Err(refusal(ty, "Mica cannot pass a list of borrowed values: take them one at a time"));
    }
    for own in loans.iter().flat_map(lifetime_arguments).filter(|own| own != ELIDED) {
        if own == STATIC {
            return Err(refusal(ty, "Mica cannot lend a value for `'static`: write `'_` here"));
        }
        let longer = outliving(generics, BTreeSet::from([own.clone()]));
        let others = arguments.iter().enumerate().filter(|(other, _)| *other != position);
        let is_tied = others.flat_map(|(_, other)| &other.lifetimes).any(|other| longer.contains(other));
        if is_tied || lifetimes.iter().filter(|other| **other == own).count() > 1 {
            let problem = "this borrowed value shares its lifetime with another argument or reference, so Mica \
                           cannot tell what it borrows after the call: give it a lifetime of its own";
            return Err(refusal(ty, problem));
        }
    }
    Ok(())
}

/// The lifetimes of the associated types in a result, with the rules of elision applied.
fn result_lifetimes(sig: &Signature, returned: &Type, arguments: &[Written<'_>]) -> BTreeSet<String> {
    let mut lifetimes: BTreeSet<_> =
        associated::named_in(returned).iter().flat_map(lifetime_arguments).collect();
    if lifetimes.remove(ELIDED) {
        match arguments.first() {
            Some(receiver) if sig.receiver().is_some() && is_reference(&receiver.ty) => {
                lifetimes.insert(receiver.lifetimes[0].clone());
            }
            // Without `&self`, the compiler allows only one lifetime among the arguments.
            _ => lifetimes.extend(arguments.iter().flat_map(|argument| argument.lifetimes.clone())),
        }
    }
    lifetimes.remove(STATIC);
    lifetimes
}

/// Whether a result that has the lifetimes `borrowed` keeps the reference that `argument` is.
fn is_lender(scope: &Scope, argument: &Written<'_>, borrowed: &BTreeSet<String>) -> Result<bool> {
    let Written { param, ty, lifetimes } = argument;
    if param.input.whole_operand().is_some() {
        if is_reference(ty) && lifetimes[0] == STATIC {
            return Err(refusal(ty, "Mica cannot lend a value for `'static`: drop that lifetime"));
        }
        return Ok(is_reference(ty) && borrowed.contains(&lifetimes[0]));
    }
    if !loans_in(scope, ty).is_empty() {
        let problem = "a method that returns a borrowed value must take each other one as a whole argument: \
                       change it";
        return Err(refusal(ty, problem));
    }
    if lifetimes.iter().any(|lifetime| borrowed.contains(lifetime)) {
        let problem = "the result borrows this argument, and Mica keeps only a whole `&Self` or abstract type \
                       between calls: take it by value";
        return Err(refusal(ty, problem));
    }
    Ok(false)
}

/// `lifetimes`, and those that `generics` declares to outlive one of them.
fn outliving(generics: &Generics, mut lifetimes: BTreeSet<String>) -> BTreeSet<String> {
    let mut bounds: Vec<_> = generics.lifetimes().map(|own| (&own.lifetime, &own.bounds)).collect();
    for predicate in syntax::where_predicates(generics) {
        if let WherePredicate::Lifetime(predicate) = predicate {
            bounds.push((&predicate.lifetime, &predicate.bounds));
        }
    }
    // Each round follows one more bound of a chain.
    for _ in 0..bounds.len() {
        for (longer, shorter) in &bounds {
            if shorter.iter().any(|lifetime| lifetimes.contains(&lifetime.to_string())) {
                lifetimes.insert(longer.to_string());
            }
        }
    }
    lifetimes
}

fn loans_in(scope: &Scope, ty: &Type) -> Vec<PathSegment> {
    associated::named_in(ty).into_iter().filter(|segment| scope.is_loan(&segment.ident)).collect()
}

fn lifetime_arguments(segment: &PathSegment) -> Vec<String> {
    let lifetimes = syntax::arguments(segment).into_iter().filter_map(|argument| match argument {
        GenericArgument::Lifetime(lifetime) => Some(lifetime.to_string()),
        _ => None,
    });
    lifetimes.collect()
}

fn is_reference(ty: &Type) -> bool {
    matches!(bare(ty), Type::Reference(_))
}

fn lifetimes_in(ty: &Type) -> Vec<String> {
    let mut found = Lifetimes::default();
    found.visit_type_mut(&mut ty.clone());
    found.0
}

/// Collects the lifetimes in a type. Those in the header of a closure are the closure's own, and do not count.
#[derive(Default)]
struct Lifetimes(Vec<String>);

impl VisitMut for Lifetimes {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        match ty {
            Type::FnPtr(_) => return,
            Type::Reference(reference) if reference.lifetime.is_none() => self.0.push(ELIDED.to_owned()),
            _ => {}
        }
        visit_mut::visit_type_mut(self, ty);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut syn::Lifetime) {
        self.0.push(lifetime.to_string());
    }

    fn visit_parenthesized_generic_arguments_mut(&mut self, _: &mut syn::ParenthesizedGenericArguments) {}
}

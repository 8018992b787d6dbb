//! Writes the check of a postcondition, around the last call of a regression test.

use super::context::Context;
use super::listing::{Listing, StepWriter};
use super::names::Names;
use super::strides::Counter;
use crate::exec::{Disagreement, Finding};
use crate::model::{Piece, Postcondition, ReadArgument, ReadKind, Table, Term};
use crate::program::Step;
use crate::syntax::{Expr, Pattern, Statement, mentions};

/// The variable that holds the result. A condition has it under this name.
pub(super) const RESULT: &str = "result";

/// The postcondition that `finding` breaks, if it breaks one.
pub(super) fn broken_postcondition(context: &Context, finding: &Finding) -> Option<&'static Postcondition> {
    let Disagreement::Postcondition(index) = finding.difference.about else { return None };
    let method = &context.table.methods[finding.script.steps.last()?.method];
    method.info.specification.postconditions.get(index)
}

/// Checks one postcondition on one side.
pub(super) struct Check<'a> {
    listing: &'a Listing<'a>,
    step: &'a Step,
    condition: &'static Postcondition,
    /// How the names of its own variables begin, so that two sides can share a function.
    prefix: &'a str,
    /// The call, with a variable for each out-parameter that the condition reads.
    pub call: StepWriter<'a>,
    /// The arguments that are in variables already, and that no use can move.
    bound: Vec<usize>,
}

impl<'a> Check<'a> {
    /// `step` is outside any loop, and the names of `listing` must be [free](free_name) in the condition.
    pub fn new(
        listing: &'a Listing<'a>,
        step: &'a Step,
        counter: &'a Counter,
        condition: &'static Postcondition,
        prefix: &'a str,
    ) -> Self {
        Self { listing, step, condition, prefix, call: listing.step(step, counter), bound: Vec::new() }
    }

    /// The call and its check.
    pub fn statements(mut self) -> Vec<Statement> {
        let mut statements = self.before_call();
        statements.push(if self.condition.reads_result {
            Statement::bind(Pattern::name(RESULT), self.call.call())
        } else {
            self.call.statement_without_variables()
        });
        statements.extend(self.after_call());
        statements
    }

    /// Saves each `old(..)`, and declares the out-parameters that are read afterwards.
    pub fn before_call(&mut self) -> Vec<Statement> {
        let mut statements = Vec::new();
        for (position, old) in self.condition.olds.iter().enumerate() {
            for argument in &old.arguments {
                statements.extend(self.bind_as_passed(old, argument));
            }
            statements.push(Statement::bind(Pattern::name(self.old_name(position)), self.expr(old)));
        }
        for argument in &self.condition.check.arguments {
            if argument.kind == ReadKind::OutParameter {
                let name = self.written_name(argument);
                let pattern = self.typed(Pattern::mutable(&name), argument.ty);
                statements.push(Statement::bind(pattern, self.value(argument)));
                self.call.inputs[argument.position] = Expr::variable(name).borrowed_mut();
            }
        }
        statements
    }

    /// Asserts the condition.
    pub fn after_call(&mut self) -> Vec<Statement> {
        let check = &self.condition.check;
        let mut statements = Vec::new();
        for argument in &check.arguments {
            if argument.kind == ReadKind::OutParameter {
                let written = Expr::variable(self.written_name(argument));
                statements.push(Statement::bind(Pattern::name(argument.name), written.borrowed()));
            } else {
                statements.extend(self.bind_as_passed(check, argument));
            }
        }
        statements.push(Statement::Expr(Expr::macro_call("assert", [self.expr(check)])));
        statements
    }

    /// Binds `argument` to its name, unless `term` has it already.
    fn bind_as_passed(&mut self, term: &Term, argument: &ReadArgument) -> Option<Statement> {
        let is_receiver = argument.name == "self";
        if self.bound.contains(&argument.position) || (is_receiver && self.only_calls_receiver(term)) {
            return None;
        }
        if argument.kind == ReadKind::Value && argument.ty.is_some_and(is_plainly_copy) {
            self.bound.push(argument.position);
        }
        let pattern =
            Pattern::name(if is_receiver { self.own_name("this") } else { argument.name.to_owned() });
        let ty = match argument.kind {
            ReadKind::OutParameter => argument.ty.map(|ty| format!("&{ty}")),
            _ => argument.ty.map(str::to_owned),
        };
        Some(Statement::bind(self.typed(pattern, ty.as_deref()), self.as_read(argument)))
    }

    /// The argument as a condition sees it, if the call has not changed it.
    fn as_read(&self, argument: &ReadArgument) -> Expr {
        let items = || Expr::call("Vec::from_iter", [self.value(argument)]);
        match argument.kind {
            ReadKind::Value => self.value(argument),
            ReadKind::Operand => self.operand(argument.position).borrowed(),
            ReadKind::OutParameter => self.value(argument).borrowed(),
            ReadKind::Closure => self.value(argument).borrowed_mut(),
            ReadKind::Collection => items(),
            ReadKind::Iterator => self.call.paths().iterator(items()),
            ReadKind::Range => {
                let bound = |end| {
                    let function = format!("std::ops::RangeBounds::{end}_bound");
                    Expr::call(function, [self.value(argument).borrowed()]).method("cloned", [])
                };
                Expr::Tuple(vec![bound("start"), bound("end")])
            }
        }
    }

    /// Whether `term` only calls the signature's methods on `self`, for which the variable itself will do.
    fn only_calls_receiver(&self, term: &Term) -> bool {
        let calls_a_method = |next: &Piece| match next {
            Piece::Text(text) => {
                let method = text.strip_prefix('.').and_then(|rest| rest.split(['(', ':']).next());
                method.is_some_and(|method| self.names().declares(method))
            }
            _ => false,
        };
        let is_borrowed = term.arguments.first().is_some_and(|receiver| receiver.kind == ReadKind::Operand);
        let mut pairs = term.pieces.windows(2);
        is_borrowed && pairs.all(|pair| !matches!(pair[0], Piece::Receiver) || calls_a_method(&pair[1]))
    }

    fn expr(&self, term: &Term) -> Expr {
        let piece_source = |piece: &Piece| match *piece {
            Piece::Text(text) => text.to_owned(),
            Piece::Receiver if self.only_calls_receiver(term) => self.operand(0).to_string(),
            Piece::Receiver => self.own_name("this"),
            Piece::Implementor => self.listing.calls.implementor.to_owned(),
            Piece::Old(position) => self.old_name(position),
            Piece::Path(path) => self.names().written(self.listing.calls.table.info.module, path),
        };
        Expr::Verbatim(term.pieces.iter().map(piece_source).collect())
    }

    /// The argument as it is made, which for an out-parameter is without its `&mut`.
    fn value(&self, argument: &ReadArgument) -> Expr {
        let param = &self.listing.calls.table.methods[self.step.method].info.params[argument.position];
        self.call.paths().value(&param.shape, &self.step.args[argument.position])
    }

    fn operand(&self, position: usize) -> Expr {
        self.listing.variables.expr(self.step.args[position].var())
    }

    fn typed(&self, pattern: Pattern, full_type: Option<&str>) -> Pattern {
        match full_type {
            Some(full) => Pattern::Typed(Box::new(pattern), self.names().ty(full)),
            None => pattern,
        }
    }

    fn names(&self) -> &Names {
        self.listing.calls.names
    }

    fn old_name(&self, position: usize) -> String {
        if self.condition.olds.len() == 1 {
            self.own_name("old")
        } else {
            self.own_name(&format!("old_{}", position + 1))
        }
    }

    fn written_name(&self, argument: &ReadArgument) -> String {
        self.own_name(&format!("written_{}", argument.position))
    }

    fn own_name(&self, stem: &str) -> String {
        free_name(self.condition, &format!("{}{stem}", self.prefix))
    }
}

/// `stem`, with a number after it if the condition has a use of its own for that name.
pub(super) fn free_name(condition: &Postcondition, stem: &str) -> String {
    let is_taken = |name: &str| {
        let mut pieces = condition.terms().flat_map(|term| term.pieces);
        pieces.any(|piece| matches!(piece, Piece::Text(text) if mentions(text, name)))
    };
    let mut name = stem.to_owned();
    let mut number = 0;
    while is_taken(&name) {
        number += 1;
        name = format!("{stem}{number}");
    }
    name
}

/// Imports all that the trait's module has, if the test is in another. A condition is written in that scope.
pub(super) fn import_scope(table: &Table, names: &Names, test_module: &str) -> Option<Statement> {
    if test_module == table.info.module {
        return None;
    }
    let path = names.item(table.info.module, table.info.name);
    let (module, _) = path.rsplit_once("::")?;
    Some(Statement::UseAll(module.to_owned()))
}

/// Whether a type is made of primitives and shared references alone. Any other has a path in its full name.
fn is_plainly_copy(full_type: &str) -> bool {
    !full_type.contains("::") && !full_type.contains("&mut")
}

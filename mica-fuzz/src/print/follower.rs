//! Writes a model that follows the candidate, for a regression test whose program has a method with `accept`.
//!
//! Each side's steps are written as usual, and the two lists are then woven together at those calls.

use super::listing::{Listing, StepWriter};
use super::strides::Counter;
use crate::model::{Acceptance, limits};
use crate::program::Step;
use crate::syntax::{Block, Expr, Node, Statement, mentions, replace_word};

/// What the model's listing needs in order to follow the candidate.
pub(super) struct Follower<'a> {
    pub candidate: Listing<'a>,
    /// The type parameter of the reference.
    pub reference: &'a str,
    /// The function that turns a `&mut` to that parameter into one to the concrete model.
    pub as_model: &'a str,
}

impl Follower<'_> {
    /// The statement for `step`, if the model follows it. `model` writes that step on the model's side.
    pub fn statement(&self, step: &Step, counter: &Counter, model: &StepWriter<'_>) -> Option<Statement> {
        self.acceptance(step)?;
        let result = self.result(step, &self.candidate.step(step, counter));
        self.assert_accepted(step, model, result)
    }

    /// The call of `candidate`, as the `accept` function takes its result.
    pub fn result(&self, step: &Step, candidate: &StepWriter<'_>) -> Expr {
        if self.acceptance(step).is_some_and(|acceptance| acceptance.collected) {
            let items = candidate.paths().iterator(candidate.call());
            return items.method("take", [Expr::count(limits::COLLECTED)]).collected();
        }
        candidate.call()
    }

    /// Asserts that the model accepts `result`, if `step` has an `accept` function.
    pub fn assert_accepted(&self, step: &Step, model: &StepWriter<'_>, result: Expr) -> Option<Statement> {
        let acceptance = self.acceptance(step)?;
        let mut arguments = model.inputs.clone();
        arguments[0] = arguments[0].clone().without_borrows().borrowed_mut();
        // A function that is named through `Self` takes the type parameter itself.
        if !mentions(acceptance.path, "Self") {
            arguments[0] = Expr::call(self.as_model, [arguments[0].clone()]);
        }
        arguments.push(result.borrowed());
        Some(Statement::Expr(Expr::macro_call("assert", [Expr::call(self.path(acceptance), arguments)])))
    }

    /// The statements of both sides. Each side runs by itself up to a call that the model follows.
    pub fn weave(&self, model: Vec<Statement>, candidate: Vec<Statement>) -> Vec<Statement> {
        let mut woven = Vec::new();
        let mut waiting = Vec::new();
        for (own, other) in model.into_iter().zip(candidate) {
            if Node::Statement(&own).any(&|node| self.is_acceptance(node)) {
                woven.append(&mut waiting);
                woven.push(self.joined(own, other));
            } else {
                woven.push(own);
                waiting.push(other);
            }
        }
        woven.append(&mut waiting);
        woven
    }

    /// One statement for both sides. The model's own holds the candidate's call already, unless it has a body.
    fn joined(&self, model: Statement, candidate: Statement) -> Statement {
        match (model, candidate) {
            (Statement::For { pattern, iterator, body }, Statement::For { body: other, .. }) => {
                let body = Block::lines(self.weave(body.statements, other.statements));
                Statement::For { pattern, iterator, body }
            }
            (Statement::Tail(Expr::Block(body)), Statement::Tail(Expr::Block(other))) => {
                Statement::Tail(Expr::Block(Block::lines(self.weave(body.statements, other.statements))))
            }
            (model, _) => model,
        }
    }

    fn is_acceptance(&self, node: Node<'_>) -> bool {
        let Node::Expr(Expr::Macro { name: "assert", arguments, .. }) = node else { return false };
        let [Expr::Call { function, .. }] = &arguments[..] else { return false };
        let methods = self.candidate.calls.table.methods.iter();
        let mut acceptances = methods.filter_map(|method| method.info.specification.acceptance);
        acceptances.any(|acceptance| **function == Expr::path(self.path(acceptance)))
    }

    fn acceptance(&self, step: &Step) -> Option<Acceptance> {
        self.candidate.calls.table.methods[step.method].info.specification.acceptance
    }

    /// The function as the test names it.
    fn path(&self, acceptance: Acceptance) -> String {
        let calls = &self.candidate.calls;
        let (item, generics) =
            acceptance.path.split_at(acceptance.path.find("::<").unwrap_or(acceptance.path.len()));
        let item = if mentions(item, "Self") {
            item.to_owned()
        } else {
            calls.names.written(calls.table.info.module, item)
        };
        replace_word(&(item + generics), "Self", self.reference)
    }
}

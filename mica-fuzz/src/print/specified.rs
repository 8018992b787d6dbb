//! The regression tests for `ensures` and `accept`.

use super::context::Context;
use super::folders::folder_in;
use super::follower::Follower;
use super::listing::Listing;
use super::postcondition::{Check, RESULT, broken_postcondition, free_name, import_scope};
use super::regression::{SIDE_VARIABLES, Writer};
use super::strides::Counter;
use crate::exec::{Disagreement, Finding};
use crate::model::Postcondition;
use crate::syntax::{Block, Expr, Layout, Node, Pattern, Statement, turbofish};

/// Whether the test declares an argument for a condition that may only seem to read it, as `|key| key > 0` does.
pub(super) fn may_shadow_an_argument(context: &Context, finding: &Finding) -> bool {
    let terms = broken_postcondition(context, finding).into_iter().flat_map(Postcondition::terms);
    terms.flat_map(|term| &term.arguments).any(|argument| argument.name != "self")
}

impl<'a> Writer<'a> {
    pub fn broken_postcondition(&self) -> Option<&'static Postcondition> {
        broken_postcondition(self.context, self.finding)
    }

    /// Whether the model must follow the candidate, so that neither side can be run by itself.
    pub fn needs_lockstep(&self) -> bool {
        let methods = &self.context.table.methods;
        let mut steps = self.finding.script.steps.iter();
        self.context.paired && steps.any(|step| methods[step.method].info.specification.acceptance.is_some())
    }

    /// The program for one side, which ends by asserting `condition`.
    pub fn steps_ensuring(&self, condition: &'static Postcondition) -> Vec<Statement> {
        let mut listing = self.listing(&self.own.implementor);
        listing.variables.rename(|name| free_name(condition, name));
        let mut statements = Vec::from_iter(self.scope_of_conditions());
        statements.extend(listing.steps_before_last());
        let counter = Counter::new(1);
        statements.extend(Check::new(&listing, self.last_step(), &counter, condition, "").statements());
        statements
    }

    fn scope_of_conditions(&self) -> Option<Statement> {
        self.broken_postcondition()?;
        import_scope(self.context.table, self.names, self.context.origin.module)
    }

    /// Runs both sides in one function. That is generic like any other, so it is given a function that turns the
    /// reference back into the model's own type.
    pub fn run_in_lockstep(&self) -> Vec<Statement> {
        let as_model = &self.own.model;
        let reference = &self.own.sides[0];
        let follower = Follower { candidate: self.lockstep_listing(1), reference, as_model };
        let mut model = self.lockstep_listing(0);
        model.variables.follows_results = true;
        model.follower = Some(&follower);
        let mut body = Vec::from_iter(self.scope_of_conditions());
        for side in [&model, &follower.candidate] {
            body.extend(side.variables.folder.iter().flat_map(|variable| folder_in(variable)));
        }
        body.extend(self.lockstep_steps(&model, &follower));

        let types = self.types_under_test();
        let needs_model = body.iter().any(|statement| Node::Statement(statement).mentions(as_model));
        let mut run = self.generic_function(&self.own.run, &self.own.sides, None, body);
        let mut arguments = Vec::new();
        if needs_model && let Statement::Function(function) = &mut run {
            let ty = format!("fn(&mut {reference}) -> &mut {}", types[0]);
            function.parameters.push(Pattern::Typed(Box::new(Pattern::name(as_model)), ty));
            arguments.push(Expr::closure([Pattern::name(as_model)], Expr::variable(as_model)));
        }
        vec![run, Statement::Expr(Expr::call(turbofish(&self.own.run, &types), arguments))]
    }

    fn lockstep_listing(&self, side: usize) -> Listing<'a> {
        let mut listing = self.listing(&self.own.sides[side]);
        listing.variables.rename(|name| {
            let name = format!("{}_{name}", SIDE_VARIABLES[side]);
            self.broken_postcondition().map_or(name.clone(), |condition| free_name(condition, &name))
        });
        if self.passes_paths() {
            listing.variables.folder = Some(format!("{}_files", SIDE_VARIABLES[side]));
        }
        listing
    }

    fn lockstep_steps(&self, model: &Listing<'_>, follower: &Follower<'_>) -> Vec<Statement> {
        let sides = [model, &follower.candidate];
        let ends_in_acceptance = self.last_method().info.specification.acceptance.is_some();
        let ending = match (self.broken_postcondition(), self.finding.difference.about) {
            (Some(condition), _) if ends_in_acceptance => self.accept_and_ensure(model, follower, condition),
            (Some(condition), _) => self.ensure_on_each(sides, condition),
            (None, Disagreement::Argument(position)) if ends_in_acceptance => {
                self.accept_and_compare(model, follower, position)
            }
            (None, Disagreement::Result | Disagreement::Argument(_)) => self.compare_last(sides),
            (None, Disagreement::Panic) if !ends_in_acceptance && !self.blames_a_hint() => {
                self.compare_last_panics(sides)
            }
            (None, _) => return follower.weave(model.all_steps(), follower.candidate.all_steps()),
        };
        let mut statements =
            follower.weave(model.steps_before_last(), follower.candidate.steps_before_last());
        statements.extend(ending);
        statements
    }

    fn compare_last(&self, sides: [&Listing<'_>; 2]) -> Vec<Statement> {
        let mut statements = Vec::new();
        let [left, right] =
            [0, 1].map(|side| self.compared_value(sides[side], SIDE_VARIABLES[side], &mut statements));
        statements.push(Statement::Expr(self.assertion(left, right)));
        statements
    }

    /// Asserts that the last call panics on both sides or on neither.
    fn compare_last_panics(&self, sides: [&Listing<'_>; 2]) -> Vec<Statement> {
        let panics = |listing: &Listing<'_>| {
            let call = listing.step(self.last_step(), &Counter::new(1)).statement_without_variables();
            let closure = Expr::closure([], Expr::Block(Block::inline([call])));
            let unwind_safe = Expr::call("std::panic::AssertUnwindSafe", [closure]);
            Expr::call("std::panic::catch_unwind", [unwind_safe]).method("is_err", [])
        };
        let arguments = sides.into_iter().map(panics).collect();
        vec![Statement::Expr(Expr::Macro { name: "assert_eq", arguments, layout: Layout::Lines })]
    }

    fn ensure_on_each(&self, sides: [&Listing<'_>; 2], condition: &'static Postcondition) -> Vec<Statement> {
        let counter = Counter::new(1);
        let check = |listing| Check::new(listing, self.last_step(), &counter, condition, "").statements();
        sides.into_iter().flat_map(check).collect()
    }

    /// The end of a test whose last call has an `accept` function and breaks `condition`.
    fn accept_and_ensure(
        &self,
        model: &Listing<'_>,
        follower: &Follower<'_>,
        condition: &'static Postcondition,
    ) -> Vec<Statement> {
        let step = self.last_step();
        let counter = Counter::new(1);
        let mut left = Check::new(model, step, &counter, condition, "left_");
        let mut right = Check::new(&follower.candidate, step, &counter, condition, "right_");
        let mut statements = [left.before_call(), right.before_call()].concat();
        let mut result = follower.result(step, &right.call);
        if condition.reads_result {
            statements.push(Statement::bind(Pattern::name(RESULT), result));
            result = Expr::variable(RESULT);
        }
        statements.extend(follower.assert_accepted(step, &left.call, result));
        statements.extend([left.after_call(), right.after_call()].concat());
        statements
    }

    /// The end of a test whose `accept` function leaves something else in an argument than the candidate does.
    fn accept_and_compare(
        &self,
        model: &Listing<'_>,
        follower: &Follower<'_>,
        position: usize,
    ) -> Vec<Statement> {
        let step = self.last_step();
        let counter = Counter::new(1);
        let mut calls = [model, &follower.candidate].map(|listing| listing.step(step, &counter));
        let mut statements = Vec::new();
        let [left, right] = [0, 1].map(|side| {
            let recorder = self.recorder(&calls[side], position, SIDE_VARIABLES[side]);
            calls[side].inputs[position] = recorder.argument;
            statements.push(recorder.declaration);
            recorder.recorded
        });
        statements.extend(follower.assert_accepted(step, &calls[0], follower.result(step, &calls[1])));
        statements.push(Statement::Expr(self.assertion(left, right)));
        statements
    }
}

//! Programs: lists of calls whose operands are the results of earlier calls.

pub(crate) mod codec;
pub(crate) mod edit;
mod expr;
mod typing;
#[cfg(any(test, feature = "__properties"))]
mod validate;

pub use expr::{Literal, Node, Signature};
pub(crate) use expr::{flatten, last_expression};
pub(crate) use typing::{Pick, Scope, repair};
#[cfg(any(test, feature = "__properties"))]
pub(crate) use validate::{validate, validate_arguments};

use std::ops::Range;

use crate::model::Method;
use crate::model::limits;
use crate::model::{Data, Var};

/// A program, apart from the signature that gives it meaning.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Script {
    pub steps: Vec<Step>,
    /// Whether the observers that take no argument run after each change.
    pub probes: bool,
}

/// One call, or one line of a loop.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Step {
    /// What variables call it. In a well-typed script this is its position; edits need not keep it so.
    pub label: u16,
    pub method: usize,
    pub args: Vec<Data>,
    /// How often it runs. A step that runs more than once defines no variable.
    pub iterations: u32,
    /// Whether it shares the loop of the step before.
    pub joined: bool,
    /// Whether its result replaces an operand and defines no variable: `a = a.insert(1)`.
    pub in_place: bool,
}

impl Step {
    /// Labels from here up belong to no step of a well-typed script.
    pub const FRESH: u16 = 2 * limits::STEPS as u16;

    pub fn new(label: u16, method: usize, args: Vec<Data>) -> Self {
        Self { label, method, args, iterations: 1, joined: false, in_place: false }
    }

    /// Whether later steps can use the abstract values in its result.
    pub fn defines(&self) -> bool {
        self.iterations == 1 && !self.in_place
    }

    pub fn visit(&self, visitor: &mut impl FnMut(&Data)) {
        self.args.iter().for_each(|arg| arg.visit(visitor));
    }

    pub fn visit_mut(&mut self, visitor: &mut impl FnMut(&mut Data)) {
        self.args.iter_mut().for_each(|arg| arg.visit_mut(visitor));
    }

    pub fn operands(&self) -> Vec<Var> {
        let mut vars = Vec::new();
        self.visit(&mut |data| {
            if let Data::Var(var) = data {
                vars.push(*var);
            }
        });
        vars
    }

    /// Replaces each stride by its value on `turn`, which leaves a step that runs once.
    pub fn fix_iteration(&mut self, method: &Method, iteration: u32) {
        for (shape, arg) in method.shapes().zip(&mut self.args) {
            shape.visit_mut(arg, &mut |shape, data| {
                if let Data::Stride(stride) = data {
                    *data = shape.value_for_number(stride.at(iteration));
                }
            });
        }
        (self.iterations, self.joined) = (1, false);
    }

    /// Makes each stride start from its value on `turn`.
    pub fn skip_iterations(&mut self, method: &Method, iteration: u32) {
        for (shape, arg) in method.shapes().zip(&mut self.args) {
            shape.visit_mut(arg, &mut |shape, data| {
                if let Data::Stride(stride) = data {
                    **stride = stride.skipping(iteration, shape.resolved());
                }
            });
        }
    }
}

impl Script {
    /// The steps of the loop that starts at `start`, or that step alone.
    pub fn group(&self, start: usize) -> Range<usize> {
        start..start + 1 + self.steps[start + 1..].iter().take_while(|step| step.joined).count()
    }

    /// Each loop, and each step outside a loop.
    pub fn groups(&self) -> impl Iterator<Item = Range<usize>> {
        (0..self.steps.len()).filter(|&at| !self.steps[at].joined).map(|at| self.group(at))
    }

    /// The calls that it makes on one side when nothing is left out, without probes.
    pub fn calls(&self) -> usize {
        self.steps.iter().map(|step| step.iterations as usize).sum()
    }
}

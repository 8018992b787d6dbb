//! The part of `validate` that checks that each handle goes to a value that answers to it.
//!
//! `scope` works with families and their lineage. This keeps a plain set of handles for each value instead.

use std::collections::{BTreeMap, BTreeSet};

use super::script::Step;
use crate::model::{AbstractType, Cloning, Method, Mode, Operand, Var};

/// The handles that each `Self` answers to.
#[derive(Default)]
pub(super) struct Issuers {
    handles: BTreeMap<Var, BTreeSet<Var>>,
    /// The handles that belong to some value. Any other may go anywhere.
    bound: BTreeSet<Var>,
}

/// The operands of one call, from left to right.
type Operands = [(Var, Operand)];

impl Issuers {
    /// The first handle among `operands` that is given to a value which does not answer to it.
    pub fn stray(&self, operands: &Operands) -> Option<Var> {
        let answers = |value, handle| self.handles.get(&value).is_some_and(|own| own.contains(&handle));
        for (position, &(var, _)) in operands.iter().enumerate() {
            if self.bound.contains(&var)
                && taker(operands, position).is_some_and(|value| !answers(value, var))
            {
                return Some(var);
            }
        }
        None
    }

    /// Applies the effects of one call of `step`.
    pub fn pass(&mut self, method: &Method, step: &Step, operands: &Operands) {
        let replaced = step.replaced_var(method);
        for (position, &(var, operand)) in operands.iter().enumerate() {
            let is_changed = operand.mode == Mode::Unique || replaced == Some(var);
            if is_changed
                && self.bound.contains(&var)
                && let Some(value) = taker(operands, position)
            {
                self.leave_to(value, var);
            }
        }
        let values: Vec<_> = operands.iter().filter(|(_, operand)| is_self(operand)).collect();
        let carries_over = method.ownership.keeps_handles || method.ownership.cloning.is_some();
        let carried = match values.last() {
            Some((source, _)) if carries_over => self.handles.get(source).cloned().unwrap_or_default(),
            _ => BTreeSet::new(),
        };
        let slots = &method.result.slots;
        let made =
            slots.iter().position(|&kind| kind == AbstractType::SELF).map(|slot| step.result_var(slot));
        let new_value = if method.ownership.cloning == Some(Cloning::Overwrite) {
            Some(values[0].0)
        } else {
            made.map(|made| replaced.unwrap_or(made))
        };
        if let Some(value) = new_value {
            self.handles.insert(value, carried);
        }
        if !step.defines() {
            return;
        }
        let issuers = match (new_value, values.first()) {
            (Some(value), _) => vec![value],
            (None, Some((_, receiver))) if receiver.mode == Mode::Move => return,
            (None, Some((receiver, _))) => vec![*receiver],
            (None, None) => match operands.iter().find(|(var, _)| self.bound.contains(var)) {
                Some((handle, _)) => self.holders_of(*handle),
                None => return,
            },
        };
        for (slot, _) in slots.iter().enumerate().filter(|(_, kind)| **kind != AbstractType::SELF) {
            self.issue(step.result_var(slot), &issuers);
        }
    }

    fn issue(&mut self, handle: Var, issuers: &[Var]) {
        self.bound.insert(handle);
        for issuer in issuers {
            self.handles.entry(*issuer).or_default().insert(handle);
        }
    }

    /// A handle that `value` has changed means nothing to any other value.
    fn leave_to(&mut self, value: Var, handle: Var) {
        for (holder, handles) in &mut self.handles {
            if *holder != value {
                handles.remove(&handle);
            }
        }
    }

    fn holders_of(&self, handle: Var) -> Vec<Var> {
        self.handles.iter().filter(|(_, own)| own.contains(&handle)).map(|(value, _)| *value).collect()
    }
}

fn is_self(operand: &Operand) -> bool {
    operand.kind == AbstractType::SELF
}

/// The value that the handle at `position` is given to: the last one before it, or else the first one after it.
fn taker(operands: &Operands, position: usize) -> Option<Var> {
    let (before, after) = operands.split_at(position);
    before.iter().rev().chain(after).find(|(_, operand)| is_self(operand)).map(|(var, _)| *var)
}

#[cfg(test)]
mod tests {
    use crate::model::{Data, Var};
    use crate::program::validate::{Problem, validate};
    use crate::program::{Script, Signature, Step, repair};
    use crate::search::Generator;

    #[crate::signature]
    #[allow(dead_code)]
    trait Graph: Clone + Default {
        type Node: Copy;
        fn add(&mut self) -> Self::Node;
        fn weight(&self, node: Self::Node) -> u8;
        fn walk(&self, node: &mut Self::Node);
        fn next(node: Self::Node, graph: &Self) -> Self::Node;
        fn twin(node: Self::Node) -> Self::Node;
        fn linked(self, from: Self::Node, to: Self::Node) -> Self;
    }

    /// The script of these calls, each with the steps that made its operands.
    fn script(calls: &[(&str, &[u16])]) -> Script {
        let mut steps = Vec::new();
        for (label, (name, operands)) in calls.iter().enumerate() {
            let args = operands.iter().map(|&step| Data::Var(Var { step, slot: 0 })).collect();
            steps.push(Step::new(label as u16, GraphExpr::table().find(name).unwrap(), args));
        }
        Script::new(steps, false)
    }

    /// Whether `validate` accepts the script. `repair` must leave it alone just then, and otherwise mend it.
    fn is_valid(script: Script) -> bool {
        let outcome = validate(GraphExpr::table(), &script);
        assert!(outcome.as_ref().err().is_none_or(|error| matches!(error.problem, Problem::StrayHandle(_))));
        let mut repaired = script.clone();
        repair(GraphExpr::table(), &mut repaired);
        assert_eq!(validate(GraphExpr::table(), &repaired), Ok(()));
        assert_eq!(repaired == script, outcome.is_ok());
        outcome.is_ok()
    }

    #[test]
    fn a_handle_follows_clones_and_ends_with_its_issuer() {
        let (new, clone, overwrite) = ("Default::default", "Clone::clone", "Clone::clone_from");
        // Steps 0 and 1 make two graphs, and step 2 a node of the first.
        let after = |calls: &[(&str, &[u16])]| {
            script(&[&[(new, &[][..]), (new, &[]), ("add", &[0])], calls].concat())
        };
        assert!(!is_valid(after(&[("weight", &[1, 2])])));
        assert!(is_valid(after(&[(clone, &[0]), (clone, &[3]), ("weight", &[4, 2]), ("next", &[2, 3])])));
        assert!(is_valid(after(&[(overwrite, &[1, 0]), ("weight", &[1, 2]), ("weight", &[0, 2])])));
        assert!(!is_valid(after(&[(overwrite, &[0, 1]), ("weight", &[0, 2])])));
        assert!(!is_valid(after(&[(clone, &[0]), ("add", &[0]), ("weight", &[3, 4])])));
        assert!(!is_valid(after(&[(clone, &[0]), ("add", &[3]), ("weight", &[0, 4])])));
        assert!(!is_valid(after(&[(clone, &[0]), ("walk", &[0, 2]), ("weight", &[3, 2])])));
        assert!(!is_valid(after(&[(clone, &[0]), ("walk", &[3, 2]), ("weight", &[0, 2])])));

        let mut looped = after(&[("weight", &[0, 2]), (overwrite, &[0, 1])]);
        assert!(is_valid(looped.clone()));
        looped.steps[3].iterations = 2;
        looped.steps[4] = Step { iterations: 2, joined: true, ..looped.steps[4].clone() };
        assert!(!is_valid(looped));
    }

    #[test]
    fn drawn_programs_give_no_handle_to_a_stranger() {
        let mut generator = Generator::new(GraphExpr::table());
        for seed in 0..1000 {
            assert!(is_valid(generator.script(seed, 40)), "seed {seed}");
        }
    }
}

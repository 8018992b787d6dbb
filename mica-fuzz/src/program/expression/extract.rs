//! Finds an expression in a script.

use std::collections::BTreeMap;

use super::node::{Node, Part};
use crate::model::{Data, Method, Mode, Table, Var, limits};
use crate::program::script::{Script, Step};

/// The expression whose outermost call is one step of a script.
struct Subtree {
    /// For each argument that is an operand, the position of the step that last built or changed it.
    sources: Vec<Option<usize>>,
    /// How many calls the expression has.
    calls: usize,
}

/// The largest expression in `script`, or the simplest of the signature if the script has none.
///
/// Of equally large expressions, it prefers one whose result is compared, and then the last.
pub(crate) fn last_expression(table: &Table, script: &Script) -> Option<Node> {
    let subtrees = subtrees(table, script);
    let rank = |&position: &usize| {
        let method = &table.methods[script.steps[position].method];
        (subtrees[position].calls, method.result.is_compared)
    };
    let candidates =
        (0..subtrees.len()).filter(|&position| subtrees[position].calls <= limits::EXPRESSION_CALLS);
    match candidates.max_by_key(rank) {
        Some(root) => Some(build_node(table, script, &subtrees, root)),
        None => simplest_expression(table),
    }
}

/// The subtree of each step.
fn subtrees(table: &Table, script: &Script) -> Vec<Subtree> {
    let mut last_builder: BTreeMap<Var, usize> = BTreeMap::new();
    let mut subtrees: Vec<Subtree> = Vec::new();
    for (position, step) in script.steps.iter().enumerate() {
        let method = &table.methods[step.method];
        let mut subtree = Subtree { sources: vec![None; step.args.len()], calls: 1 };
        for (index, arg) in step.args.iter().enumerate() {
            if let Some(var) = arg.operand()
                && let Some(&source) = last_builder.get(&var)
            {
                subtree.sources[index] = Some(source);
                subtree.calls = subtree.calls.saturating_add(subtrees[source].calls);
            }
        }
        for slot in 0..method.result.slots.len() {
            last_builder.insert(step.result_var(slot), position);
        }
        // A change that would leave no room for a call around it is left out of later expressions.
        if subtree.calls < limits::EXPRESSION_CALLS {
            for var in changed_vars(method, step) {
                last_builder.insert(var, position);
            }
        }
        subtrees.push(subtree);
    }
    subtrees
}

/// The variables that `step` takes by `&mut`, or replaces with its result.
fn changed_vars(method: &Method, step: &Step) -> Vec<Var> {
    let mut changed = Vec::from_iter(step.replaced_var(method));
    for (arg, operand) in step.args.iter().zip(&method.ownership.operands) {
        if operand.is_some_and(|operand| operand.mode == Mode::Unique) {
            changed.push(arg.var());
        }
    }
    changed
}

fn build_node(table: &Table, script: &Script, subtrees: &[Subtree], position: usize) -> Node {
    let step = &script.steps[position];
    let method = &table.methods[step.method];
    let mut node = Node::new(method.info.name);
    for (arg, source) in literal_args(method, step).into_iter().zip(&subtrees[position].sources).rev() {
        node.parts.push(match *source {
            Some(source) => Part::Operand(build_node(table, script, subtrees, source)),
            None => Part::Data(arg),
        });
    }
    node
}

/// The arguments of `step`, without what only a script can hold: strides, earlier results and variables.
fn literal_args(method: &Method, step: &Step) -> Vec<Data> {
    let mut step = step.clone();
    step.fix_iteration(method, 0);
    for (shape, arg) in method.shapes().zip(&mut step.args) {
        if shape.holds_operand() {
            *arg = shape.simplest();
        }
        shape.visit_mut(arg, &mut |shape, data| match data {
            Data::Earlier(earlier) => *data = shape.value_for_number(earlier.offset.into()),
            Data::EarlierText(earlier) => *data = earlier.value(shape, &[]),
            _ => {}
        });
    }
    step.args
}

/// The simplest call of the first method that takes no operand.
fn simplest_expression(table: &Table) -> Option<Node> {
    let method = table.methods.iter().find(|method| method.ownership.operands.iter().all(Option::is_none))?;
    let parts = method.simplest_args().into_iter().rev().map(Part::Data).collect();
    Some(Node { method: method.info.name, parts })
}

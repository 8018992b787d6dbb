//! Reads an input with no header, such as a fuzzer makes by mutating bytes.
//!
//! Each step starts with a byte that picks among the methods whose operands exist, so that nearly all of the
//! input is put to use. The rest of a step is as in format 1.

use super::v1::{ValueReader, read_step};
use crate::model::{AbstractType, Data, Form, Method, Table, Var, limits};
use crate::program::scope::{Pick, Scope};
use crate::program::script::{Script, Step};

/// Loops are short here, since nothing stops such a fuzzer from filling its corpus with long ones.
const MAX_ITERATIONS: u32 = 255;
/// An earlier result comes from one of this many steps before the one that takes it.
const EARLIER_STEPS: u16 = 4;

pub(super) fn read(table: &Table, bytes: &[u8]) -> Script {
    let mut by_name: Vec<usize> = (0..table.methods.len()).collect();
    by_name.sort_by_key(|&index| table.methods[index].info.name);

    let mut reader = ValueReader::new(bytes);
    let mut scope = Scope::without_inheritance();
    let mut steps = Vec::new();
    for _ in 0..limits::STEPS {
        let &[selector] = reader.bytes.take(1) else { break };
        let Some(index) = select_method(table, &by_name, &scope, selector) else { break };
        let method = &table.methods[index];
        let mut step = read_step(&mut reader, table, index, steps.len() as u16);
        limit_loop(method, &mut step);
        wrap_sizes(method, &mut step);
        resolve_earlier_results(&mut step);
        if scope.admit(method, &mut step, pick_operand).is_ok() {
            steps.push(step);
        }
    }
    Script { steps, probes: true, mutators: table.declared_mutators() }
}

/// The method that `selector` picks, counting round, among those of `by_name` whose operands exist.
///
/// An optional method is picked only where no other can be. A release that calls more of the standard traits must
/// not change what these inputs mean.
fn select_method(table: &Table, by_name: &[usize], scope: &Scope, selector: u8) -> Option<usize> {
    [false, true].into_iter().find_map(|optional| {
        let is_callable = |&index: &usize| {
            table.is_optional(index) == optional && has_operands(&table.methods[index], scope)
        };
        let callable = || by_name.iter().copied().filter(is_callable);
        let position = usize::from(selector).checked_rem(callable().count())?;
        callable().nth(position)
    })
}

fn has_operands(method: &Method, scope: &Scope) -> bool {
    method
        .ownership
        .operands
        .iter()
        .flatten()
        .all(|operand| scope.of_kind(operand.kind).next_back().is_some())
}

/// Makes `step` a short loop of its own, or a single call that defines its result.
fn limit_loop(method: &Method, step: &mut Step) {
    let most = if method.ownership.can_loop { MAX_ITERATIONS } else { 1 };
    step.iterations = step.iterations.clamp(1, most);
    step.joined = false;
    step.in_place = step.iterations > 1 && method.ownership.replaceable_operand.is_some();
}

fn wrap_sizes(method: &Method, step: &mut Step) {
    for &position in &method.cost.lookalike_args {
        if let Form::Int(int) = method.info.params[position].shape.form
            && let Data::Int(value) = &mut step.args[position]
        {
            *value = int.wrap_stored(*value);
        }
    }
}

/// Turns the step of each earlier result from a distance into a label.
fn resolve_earlier_results(step: &mut Step) {
    let label = step.label;
    step.visit_mut(&mut |data| {
        if let Data::Earlier(earlier) = data {
            earlier.step = label.wrapping_sub(1 + earlier.step % EARLIER_STEPS);
        }
    });
}

/// Counts back by the leading ones of the operand's first byte, so half of all bytes pick the newest value.
fn pick_operand(stored: Var, _: AbstractType) -> Pick {
    let first_byte = stored.step as u8;
    Pick::Back(first_byte.leading_ones() as usize)
}

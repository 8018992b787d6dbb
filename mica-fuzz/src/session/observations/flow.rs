//! How values flowed from call to call in one program.

use std::collections::{BTreeMap, BTreeSet};

use crate::exec::History;
use crate::model::{Form, Method, MethodSet, Mode, Operand, Table, Var};
use crate::program::Step;

/// The data flow of one program.
#[derive(Default)]
pub(super) struct Flow {
    /// The longest chain of calls in which each works on what the one before left. A loop counts once.
    pub depth: usize,
    /// Each method that made or last changed a value, with a method that was then called on that value and returned.
    pub pairs: BTreeSet<(usize, usize)>,
    /// The last method whose result was compared, or failing that the last probe.
    pub last_query: Option<usize>,
    writers: BTreeMap<Var, Writer>,
}

/// The call that made a value, or changed it last.
#[derive(Clone, Copy)]
struct Writer {
    method: usize,
    depth: usize,
}

impl Flow {
    pub fn of(table: &Table, history: &History) -> Self {
        let script = &history.script;
        let mut flow = Self::default();
        let mut probes = history.probes.iter().peekable();
        for group in script.groups() {
            // The second iteration of a loop joins its end to its start. Later iterations add nothing.
            for iteration in 0..2 {
                for at in group.clone().filter(|&at| history.done[at] > iteration) {
                    let step = &script.steps[at];
                    flow.add_call(&table.methods[step.method], step, &script.mutators, iteration);
                }
            }
            while let Some(probe) = probes.next_if(|probe| probe.group == group.start) {
                if let Some(writer) = flow.writers.get(&probe.operand) {
                    flow.pairs.insert((writer.method, probe.method));
                }
            }
        }
        if flow.last_query.is_none() {
            flow.last_query = history.probes.last().map(|probe| probe.method);
        }
        flow
    }

    fn add_call(&mut self, method: &Method, step: &Step, mutators: &MethodSet, iteration: u32) {
        let mut written = Vec::new();
        let mut depth = 0;
        method.each_operand(&step.args, |var, operand| {
            if let Some(writer) = self.writers.get(&var) {
                self.pairs.insert((writer.method, step.method));
                depth = depth.max(writer.depth);
            }
            if operand.mode == Mode::Unique || mutators.contains(step.method) {
                written.push(var);
            }
        });
        match method.ownership.replaceable_operand {
            Some(at) if step.in_place => written.push(step.args[at].var()),
            _ => written.extend(
                (0..method.result.slots.len()).map(|slot| Var { step: step.label, slot: slot as u8 }),
            ),
        }
        if iteration == 0 {
            depth += 1;
        }
        for var in written {
            self.writers.insert(var, Writer { method: step.method, depth });
        }
        self.depth = self.depth.max(depth);
        if method.result.is_compared {
            self.last_query = Some(step.method);
        }
    }
}

/// The positions of the abstract types that `method` takes.
pub(super) fn types_taken(method: &Method) -> BTreeSet<usize> {
    operands(method).iter().map(|operand| usize::from(operand.kind.0)).collect()
}

/// The positions of the abstract types that `method` makes or changes.
pub(super) fn types_left(method: &Method) -> BTreeSet<usize> {
    let changed = operands(method).into_iter().filter(|operand| operand.mode == Mode::Unique);
    let made = method.result.slots.iter().copied();
    changed.map(|operand| operand.kind).chain(made).map(|kind| usize::from(kind.0)).collect()
}

/// The operands of the simplest call of `method`.
fn operands(method: &Method) -> Vec<Operand> {
    let mut operands: Vec<Operand> = method.ownership.operands.iter().flatten().copied().collect();
    if method.ownership.has_nested_operands {
        for shape in method.shapes() {
            shape.visit(&shape.simplest(), &mut |shape, _| {
                if let Form::Operand(operand) = shape.form {
                    operands.push(operand);
                }
            });
        }
    }
    operands
}

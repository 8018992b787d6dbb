//! How values flowed from call to call in one program.

use std::collections::{BTreeMap, BTreeSet};

use crate::exec::History;
use crate::model::{AbstractType, Form, Mode, Operand, Var};
use crate::model::{Method, Table, View};
use crate::program::Step;

#[derive(Default)]
pub(super) struct Flow {
    /// The longest chain of calls in which each works on what the one before left. A loop counts once.
    pub depth: usize,
    /// Each method that made or last changed a value, with a method that was then called on it and returned.
    pub pairs: BTreeSet<(usize, usize)>,
    /// The last call whose result was compared, or failing that the last probe.
    pub observer: Option<usize>,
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
        let (mut flow, mut writers) = (Self::default(), BTreeMap::new());
        let mut probes = history.probes.iter().peekable();
        for group in script.groups() {
            // The second turn of a loop joins its end to its start. Later turns add nothing.
            for iteration in 0..2 {
                for at in group.clone().filter(|&at| history.done[at] > iteration) {
                    flow.call(
                        &table.methods[script.steps[at].method],
                        &script.steps[at],
                        iteration,
                        &mut writers,
                    );
                }
            }
            while let Some(&(_, probe, var)) = probes.next_if(|probe| probe.0 == group.start) {
                flow.pairs.extend(writers.get(&var).map(|writer| (writer.method, probe)));
            }
        }
        flow.observer = flow.observer.or(history.probes.last().map(|probe| probe.1));
        flow
    }

    fn call(&mut self, method: &Method, step: &Step, iteration: u32, writers: &mut BTreeMap<Var, Writer>) {
        let (mut written, mut deepest) = (Vec::new(), 0);
        for (shape, arg) in method.shapes().zip(&step.args) {
            shape.visit(arg, &mut |shape, data| {
                let Form::Operand(operand) = shape.form else { return };
                if let Some(writer) = writers.get(&data.var()) {
                    self.pairs.insert((writer.method, step.method));
                    deepest = deepest.max(writer.depth);
                }
                written.extend((operand.mode == Mode::Unique).then(|| data.var()));
            });
        }
        match method.ownership.replaceable_operand.filter(|_| step.in_place) {
            Some(at) => written.push(step.args[at].var()),
            None => written.extend(
                (0..method.result.slots.len()).map(|slot| Var { step: step.label, slot: slot as u8 }),
            ),
        }
        let depth = deepest + usize::from(iteration == 0);
        writers.extend(written.into_iter().map(|var| (var, Writer { method: step.method, depth })));
        self.depth = self.depth.max(depth);
        if method.result.is_compared {
            self.observer = Some(step.method);
        }
    }
}

/// The abstract types that `method` takes, and those that it makes or changes: which pairs there can be.
pub(super) fn takes_and_leaves(method: &Method) -> [BTreeSet<usize>; 2] {
    let index = |kind: &AbstractType| usize::from(kind.0);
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
    let changed = operands.iter().filter(|operand| operand.mode == Mode::Unique).map(|operand| &operand.kind);
    [
        operands.iter().map(|operand| index(&operand.kind)).collect(),
        changed.chain(&method.result.slots).map(index).collect(),
    ]
}

/// The type of a result, as far as Mica looks into it.
pub(super) fn type_name(table: &Table, view: &View) -> String {
    let parts = view.children().into_iter().map(|part| type_name(table, part)).collect::<Vec<_>>().join(", ");
    match view {
        View::Unit => "()".to_owned(),
        View::Leaf { name, .. } => without_paths(name),
        View::Abstract(kind) => table.info.kinds[usize::from(kind.0)].0.to_owned(),
        View::Option(_) => format!("Option<{parts}>"),
        View::Result(..) => format!("Result<{parts}>"),
        View::Tuple(_) => format!("({parts})"),
        View::Boxed(_) => format!("Box<{parts}>"),
        View::Items { .. } => format!("[{parts}]"),
        View::Iterator { .. } => format!("impl Iterator<Item = {parts}>"),
        View::Place { .. } => "&mut _".to_owned(),
        _ => "_".to_owned(),
    }
}

/// `Vec<String>` for `alloc::vec::Vec<alloc::string::String>`.
fn without_paths(name: &str) -> String {
    let pieces = name.split_inclusive(|c: char| !(c.is_alphanumeric() || "_:".contains(c)));
    pieces.filter_map(|piece| piece.rsplit("::").next()).collect()
}

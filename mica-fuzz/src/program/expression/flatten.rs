//! Turns an expression into a script.

use super::node::{Node, Part};
use crate::model::{AbstractType, Data, Form, Method, Mode, Operand, Shape, Table, Var, limits};
use crate::program::repair::repair;
use crate::program::script::{Script, Step};

/// The script that evaluates `node`. Operands come first, from left to right.
pub(crate) fn flatten(table: &Table, node: &Node) -> Script {
    let mut flattener = Flattener { table, steps: Vec::new() };
    flattener.push_call(node, 0);
    let mut script = Script { steps: flattener.steps, probes: true, mutators: table.declared_mutators() };
    repair(table, &mut script);
    script
}

struct Flattener<'a> {
    table: &'a Table,
    steps: Vec<Step>,
}

impl Flattener<'_> {
    /// Appends the steps of `node`, and returns the position of the last, which is the call itself.
    /// Gives up at a limit, and keeps the steps so far.
    fn push_call(&mut self, node: &Node, depth: usize) -> Option<usize> {
        if depth > limits::EXPRESSION_CALLS {
            return None;
        }
        let index = self.table.find(node.method)?;
        let method = &self.table.methods[index];
        let mut args = method.simplest_args();
        for (position, part) in node.parts.iter().rev().enumerate().take(args.len()) {
            match (part, method.ownership.operands[position]) {
                (Part::Operand(inner), Some(wanted)) => {
                    let source = self.push_call(inner, depth + 1)?;
                    args[position] = Data::Var(self.value_of(source, wanted.kind));
                }
                (Part::Data(data), None) => {
                    args[position] = self.argument(&method.info.params[position].shape, data)
                }
                _ => {}
            }
        }
        let position = self.steps.len();
        if position >= limits::STEPS {
            return None;
        }
        self.steps.push(Step::new(position as u16, index, args));
        Some(position)
    }

    /// The value of type `kind` that the step at `position` stands for in an expression: the one that the
    /// step returns, or else the one that it changes.
    fn value_of(&self, position: usize, kind: AbstractType) -> Var {
        let step = &self.steps[position];
        let method = &self.table.methods[step.method];
        if let Some(slot) = method.result.slots.iter().position(|&returned| returned == kind) {
            return step.result_var(slot);
        }
        let changed = Some(Operand { kind, mode: Mode::Unique });
        match method.ownership.operands.iter().position(|&operand| operand == changed) {
            Some(position) => step.args[position].var(),
            None => step.result_var(0),
        }
    }

    /// Clamps `data`, and gives each operand inside it a new value. An expression has no place for the calls
    /// that built such an operand.
    fn argument(&mut self, shape: &Shape, data: &Data) -> Data {
        let mut argument = shape.clamp(data);
        shape.visit_mut(&mut argument, &mut |shape, data| {
            if let Form::Operand(wanted) = shape.form {
                *data = Data::Var(self.push_constructor(wanted.kind).unwrap_or_default());
            }
        });
        argument
    }

    /// Appends a call of the constructor of `kind` that has the fewest arguments, if there is one.
    fn push_constructor(&mut self, kind: AbstractType) -> Option<Var> {
        let constructors =
            self.table.methods.iter().enumerate().filter(|(_, method)| constructs(method, kind));
        let (index, method) = constructors.min_by_key(|(_, method)| method.input_count)?;
        let step = Step::new(self.steps.len() as u16, index, method.simplest_args());
        let var = step.result_var(0);
        self.steps.push(step);
        Some(var)
    }
}

/// Whether `method` makes one value of type `kind` from no operands.
fn constructs(method: &Method, kind: AbstractType) -> bool {
    method.result.slots == [kind] && !method.shapes().any(Shape::holds_operand)
}

//! Expressions: one call, with nested calls for its operands.

use std::fmt;

use super::{Script, Step, repair};
use crate::model::Table;
use crate::model::limits;
use crate::model::{AbstractType, Data, Form, Mode, Shape, Value, Var};

/// Implemented by the expression enum that [`signature`](macro@crate::signature) derives.
///
/// Use it as a bound. Its methods are not public API.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the expression type of a signature",
    note = "mark a trait `X` with `#[mica_fuzz::signature]` and name `XExpr` here"
)]
pub trait Signature: Sized + 'static {
    #[doc(hidden)]
    fn table() -> &'static Table;
    #[doc(hidden)]
    fn from_node(node: Node) -> Self;
    #[doc(hidden)]
    fn to_node(&self) -> Node;
}

/// An argument in an expression that has no plain owned type: a closure, say, or a handle.
#[derive(Clone)]
pub struct Literal(Part);

impl fmt::Debug for Literal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

/// An expression, apart from the enum that the macro derived for it.
#[derive(Clone, Debug)]
pub struct Node {
    /// The name of the method.
    pub method: &'static str,
    /// The arguments, last first.
    parts: Vec<Part>,
}

#[derive(Clone, Debug)]
enum Part {
    Operand(Node),
    Data(Data),
}

impl Node {
    /// A call of `method`. Give it its arguments from last to first.
    pub fn new(method: &'static str) -> Self {
        Self { method, parts: Vec::new() }
    }

    fn with(mut self, part: Part) -> Self {
        self.parts.push(part);
        self
    }

    /// Adds an operand.
    pub fn with_operand(self, operand: &impl std::ops::Deref<Target: Signature>) -> Self {
        self.with(Part::Operand(operand.to_node()))
    }

    /// Adds a plain argument.
    pub fn with_value(self, value: &impl Value) -> Self {
        self.with(Part::Data(value.to_data()))
    }

    /// Adds any other argument.
    pub fn with_literal(self, literal: &Literal) -> Self {
        self.with(literal.0.clone())
    }

    /// Takes the next argument, which is an operand.
    pub fn operand<E: Signature>(&mut self) -> Box<E> {
        match self.parts.pop() {
            Some(Part::Operand(node)) => Box::new(E::from_node(node)),
            part => unreachable!("a bug in Mica: {part:?} is not an operand"),
        }
    }

    /// Takes the next argument, which is plain.
    pub fn value<T: Value>(&mut self) -> T {
        match self.parts.pop() {
            Some(Part::Data(data)) => T::from_data(&data),
            part => unreachable!("a bug in Mica: {part:?} is not a value"),
        }
    }

    /// Takes the next argument, which is neither.
    pub fn literal(&mut self) -> Literal {
        Literal(self.parts.pop().expect("a bug in Mica: a call lacks an argument"))
    }
}

/// The script that evaluates `node`: operands first, from left to right.
pub(crate) fn flatten(table: &Table, node: &Node) -> Script {
    let mut script = Script { steps: Vec::new(), probes: true };
    append(table, node, &mut script.steps, 0);
    repair(table, &mut script);
    script
}

/// Appends the steps of `node`, the last of which is the call itself.
fn append(table: &Table, node: &Node, steps: &mut Vec<Step>, depth: usize) -> Option<()> {
    let index = table.find(node.method).filter(|_| depth <= limits::EXPRESSION_CALLS)?;
    let method = &table.methods[index];
    let mut args: Vec<_> = method.shapes().map(|shape| shape.simplest()).collect();
    for (at, part) in node.parts.iter().rev().enumerate().take(args.len()) {
        args[at] = match (part, method.ownership.operands[at]) {
            (Part::Operand(inner), Some(wanted)) => {
                append(table, inner, steps, depth + 1)?;
                let step = steps.last()?;
                let inner = &table.methods[step.method];
                let changed = inner
                    .ownership
                    .operands
                    .iter()
                    .position(|o| o.is_some_and(|o| o.mode == Mode::Unique && o.kind == wanted.kind));
                let made = inner.result.slots.iter().position(|&kind| kind == wanted.kind);
                match (made, changed) {
                    (None, Some(at)) => step.args[at].clone(),
                    (slot, _) => Data::Var(Var { step: step.label, slot: slot.unwrap_or(0) as u8 }),
                }
            }
            (Part::Data(data), None) => {
                let shape = &method.info.params[at].shape;
                let mut data = crate::program::codec::conformed(shape, data);
                shape.visit_mut(&mut data, &mut |shape, data| {
                    if let Form::Operand(wanted) = shape.form {
                        *data = Data::Var(construct(table, wanted.kind, steps).unwrap_or_default());
                    }
                });
                data
            }
            _ => continue,
        };
    }
    (steps.len() < limits::STEPS).then(|| steps.push(Step::new(steps.len() as u16, index, args)))
}

/// Appends a call that makes a value from nothing, for an operand inside another type. An expression has no
/// place for the calls that built such an operand.
fn construct(table: &Table, kind: AbstractType, steps: &mut Vec<Step>) -> Option<Var> {
    let (index, method) = (table.methods.iter().enumerate())
        .filter(|(_, method)| method.result.slots == [kind] && !method.shapes().any(Shape::holds_operand))
        .min_by_key(|(_, method)| method.input_count)?;
    let step = steps.len() as u16;
    steps.push(Step::new(step, index, method.shapes().map(Shape::simplest).collect()));
    Some(Var { step, slot: 0 })
}

/// The largest expression in `script`, or the simplest of the signature if it has none.
pub(crate) fn last_expression(table: &Table, script: &Script) -> Option<Node> {
    // For each variable, the step that last built it; for each step, its operands' builders and its size.
    let mut builder = std::collections::BTreeMap::new();
    let mut trees: Vec<(Vec<Option<usize>>, usize)> = Vec::new();
    for (at, step) in script.steps.iter().enumerate() {
        let method = &table.methods[step.method];
        let source =
            |(arg, operand): (&Data, &Option<_>)| operand.and_then(|_| builder.get(&arg.var()).copied());
        let sources: Vec<_> = step.args.iter().zip(&method.ownership.operands).map(source).collect();
        let size = sources
            .iter()
            .flatten()
            .fold(1, |size: usize, &source: &usize| size.saturating_add(trees[source].1));
        trees.push((sources, size));
        for slot in 0..method.result.slots.len() {
            builder.insert(Var { step: step.label, slot: slot as u8 }, at);
        }
        for (position, (arg, operand)) in step.args.iter().zip(&method.ownership.operands).enumerate() {
            let replaced = step.in_place && method.ownership.replaceable_operand == Some(position);
            if size < limits::EXPRESSION_CALLS && operand.is_some_and(|o| o.mode == Mode::Unique || replaced)
            {
                builder.insert(arg.var(), at);
            }
        }
    }
    let rank = |&at: &usize| (trees[at].1, table.methods[script.steps[at].method].result.is_compared);
    match (0..trees.len()).filter(|&at| trees[at].1 <= limits::EXPRESSION_CALLS).max_by_key(rank) {
        Some(root) => Some(tree(table, script, &trees, root)),
        None => {
            let method =
                table.methods.iter().find(|method| method.ownership.operands.iter().all(Option::is_none))?;
            let parts =
                method.info.params.iter().rev().map(|param| Part::Data(param.shape.simplest())).collect();
            Some(Node { method: method.info.name, parts })
        }
    }
}

fn tree(table: &Table, script: &Script, trees: &[(Vec<Option<usize>>, usize)], at: usize) -> Node {
    let mut step = script.steps[at].clone();
    let method = &table.methods[step.method];
    step.fix_iteration(method, 0);
    for (shape, arg) in method.shapes().zip(&mut step.args) {
        if shape.holds_operand() {
            *arg = shape.simplest();
        }
        shape.visit_mut(arg, &mut |shape, data| {
            if let Data::Earlier(earlier) = data {
                *data = shape.value_for_number(earlier.offset.into());
            }
        });
    }
    let part = |(arg, source): (Data, &Option<usize>)| match source {
        Some(source) => Part::Operand(tree(table, script, trees, *source)),
        None => Part::Data(arg),
    };
    Node {
        method: method.info.name,
        parts: step.args.into_iter().zip(&trees[at].0).map(part).rev().collect(),
    }
}

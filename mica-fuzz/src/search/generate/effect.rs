//! What a method probably does to the size of a value. The guess only sets odds: any method may be looped.

use crate::model::{AbstractType, Form, Method, Shape, Table, View};
use crate::search::behaviour::{Behaviour, Trend, returns_data};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Grows,
    Shrinks,
    Empties,
    /// The method changes the value in some other way.
    Changes,
    /// The method looks one thing up.
    Finds,
    /// The method looks at much of the value, or needs no argument.
    Reads,
}

impl Effect {
    /// The effect of each method.
    pub fn of_each(table: &Table, behaviour: &Behaviour) -> Vec<Self> {
        let mut effects = Vec::new();
        for (index, method) in table.methods.iter().enumerate() {
            let changes = behaviour.changes(table, index) || method.ownership.replaceable_operand.is_some();
            effects.push(if changes {
                Self::of_change(method, behaviour.trends[index])
            } else {
                Self::of_query(method)
            });
        }
        // No query need show that `alloc(&self, item)` has added to an arena, but a handle has to come from somewhere.
        if !effects.contains(&Self::Grows) {
            for (method, effect) in table.methods.iter().zip(&mut effects) {
                if *effect == Self::Reads && takes_one_item(method) && issues_handle(method) {
                    *effect = Self::Grows;
                }
            }
        }
        effects
    }

    fn of_query(method: &Method) -> Self {
        let finds = takes_one_item(method) && !method.builds() && !method.info.view.any(&is_collection);
        if finds { Self::Finds } else { Self::Reads }
    }

    fn of_change(method: &Method, trend: Trend) -> Self {
        if !handles_one_item(method) {
            return Self::Changes;
        }
        let takes_data = data_shapes(method).next().is_some();
        // This is the header of `pop`.
        let gives_one_item = !takes_data && returns_data(method) && !method.info.view.any(&is_collection);
        match trend {
            Trend::Empties if method.input_count == 1 && !gives_one_item => Self::Empties,
            Trend::Empties | Trend::Shrinks => Self::Shrinks,
            Trend::Unknown if gives_one_item => Self::Shrinks,
            _ if takes_data => Self::Grows,
            _ => Self::Changes,
        }
    }
}

/// The shapes of the arguments that the callee takes, other than operands.
fn data_shapes(method: &Method) -> impl Iterator<Item = &Shape> {
    let inputs = method.shapes().take(method.input_count);
    inputs.filter(|shape| !matches!(shape.form, Form::Operand(_)))
}

/// A closure, a second value or an allocation suggests work on many items at once.
pub fn handles_one_item(method: &Method) -> bool {
    let takes_closure = data_shapes(method).any(|shape| shape.literal_only);
    !takes_closure && !combines(method) && !method.cost.allocates
}

/// Whether `method` is given a key or an item, and probably works on that one alone.
pub fn takes_one_item(method: &Method) -> bool {
    data_shapes(method).next().is_some() && handles_one_item(method)
}

fn issues_handle(method: &Method) -> bool {
    method.shares_operand() && method.returns_handle()
}

/// Whether `method` takes several values, as `union` does.
pub fn combines(method: &Method) -> bool {
    let own_operands =
        method.ownership.operands.iter().flatten().filter(|operand| operand.kind == AbstractType::SELF);
    method.ownership.has_nested_operands || own_operands.count() > 1
}

/// Whether this part of a result probably holds many items.
fn is_collection(view: &View) -> bool {
    match view {
        View::Leaf { name, .. } => {
            let holds_one = name.starts_with("core::option") || name.starts_with("core::result");
            name.contains(['[', '<']) && !holds_one
        }
        View::Items { .. } | View::Iterator { .. } => true,
        _ => false,
    }
}

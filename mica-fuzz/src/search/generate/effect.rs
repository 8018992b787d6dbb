//! What a method probably does to the size of a value. The guess only sets odds: any method may be looped.

use crate::model::guess::effect as by_name;
use crate::model::{AbstractType, Method, View};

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
    pub fn of(method: &Method) -> Self {
        let mut takes_data = false;
        let mut takes_closure = false;
        for (shape, operand) in method.shapes().zip(&method.ownership.operands).take(method.input_count) {
            if operand.is_none() {
                takes_data = true;
                takes_closure |= shape.literal_only;
            }
        }
        // A closure, a second value or an allocation suggests work on many items at once.
        let handles_one_item = !takes_closure && !combines(method) && !method.cost.allocates;
        let takes_one_item = takes_data && handles_one_item;

        let changes_operand = method.ownership.mutates || method.ownership.replaceable_operand.is_some();
        if !changes_operand {
            let finds = takes_one_item && !method.builds() && !method.info.view.any(&is_collection);
            return if finds { Self::Finds } else { Self::Reads };
        }
        if by_name::empties(method.info.name) && !takes_data {
            Self::Empties
        } else if by_name::shrinks(method.info.name) && handles_one_item {
            Self::Shrinks
        } else if takes_one_item {
            Self::Grows
        } else {
            Self::Changes
        }
    }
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::fixture::table;

    #[test]
    fn the_effect_follows_from_the_header_and_the_name() {
        let effect = |name| Effect::of(&table().methods[table().find(name).unwrap()]);
        assert_eq!(["put", "remove", "len"].map(effect), [Effect::Grows, Effect::Shrinks, Effect::Reads]);
    }
}

//! The limits on how large and how deep values may be, as the decoder and `Shape::clamp` both apply them.

use super::{Choice, Form, Shape};
use crate::model::limits;

/// Where a value sits inside its argument.
#[derive(Clone, Copy, Default)]
pub(crate) struct Nesting {
    /// How many of the user's types enclose the value.
    depth: u32,
    /// Whether the value or one that encloses it allows no stride and no earlier result.
    pub literal_only: bool,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Nesting {
    /// The nesting of a value of `shape` that sits here.
    pub fn enter(mut self, shape: &Shape) -> Self {
        self.literal_only |= shape.literal_only;
        if let Form::Named(_) = shape.form {
            self.depth += 1;
        }
        self
    }
}

/// How many more list items and enum values may be made.
#[derive(Clone, Copy)]
pub(crate) struct NodeBudget(usize);

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl NodeBudget {
    pub const FULL: Self = Self(limits::NODES);

    fn available(self, nesting: Nesting) -> usize {
        if nesting.depth < limits::DEPTH { self.0 } else { 0 }
    }

    /// Pays for a list of `item`, and returns the length from `min` to `max` that is nearest to `wanted`
    /// and that the limits allow.
    pub fn take_items(
        &mut self,
        wanted: usize,
        item: &Shape,
        min: usize,
        max: usize,
        nesting: Nesting,
    ) -> usize {
        let length = wanted.min(self.available(nesting)).clamp(min, max);
        self.0 = self.0.saturating_sub(length.saturating_mul(least_size(item)));
        length
    }

    /// Pays for an enum value, and returns its variant. That is the shallowest one if none is `wanted`, or
    /// if a limit has been reached.
    pub fn take_variant(&mut self, wanted: Option<usize>, choice: &Choice, nesting: Nesting) -> usize {
        let variant = match wanted {
            Some(wanted) if self.available(nesting) > 0 => wanted,
            _ => choice.shallowest(),
        };
        self.0 = self.0.saturating_sub(1);
        variant
    }
}

/// How many values one item is made of at the least, so that a list of large arrays is bounded too.
fn least_size(shape: &Shape) -> usize {
    match shape.resolved() {
        Form::List { item, min: min @ 1.., .. } => min.saturating_mul(least_size(item)),
        Form::Record { fields, .. } => fields.iter().map(least_size).max().unwrap_or(1),
        _ => 1,
    }
}

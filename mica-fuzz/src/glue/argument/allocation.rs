//! Bounds the arguments that say how much to allocate.

use crate::model::guess::allocation::AllocationGuess;
use crate::model::{Form, Shape};

/// The largest size that is drawn for `with_capacity`, `resize` and their like, unless `range` says more.
const MAX_ALLOCATION: i128 = 10_000;

/// What the macro knows about a parameter of an owned, concrete type.
pub struct OwnedParam {
    /// The parameter's name.
    pub name: &'static str,
    /// Whether its type is written `usize`.
    pub is_usize: bool,
    /// Whether the user gave it a `range`.
    pub has_range: bool,
}

/// Finds the sizes among the parameters of one method.
pub struct AllocationSizes(AllocationGuess);

impl AllocationSizes {
    /// A constructor is a method that makes a `Self` out of concrete values alone.
    pub fn new(method: &str, is_constructor: bool) -> Self {
        Self(AllocationGuess::new(method, is_constructor))
    }

    /// Marks the shape of the next parameter if that is a size, and bounds it unless the user has.
    pub fn mark(&mut self, mut shape: Shape, param: OwnedParam) -> Shape {
        if self.0.is_size(param.name, param.is_usize)
            && let Form::Int(int) = &mut shape.form
            && !int.signed
        {
            int.allocates = true;
            if !param.has_range && int.span() > MAX_ALLOCATION as u128 {
                int.max = MAX_ALLOCATION;
            }
        }
        shape
    }
}

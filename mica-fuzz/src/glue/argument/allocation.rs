//! Bounds the arguments that say how much to allocate.

use crate::model::guess::allocation::{AllocationGuess, Verdict};
use crate::model::{Form, IntForm, Shape, SizeGuess, limits};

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
        let verdict = self.0.judge(param.name, param.is_usize);
        if let Form::Int(int) = &mut shape.form
            && !int.signed
        {
            apply(verdict, int, param.has_range);
        }
        shape
    }
}

fn apply(verdict: Verdict, int: &mut IntForm, has_range: bool) {
    let is_wide = int.span() > limits::ALLOCATION as u128;
    match verdict {
        Verdict::NoSize => {}
        // A `range` that narrows nothing is how the user says that the argument is no size.
        _ if has_range && is_whole_type(int) && int.span() > limits::SIZE.into() => {}
        _ if has_range || !is_wide => int.allocates = true,
        Verdict::Lookalike => int.size_guess = SizeGuess::Lookalike,
        Verdict::Size => {
            int.allocates = true;
            int.size_guess = SizeGuess::Capped;
            int.max = limits::ALLOCATION;
        }
    }
}

fn is_whole_type(int: &IntForm) -> bool {
    let largest = if int.is_index() { usize::MAX as i128 } else { int.cast(-1) };
    int.min <= int.nonzero.into() && int.max == largest
}

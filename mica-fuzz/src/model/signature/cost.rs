//! What it takes to call a method, and how much a call may make a value grow.

use super::ownership::Ownership;
use super::{MethodInfo, Param};
use crate::model::guess::growth;
use crate::model::{AbstractType, Form, SizeGuess, limits};

/// What it takes to call a method, and how much a call may make a value grow.
pub(crate) struct Cost {
    /// The fewest nested calls that build the method's operands, or `None` if nothing builds one of them.
    pub build_depth: Option<usize>,
    /// Whether an argument says how much to allocate.
    pub allocates: bool,
    /// The positions of the arguments that say how much a call allocates or adds.
    pub size_args: Vec<usize>,
    /// Those among them that count only up to [`limits::ALLOCATION`], as stored inputs need. A larger one is no size.
    pub lookalike_args: Vec<usize>,
    /// The further positions that do so in a script that has the method among its mutators.
    pub size_args_of_mutator: Vec<usize>,
    /// Whether those arguments multiply the size of the receiver.
    pub multiplies: bool,
    /// Whether a call may double its receiver.
    pub doubles: bool,
    /// Whether a call may put a text in place of each character of its receiver.
    pub substitutes: bool,
    /// The fields of the records that pair an argument with its property. They add nothing to a size estimate.
    pub wrapper_fields: u64,
}

impl Cost {
    /// Leaves `build_depth` for the table to fill in, because it depends on the other methods.
    pub(super) fn new(info: &MethodInfo, ownership: &Ownership, slots: &[AbstractType]) -> Self {
        let builds_self = ownership.mutates || slots.contains(&AbstractType::SELF);
        let mut size_args = Vec::new();
        let mut size_args_of_mutator = Vec::new();
        for (position, param) in info.params.iter().enumerate() {
            if is_allocation(param) || (builds_self && is_bounded_size(param)) {
                size_args.push(position);
            } else if is_bounded_size(param) {
                size_args_of_mutator.push(position);
            }
        }
        let lookalike_args = size_args.iter().copied().filter(|&at| is_lookalike(&info.params[at])).collect();
        let allocates = info.params.iter().any(is_allocation);
        let takes_text = info.params.iter().any(|param| matches!(param.shape.form, Form::Text(_)));
        let with_property = info.params.iter().filter(|param| param.shape.property_parts().is_some());
        let replaces_operand = ownership.replaceable_operand.is_some();
        Self {
            build_depth: None,
            wrapper_fields: 2 * with_property.count() as u64,
            allocates,
            size_args,
            lookalike_args,
            size_args_of_mutator,
            multiplies: allocates && growth::repeats_receiver(info.name),
            doubles: growth::doubles_receiver(info.name),
            substitutes: takes_text && replaces_operand && growth::substitutes_text(info.name),
        }
    }
}

fn is_allocation(param: &Param) -> bool {
    matches!(param.shape.form, Form::Int(int) if int.allocates) || is_lookalike(param)
}

fn is_lookalike(param: &Param) -> bool {
    matches!(param.shape.form, Form::Int(int) if int.size_guess == SizeGuess::Lookalike)
}

/// Whether `param` is named like a size, and its range allows only sizes that a value may have.
fn is_bounded_size(param: &Param) -> bool {
    let Form::Int(int) = param.shape.form else { return false };
    let is_bounded = int.min >= 0 && (0..=limits::SIZE.into()).contains(&int.max);
    is_bounded && growth::is_size_argument(param.name)
}

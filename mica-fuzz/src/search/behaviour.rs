//! What the methods of a signature do, beyond what their types promise.

use crate::model::{Method, MethodSet, Purity, Table, View};

/// What the search takes each method to do.
#[derive(Clone, PartialEq)]
pub(crate) struct Behaviour {
    /// The methods that change an operand that they share.
    pub mutators: MethodSet,
    /// The trend of each method.
    pub trends: Vec<Trend>,
}

/// What a method has been seen to do to the size of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trend {
    Unknown,
    Grows,
    /// The value grows again when the same call is repeated, as with `push`.
    PilesUp,
    Shrinks,
    Empties,
}

impl Behaviour {
    /// What can be told before anything has run.
    pub fn of_headers(table: &Table) -> Self {
        let methods = &table.methods;
        Self {
            mutators: (0..methods.len()).filter(|&index| is_mutator_by_header(&methods[index])).collect(),
            trends: vec![Trend::Unknown; methods.len()],
        }
    }

    /// Whether the method at `index` changes an operand, by `&mut` or as a mutator.
    pub fn changes(&self, table: &Table, index: usize) -> bool {
        table.methods[index].ownership.mutates || self.mutators.contains(index)
    }
}

/// A method that has nothing to give back is there for its effect, even if no query shows that, as with `flush`.
pub(super) fn is_mutator_by_header(method: &Method) -> bool {
    if !method.shares_operand() || method.info.invariant {
        return false;
    }
    match method.info.purity {
        Purity::Mutates => true,
        Purity::Pure => false,
        Purity::Inferred => !method.builds() && !returns_data(method),
    }
}

/// Whether a call gives back something concrete, beyond whether it has succeeded.
pub(super) fn returns_data(method: &Method) -> bool {
    let is_status = match &method.info.view {
        View::Result(ok, _) => matches!(**ok, View::Unit),
        View::Leaf { name, .. } => name.starts_with("core::result::Result<(),"),
        _ => false,
    };
    method.result.is_compared && (!is_status || method.writes_to_argument())
}

//! What is being checked: the signature, the types under test, and the place of the harness.

use super::names::{Names, without_std};
use super::origin::Origin;
use crate::exec::Side;
use crate::model::Table;

/// What is being checked.
#[derive(Clone, Copy)]
pub(crate) struct Context {
    pub table: &'static Table,
    pub origin: Origin,
    /// Whether there are two types.
    pub paired: bool,
}

impl Context {
    /// The sides that have a type of their own.
    pub(super) fn sides(&self) -> &'static [Side] {
        if self.paired { &Side::BOTH } else { &[Side::Reference] }
    }

    /// The name of the method at this position in the table.
    pub(super) fn method_name(&self, method: usize) -> &'static str {
        self.table.methods[method].info.name
    }
}

/// The shortest names that tell the two types apart.
pub(crate) fn type_names(context: &Context) -> [String; 2] {
    let Origin { full, written, .. } = context.origin;
    let names = Names::short(context.table);
    let short = full.map(|full| without_std(&names.path(full)));
    if short[0] != short[1] {
        short
    } else if full[0] != full[1] {
        full.map(String::from)
    } else {
        written.map(String::from)
    }
}

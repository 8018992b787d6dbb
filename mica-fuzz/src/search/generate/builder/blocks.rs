//! Appends the calls of a block, whose operands are chosen by whoever draws it.

use super::{Builder, EXTRA_WIRING_TRIES};
use crate::program::{Pick, Step};

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Builder {
    /// Appends `step` with the operands that it asks for, or else the newest that fit, and returns it as it was
    /// wired. Only the first step of a block may be preceded by a supplier.
    pub(in crate::search::generate) fn append_as_asked(&mut self, mut step: Step) -> Option<&Step> {
        let method = &self.table.methods[step.method];
        for _ in 0..=EXTRA_WIRING_TRIES {
            step.label = self.next_label;
            match self.scope.admit(method, &mut step, |var, _| Pick::Prefer(var)) {
                Ok(()) => {
                    self.lists.follow(method, &step);
                    self.commit(method, &mut step);
                    return self.steps.last();
                }
                Err(_) if step.joined => break,
                Err(missing) => self.push_supplier(missing),
            }
        }
        None
    }

    /// Ends the variables of the block that has just been drawn.
    pub(in crate::search::generate) fn end_block(&mut self) {
        self.scope.end_block();
    }
}

//! What the call of a mutator, such as `push(&self)`, does to the operands that it shares.

use super::run::Run;
use super::sizes::CallSize;
use crate::model::{Data, Method, Mode};

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Run<'_, '_> {
    /// Adds to the size estimate of each shared operand, and queues it for probing.
    ///
    /// A store and its transaction are often both shared. If each took the other's size, both would double on every
    /// call. So only the first takes in other operands, and only those that are moved or have its own type.
    #[inline(never)]
    pub fn record_shared_changes(&mut self, method: &Method, args: &[Data], size: &CallSize) {
        let sizes = &mut self.state.sizes;
        let mut first_kind = None;
        let mut taken_in = 0;
        method.each_operand(args, |var, operand| match first_kind {
            None if operand.mode.is_shared() => first_kind = Some(operand.kind),
            Some(kind) if operand.kind == kind => taken_in += sizes.get(var),
            _ if operand.mode == Mode::Move => taken_in += sizes.get(var),
            _ => {}
        });
        method.each_operand(args, |var, operand| {
            if !operand.mode.is_shared() {
                return;
            }
            self.state.probes.mark(var, operand.kind);
            // An operand that is taken by `&mut` gets the size of the whole call, so there the others stay as they are.
            if !method.ownership.mutates {
                let added = size.items + 1 + std::mem::take(&mut taken_in);
                sizes.set(var, sizes.get(var) + added);
            }
        });
    }
}

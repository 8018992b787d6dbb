//! The variables of a block end with it, and its steps may use up no others. A listed one lives on as a list.

use super::{Binding, Scope};
use crate::model::Var;
use crate::program::script::Step;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Storage {
    Variable,
    /// A variable of the open block, whose value goes to a list and so must not be used up.
    Listed,
    List,
}

/// Where an operand may come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    AnyVariable,
    /// A variable that the open block makes anew on each iteration, and does not keep.
    Local,
    List,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Scope {
    /// Whether the open block has made `var`.
    pub fn is_local(&self, var: Var) -> bool {
        self.block.is_some_and(|start| var.step >= start) && self.find(var).is_some()
    }

    /// Ends the variables of the open block, if there is one. The next step outside the block does so too.
    pub fn end_block(&mut self) {
        let Some(start) = self.block.take() else { return };
        self.borrows.loans.end_block(start);
        self.live.retain_mut(|binding| {
            if binding.var.step < start {
                return true;
            }
            // If each iteration has an issuer of its own, then no value answers to the whole list.
            let has_one_issuer = binding.family.is_none_or(|family| family.step < start);
            let is_kept = binding.storage == Storage::Listed && has_one_issuer;
            binding.storage = Storage::List;
            is_kept
        });
    }

    /// Ends the open block unless `step` is in it, and opens the one that `step` begins.
    #[inline(always)]
    pub(super) fn enter(&mut self, step: &Step) {
        if step.joined {
            return;
        }
        if self.block.is_some() {
            self.end_block();
        }
        if step.in_block {
            self.block = Some(step.label);
        }
    }

    pub(super) fn comes_from(&self, binding: &Binding, source: Source) -> bool {
        match source {
            Source::AnyVariable => binding.storage != Storage::List,
            Source::Local => binding.storage == Storage::Variable && self.is_local(binding.var),
            Source::List => binding.storage == Storage::List,
        }
    }
}

//! The loans that a method takes and returns.

use super::{MethodInfo, TraitInfo};
use crate::model::AbstractType;

/// The loans that a method takes and returns. A loan is a value of a borrowed type, such as `Txn<'a>`.
///
/// Each loan in a result borrows the operands at the positions [`MethodInfo::lenders`], and also whatever the
/// loans among the operands borrow.
pub(crate) struct Lending {
    /// The slots of the result that hold loans.
    pub slots: Vec<u8>,
    /// The borrowed types among the operands, from left to right.
    pub taken: Vec<AbstractType>,
}

impl Lending {
    /// `slots` are the abstract types in the result.
    pub(super) fn new(signature: &TraitInfo, info: &MethodInfo, slots: &[AbstractType]) -> Self {
        let mut taken: Vec<_> = info.params.iter().flat_map(|param| param.shape.operand_kinds()).collect();
        taken.retain(|&kind| signature.is_borrowed(kind));
        let slots = (0..slots.len()).filter(|&slot| signature.is_borrowed(slots[slot]));
        Self { slots: slots.map(|slot| slot as u8).collect(), taken }
    }

    /// Whether the result may hold a loan.
    #[inline]
    pub fn lends(&self) -> bool {
        !self.slots.is_empty()
    }

    /// Whether a returned loan can take the place of an operand, as in `entry = S::and_modify(entry, ..)`. It must
    /// borrow just what that operand did.
    pub(super) fn allows_replacing(&self, info: &MethodInfo) -> bool {
        !self.lends() || (info.lenders.is_empty() && self.taken.len() == 1)
    }
}

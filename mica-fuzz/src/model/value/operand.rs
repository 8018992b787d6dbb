//! Operands: the arguments whose type differs between the two sides, such as `Self`.

/// One of a signature's abstract types. Number 0 is `Self`, and the associated types follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AbstractType(pub u8);

impl AbstractType {
    pub(crate) const SELF: Self = Self(0);
}

/// How a call takes an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// By value.
    Move,
    /// By value, from a type that is `Copy` or is cloned for the call.
    Copy,
    /// By `&`.
    Shared,
    /// By `&mut`.
    Unique,
}

impl Mode {
    /// Whether the caller keeps the operand, and the types allow others to use it during the call. A copy may be a
    /// pointer to the same state.
    #[inline(always)]
    pub(crate) fn is_shared(self) -> bool {
        matches!(self, Self::Shared | Self::Copy)
    }
}

/// The type of an operand, and how the call takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Operand {
    pub kind: AbstractType,
    pub mode: Mode,
}

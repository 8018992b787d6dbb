//! How a method borrows, moves and replaces its operands.

use super::lending::Lending;
use super::{MethodInfo, Param, View};
use crate::model::{AbstractType, Form, Mode, Operand};

/// How a method borrows, moves and replaces its operands.
pub(crate) struct Ownership {
    /// For each argument, how the method takes it if it is an operand.
    pub operands: Vec<Option<Operand>>,
    /// Whether an operand sits inside another type, as in `Vec<Self>`.
    pub has_nested_operands: bool,
    /// The operand and its position, if the method takes exactly one.
    pub only_operand: Option<(usize, Operand)>,
    /// Whether the method takes an operand by `&mut`.
    pub mutates: bool,
    /// The position of the operand that the result can replace, as in `a = a.insert(1)`.
    pub replaceable_operand: Option<usize>,
    /// Whether the method turns one `Self` into another, which then accepts the first one's handles.
    pub keeps_handles: bool,
    /// Whether the method can be the body of a loop. It must put back whatever it moves, and handles that are
    /// valid in the first iteration must be valid in the second.
    pub can_loop: bool,
    /// Whether the method can be in a block, where it may also use up what the same iteration has made.
    pub can_be_in_block: bool,
    /// How the method copies a value, if it is one of `Clone`'s and the signature has handles to follow the copy.
    pub cloning: Option<Cloning>,
}

/// The methods of `Clone`. The copy answers to the handles that its source has issued so far.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cloning {
    /// `clone`.
    New,
    /// `clone_from`, which also ends the handles of its receiver.
    Overwrite,
}

impl Ownership {
    /// `slots` are the abstract types in the result. `has_handles` says whether the signature has any
    /// abstract type besides `Self`.
    pub(super) fn new(
        info: &MethodInfo,
        slots: &[AbstractType],
        has_handles: bool,
        lending: &Lending,
    ) -> Self {
        let operands: Vec<_> = info.params.iter().map(as_operand).collect();
        let has_nested_operands =
            info.params.iter().any(|param| as_operand(param).is_none() && param.shape.holds_operand());
        let replaceable_operand =
            replaceable_operand(&info.view, &operands).filter(|_| lending.allows_replacing(info));
        let keeps_handles = !has_nested_operands && turns_self_into_self(&operands, slots);

        let replaces_self = replaceable_operand.is_some() && slots == [AbstractType::SELF];
        let invalidates_handles = has_handles && replaces_self && !keeps_handles;
        let uses_up_operand = positioned(&operands)
            .any(|(position, operand)| operand.mode == Mode::Move && replaceable_operand != Some(position));

        let cloning = if has_handles { cloning(info, &operands) } else { None };
        let can_repeat = !has_nested_operands && !invalidates_handles;

        Self {
            has_nested_operands,
            only_operand: if has_nested_operands { None } else { only_operand(&operands) },
            mutates: operands.iter().flatten().any(|operand| operand.mode == Mode::Unique),
            replaceable_operand,
            keeps_handles,
            can_loop: can_repeat && !uses_up_operand,
            can_be_in_block: can_repeat && cloning != Some(Cloning::Overwrite),
            cloning,
            operands,
        }
    }

    /// Whether the only operand is `&self` or `&mut self`.
    pub(super) fn only_borrows_self(&self) -> bool {
        matches!(
            self.only_operand,
            Some((0, Operand { kind: AbstractType::SELF, mode: Mode::Shared | Mode::Unique }))
        )
    }
}

fn as_operand(param: &Param) -> Option<Operand> {
    match param.shape.form {
        Form::Operand(operand) => Some(operand),
        _ => None,
    }
}

/// A signature may also declare these headers itself, for `#[forward]` to pass on to `Clone`.
fn cloning(info: &MethodInfo, operands: &[Option<Operand>]) -> Option<Cloning> {
    let this = |mode| Some(Operand { kind: AbstractType::SELF, mode });
    match (info.syntax.callee, &info.view) {
        ("clone", View::Abstract(AbstractType::SELF)) if operands == [this(Mode::Shared)] => {
            Some(Cloning::New)
        }
        ("clone_from", View::Unit) if operands == [this(Mode::Unique), this(Mode::Shared)] => {
            Some(Cloning::Overwrite)
        }
        _ => None,
    }
}

/// Each operand with its position among the arguments.
fn positioned(operands: &[Option<Operand>]) -> impl Iterator<Item = (usize, Operand)> {
    operands.iter().enumerate().filter_map(|(position, operand)| Some((position, (*operand)?)))
}

fn only_operand(operands: &[Option<Operand>]) -> Option<(usize, Operand)> {
    let mut operands = positioned(operands);
    let first = operands.next();
    if operands.next().is_some() { None } else { first }
}

/// The position of the first operand that has the result's type, unless it is taken by `&mut`.
fn replaceable_operand(result: &View, operands: &[Option<Operand>]) -> Option<usize> {
    let View::Abstract(kind) = *result else { return None };
    let (position, operand) = positioned(operands).find(|(_, operand)| operand.kind == kind)?;
    if operand.mode == Mode::Unique { None } else { Some(position) }
}

/// Whether exactly one `Self` goes in, by value, and exactly one comes out.
fn turns_self_into_self(operands: &[Option<Operand>], slots: &[AbstractType]) -> bool {
    let taken: Vec<_> =
        operands.iter().flatten().filter(|operand| operand.kind == AbstractType::SELF).collect();
    let returned = slots.iter().filter(|&&kind| kind == AbstractType::SELF).count();
    taken.len() == 1 && taken[0].mode == Mode::Move && returned == 1
}

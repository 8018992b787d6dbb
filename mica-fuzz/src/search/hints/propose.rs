//! Proposes new values for one literal, given one mismatch.

use super::bytes::{Editor, Numeral};
use super::integers::{Change, Solution};
use super::literal::Literal;
use super::mismatch::{Integers, Mismatch, Values};
use crate::search::rng::Rng;
use crate::search::tuning::hints::{FEWEST_BITS_TO_MATCH, LONGEST_LIST_BY_HINT};

/// A new value for a literal, and the operand that it should lead to.
pub(super) struct Proposal {
    pub literal: Literal,
    pub operand: u64,
}

/// A literal with a change that shows which operands depend on it.
pub(super) struct Variant {
    pub literal: Literal,
    /// The numeral of the original text that is one more in this one, if that is the change.
    pub incremented: Option<Numeral>,
}

/// The proposals from finding the operand of `mismatch` in the literal itself.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(super) fn by_replacement(literal: &Literal, mismatch: &Mismatch, rng: &mut Rng) -> Vec<Proposal> {
    match (literal, &mismatch.values) {
        (Literal::Bytes { bytes, is_text }, _) => {
            let mut editor = Editor { input: bytes, is_text: *is_text, rng, edits: Vec::new() };
            editor.replace(mismatch);
            from_edits(editor)
        }
        (&Literal::Number { value, bytes }, Values::Integers(integers)) => {
            let mut solutions = Vec::new();
            integers.replace_in(value, bytes, &mut solutions);
            from_solutions(solutions, bytes)
        }
        // An integer of 16 bytes is compared by `memcmp`, once it has been turned into an array.
        (&Literal::Number { value, bytes }, Values::Bytes { .. }) => {
            let mut proposals = Vec::new();
            for is_big_endian in [false, true] {
                let mut input = value.to_le_bytes()[..bytes.into()].to_vec();
                if is_big_endian {
                    input.reverse();
                }
                let mut editor = Editor { input: &input, is_text: false, rng, edits: Vec::new() };
                editor.replace(mismatch);
                for mut edited in editor.edits {
                    if is_big_endian {
                        edited.bytes.reverse();
                    }
                    let value =
                        edited.bytes.iter().rev().fold(0, |value: i128, &byte| value << 8 | i128::from(byte));
                    proposals.push(Proposal {
                        literal: Literal::Number { value, bytes },
                        operand: edited.operand,
                    });
                }
            }
            proposals
        }
        (&Literal::Length(length), Values::Integers(integers)) if integers.seen == length as u64 => {
            let lengths = integers.targets().filter(|&target| target <= LONGEST_LIST_BY_HINT);
            lengths.map(|operand| Proposal { literal: Literal::Length(operand as usize), operand }).collect()
        }
        (Literal::Length(_), _) => Vec::new(),
    }
}

/// The proposals from seeing the operand of `integers` become `changed_operand` when the literal became `variant`.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(super) fn by_solving(
    literal: &Literal,
    variant: &Variant,
    integers: &Integers,
    changed_operand: u64,
    rng: &mut Rng,
) -> Vec<Proposal> {
    let mut solutions = Vec::new();
    match (literal, &variant.literal) {
        (&Literal::Number { value, bytes }, &Literal::Number { value: changed, .. }) => {
            let change = Change { field: value, changed_field: changed, changed_operand };
            if !integers.solve_offset(change, &mut solutions) {
                if (value ^ changed).count_ones() >= FEWEST_BITS_TO_MATCH {
                    integers.solve_bits(change, bytes, &mut solutions);
                }
                integers.solve_linear(change, &mut solutions);
            }
            from_solutions(solutions, bytes)
        }
        (Literal::Bytes { bytes, is_text }, Literal::Bytes { bytes: changed, .. }) => {
            let mut editor = Editor { input: bytes, is_text: *is_text, rng, edits: Vec::new() };
            let Some(numeral) = &variant.incremented else {
                editor.solve_fields(integers, changed, changed_operand);
                return from_edits(editor);
            };
            let change = Change { field: numeral.value, changed_field: numeral.value + 1, changed_operand };
            if !integers.solve_offset(change, &mut solutions) {
                integers.solve_linear(change, &mut solutions);
            }
            for solution in solutions {
                editor.write_numeral(numeral, solution);
            }
            from_edits(editor)
        }
        _ => Vec::new(),
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn from_solutions(solutions: Vec<Solution>, bytes: u8) -> Vec<Proposal> {
    let proposal =
        |Solution { field, operand }| Proposal { literal: Literal::Number { value: field, bytes }, operand };
    solutions.into_iter().map(proposal).collect()
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn from_edits(editor: Editor<'_>) -> Vec<Proposal> {
    let is_text = editor.is_text;
    let edits = editor.edits.into_iter();
    edits
        .map(|edited| Proposal {
            literal: Literal::Bytes { bytes: edited.bytes, is_text },
            operand: edited.operand,
        })
        .collect()
}

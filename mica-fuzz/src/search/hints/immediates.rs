//! Guesses for the comparisons that LLVM does not trace, from the constants in the machine code.
//!
//! rustc compares an array of five bytes as an integer of 40 bits, and no hook is called for that, nor for an `i128`.
//! The constant is known then, but not the operand, so the constant is tried in each likely place.

use std::collections::BTreeSet;

use super::literal::Literal;
use super::literals;
use super::sketch::mix;
use crate::model::Table;
use crate::program::Script;
use crate::program::edit::{self, Site};
use crate::search::tuning::hints::{MOST_GUESSES, PLACES_PER_BYTE};

/// The constants in a short run of instructions, in their order. Narrow ones are sign-extended.
pub(crate) type Immediates = Vec<u64>;

/// The literals of one script that an untraced comparison may have read.
pub(crate) struct Guesser {
    table: &'static Table,
    script: Script,
    literals: Vec<(Site, Literal)>,
    /// The keys of the guesses, so that none is run twice.
    known: BTreeSet<u64>,
    /// The last goes first.
    guesses: Vec<(Site, Literal)>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Guesser {
    /// It is `None` if the script has no byte string and no integer of 128 bits.
    pub fn new(table: &'static Table, script: &Script) -> Option<Self> {
        let mut script = script.clone();
        let mut literals = literals(table, &mut script, 0);
        literals.retain(|(_, literal)| {
            matches!(literal, Literal::Bytes { .. } | Literal::Number { bytes: 16, .. })
        });
        if literals.is_empty() {
            None
        } else {
            Some(Self { table, script, literals, known: BTreeSet::new(), guesses: Vec::new() })
        }
    }

    /// Adds the guesses from one run of instructions, and returns the byte strings that it may compare with.
    pub fn add(&mut self, immediates: &Immediates) -> Vec<Vec<u8>> {
        let tokens = tokens(immediates);
        for (position, (site, literal)) in self.literals.iter().enumerate() {
            let guesses = match literal {
                Literal::Bytes { bytes, is_text } => with_tokens(bytes, *is_text, &tokens),
                _ => wide_numbers(immediates),
            };
            for guess in guesses {
                if self.guesses.len() < MOST_GUESSES && self.known.insert(mix(position as u64, guess.key())) {
                    self.guesses.push((*site, guess));
                }
            }
        }
        tokens
    }

    /// The script with the next guess in it, unless none is left.
    pub fn next(&mut self) -> Option<Script> {
        let (site, guess) = self.guesses.pop()?;
        let mut script = self.script.clone();
        let (shape, data) = edit::at(self.table, &mut script, site)?;
        *data = guess.to_data(shape, data);
        Some(script)
    }
}

/// Whether `value` takes more than 32 bits, so that it needs an instruction of its own.
#[inline(always)]
fn is_wide(value: u64) -> bool {
    i32::try_from(value as i64).is_err() && u32::try_from(value).is_err()
}

/// The bytes of `value` in memory, without the zeros at its end.
fn significant_bytes(value: u64) -> Vec<u8> {
    value.to_le_bytes()[..8 - value.leading_zeros() as usize / 8].to_vec()
}

/// The arrays that the constants may stand for. One of over eight bytes is a wide constant and another after it.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn tokens(immediates: &[u64]) -> Vec<Vec<u8>> {
    let mut tokens = Vec::new();
    for (position, &value) in immediates.iter().enumerate() {
        let bytes = significant_bytes(value);
        // Limits, masks and the niches of enums consist mostly of these two bytes.
        let telling_bytes = bytes.iter().filter(|&&byte| byte != 0 && byte != u8::MAX).count();
        if telling_bytes < 3 {
            continue;
        }
        if is_wide(value) {
            for &rest in immediates[position + 1..].iter().take(2) {
                tokens.push([&value.to_le_bytes()[..], &significant_bytes(rest)].concat());
            }
        }
        tokens.push(bytes);
    }
    tokens
}

/// `bytes` with a token written over them, near their start or their end. An entry is trimmed, so it often ends with
/// the last byte that the code has read.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn with_tokens(bytes: &[u8], is_text: bool, tokens: &[Vec<u8>]) -> Vec<Literal> {
    let mut guesses = Vec::new();
    for token in tokens {
        let Some(last) = bytes.len().checked_sub(token.len()) else { continue };
        if is_text && str::from_utf8(token).is_err() {
            continue;
        }
        let places = PLACES_PER_BYTE * token.len();
        let first_places = 0..places.min(last + 1);
        let last_places = (last + 1).saturating_sub(places).max(first_places.end)..last + 1;
        for at in first_places.chain(last_places) {
            let mut bytes = bytes.to_vec();
            bytes[at..at + token.len()].copy_from_slice(token);
            guesses.push(Literal::Bytes { bytes, is_text });
        }
    }
    guesses
}

/// The integers of 128 bits that two of the constants make, with their neighbours. A test for a range adds the
/// negation of its start, so each is negated too.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn wide_numbers(immediates: &[u64]) -> Vec<Literal> {
    let mut numbers = Vec::new();
    for (position, &low) in immediates.iter().enumerate() {
        if !is_wide(low) {
            continue;
        }
        for &high in immediates[position + 1..].iter().take(2).chain(&[0, u64::MAX]) {
            let whole = i128::from(high as i64) << 64 | i128::from(low);
            for middle in [whole, whole.wrapping_neg()] {
                for offset in [-1, 0, 1] {
                    numbers.push(Literal::Number { value: middle.wrapping_add(offset), bytes: 16 });
                }
            }
        }
    }
    numbers
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_array_is_one_constant_or_two() {
        let head = u64::from_le_bytes(*b"Rar!abcd");
        assert_eq!(tokens(&[head, 0x6665]), [&b"Rar!abcdef"[..], b"Rar!abcd"]);
        assert_eq!(tokens(&[0x33_4449]), [b"ID3"]);
    }

    #[test]
    fn limits_and_niches_are_no_tokens() {
        assert_eq!(tokens(&[0x10_ffff, 0x11_0000, 1 << 63, u64::MAX - 7]), [[0; 0]; 0]);
    }

    #[test]
    fn a_token_is_tried_once_in_each_place_near_an_end() {
        let places = |length: usize| -> Vec<usize> {
            let guesses = with_tokens(&vec![0; length], false, &[b"abc".to_vec()]);
            let place = |guess: &Literal| match guess {
                Literal::Bytes { bytes, .. } => bytes.iter().position(|&byte| byte == b'a').unwrap(),
                _ => panic!("a buffer stays one"),
            };
            guesses.iter().map(place).collect()
        };
        assert_eq!(places(2), [0; 0]);
        assert_eq!(places(5), [0, 1, 2]);
        let far = places(1000);
        assert_eq!((far.len(), far[0], far[far.len() - 1]), (2 * 3 * PLACES_PER_BYTE, 0, 997));
    }

    #[test]
    fn the_start_of_a_range_is_found_from_its_negation() {
        let start: i128 = -170_000_000_000_000_000_000_500;
        let guesses = wide_numbers(&[-start as u64, (-start >> 64) as u64]);
        assert!(guesses.contains(&Literal::Number { value: start, bytes: 16 }));
    }
}

//! How paths are drawn.

use std::ops::RangeInclusive;

use crate::search::rng::{Percent, Weighted};

/// A path is one of [`FAMILIAR_NAMES`]. Each program draws one of these probabilities.
pub const FAMILIAR: [Percent; 4] = [100, 95, 70, 15];
/// The empty path is a folder that exists, and the others start out as nothing.
pub const FAMILIAR_NAMES: [&str; 12] = ["a", "a", "a", "a", "a", "a", "b", "b", "b", "", "a.db", "a/b"];

/// Any other path.
#[derive(Clone, Copy)]
pub enum Unfamiliar {
    /// As many of [`PIECES`] as [`PIECE_COUNTS`] says.
    Pieces,
    /// A text like any other.
    Text,
}

pub const UNFAMILIAR: Weighted<Unfamiliar> = Weighted::new(&[(Unfamiliar::Pieces, 3), (Unfamiliar::Text, 2)]);
pub const PIECES: [&str; 12] = ["a", "a", "b", "A", "/", "/", "/", ".", ".", "..", ".txt", "é"];
pub const PIECE_COUNTS: RangeInclusive<usize> = 1..=7;

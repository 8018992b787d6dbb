//! Every limit on a program. The decoder and the executor apply them, so they are part of the stored
//! format: changing one changes what a saved input does.

/// Bytes in one input. It leaves room for the tags that the largest program of format 1 gains in format 2.
pub const INPUT_BYTES: usize = 2 * V1_INPUT_BYTES;
/// Bytes in one input of format 1, or with no header.
pub const V1_INPUT_BYTES: usize = 1 << 20;
/// Steps in a program.
pub const STEPS: usize = 4096;
/// Iterations of one loop.
pub const ITERATIONS: u32 = 100_000;
/// Handles that the loops of one program keep in lists.
pub const LISTED_HANDLES: usize = 1 << 14;
/// Items in a list, or bytes in a string.
pub const LENGTH: usize = 8192;
/// List items and enum values in all the arguments of a program.
pub const NODES: usize = 1 << 16;
/// Texts and lists of bytes in one result that later calls may take.
pub const RESULT_TEXTS: usize = 16;
/// Reads that fail at one stop. The reader then ends, or code that passes over errors would never return.
pub const FAILED_READS: u32 = 64;
/// Levels of the user's own types inside one another.
pub const DEPTH: u32 = 24;
/// Borrows that a loan may have, those of the loans that it was made from included, and still make another loan.
pub const BORROWS: usize = 32;
/// Calls in a lone expression.
pub const EXPRESSION_CALLS: usize = 64;
/// The size estimate of a value: the calls and argument items that went into it, summed over its ancestry.
pub const SIZE: u64 = 1 << 18;
/// An argument that a name marks as a size, unless it has a `range`.
pub const ALLOCATION: i128 = 10_000;
/// The argument items of a light call that do not count towards the size estimate.
pub const LIGHT_ITEMS: u64 = 64;
/// The work of one run, after which the remaining steps are left out.
pub const WORK: u64 = 1 << 26;

/// The size estimate that a call may reach by combining values.
///
/// `input_size` counts the calls and argument items of the program so far. A value that is doubled again and
/// again can thus outgrow the program's input only by a constant factor.
pub fn combined_size(input_size: u64) -> u64 {
    (1024 + 4 * input_size).min(SIZE)
}

/// The work of one call on operands of this size estimate. It assumes a cheap pass over them.
pub fn work(size: u64) -> u64 {
    1 + size / 64
}

/// How many items of an iterator a `compare` function is given.
pub const COLLECTED: usize = 10_000;

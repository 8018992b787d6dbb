//! How much work goes into minimizing a program for the corpus.

/// The runs that minimizing one program may take.
pub const RUNS: usize = 80;
/// The same for a large program, whose every run is costly.
pub const RUNS_WHEN_LARGE: usize = 12;
/// The texts and lists of a program that are trimmed.
pub const MOST_TRIMMED_ARGUMENTS: usize = 4;
/// The runs that trimming one of them may take.
pub const RUNS_PER_ARGUMENT: usize = 28;
/// A long program often has new coverage in several calls. It gives at most this many entries, each for one call.
pub const MOST_ENTRIES_PER_FIND: usize = 4;

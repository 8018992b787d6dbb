//! Makes scripts: from nothing, from other scripts, and smaller.
//!
//! The search never runs a script. The shrinker is given a predicate, and the mutator the comparisons of a run.
//! Each module imports only from those before it: `rng`, `tuning`, `budget`, `simplify`, `generate`, `mutate`,
//! `shrink`.

mod budget;
#[cfg(test)]
mod fixture;
mod generate;
mod mutate;
pub(crate) mod rng;
mod shrink;
mod simplify;
mod tuning;

pub(crate) use budget::{Budget, SizeClass};
pub(crate) use generate::Generator;
pub(crate) use mutate::{Colorized, Comparison, Hint, Mutator};
pub(crate) use shrink::Shrinker;
pub(crate) use tuning::sizes::{LARGEST_MAX_LEN, OPENING_PROGRAMS, SMALL_MAX_LEN, STRATEGY_MAX_LENS};

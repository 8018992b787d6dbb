//! Makes scripts: from nothing, from other scripts, and smaller.

mod bait;
mod budget;
mod constants;
mod draw;
mod generate;
mod heads;
mod loops;
mod mutate;
mod odds;
mod pieces;
pub(crate) mod rng;
mod shrink;
mod simplify;
mod walk;

pub(crate) use bait::{Colorized, Comparison, Hint};
pub(crate) use budget::{Budget, LARGEST_MAX_LEN, OPENING_PROGRAMS, SMALL_MAX_LEN, SizeClass};
pub(crate) use generate::Generator;
pub(crate) use mutate::Mutator;
pub(crate) use shrink::Shrinker;

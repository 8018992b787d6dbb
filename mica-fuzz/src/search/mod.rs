//! Makes scripts: from nothing, from other scripts, and smaller.

mod bait;
mod budget;
mod constants;
mod draw;
mod edit;
mod generate;
mod heads;
mod idea;
mod loops;
mod mutate;
mod odds;
mod pieces;
mod shrink;
mod simplify;
mod walk;

pub(crate) use bait::{Bait, Comparison, Lead};
pub(crate) use budget::{Budget, Grant, LARGEST, OPENINGS, SMALL};
pub(crate) use generate::Generator;
pub(crate) use idea::Idea;
pub(crate) use mutate::Mutator;
pub(crate) use shrink::{Reduction, shrink};

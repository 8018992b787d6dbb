//! Makes scripts: from nothing, from other scripts, and smaller.

mod budget;
mod draw;
mod edit;
mod generate;
mod mutate;
mod shrink;
mod simplify;

pub(crate) use budget::{Budget, Grant, LARGEST, SMALL};
pub(crate) use generate::Generator;
pub(crate) use mutate::Mutator;
pub(crate) use shrink::{Reduction, shrink};

//! Random mode: proptest's configuration and random generator decide the programs.

mod check;
mod commands;
mod replay;
mod search;

pub(crate) use check::check;
pub(crate) use search::run;

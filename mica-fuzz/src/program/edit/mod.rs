//! The edits that the mutator and the shrinker share.
//!
//! An edit starts from a well-typed script, and ends with [`finish`], which names what the edit has left to
//! `repair`. Our own tests validate all the rest first, because `repair` would hide a mistake there. A function
//! that is only part of an edit says that its caller has to finish.

mod arguments;
mod blocks;
mod finish;
mod loops;
mod operands;
mod steps;

pub(crate) use arguments::{
    Site, at, for_each_integer, for_each_value, lower_positions, replace_equal, set, sites,
};
pub(crate) use blocks::{Follower, make_block, roll_block, shorten_list, unroll_block};
pub(crate) use finish::{Leftover, finish};
pub(crate) use loops::{Cut, FEWEST_ITERATIONS, roll, set_iterations, shorten_loop, unroll};
pub(crate) use operands::{bind_result, redirect, replace_var};
pub(crate) use steps::{add_up, copies, insert, prune, remove, replace_and_prune};

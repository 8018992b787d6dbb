//! Runs a script on both types and decides whether they differ.

mod call;
mod difference;
mod executor;
mod interpreter;
mod machine;
mod oracle;
mod panics;
mod settle;

pub use call::Call;
pub(crate) use call::reject;
pub(crate) use difference::{Difference, Disagreement, Outcome, Side};
pub use executor::block_on;
pub(crate) use interpreter::Interpreter;
pub use machine::{Dispatch, Machine, Slots, machine};
pub(crate) use oracle::Finding;

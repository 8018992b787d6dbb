//! Runs a script on both types and decides whether they differ.

mod call;
mod difference;
mod executor;
mod history;
mod interpreter;
mod lockstep;
mod log;
mod machine;
mod oracle;
mod panics;
mod position;
mod probes;
mod resolve;
mod settle;
mod weights;

pub use call::Call;
pub(crate) use call::reject;
pub(crate) use difference::{Difference, Disagreement, Outcome, Side};
pub use executor::block_on;
pub(crate) use history::History;
pub(crate) use interpreter::Interpreter;
pub(crate) use machine::idle_machine;
pub use machine::{Dispatch, Machine, Slots, machine};
pub(crate) use oracle::Finding;
pub(crate) use panics::{install_hook, panic_message};
pub(crate) use position::Position;

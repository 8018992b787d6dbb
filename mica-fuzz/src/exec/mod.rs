//! Runs a script on both types and decides whether they differ.

mod call;
mod compare;
mod counts;
mod crash;
mod difference;
mod executor;
mod history;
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
pub use compare::{Compare, ResultClass};
pub(crate) use compare::{equal, same_multiset};
pub(crate) use counts::CallCounts;
pub(crate) use crash::{Crash, CrashKind};
pub(crate) use difference::IN_SIZE_HINT;
pub(crate) use difference::{Difference, Disagreement, Outcome, Side};
pub(crate) use executor::Executor;
pub(crate) use history::History;
pub(crate) use machine::idle_machine;
pub use machine::{Bank, Machine};
pub(crate) use oracle::Finding;
pub(crate) use panics::{install_hook, panic_message};
pub(crate) use position::Position;

//! The life cycle of elements: the account of their drops, and the faults that put it to the test.
//!
//! An element's `drop` or `clone` takes no argument of ours, so the account and the traps are thread-locals.

pub(crate) mod account;
mod auditor;
mod breach;
mod sanitizer;
mod steps;
mod table;
pub(crate) mod traps;
pub(crate) mod units;

pub(super) use auditor::{Auditor, read_all};
pub(crate) use breach::{Misuse, Moment};

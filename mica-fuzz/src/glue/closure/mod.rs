//! Closures as arguments.
//!
//! A closure is data like any other argument: a rule, and what to write through each `&mut` parameter.
//! Each parameter enters the rule as a number, its key: an integer as itself, anything else as its [`digest`].

mod call;
mod closure_type;
mod parameter;
mod pointer;
mod shape;
mod source;

pub use call::Closure;
pub use closure_type::{ClosureType, returns};
pub use parameter::{Digest, Integer, Key, digest};
pub(super) use pointer::forget_parked_closures;

//! Finds where two implementations of one trait disagree.
//!
//! Mark a trait with [`signature`](macro@signature). Mica derives well-typed programs over its methods, runs
//! each on both types, and compares what a caller could see. A difference is shrunk to a few lines of Rust.
//!
//! ```
//! use std::collections::{BTreeSet, HashSet};
//!
//! #[mica_fuzz::signature]
//! trait Set<T> {
//!     fn new() -> Self;
//!     fn insert(&mut self, value: T) -> bool;
//!     fn remove(&mut self, value: &T) -> bool;
//!     fn is_subset(&self, other: &Self) -> bool;
//!     fn len(&self) -> usize;
//! }
//!
//! #[mica_fuzz::forward]
//! impl Set<i32> for BTreeSet<i32> {}
//! #[mica_fuzz::forward]
//! impl Set<i32> for HashSet<i32> {}
//!
//! fn main() {
//!     mica_fuzz::harness!(SetExpr, BTreeSet<i32>, HashSet<i32>).check();
//! }
//! ```
//!
//! | To | Use |
//! |---|---|
//! | check under `cargo test`, with proptest | [`harness!`] |
//! | fuzz with coverage, under `cargo fuzz` | [`fuzz_target!`] |
//! | implement the trait by a type's own methods | [`forward`](macro@forward) |
//! | pass your own types as arguments | [`Value`](derive@Value) |
//! | find leaks, double drops and bugs in panic safety | [`Tracked`], [`TrackedUnit`] |
//! | keep a difference as a regression test | [`Failure::to_test`] |
//! | drive proptest or libFuzzer yourself | [`Program`], [`programs`] |
//!
//! Emitted tests call [`audit`], [`audit_allowing_leaks`], [`Callback`], [`block_on`], [`digest`], [`from_bytes`] and
//! [`isolated`]; you need not.
//!
//! Later releases keep all that is shown here, and nothing that is hidden. The manual is in the `docs` folder
//! of the repository.

// The macros name this crate by its name, in its own tests too.
#[cfg(any(test, feature = "__properties"))]
extern crate self as mica_fuzz;

mod api;
mod config;
mod console;
mod engine;
mod exec;
mod glue;
mod model;
mod print;
mod process;
mod program;
#[cfg(any(test, feature = "__properties"))]
#[doc(hidden)]
pub mod properties;
mod search;
mod session;
mod syntax;

#[doc(hidden)]
pub use api::private as __private;
pub use api::{Harness, Program, programs};
pub use arbitrary;
pub use glue::{Tracked, TrackedUnit, audit, audit_allowing_leaks, block_on, digest, from_bytes};
pub use mica_derive::{Value, forward, signature};
pub use model::{Callback, Value};
pub use print::Failure;
pub use process::isolated;
#[doc(hidden)]
pub use process::protocol as __protocol;
pub use program::Signature;
pub use session::{MethodStats, Stats};

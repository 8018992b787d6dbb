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
//! | keep a difference as a regression test | [`Failure::to_test`] |
//! | drive proptest or libFuzzer yourself | [`Program`], [`programs`] |
//!
//! Emitted tests call [`block_on`], [`digest`], [`from_bytes`] and [`isolated`]; you need not.
//!
//! Later releases keep all that is shown here, and nothing that is hidden. The manual is in the `docs` folder
//! of the repository.

// The macros name this crate by its name, in its own tests too.
#[cfg(any(test, feature = "__properties"))]
extern crate self as mica_fuzz;

mod check;
mod codec;
mod coverage;
mod fatal;
mod harness;
mod hash;
mod job;
mod limits;
mod observations;
mod plan;
mod program;
#[cfg(any(test, feature = "__properties"))]
#[doc(hidden)]
pub mod properties;
mod random;
mod report;
mod rng;
mod run;
mod saved;
mod search;
mod session;
mod signature;
mod stats;
mod strategy;
mod tuples;
mod typed_program;
mod value;

pub use arbitrary;
pub use fatal::isolated;
pub use harness::Harness;
pub use mica_derive::{Value, forward, signature};
pub use plan::digest;
pub use plan::foreign::from_bytes;
pub use report::Failure;
pub use run::block_on;
pub use signature::Signature;
pub use stats::{MethodStats, Stats};
pub use strategy::programs;
pub use typed_program::Program;
pub use value::Value;

/// What the macros expand to. It is not public API, and changes between releases.
#[doc(hidden)]
pub mod __private {
    pub use std::boxed::Box;
    pub use std::marker::PhantomData;
    pub use std::option::Option::{self, None, Some};
    pub use std::string::ToString;

    pub use arbitrary;
    pub use mica_derive::{__Configured, __enlist, __forward, __include_tests, __inherit};

    pub use crate::{__in_function, __in_module, __unmarked, Signature, Value, block_on};

    pub use crate::harness::harness;
    pub use crate::plan::argument::*;
    pub use crate::plan::closure::{Closure, ClosureType, returns};
    pub use crate::plan::iterator::*;
    pub use crate::plan::ladder::{Outer, Supported, of};
    pub use crate::plan::narrow::{Limit, RangeEnd, With};
    pub use crate::plan::{bounds::*, feed::*, invariant::*, nested::*, operand::*, result::*};
    pub use crate::program::{Literal, Node};
    pub use crate::report::Origin;
    pub use crate::run::{Call, Dispatch, Machine, Slots, machine};
    pub use crate::signature::{
        Forwarding, MethodInfo, Param, Role, Style, Syntax, Table, TraitInfo, View, is_of_a_trait,
    };
    pub use crate::typed_program::arbitrary_expression;
    pub use crate::value::{Constructor, Data, Mode, Shape, UserType};

    pub mod coverage {
        pub use crate::coverage::{Input, Pace, cross, enlist, init, init_enlisted, mutate, run};
    }
}

//! What a user of release 0.1 may have written.
//!
//! FROZEN: add to this file, and change nothing that is in it. See `docs/compatibility.md`.

mod elements;
mod emitted;
mod names;
mod plain;
mod specifications;
mod variables;

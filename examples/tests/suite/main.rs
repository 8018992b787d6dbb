//! The examples in both modes. The tests share one binary, which is linked once.

mod bst;
mod cache;
mod challenge;
mod corpus;
mod entries;
mod fuzz_targets;
mod published;
mod set;
mod store;
mod studies;

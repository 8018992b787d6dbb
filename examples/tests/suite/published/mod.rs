//! Published crates, each against a type of the standard library or a model. Any difference is a false alarm.

mod compact_str;
mod indexmap;
mod slotmap;
mod smallvec;

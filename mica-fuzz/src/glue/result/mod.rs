//! Adapters that take results apart: they keep the abstract values, and leave what can be compared.

mod adapter;
mod collection;
mod container;
mod described;
mod invariant;
mod iterator;
mod leaf;
mod nested;
mod place;
mod printed;
mod size_hints;

pub use adapter::{Inspect, Offset, ResultAdapter};
pub use collection::{Collected, Items};
pub use container::{Container, Parameter};
pub use described::Described;
pub use invariant::{Invariant, InvariantResult};
pub use iterator::{Iterate, collect};
pub use leaf::{ByKind, Equal, Hidden, Keep, Plain, Show};
pub use nested::{Fallible, Optional, Parts};
pub use place::Place;
pub use printed::{Debugged, Dereferenced, Displayed, Referred, Verbatim};

//! Adapters that build arguments from data.

mod adapter;
mod allocation;
mod bounds;
mod compound;
mod exact_iterator;
mod foreign;
mod iterator;
mod operand;
mod path;
mod range;
mod simple;
mod streams;
mod with;

pub use adapter::{ArgumentAdapter, Build};
pub use allocation::{AllocationSizes, OwnedParam};
pub use bounds::{Bounds, End};
pub use compound::{Array, Either, Fields, Many, Maybe, Slice};
pub use exact_iterator::ExactIteratorArgument;
pub use foreign::{Foreign, from_bytes};
pub use iterator::IteratorArgument;
pub use operand::{Cloned, Moved, Shared, Unique};
pub use path::BorrowedPath;
pub use range::{Limit, RangeEnd};
pub use simple::{Borrowed, Mapped, MutBorrowed, Owned, Text};
pub use streams::{ByteWriter, Reader, TextWriter};
pub use with::{Made, With};

//! What a signature is made of: the shapes and values of arguments, the table of methods, and the limits.

mod fault;
pub(crate) mod guess;
pub(crate) mod hash;
pub(crate) mod limits;
mod outline;
mod signature;
pub(crate) mod tuples;
mod value;

pub use fault::Callback;
pub(crate) use fault::{Cause, Fault, FaultSite, Side};
pub use outline::{CrateOutline, FileOutline, Outline, PathList};
pub use signature::*;
pub use value::*;

//! What each macro does with its input. `#[signature]` and `#[forward]` take several expansions, because they
//! must ask the compiler about conditions and about other traits.

mod companion;
pub mod conditions;
pub mod forward;
pub mod include;
pub mod inherit;
pub mod outline;
pub mod signature;
pub mod uninstrumented;
pub mod value;

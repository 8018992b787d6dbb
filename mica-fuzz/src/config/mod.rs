//! Everything that Mica reads from its environment: variables, libFuzzer's flags, and the process's role.
//!
//! No other module reads a variable or a flag. docs/compatibility.md says which of them are promised.

mod ablation;
mod libfuzzer_flags;
mod role;
mod variables;

pub(crate) use ablation::AblationFlag;
pub(crate) use libfuzzer_flags::LibFuzzerFlags;
pub(crate) use role::{ProcessRole, collecting_harnesses, role};
pub(crate) use variables::*;

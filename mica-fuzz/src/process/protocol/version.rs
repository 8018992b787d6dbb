//! The version of the protocol. cargo-mica is installed apart from a project's mica-fuzz, so theirs may differ.

use std::{error, fmt};

/// Raise this whenever a message in `job` or `progress` changes in any way.
pub(super) const VERSION: &str = "4";

/// The other process speaks another version of the protocol.
#[derive(Debug, PartialEq, Eq)]
pub struct VersionMismatch;

impl fmt::Display for VersionMismatch {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("this cargo-mica and the project's mica-fuzz are too far apart: update both")
    }
}

impl error::Error for VersionMismatch {}

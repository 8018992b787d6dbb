//! The place of a harness in the user's source, which the macros record.

use crate::model::Outline;

/// Where a harness was written, and how.
#[derive(Clone, Copy)]
pub struct Origin {
    /// Its module.
    pub module: &'static str,
    /// Its file, relative to the workspace.
    pub file: &'static str,
    /// Its line.
    pub line: u32,
    /// The folder of its package.
    pub package_dir: Option<&'static str>,
    /// The name of its binary, if it is in one.
    pub binary: Option<&'static str>,
    /// Whether its crate is built with `panic = "abort"`.
    pub aborts_on_panic: bool,
    /// The expression type, as written.
    pub expr: &'static str,
    /// The types under test, as written.
    pub written: [&'static str; 2],
    /// The same, in full.
    pub full: [&'static str; 2],
    /// The names in the source around the harness.
    pub outline: &'static Outline,
}

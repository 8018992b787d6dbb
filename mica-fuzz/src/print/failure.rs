//! What a check returns when it does not pass.

use std::error::Error;
use std::fmt;

use super::context::Context;
use super::regression::regression_test;
use super::report::report;
use super::test_function::TestFunction;
use crate::exec::Finding;
use crate::program::codec::{Purpose, encode};

/// How a finding was come by.
#[derive(Clone)]
pub(crate) struct Discovery {
    /// The programs tried, this one included.
    pub cases: u64,
    /// The calls that it made before it was shrunk.
    pub calls: usize,
    /// The end of the report: where it was found, and what to run next.
    pub how: String,
}

/// A difference between the two types, shrunk to a few calls.
///
/// `Display` and `Debug` both give the report. A check that could not be made at all is a failure too,
/// so that it never passes in silence: a signature with nothing to compare, say, or a saved input whose
/// method is gone. The report then names the cause, and [`calls`](Self::calls) is 0.
#[derive(Clone)]
pub struct Failure(Box<Cause>);

#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "it is always boxed")]
enum Cause {
    Found { context: Context, finding: Finding, discovery: Discovery, bytes: Vec<u8> },
    Unchecked { reason: String, bytes: Vec<u8> },
}

impl Failure {
    pub(crate) fn found(context: Context, finding: Finding, discovery: Discovery) -> Self {
        let bytes = encode(context.table, &finding.script, Purpose::Failure);
        Self(Box::new(Cause::Found { context, finding, discovery, bytes }))
    }

    pub(crate) fn unchecked(reason: String, bytes: &[u8]) -> Self {
        Self(Box::new(Cause::Unchecked { reason, bytes: bytes.to_vec() }))
    }

    /// What was found, unless the check could not be made.
    #[cfg(any(test, feature = "__properties"))]
    pub(crate) fn finding(&self) -> Option<&Finding> {
        match &*self.0 {
            Cause::Found { finding, .. } => Some(finding),
            Cause::Unchecked { .. } => None,
        }
    }

    /// The programs tried, the failing one included.
    pub fn cases_run(&self) -> u64 {
        match &*self.0 {
            Cause::Found { discovery, .. } => discovery.cases,
            Cause::Unchecked { .. } => 0,
        }
    }

    /// The calls that the shrunk program makes on one side: its constructors, every iteration of a loop, and
    /// the one query that shows the difference.
    pub fn calls(&self) -> usize {
        match &*self.0 {
            Cause::Found { finding, .. } => finding.script.calls(),
            Cause::Unchecked { .. } => 0,
        }
    }

    /// The shrunk program, for [`Harness::replay`](crate::Harness::replay) or a fuzz target.
    pub fn bytes(&self) -> &[u8] {
        let (Cause::Found { bytes, .. } | Cause::Unchecked { bytes, .. }) = &*self.0;
        bytes
    }

    /// The source of a `#[test] fn name` that fails now, and passes once the two sides agree.
    ///
    /// Put it in the module that holds the harness. Whatever in `name` cannot be in an identifier
    /// becomes `_`.
    pub fn to_test(&self, name: &str) -> String {
        match &*self.0 {
            Cause::Found { context, finding, .. } => regression_test(context, finding).source(name),
            Cause::Unchecked { reason, .. } => TestFunction::failing(reason).source(name),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.0 {
            Cause::Found { context, finding, discovery, .. } => {
                write!(out, "{} {}", report(context, finding, discovery.calls), discovery.how)
            }
            Cause::Unchecked { reason, .. } => out.write_str(reason),
        }
    }
}

impl fmt::Debug for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl Error for Failure {}

//! Observers record something about a run, and never change it.
//!
//! To add one, implement [`Observer`] in a new file and pass it in [`RunOptions`](super::RunOptions). An observer
//! that only one engine needs lives with that engine.

mod statistics;
mod trace;

pub(crate) use statistics::{CallCounts, Statistics};
pub(crate) use trace::Trace;

use super::{CallOutcome, ResultClass};
use crate::program::Script;

/// Is told of each call that the executor makes.
pub(crate) trait Observer {
    /// What the executor must work out for this observer, beyond what it needs itself.
    fn interests(&self) -> Interests {
        Interests::default()
    }

    fn begin_run(&mut self, _script: &Script) {}

    fn before_call(&mut self, _site: CallSite) {}

    /// Both sides have made the call, or it was given up.
    fn after_call(&mut self, event: &CallEvent<'_>);
}

/// The parts of a [`CallEvent`] that cost time, and so are filled in only on request.
#[derive(Clone, Copy, Default)]
pub(crate) struct Interests {
    /// [`CallEvent::printed`].
    pub printed_results: bool,
    /// [`CallEvent::numbers`], for each probe that returns a `usize`.
    pub probed_counts: bool,
}

/// Which call is made.
#[derive(Clone, Copy)]
pub(crate) struct CallSite {
    /// The method's position in the table.
    pub method: usize,
    /// The step that makes the call, or `None` for a probe.
    pub step: Option<u16>,
}

/// What came of a call.
pub(crate) struct CallEvent<'a> {
    pub site: CallSite,
    pub outcome: &'a CallOutcome,
    /// The class of the reference's result, if the call returned.
    pub class: ResultClass,
    /// The integers in the reference's result.
    pub numbers: &'a [i128],
    /// What each side returned, as `Debug` prints it.
    pub printed: &'a [Option<String>; 2],
}

//! What may be compared once a reader or a writer has returned an error.
//!
//! A type that reads ahead meets a failure that another never needs to reach, and both are right. Neither need leave its
//! value or its output in any particular state. So a call in which a stream fails counts only for how it reports the
//! failure, and only if both sides met it. Like one that panics on both sides, it can cause no later difference.

use std::cell::RefCell;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{CallOutcome, Difference, Disagreement, Position, ResultClass};
use crate::model::{Method, StopEvent, View};

/// The errors that streams have returned during one call.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Errors {
    /// Whether any stream has failed. If that was on another thread, its side is not known.
    failed: bool,
    failed_on_side: [bool; 2],
    interrupted: bool,
}

/// Where a stream notes its errors. The stream may outlive its call, or move to another thread.
#[derive(Clone, Debug, Default)]
pub(crate) struct ErrorLog(Arc<Mutex<Errors>>);

thread_local! {
    /// An argument is built from its data alone, so a stream can find its executor in no other way.
    static CURRENT: RefCell<ErrorLog> = RefCell::default();
}

impl ErrorLog {
    /// The log of the run on this thread.
    pub fn current() -> Self {
        CURRENT.with_borrow(Self::clone)
    }

    /// Empties the log, and makes it the current one.
    pub(super) fn begin_run(&self) {
        self.take();
        CURRENT.set(self.clone());
    }

    pub fn note(&self, event: StopEvent) {
        let mut errors = self.lock();
        match event {
            StopEvent::Split => {}
            StopEvent::Interrupted => errors.interrupted = true,
            StopEvent::Failed => {
                errors.failed = true;
                if let Some(side) = Position::with(Position::side) {
                    errors.failed_on_side[side as usize] = true;
                }
            }
        }
    }

    /// The errors since the last call of this function.
    pub(super) fn take(&self) -> Errors {
        std::mem::take(&mut self.lock())
    }

    /// Whether the call that has just given a result of this class needs [`Errors::settle`]. If not, the log is emptied.
    pub(super) fn has_cut_short(&self, class: ResultClass) -> bool {
        let is_cut_short = self.lock().has_cut_short(class);
        if !is_cut_short {
            self.take();
        }
        is_cut_short
    }

    fn lock(&self) -> MutexGuard<'_, Errors> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Errors {
    /// An interruption cuts a call short only if the type passes it on, and does not try again.
    fn has_cut_short(self, class: ResultClass) -> bool {
        self.failed || (self.interrupted && matches!(class, ResultClass::Err | ResultClass::None))
    }

    /// What `outcome` comes to, given these errors. `class` is that of the reference's result.
    pub(super) fn settle(
        self,
        outcome: CallOutcome,
        class: ResultClass,
        method: &Method,
        paired: bool,
    ) -> CallOutcome {
        match outcome {
            _ if !self.has_cut_short(class) => outcome,
            CallOutcome::Returned => CallOutcome::StreamFailed,
            CallOutcome::Differed(difference) if self.excuse(&difference, method, paired) => {
                CallOutcome::StreamFailed
            }
            _ => outcome,
        }
    }

    fn excuse(self, difference: &Difference, method: &Method, paired: bool) -> bool {
        if let Disagreement::Argument(_) = difference.about {
            return true;
        }
        let [on_reference, on_candidate] = self.failed_on_side;
        let met_by_each_side = on_reference && (on_candidate || !paired);
        self.failed && !(met_by_each_side && can_report_failure(&method.info.view))
    }
}

/// A method that cannot may as well panic as make do with what it has.
fn can_report_failure(view: &View) -> bool {
    match view {
        View::Result(..) | View::Option(_) => true,
        View::Leaf { name, .. } => {
            *name == "bool"
                || name.starts_with("core::result::Result<")
                || name.starts_with("core::option::Option<")
        }
        _ => false,
    }
}

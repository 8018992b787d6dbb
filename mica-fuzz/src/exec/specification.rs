//! The part of a call that checks postconditions, and that records whether the model accepts a result.

use std::fmt::Debug;
use std::panic::{self, AssertUnwindSafe};

use super::elements::traps;
use super::panics::{self, Unwound};
use super::{Call, Compare, Difference, Disagreement, Outcome, Side, reject};

/// How the message of `todo!`, `unimplemented!` or `unreachable!` begins.
const STUB_MESSAGES: [&str; 3] =
    ["not yet implemented", "not implemented", "internal error: entered unreachable code"];

/// The values of the `old(..)` in one postcondition, on one side.
pub struct Olds<T>(Remembered<T>);

enum Remembered<T> {
    Values(T),
    /// This counts only if the call then returns, since a postcondition says nothing of a call that panics.
    Panicked(Outcome),
    SideDoesNotRun,
}

impl Call<'_> {
    /// Evaluates the `old(..)` of one postcondition.
    pub fn remember<T>(&mut self, side: usize, olds: impl FnOnce() -> T) -> Olds<T> {
        self.state.wrote_through_result = false;
        if !self.runs(side) {
            return Olds(Remembered::SideDoesNotRun);
        }
        Olds(match self.guarded(side, "`old(..)`", olds) {
            Ok(values) => Remembered::Values(values),
            Err(panic) => Remembered::Panicked(panic),
        })
    }

    /// Checks the postcondition at `index` on one side. A condition that panics is broken.
    pub fn ensure<T>(&mut self, side: usize, index: usize, olds: Olds<T>, holds: impl FnOnce(T) -> bool) {
        let verdict = match olds.0 {
            Remembered::Values(values) => self.guarded(side, "the postcondition", || holds(values)),
            Remembered::Panicked(panic) => Err(panic),
            Remembered::SideDoesNotRun => return,
        };
        match verdict {
            Ok(true) => {}
            Ok(false) => self.break_postcondition(side, index, Outcome::Broke("broke it".to_owned())),
            Err(panic) => self.break_postcondition(side, index, panic),
        }
    }

    /// Whether Mica has written through a `&mut` in the result, so that the value is no longer as the call left it.
    pub fn wrote_through_result(&self) -> bool {
        self.state.wrote_through_result
    }

    pub(crate) fn note_write_through_result(&mut self) {
        self.state.wrote_through_result = true;
    }

    /// Adds the result of `side` to the report, if that result has just broken a postcondition.
    pub fn show_result(&mut self, side: usize, seen: &dyn Debug) {
        if let Some(Difference { about: Disagreement::Postcondition(_), outcomes }) =
            &mut self.state.difference
            && let Outcome::Broke(how) = &mut outcomes[side]
        {
            let shown = format!("{seen:?}");
            // An abstract value prints as `_`, which would tell the reader nothing.
            if shown != "_" {
                *how = format!("broke it by returning {shown}");
            }
        }
    }

    /// Asks the model, by `accepts`, whether it accepts the candidate's result. A panic is a refusal.
    pub(crate) fn ask_model(&mut self, accepts: impl FnOnce() -> bool) {
        let refusal = match self.guarded(Side::Reference as usize, "the `accept` function", accepts) {
            Ok(true) => return,
            Ok(false) => Outcome::Finished,
            Err(panic) => panic,
        };
        let outcomes = [refusal, Outcome::Finished];
        self.state.difference.get_or_insert(Difference { about: Disagreement::Refusal, outcomes });
    }

    /// Takes the candidate's result as that of both sides, once the model has been asked about it.
    pub fn judge_choice<T: Compare>(&mut self, chosen: T) {
        match &mut self.state.difference {
            Some(Difference { about: Disagreement::Refusal, outcomes: [_, candidate] }) => {
                *candidate = Outcome::Broke(format!("returned {chosen:?}"));
            }
            _ => self.state.printed[0] = self.state.printed[1].clone(),
        }
        self.judge(Some(chosen), None);
    }

    /// A postcondition tells which side is wrong, so it replaces a mere difference between the sides.
    #[cold]
    fn break_postcondition(&mut self, side: usize, index: usize, outcome: Outcome) {
        let about = Disagreement::Postcondition(index);
        self.state.difference.take_if(|difference| difference.about == Disagreement::Result);
        let unbroken = Difference { about, outcomes: [Outcome::Finished, Outcome::Finished] };
        let difference = self.state.difference.get_or_insert(unbroken);
        if difference.about == about {
            difference.outcomes[side] = outcome;
        }
    }

    /// Runs the user's `code` as part of `side`, and returns its panic if it has one. `what` names the code.
    fn guarded<T>(&mut self, side: usize, what: &str, code: impl FnOnce() -> T) -> Result<T, Outcome> {
        let interrupted_side = panics::running_side();
        self.show_folder(side);
        panics::set_running_side(Some(Side::BOTH[side]));
        traps::set_paused(true);
        let result = panic::catch_unwind(AssertUnwindSafe(code)).map_err(panics::explain);
        traps::set_paused(false);
        panics::set_running_side(interrupted_side);
        result.map_err(|unwound| match unwound {
            Unwound::Panic(_, Outcome::Panicked { message, location, in_size_hint }) => {
                Outcome::Panicked { message: format!("in {what}: {message}"), location, in_size_hint }
            }
            Unwound::Panic(_, outcome) => outcome,
            Unwound::Rejected => {
                panics::set_running_side(None);
                reject()
            }
        })
    }
}

/// Whether `panic` only says that a method was never written. A model needs none where `accept` stands in for it.
pub(super) fn is_stub(panic: &Outcome) -> bool {
    matches!(panic, Outcome::Panicked { message, .. } if STUB_MESSAGES.iter().any(|stub| message.starts_with(stub)))
}

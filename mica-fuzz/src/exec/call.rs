//! One call, as the derived code sees it.

use std::fmt::Debug;

use super::elements::{read_all, traps};
use super::folders::Folders;
use super::gaps::{ErrorVariant, Gaps, MethodGaps};
use super::identity::{Evidence, Identities};
use super::panics::{self, Rejected};
use super::{Compare, ResultClass, Texts};
use super::{Difference, Disagreement, Outcome, Side};
use crate::model::{Data, Var};

/// The arguments of a call, and a place for what came of it.
pub struct Call<'a> {
    /// The arguments of each side, which differ only in their paths.
    pub(super) args: [&'a [Data]; 2],
    /// Where the hidden arguments begin, which say what to do with the result.
    pub(super) inputs: usize,
    pub(super) step: u16,
    /// The estimated size of its operands.
    pub(crate) size: u64,
    pub(super) state: &'a mut CallState,
}

/// What the executor asks of a call and learns from it. It lives on between calls, for its buffers.
#[derive(Default)]
pub(super) struct CallState {
    /// For each side, whether to make the call on it.
    pub runs: [bool; 2],
    /// Whether to print each result into `printed`.
    pub prints_results: bool,
    /// Whether to read each result, because it may hold tracked elements and no comparison will.
    pub reads_results: bool,
    /// Whether the candidate runs alone, after a fault.
    pub lacks_reference: bool,
    /// Whether to put the integers of the result in `numbers`.
    pub collects_numbers: bool,
    /// Whether to put the texts of the result in `texts`.
    pub collects_texts: bool,
    pub in_precondition: bool,
    pub precondition_failed: bool,
    /// Whether Mica has written through a `&mut` in the result. Only a call with postconditions resets this.
    pub wrote_through_result: bool,
    /// The side that is running, or ran last.
    pub side: usize,
    pub class: ResultClass,
    /// The slots of the variables that the result defined.
    pub defined_slots: Vec<u8>,
    pub numbers: Vec<i128>,
    pub texts: Texts,
    pub printed: [Option<String>; 2],
    pub difference: Option<Difference>,
    /// It is present only if the signature takes paths.
    pub folders: Option<Box<Folders>>,
    pub gaps: Gaps,
    pub identities: Identities,
}

impl CallState {
    #[inline(always)]
    pub fn show_folder(&mut self, side: usize) {
        if let Some(folders) = &mut self.folders {
            folders.show(side);
        }
    }
}

/// Gives up a call whose arguments cannot be built. It counts as a precondition that did not hold.
pub(crate) fn reject() -> ! {
    std::panic::resume_unwind(Box::new(Rejected))
}

impl<'a> Call<'a> {
    /// The arguments of the reference (0) and of the candidate (1), receiver first.
    #[inline]
    pub fn args(&self) -> [&'a [Data]; 2] {
        self.args
    }

    /// Whether to make the call on the reference (0) or the candidate (1).
    #[inline]
    pub fn runs(&self, side: usize) -> bool {
        self.state.runs[side]
    }

    /// From here, a path leads to this side's files.
    #[inline(always)]
    pub fn show_folder(&mut self, side: usize) {
        self.state.show_folder(side);
    }

    /// From here, a panic belongs to this side.
    #[inline]
    pub fn enter(&mut self, side: usize) {
        self.show_folder(side);
        self.state.side = side;
        panics::set_running_side(Some(Side::BOTH[side]));
    }

    /// The side has returned `seen`.
    #[inline]
    pub fn leave(&mut self, seen: &dyn Debug) {
        panics::set_running_side(None);
        if self.state.prints_results {
            self.state.printed[self.state.side] = Some(format!("{seen:?}"));
        } else if self.state.reads_results {
            read_all(seen);
        }
    }

    /// From here, a panic means that the precondition does not hold.
    pub fn enter_precondition(&mut self) {
        self.state.in_precondition = true;
        traps::set_paused(true);
        self.enter(0);
    }

    /// Ends the precondition, and returns whether to go on with the call.
    pub fn admit(&mut self, holds: bool) -> bool {
        panics::set_running_side(None);
        traps::set_paused(false);
        self.state.in_precondition = false;
        self.state.precondition_failed = !holds;
        holds
    }

    /// Whether to go on with a call whose precondition the reference is not asked about. Either it has held already, or
    /// the reference no longer runs and nothing can tell.
    pub fn admit_unasked(&mut self) -> bool {
        self.admit(!self.state.lacks_reference)
    }

    /// Compares the results.
    #[inline]
    pub fn judge<T: Compare>(&mut self, reference: Option<T>, candidate: Option<T>) {
        self.judge_by(reference, candidate, T::same);
    }

    /// Compares the results with `same`.
    #[inline]
    pub fn judge_by<T: Compare>(
        &mut self,
        reference: Option<T>,
        candidate: Option<T>,
        same: impl FnOnce(&T, &T) -> bool,
    ) {
        let Some(reference) = &reference else { return };
        self.state.class = reference.class();
        if self.state.collects_numbers {
            reference.numbers(&mut self.state.numbers);
        }
        if T::TEXTS && self.state.collects_texts {
            reference.texts(&mut self.state.texts);
        }
        let Some(candidate) = &candidate else { return };
        if !same(reference, candidate) {
            self.differ(Disagreement::Result, [reference, candidate]);
        } else if self.state.identities.evidence != Evidence::Nothing {
            self.judge_identities(reference, candidate);
        }
    }

    /// Compares what the sides left in the argument at `position`.
    pub fn judge_argument<T: Compare>(&mut self, position: usize, sides: [Option<T>; 2]) {
        if let [Some(reference), Some(candidate)] = &sides
            && self.state.difference.is_none()
            && !reference.same(candidate)
        {
            self.differ(Disagreement::Argument(position), [reference, candidate]);
        }
    }

    #[cold]
    pub(super) fn differ(&mut self, about: Disagreement, values: [&dyn Debug; 2]) {
        // A broken postcondition says more, since it tells which side is wrong.
        if matches!(self.state.difference, Some(Difference { about: Disagreement::Postcondition(_), .. })) {
            return;
        }
        let texts = values.map(|value| format!("{value:?}"));
        if self.state.folders.as_ref().is_some_and(|folders| folders.explain([&texts[0], &texts[1]])) {
            return;
        }
        self.state.difference = Some(Difference { about, outcomes: texts.map(Outcome::Returned) });
    }

    /// The running side has broken a rule that holds of each side alone.
    #[cold]
    pub(crate) fn breach(&mut self, about: Disagreement, how: String) {
        let unbroken = || Difference { about, outcomes: [Outcome::Finished, Outcome::Finished] };
        let difference = self.state.difference.get_or_insert_with(unbroken);
        if difference.about == about {
            difference.outcomes[self.state.side] = Outcome::Broke(how);
        }
    }

    /// Where to record what the comparison of this call passes over.
    pub(crate) fn gaps(&mut self) -> &mut MethodGaps {
        self.state.gaps.of_call()
    }

    /// The running side has returned an error that is not compared.
    pub(crate) fn note_error(&mut self, variant: impl FnOnce() -> ErrorVariant) {
        if !self.runs(1) || self.gaps().variants.is_some() {
            return;
        }
        match Side::BOTH[self.state.side] {
            Side::Reference => self.state.gaps.reference_failed(variant()),
            Side::Candidate => self.state.gaps.candidate_failed(variant()),
        }
    }

    /// The hidden argument at `position`.
    pub(crate) fn operation(&self, position: usize) -> &'a Data {
        &self.args[self.state.side][self.inputs + position]
    }

    /// The variable that the result defines in `slot`.
    #[inline]
    pub(crate) fn define(&mut self, slot: u8) -> Var {
        self.state.defined_slots.push(slot);
        Var { step: self.step, slot }
    }
}

//! Compares the handles in one result by identity: which handle that the program holds does each one equal?
//!
//! Only the reference says what a caller may rely on. If it returns a handle that equals none of those, or several,
//! then the call has made a new one or reused an old key, and the candidate is free to return anything.

use std::any::Any;
use std::cell::Cell;
use std::collections::VecDeque;
use std::fmt::{self, Debug};
use std::rc::Rc;

use super::{Call, Compare, Disagreement, Side};
use crate::model::{AbstractType, Var};

/// The `==` of one side's handles of one type.
pub type Equality = fn(&dyn Any, &dyn Any) -> bool;

/// For each associated type that a signature can have, the `==` of the reference and of the candidate.
pub type Equalities = [(Option<Equality>, Option<Equality>); 11];

/// How often one run may call `==`. With nothing but `==`, each returned handle is compared with all that are held.
const COMPARISONS_PER_RUN: usize = 1 << 17;

/// What is left to compare of a returned handle.
pub struct Identity {
    /// The position of the handle that it equals, among the held ones of its type.
    position: Option<usize>,
    /// Whether the position counts. That is only known once both sides have returned.
    counts: Option<Rc<Cell<bool>>>,
}

impl Identity {
    const UNKNOWN: Self = Self { position: None, counts: None };

    fn counts(&self) -> bool {
        self.counts.as_ref().is_some_and(|counts| counts.get())
    }
}

impl Debug for Identity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.counts() { self.position.fmt(out) } else { out.write_str("_") }
    }
}

impl Compare for Identity {
    fn same(&self, other: &Self) -> bool {
        !self.counts() || self.position == other.position
    }
}

/// What the identities in the result of the current call can show.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Evidence {
    /// They are not compared, or the reference has returned a handle that may be new.
    #[default]
    Nothing,
    /// Each handle so far is a held one.
    Held,
    /// The result is different if the candidate's handle is another held one. A cursor or a mark may well have
    /// several values for one place, so a handle that the candidate has never returned proves nothing.
    HeldOnBothSides,
    /// The sides have returned different handles.
    Differed,
}

/// The state of the comparison.
#[derive(Default)]
pub(super) struct Identities {
    /// For each abstract type, the `==` of each side, if its handles can be compared.
    pub equalities: Vec<Option<[Equality; 2]>>,
    /// For each abstract type, the variables to compare with.
    pub held: Vec<Vec<Var>>,
    pub evidence: Evidence,
    /// How many handles that have an `==` the reference has returned in this call.
    pub returned: usize,
    /// The positions of the reference's handles that the candidate has yet to return.
    expected: VecDeque<(AbstractType, usize)>,
    comparisons: usize,
    counts: Rc<Cell<bool>>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Identities {
    pub fn begin_run(&mut self) {
        self.comparisons = 0;
        self.evidence = Evidence::Nothing;
    }

    pub fn begin_call(&mut self, evidence: Evidence) {
        self.evidence = evidence;
        self.returned = 0;
        self.expected.clear();
    }

    pub fn can_compare(&self, kind: AbstractType) -> bool {
        matches!(self.equalities.get(usize::from(kind.0)), Some(Some(_)))
    }

    pub fn is_spent(&self) -> bool {
        self.comparisons > COMPARISONS_PER_RUN
    }

    fn on_reference(&mut self, kind: AbstractType, equals: impl Fn(Var) -> bool) -> Option<usize> {
        let held = &self.held[usize::from(kind.0)];
        self.comparisons += held.len();
        let position = held.iter().position(|&var| equals(var));
        match position {
            Some(position) if !held[position + 1..].iter().any(|&var| equals(var)) && !self.is_spent() => {
                self.expected.push_back((kind, position));
            }
            _ => self.evidence = Evidence::Nothing,
        }
        position
    }

    /// A candidate that reuses keys has several equal handles. It is given the benefit of the doubt.
    fn on_candidate(&mut self, kind: AbstractType, equals: impl Fn(Var) -> bool) -> Option<usize> {
        let held = &self.held[usize::from(kind.0)];
        let is_match = |&(own, position): &(AbstractType, usize)| own == kind && equals(held[position]);
        if let Some(at) = self.expected.iter().position(is_match) {
            return self.expected.remove(at).map(|(_, position)| position);
        }
        let position = held.iter().rposition(|&var| equals(var));
        if position.is_none() && self.evidence == Evidence::HeldOnBothSides {
            self.evidence = Evidence::Nothing;
        }
        position
    }
}

impl Call<'_> {
    /// The identity of a handle that the running side has returned. `equals` compares it with a variable.
    pub(crate) fn identify(
        &mut self,
        kind: AbstractType,
        equals: &dyn Fn(Equality, Var) -> bool,
    ) -> Identity {
        let side = Side::BOTH[self.state.side];
        let identities = &mut self.state.identities;
        let Some(&Some(equalities)) = identities.equalities.get(usize::from(kind.0)) else {
            return Identity::UNKNOWN;
        };
        identities.returned += usize::from(side == Side::Reference);
        if identities.evidence == Evidence::Nothing {
            return Identity::UNKNOWN;
        }
        let equals = |var| equals(equalities[side as usize], var);
        let position = match side {
            Side::Reference => identities.on_reference(kind, equals),
            Side::Candidate => identities.on_candidate(kind, equals),
        };
        Identity { position, counts: Some(Rc::clone(&identities.counts)) }
    }

    /// Compares two results again, which are the same but for the identities of their handles.
    #[inline(never)]
    pub(super) fn judge_identities<T: Compare>(&mut self, reference: &T, candidate: &T) {
        self.state.identities.counts.set(true);
        if self.state.difference.is_none() && !reference.same(candidate) {
            self.differ(Disagreement::Result, [reference, candidate]);
            self.state.identities.evidence = Evidence::Differed;
        }
        self.state.identities.counts.set(false);
    }
}

//! The admission stage: minimizes each program that has found new coverage, and passes it on to the corpus.

use std::collections::VecDeque;

use super::feedback::{Feature, Hit, SHORT_PROGRAM};
use crate::config::AblationFlag;
use crate::model::Table;
use crate::program::Script;
use crate::search::Trimmer;
use crate::search::tuning::admission as tuning;
use crate::search::tuning::scheduling::{LARGE_PROGRAM, MOST_WAITING_FINDS};

/// A program, with the new features that no entry has yet.
struct Find {
    script: Script,
    features: Vec<Feature>,
    /// How many more entries it may give.
    entries_left: usize,
}

/// The find that is being minimized.
struct Active {
    find: Find,
    /// The features that the minimized program must keep.
    wanted: Vec<Feature>,
    /// It is `None` once the minimized program has been handed out.
    trimmer: Option<Trimmer>,
}

/// What to run next.
pub(super) enum Next {
    Candidate(Script),
    /// The run after which this program goes into the corpus.
    Minimized(Script),
}

pub(super) struct Admission {
    table: &'static Table,
    /// The last goes first. Finds of new edges are put last, and others first.
    waiting: VecDeque<Find>,
    active: Option<Active>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Admission {
    pub fn new(table: &'static Table) -> Self {
        Self { table, waiting: VecDeque::new(), active: None }
    }

    pub fn has_work(&self) -> bool {
        self.active.is_some() || !self.waiting.is_empty()
    }

    pub fn offer(&mut self, script: Script, features: Vec<Feature>) {
        self.queue(Find { script, features, entries_left: tuning::MOST_ENTRIES_PER_FIND });
    }

    fn queue(&mut self, find: Find) {
        if self.waiting.len() == MOST_WAITING_FINDS {
            self.waiting.pop_front();
        }
        if find.features.iter().any(|feature| feature.is_new_edge) {
            self.waiting.push_back(find);
        } else {
            self.waiting.push_front(find);
        }
    }

    pub fn next(&mut self) -> Option<Next> {
        if self.active.is_none() {
            let find = self.waiting.pop_back()?;
            self.active = Some(self.begin(find));
        }
        let trimmer = &mut self.active.as_mut()?.trimmer;
        match trimmer.as_mut()?.next() {
            Some(candidate) => Some(Next::Candidate(candidate)),
            None => Some(Next::Minimized(trimmer.take()?.finish())),
        }
    }

    fn begin(&self, find: Find) -> Active {
        let mut wanted = find.features.clone();
        if wanted.iter().any(|feature| feature.is_new_edge) {
            wanted.retain(|feature| feature.is_new_edge);
        }
        // The features of a long program may come from different calls. Each is best built on alone.
        if find.script.steps.len() > SHORT_PROGRAM && find.entries_left > 1 {
            wanted = vec![wanted[wanted.len() / 2]];
        }
        let runs = if !AblationFlag::Minimization.is_on() {
            0
        } else if find.script.calls() > LARGE_PROGRAM {
            tuning::RUNS_WHEN_LARGE
        } else {
            tuning::RUNS
        };
        Active { trimmer: Some(Trimmer::new(self.table, find.script.clone(), runs)), find, wanted }
    }

    /// Takes the outcome of a [`Next::Candidate`].
    pub fn report_candidate(&mut self, script: &Script, hits: &[Hit]) {
        if let Some(Active { wanted, trimmer: Some(trimmer), .. }) = &mut self.active {
            let has_coverage = wanted.iter().all(|feature| feature.is_in(hits));
            trimmer.report(if has_coverage { Some(script.clone()) } else { None });
        }
    }

    /// Takes the outcome of a [`Next::Minimized`], and returns whether that program has a new edge.
    pub fn report_minimized(&mut self, hits: &[Hit]) -> bool {
        let Some(Active { mut find, wanted, .. }) = self.active.take() else { return false };
        find.features.retain(|feature| !feature.is_in(hits) && !wanted.contains(feature));
        find.entries_left -= 1;
        if find.entries_left > 0 && !find.features.is_empty() {
            self.queue(find);
        }
        wanted.iter().any(|feature| feature.is_new_edge)
    }
}

//! Shrinks with a budget. Each try is a process, so the search gives up sooner than shrinking in this process does.

use std::collections::HashSet;
use std::io;
use std::time::{Duration, Instant};

use crate::model::Table;
use crate::program::Script;
use crate::search::Shrinker;

const TIME_LIMIT: Duration = Duration::from_secs(30);
/// What may be spent on tries since the program last lost a call. A try that passes costs 1.
const BUDGET: u32 = 400;

/// What a try that fails is charged.
#[derive(Clone, Copy)]
pub(super) enum FailureCost {
    Quick = 1,
    /// The program fails only after running into a limit on time or memory.
    Slow = 30,
}

/// The smallest script found that `fails`. The first error of `fails` ends the search.
pub(super) fn shrink(
    table: &'static Table,
    start: Script,
    cost: FailureCost,
    mut fails: impl FnMut(&Script) -> io::Result<bool>,
) -> io::Result<Script> {
    let mut budget = Budget::new(&start, cost);
    let mut first_error = None;
    let smallest = Shrinker::new(table, start, &mut |candidate| {
        if first_error.is_some() || !budget.admit(&candidate) {
            return None;
        }
        match fails(&candidate) {
            Ok(true) => {
                budget.charge_failure(&candidate);
                return Some(candidate);
            }
            Ok(false) => budget.spent += 1,
            Err(error) => first_error = Some(error),
        }
        None
    })
    .run();
    match first_error {
        Some(error) => Err(error),
        None => Ok(smallest),
    }
}

struct Budget {
    began: Instant,
    cost: FailureCost,
    /// The calls of the shortest program that has failed.
    fewest_calls: usize,
    /// What has been spent since `fewest_calls` last fell.
    spent: u32,
    tried: HashSet<Script>,
}

impl Budget {
    fn new(start: &Script, cost: FailureCost) -> Self {
        Self { began: Instant::now(), cost, fewest_calls: start.calls(), spent: 0, tried: HashSet::new() }
    }

    /// Whether `candidate` is worth a process. Each candidate is admitted only once.
    fn admit(&mut self, candidate: &Script) -> bool {
        let is_exhausted = self.spent >= BUDGET || self.began.elapsed() >= TIME_LIMIT;
        if is_exhausted || candidate.calls() > self.fewest_calls {
            return false;
        }
        self.tried.insert(candidate.clone())
    }

    fn charge_failure(&mut self, candidate: &Script) {
        if candidate.calls() < self.fewest_calls {
            self.fewest_calls = candidate.calls();
            self.spent = 0;
        } else {
            self.spent += self.cost as u32;
        }
    }
}

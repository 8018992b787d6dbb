//! Shares the time among the stages, by what each has lately earned.
//!
//! This is stride scheduling. Each stage has a clock that advances by the real cost of its runs divided by its
//! weight, and the stage whose clock is furthest behind goes next.

use std::time::Duration;

use crate::config::AblationFlag;
use crate::model::Table;
use crate::search::byte_strings::takes_byte_string;
use crate::search::tuning::scheduling::{self as tuning, Stage};

#[derive(Clone, Copy, Default)]
struct Account {
    /// The weight of the stage before it has earned anything.
    prior: f64,
    weight: f64,
    clock: f64,
    /// The seconds that the stage has had lately.
    spent: f64,
    /// The coverage that it has found lately.
    earned: f64,
}

pub(super) struct Shares {
    accounts: [Account; Stage::ALL.len()],
    /// The seconds of all stages since the start.
    total: f64,
    /// At this total, the weights are next worked out.
    next_review: f64,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Shares {
    pub fn new(table: &Table) -> Self {
        if is_stateful(table) { Self::stateful(table) } else { Self::with_priors(tuning::STATELESS) }
    }

    /// The shares to start from where a call may depend on an earlier one.
    pub fn stateful(table: &Table) -> Self {
        let takes_text = table.methods.iter().any(takes_byte_string);
        Self::with_priors(if takes_text { tuning::STATEFUL_WITH_TEXT } else { tuning::STATEFUL })
    }

    fn with_priors(priors: tuning::Priors) -> Self {
        let account = |prior| Account { prior, weight: prior, ..Account::default() };
        Self { accounts: priors.map(account), total: 0.0, next_review: tuning::FIRST_REVIEW }
    }

    /// The stage that goes next, among those that `has_work` is true of. [`Stage::Fresh`] always has work.
    pub fn next(&mut self, has_work: [bool; Stage::ALL.len()]) -> Stage {
        let mut next = Stage::Fresh;
        for stage in Stage::ALL {
            if has_work[stage as usize]
                && self.accounts[stage as usize].clock < self.accounts[next as usize].clock
            {
                next = stage;
            }
        }
        // A stage with no work saves up only a little time.
        let earliest = self.accounts[next as usize].clock - tuning::MOST_SAVED;
        for account in &mut self.accounts {
            account.clock = account.clock.max(earliest);
        }
        next
    }

    /// Counts one run of `stage`, and the coverage that it has `earned`.
    pub fn charge(&mut self, stage: Stage, cost: Duration, earned: f64) {
        let seconds = cost.as_secs_f64();
        let account = &mut self.accounts[stage as usize];
        account.clock += seconds / account.weight;
        account.spent += seconds;
        account.earned += earned;
        self.total += seconds;
        if self.total > self.next_review && AblationFlag::Rewards.is_on() {
            self.review();
        }
    }

    /// Makes `stage` wait as if it had had this much more `time`.
    pub fn hold_back(&mut self, stage: Stage, time: Duration) {
        let account = &mut self.accounts[stage as usize];
        account.clock += time.as_secs_f64() / account.weight;
    }

    /// Weights each stage by how its earnings a second compare with those of all stages, and then forgets a part of
    /// the past. When nothing is found any more, the weights go back to the priors.
    fn review(&mut self) {
        self.next_review =
            (self.total * tuning::REVIEW_GROWTH).min(self.total + tuning::LONGEST_BETWEEN_REVIEWS);
        let explorers = || Stage::ALL.into_iter().filter(|&stage| stage != Stage::Admission);
        let spent: f64 = explorers().map(|stage| self.accounts[stage as usize].spent).sum();
        let earned: f64 = explorers().map(|stage| self.accounts[stage as usize].earned).sum();
        for stage in explorers() {
            let account = &mut self.accounts[stage as usize];
            let expected = earned * account.spent / spent.max(f64::MIN_POSITIVE);
            let ratio = (account.earned + tuning::INERTIA) / (expected + tuning::INERTIA);
            account.weight = account.prior * ratio.clamp(tuning::LEAST_FACTOR, tuning::MOST_FACTOR);
            account.spent *= tuning::MEMORY;
            account.earned *= tuning::MEMORY;
        }
    }
}

/// Whether a call may depend on what an earlier call has done, beyond constructing its operand. A `&self` method
/// that returns nothing can only be there to change something.
pub(super) fn is_stateful(table: &Table) -> bool {
    table.methods.iter().any(|method| {
        let has_operand =
            method.ownership.operands.iter().any(Option::is_some) || method.ownership.has_nested_operands;
        has_operand && (method.builds() || !method.result.is_compared)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Signature;

    #[crate::signature]
    #[allow(dead_code)]
    trait Stack {
        fn new() -> Self;
        fn push(&mut self, item: u8) -> bool;
    }

    /// The part of the time that each stage gets over `runs` runs. A large program costs as much as 100 others.
    fn parts(shares: &mut Shares, runs: usize, earner: Option<Stage>) -> [f64; Stage::ALL.len()] {
        let mut seconds = [0.0; Stage::ALL.len()];
        for _ in 0..runs {
            let stage = shares.next([true; Stage::ALL.len()]);
            let cost = Duration::from_micros(if stage == Stage::Large { 1000 } else { 10 });
            shares.charge(stage, cost, if earner == Some(stage) { 0.01 } else { 0.0 });
            seconds[stage as usize] += cost.as_secs_f64();
        }
        let total: f64 = seconds.iter().sum();
        seconds.map(|own| own / total)
    }

    #[test]
    fn time_is_shared_by_the_priors_however_costly_a_run_is() {
        let parts = parts(&mut Shares::new(StackExpr::table()), 20_000, None);
        for (part, prior) in parts.into_iter().zip(tuning::STATEFUL) {
            assert!((part - prior).abs() < 0.01, "{parts:?}");
        }
    }

    #[test]
    fn time_shifts_to_the_stage_that_earns_and_back_when_it_stops() {
        let mut shares = Shares::new(StackExpr::table());
        let literals = Stage::Literals as usize;
        assert!(
            parts(&mut shares, 20_000, Some(Stage::Literals))[literals] > 4.0 * tuning::STATEFUL[literals]
        );
        parts(&mut shares, 400_000, None);
        assert!(parts(&mut shares, 20_000, None)[literals] < 1.5 * tuning::STATEFUL[literals]);
    }
}

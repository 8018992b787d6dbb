//! The shrinker's test in this process: does a candidate show the bug that was found, and no other?

use std::time::Instant;

use crate::exec::{self, Executor, FailureOrigin, Finding, RunOptions};
use crate::model::Table;
use crate::program::{Script, Step, repair};
use crate::search::ShrinkTest;
use crate::search::tuning::shrinking::{SLOW_RUN, SLOW_RUNS_OF_32};

/// One round of shrinking may always do this much work.
const BASE_WORK: u64 = 1 << 26;
/// A round that starts from a costly script may do the work of this many runs of it.
const RUNS_OF_COSTLY_SCRIPT: u64 = 200;

/// Accepts the candidates that fail as one finding does.
///
/// A damaged value often shows through several queries, and a shorter program may show it through only one of them.
/// So the query may change, but only to save a call, and only to one that went wrong at the same moment in the
/// finding's own program. A query with a bug of its own goes wrong at a moment of its own.
pub(super) struct SameFailure<'e> {
    executor: &'e mut Executor,
    /// The finding's origin, and those of `siblings` that have saved a call.
    origins: Vec<FailureOrigin>,
    /// The origins under which the same bug may show through another method.
    siblings: Vec<FailureOrigin>,
    /// Whether candidates run with probes, which show the bug again after the call that showed it is dropped.
    probes: bool,
    /// The accepted finding with the fewest calls, and of those the latest.
    shortest: Finding,
    work_limit: u64,
    deadline: Option<Instant>,
    /// One bit for each of the last 32 runs, which is set if the run was slow.
    slow_runs: u32,
}

impl<'e> SameFailure<'e> {
    pub fn new(executor: &'e mut Executor, finding: Finding, deadline: Option<Instant>) -> Self {
        let work_before = executor.total_work;
        let probed = repeating(executor, &Script { probes: true, ..finding.script.clone() }, deadline);
        let work_of_one_run = executor.total_work - work_before;

        let origin = FailureOrigin::of(&finding);
        let mut siblings = Vec::new();
        // Probes can hide a bug, and can show another one first.
        let mut probes = false;
        if let Some(probed) = probed {
            if probed.script.calls() >= finding.script.calls() {
                siblings = sibling_origins(executor, &finding.script, &origin, deadline);
                siblings.extend(examined_call(&finding.script).map(|method| origin.in_method(method)));
            }
            let shown = FailureOrigin::of(&probed);
            probes = shown == origin || siblings.contains(&shown);
        }
        Self {
            origins: vec![origin],
            siblings,
            probes,
            shortest: finding,
            work_limit: executor.total_work + BASE_WORK.max(RUNS_OF_COSTLY_SCRIPT * work_of_one_run),
            deadline,
            slow_runs: 0,
            executor,
        }
    }

    /// The finding of `best`, which the shrinker has ended with. If that does not fail again, it is another that did.
    pub fn into_finding(self, best: &Script) -> Finding {
        if self.shortest.script == *best {
            return self.shortest;
        }
        repeating(self.executor, best, self.deadline)
            .filter(|finding| self.has_known_origin(finding))
            .unwrap_or(self.shortest)
    }

    fn judge(&mut self, mut candidate: Script) -> Option<Finding> {
        candidate.probes = self.probes;
        let finding = repeating(self.executor, &candidate, self.deadline)?;
        if self.has_known_origin(&finding) {
            return Some(finding);
        }
        // A probe may have come before the call that shows the bug.
        if candidate.probes && !self.executor.table.probes.is_empty() {
            candidate.probes = false;
            let unprobed = repeating(self.executor, &candidate, self.deadline);
            if let Some(unprobed) = unprobed.filter(|finding| self.has_known_origin(finding)) {
                return Some(unprobed);
            }
        }
        let origin = FailureOrigin::of(&finding);
        if self.siblings.contains(&origin) && finding.script.calls() < self.shortest.script.calls() {
            self.origins.push(origin);
            return Some(finding);
        }
        None
    }

    fn has_known_origin(&self, finding: &Finding) -> bool {
        self.origins.contains(&FailureOrigin::of(finding))
    }

    /// Whether a run of `candidate` may call a method that shows the bug.
    fn may_fail(&self, candidate: &Script) -> bool {
        let table = self.executor.table;
        let is_called = |method: usize| {
            let is_probed = self.probes && table.probes.iter().any(|probe| probe.method == method);
            is_probed || candidate.steps.iter().any(|step| step.method == method)
        };
        self.origins.iter().chain(&self.siblings).any(|origin| origin.method.is_none_or(is_called))
    }
}

impl ShrinkTest for SameFailure<'_> {
    fn run(&mut self, candidate: Script) -> Option<Script> {
        if !self.may_fail(&candidate) {
            return None;
        }
        let began = Instant::now();
        let finding = self.judge(candidate);
        self.slow_runs = self.slow_runs << 1 | u32::from(began.elapsed() > SLOW_RUN);

        let finding = finding?;
        let script = finding.script.clone();
        if script.calls() <= self.shortest.script.calls() {
            self.shortest = finding;
        }
        Some(script)
    }

    fn is_spent(&self) -> bool {
        self.executor.total_work > self.work_limit || has_passed(self.deadline)
    }

    fn is_slow(&self) -> bool {
        self.slow_runs.count_ones() >= SLOW_RUNS_OF_32
    }
}

/// The origins of the other probes that fail in the same way when they stand in for the last call of `script`.
fn sibling_origins(
    executor: &mut Executor,
    script: &Script,
    origin: &FailureOrigin,
    deadline: Option<Instant>,
) -> Vec<FailureOrigin> {
    let mut siblings = Vec::new();
    for other in with_other_query(executor.table, script) {
        if !has_passed(deadline)
            && let Some(finding) = repeating(executor, &other, deadline)
        {
            let shown = FailureOrigin::of(&finding);
            if shown != *origin && shown.is_same_kind(origin) {
                siblings.push(shown);
            }
        }
    }
    siblings
}

/// The method whose result the last call examines, if that has just made it from other values. The query was right
/// about those values, so the bug lies with this method, and may show in the rest of its result too.
fn examined_call(script: &Script) -> Option<usize> {
    let [.., maker, query] = &script.steps[..] else { return None };
    let is_examined = query.operands().iter().any(|operand| operand.step == maker.label);
    (is_examined && !maker.operands().is_empty()).then_some(maker.method)
}

/// Copies of `script`. In each, the last call is that of another probe on the same value.
fn with_other_query(table: &Table, script: &Script) -> Vec<Script> {
    let Some((last, earlier)) = script.steps.split_last() else { return Vec::new() };
    let Some(Some(receiver)) = table.methods[last.method].ownership.operands.first() else {
        return Vec::new();
    };
    let mut scripts = Vec::new();
    for probe in
        table.probes.iter().filter(|probe| probe.kind == receiver.kind && probe.method != last.method)
    {
        let mut query = Step::new(last.label, probe.method, probe.args.clone());
        query.args[0] = last.args[0].clone();
        let mut other = Script { steps: [earlier, &[query]].concat(), ..script.clone() };
        repair(table, &mut other);
        scripts.push(other);
    }
    scripts
}

/// The finding of `script`, if it has one that repeats.
pub(super) fn repeating(
    executor: &mut Executor,
    script: &Script,
    deadline: Option<Instant>,
) -> Option<Finding> {
    let options = RunOptions { deadline, ..RunOptions::default() };
    exec::judge(executor, script, options).filter(|finding| finding.repeats)
}

pub(super) fn has_passed(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| Instant::now() >= deadline)
}

//! Shrinks a finding in this process: the shrinker proposes, and the oracle decides.

use std::time::Instant;

use crate::exec::{self, Disagreement, Executor, Finding, RunOptions, Trace};
use crate::program::{Script, Step};
use crate::search::Shrinker;

/// One round of shrinking may always do this much work.
const BASE_WORK: u64 = 1 << 26;
/// A round that starts from a costly script may do the work of this many runs of it.
const RUNS_OF_COSTLY_SCRIPT: u64 = 200;
/// How often the shrunk script is run again, to see whether its difference is reliable.
const REPEATS: usize = 3;

/// A finding that has been shrunk.
pub(crate) struct Shrunk {
    pub finding: Finding,
    /// The calls that its program made before.
    pub original_calls: usize,
    /// Whether the deadline ended the shrinking.
    pub ran_out_of_time: bool,
}

/// After the `deadline`, this makes only the runs that a report cannot do without.
pub(super) fn shrink(executor: &mut Executor, finding: Finding, deadline: Option<Instant>) -> Shrunk {
    let original_calls = finding.script.calls();
    let mut finding = finding;
    let mut ran_out_of_time = false;
    if finding.repeats {
        finding = smallest(executor, finding, deadline);
        ran_out_of_time = has_passed(deadline);
        check_again(executor, &mut finding, deadline);
    } else {
        finding.script = executor.with_literals(&finding.script);
    }
    Shrunk { finding, original_calls, ran_out_of_time }
}

fn has_passed(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| Instant::now() >= deadline)
}

/// Numbers and texts that are taken from earlier results shrink as the values get smaller. So they stay for one round, and
/// are written out for a second.
fn smallest(executor: &mut Executor, finding: Finding, deadline: Option<Instant>) -> Finding {
    let mut best = shrink_round(executor, finding.script.clone(), deadline).unwrap_or(finding);
    if !best.script.steps.iter().any(takes_earlier_result) {
        return best;
    }
    let literal = executor.with_literals(&best.script);
    if has_passed(deadline) {
        return Finding { script: literal, ..best };
    }
    if let Some(finding) = repeating(executor, &literal, None) {
        best = finding;
    }
    shrink_round(executor, literal, deadline).unwrap_or(best)
}

fn takes_earlier_result(step: &Step) -> bool {
    let mut found = false;
    step.visit(&mut |data| found |= data.source_step().is_some());
    found
}

fn shrink_round(executor: &mut Executor, start: Script, deadline: Option<Instant>) -> Option<Finding> {
    // With probes, the bug may still show through another query after a call is dropped. But probes can also
    // hide a bug, so they are used only if the script fails with them.
    let work_before = executor.total_work;
    let probed = Script { probes: true, ..start.clone() };
    let probes = exec::judge(executor, &probed, RunOptions { deadline, ..RunOptions::default() }).is_some();
    let work_of_one_run = executor.total_work - work_before;
    let work_limit = work_before + BASE_WORK.max(RUNS_OF_COSTLY_SCRIPT * work_of_one_run);

    let table = executor.table;
    let mut last_found = None;
    let mut still_fails = |candidate: Script| {
        if executor.total_work > work_limit || has_passed(deadline) {
            return None;
        }
        let finding = repeating(executor, &Script { probes, ..candidate }, deadline)?;
        let script = finding.script.clone();
        last_found = Some(finding);
        Some(script)
    };
    let best = Shrinker::new(table, start, &mut still_fails).run();
    repeating(executor, &best, deadline).or(last_found)
}

/// The finding of `script`, if it has one that repeats.
fn repeating(executor: &mut Executor, script: &Script, deadline: Option<Instant>) -> Option<Finding> {
    exec::judge(executor, script, RunOptions { deadline, ..RunOptions::default() })
        .filter(|finding| finding.repeats)
}

fn check_again(executor: &mut Executor, finding: &mut Finding, deadline: Option<Instant>) {
    for _ in 0..REPEATS {
        if has_passed(deadline) {
            return;
        }
        let Some(traced) = Trace::of(executor, &finding.script).difference else {
            finding.repeats = false;
            continue;
        };
        // Only a traced run knows what one side returned when the other panicked.
        if traced.about == Disagreement::Panic && finding.difference.about == Disagreement::Panic {
            finding.difference = traced;
        }
    }
}

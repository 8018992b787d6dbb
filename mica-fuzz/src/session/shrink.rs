//! Shrinks a finding in this process.

use crate::exec::{Executor, Finding};
use crate::program::Script;
use crate::search::Shrinker;

/// Shrinks `finding` in this process.
pub(crate) fn shrink(executor: &mut Executor, finding: Finding) -> Finding {
    let (table, call_counts) = (executor.table, executor.call_counts.clone());
    let mut findings = vec![finding];
    // Numbers taken from earlier results follow the sizes down, so they are written out only afterwards.
    for literal in [false, true] {
        let Some(last) = findings.last().filter(|finding| finding.repeats) else { break };
        let mut start = last.script.clone();
        if literal {
            start = executor.with_literals(&start);
            if start == last.script {
                break;
            }
            findings.extend(executor.judge(&start).filter(|finding| finding.repeats));
        }
        // With probes, dropping a call can show the bug through another observer. But probes can hide one too.
        let before = executor.total_work;
        let probes = executor.judge(&Script { probes: true, ..start.clone() }).is_some();
        let limit = before + (1 << 26).max(200 * (executor.total_work - before));
        let mut found = Vec::new();
        let best = Shrinker::new(table, start, &mut |candidate| {
            if executor.total_work > limit {
                return None;
            }
            let finding =
                executor.judge(&Script { probes, ..candidate }).filter(|finding| finding.repeats)?;
            let script = finding.script.clone();
            found = vec![finding];
            Some(script)
        })
        .run();
        findings.extend(executor.judge(&best).filter(|finding| finding.repeats).or(found.pop()));
    }
    executor.call_counts = call_counts;
    findings.swap_remove(findings.len() - 1)
}

//! The calls that check on earlier ones: a change made again to another value, and queries.

use super::builder::Builder;
use crate::search::tuning::calls;

/// Perhaps makes the last change again, to another receiver. Values that are equal, or nearly so, by different
/// histories are the ones that test `==` and its like.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn mirror_change(builder: &mut Builder) {
    let Some(change) = builder.steps.last() else { return };
    let has_one_operand = builder.table.methods[change.method].ownership.only_operand.is_some();
    if has_one_operand && builder.values.rng.percent(builder.swarm.mirror_change) {
        let mirrored = change.clone();
        builder.receivers.rotate();
        builder.append_directly(mirrored);
    }
}

/// Perhaps appends queries of the value that has just changed.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn query_after_change(builder: &mut Builder) {
    let mut to_repeat = None;
    if builder.last_query.is_some() && builder.rng().percent(calls::REPEAT_QUERY) {
        to_repeat = builder.last_query;
    }
    while builder.values.rng.percent(builder.swarm.query_after_change) {
        let method = builder.values.rng.choose(&builder.roles.queries_with_arguments).copied();
        let query = if let Some(position) = to_repeat.take() {
            builder.steps[position].clone()
        } else if let Some(method) = method {
            builder.draw_call(method)
        } else {
            return;
        };
        if builder.append_directly(query) {
            builder.last_query = Some(builder.steps.len() - 1);
        }
    }
}

/// Ends a program with the queries that probes cannot stand in for: those that take arguments or consume.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn push_final_queries(builder: &mut Builder) {
    let has_probes = builder.roles.probe_count > 0;
    let count = if has_probes { calls::FINAL_QUERIES } else { calls::FINAL_QUERIES_WITHOUT_PROBES };
    for _ in 0..count {
        if let Some(&method) = builder.values.rng.choose(&builder.roles.final_queries) {
            builder.push_call(method);
        }
    }
}

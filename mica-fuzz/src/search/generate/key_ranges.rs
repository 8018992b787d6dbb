//! Draws range queries whose two ends are keys that a loop has put in.
//!
//! Ends that are drawn apart from the loop seldom both lie inside a large value, and so in different nodes of it.

use super::builder::Builder;
use super::effect::Effect::{Finds, Reads};
use super::loops::is_index;
use crate::model::{AbstractType, Data, Form, Method, Shape, Stride};
use crate::program::Step;
use crate::search::tuning::loops as tuning;

/// Appends queries of ranges between the keys of the loop `fill`, by methods that take just the loans in `loans`.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn push_range_queries(builder: &mut Builder, fill: &Step, loans: &[AbstractType]) {
    let Some(keys) = first_stride(fill) else { return };
    let methods = &builder.table.methods;
    let suits = |index: usize| {
        let method = &methods[index];
        let is_query = matches!(builder.roles.effects[index], Finds | Reads);
        is_query && method.lending.taken == loans && takes_key_range(method)
    };
    let queries: Vec<usize> =
        builder.roles.queries_with_arguments.iter().copied().filter(|&it| suits(it)).collect();
    if queries.is_empty() || !builder.rng().percent(tuning::RANGES_AFTER_FILL) {
        return;
    }
    for _ in 0..tuning::RANGE_QUERIES {
        let index = builder.rng().pick(&queries);
        let mut query = builder.draw_call(index);
        for (shape, arg) in methods[index].shapes().zip(&mut query.args) {
            shape.visit_mut(arg, &mut |shape, data| {
                if let Some(end) = end_of_key_range(shape) {
                    *data = builder.values.range_between_keys(end, keys, fill.iterations);
                }
            });
        }
        builder.append_directly(query);
    }
}

/// The first argument that changes with the iteration is taken for the key.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn first_stride(fill: &Step) -> Option<Stride> {
    fill.args.iter().find_map(|arg| match arg {
        Data::Stride(stride) => Some(**stride),
        _ => None,
    })
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn takes_key_range(method: &Method) -> bool {
    method.shapes().any(holds_key_range)
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn holds_key_range(shape: &Shape) -> bool {
    end_of_key_range(shape).is_some() || shape.children().into_iter().any(holds_key_range)
}

/// The shape of each end, if `shape` is a range with two ends that are keys, and not positions.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn end_of_key_range(shape: &Shape) -> Option<&Shape> {
    let Form::Record { fields, ordered: true } = &shape.form else { return None };
    fields.first().filter(|end| end.allows_stride() && !is_index(end))
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use super::*;
    use crate::Signature;
    use crate::search::Generator;

    #[crate::signature]
    #[allow(dead_code)]
    trait Tree {
        type Txn<'a>
        where
            Self: 'a;
        fn new() -> Self;
        fn begin(&mut self) -> Self::Txn<'_>;
        fn put(txn: &mut Self::Txn<'_>, key: u64);
        fn commit(txn: Self::Txn<'_>);
        fn count_pending(txn: &Self::Txn<'_>, range: Range<u64>) -> usize;
        fn count(&self, range: Range<u64>) -> usize;
    }

    /// Whether `query` goes backwards between two keys of `fill` that went in at least 100 iterations apart.
    fn is_wide_and_reversed(query: &Step, fill: &Step) -> bool {
        let Some(keys) = first_stride(fill) else { return false };
        let [Data::Int(start), Data::Int(end)] = query.args[1].items() else { return false };
        let iteration = |key: i128| (0..fill.iterations).find(|&at| keys.at(at) as u64 == key as u64);
        start > end && iteration(*start).zip(iteration(*end)).is_some_and(|(a, b)| a.abs_diff(b) >= 100)
    }

    #[test]
    fn reversed_ranges_span_a_filled_value_in_a_loan_and_after_it() {
        let table = TreeExpr::table();
        let put = table.find("put").unwrap();
        let mut generator = Generator::new(table);
        for name in ["count_pending", "count"] {
            let query = table.find(name).unwrap();
            let mut programs = 0;
            for seed in 0..200 {
                let steps = generator.script(seed, 1100).steps;
                let fills: Vec<_> = steps.iter().filter(|step| step.method == put).collect();
                let mut queries = steps.iter().filter(|step| step.method == query);
                let spans = queries.any(|query| fills.iter().any(|fill| is_wide_and_reversed(query, fill)));
                programs += usize::from(spans);
            }
            assert!(programs >= 30, "{name}: {programs} programs of 200");
        }
    }
}

//! Draws a loop that makes one call, with the same arguments, just past 2^16 times.
//!
//! Versions, reference counts and frequencies are often kept in 16 bits for each key.

use super::builder::Builder;
use super::effect::Effect::{Changes, Finds, Grows};
use super::effect::handles_one_item;
use super::loops::draw_loop_method;
use crate::search::behaviour::Trend;
use crate::search::tuning::loops as tuning;

/// Appends such a loop, after a call that puts its key in. It appends nothing if no method suits.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn push_hot_loop(builder: &mut Builder) {
    let Some(index) = draw_hot_method(builder) else { return };
    let method = &builder.table.methods[index];
    builder.receivers.choose(&mut builder.values.rng);
    let mut hot = builder.draw_call(index);

    if let Some(inserting) = draw_loop_method(builder, &[Grows]) {
        let inserter = &builder.table.methods[inserting];
        let mut insertion = builder.draw_call(inserting);
        insertion.in_place = inserter.ownership.replaceable_operand.is_some();
        let key = inserter.shapes().zip(&insertion.args).find(|(shape, _)| !shape.holds_operand());
        let place = method.shapes().zip(&mut hot.args).find(|(shape, _)| !shape.holds_operand());
        if let (Some((_, key)), Some((shape, arg))) = (key, place)
            && shape.admits(key)
        {
            *arg = key.clone();
        }
        builder.append(insertion);
    }
    hot.iterations = tuning::HOT_ITERATIONS + builder.rng().pick(&tuning::HOT_OFFSETS);
    hot.in_place = method.ownership.replaceable_operand.is_some();
    hot.is_light = true;
    builder.append(hot);
}

/// A method whose calls probably stay quick. One that piles items up makes a large value, which may be slow.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn draw_hot_method(builder: &mut Builder) -> Option<usize> {
    let allows_piling = builder.rng().percent(tuning::HOT_CALL_PILES_UP);
    builder.method_weights.draw_where(&mut builder.values.rng, |index| {
        let method = &builder.table.methods[index];
        let takes_operand = method.ownership.operands.iter().any(Option::is_some);
        let piles_up = builder.roles.behaviour.trends[index] == Trend::PilesUp;
        let suits = match builder.roles.effects[index] {
            Grows | Finds => true,
            // A method that wraps a persistent value would nest it too deep to be dropped.
            Changes => builder.roles.changes[index] && handles_one_item(method),
            _ => false,
        };
        suits && takes_operand && method.ownership.can_loop && (allows_piling || !piles_up)
    })
}

#[cfg(test)]
mod tests {
    use crate::search::fixture::table;
    use crate::search::{Budget, Generator, LARGEST_MAX_LEN};

    #[test]
    fn a_search_comes_to_loops_with_one_key_unless_its_size_is_limited() {
        let hot_classes = |max_len| {
            let mut budget = Budget::new(max_len);
            let mut classes = Vec::new();
            for _ in 0..60_000 {
                let class = budget.next_class();
                budget.charge(class, 1 << 20);
                classes.extend(class.has_hot_key.then_some(class));
            }
            classes
        };
        assert!(hot_classes(65_000).is_empty());
        let classes = hot_classes(LARGEST_MAX_LEN);
        assert!(classes.len() > 10);
        for (seed, class) in (0..).zip(classes) {
            let script = Generator::new(table()).script_of(seed, class);
            let hot = script.steps.iter().find(|step| step.iterations > 1).unwrap();
            assert!(hot.is_light && (1 << 16..=class.max_len).contains(&(hot.iterations as usize)));
        }
    }
}

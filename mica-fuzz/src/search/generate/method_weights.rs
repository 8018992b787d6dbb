//! Chooses the method of each call.

use super::effect::{Effect, combines};
use super::roles::{Roles, enabled};
use crate::model::{Method, Table};
use crate::search::rng::Rng;
use crate::search::tuning::calls::{WEIGHTED_TRIES, method_weight};
use crate::search::tuning::sizes::SMALL_MAX_LEN;
use crate::search::tuning::swarm;

/// The weight of each method in one program.
pub struct MethodWeights {
    base: Vec<BaseWeight>,
    /// The weights in this program, as a running total.
    totals: Vec<usize>,
    /// The methods that the user has not switched off.
    enabled: Vec<usize>,
    /// The enabled methods that probably make a value larger.
    growing: Vec<usize>,
}

/// The weight of a method before the swarm configuration multiplies it.
struct BaseWeight {
    in_small_program: usize,
    in_large_program: usize,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl MethodWeights {
    pub fn new(table: &Table, roles: &Roles) -> Self {
        let effects = &roles.effects;
        let persistent = !roles.changes.contains(&true);
        let mut base = Vec::new();
        for (index, method) in table.methods.iter().enumerate() {
            let by_user = method.info.weight as usize;
            let usual = if roles.builds[index] {
                weight_of_builder(method, persistent)
            } else {
                weight_of_query(method)
            };
            let when_large =
                if effects[index] == Effect::Empties { method_weight::EMPTYING_WHEN_LARGE } else { usual };
            base.push(BaseWeight {
                in_small_program: usual * by_user,
                in_large_program: when_large * by_user,
            });
        }
        let enabled = enabled(table, |_| true);
        let growing = enabled.iter().copied().filter(|&index| effects[index] == Effect::Grows).collect();
        Self { base, totals: Vec::new(), enabled, growing }
    }

    /// Draws the weights of another program. With `subset`, the program leaves some methods out and favours
    /// others. If no program did so, `clear` and `remove` would keep every value small.
    pub fn reset(&mut self, subset: bool, max_len: usize, rng: &mut Rng) {
        let keep_at_most = 100 * swarm::METHODS_KEPT / self.base.len().max(1);
        let keep = rng.pick(&swarm::KEEP_METHOD).min(keep_at_most).max(swarm::KEEP_METHOD_AT_LEAST);
        self.totals.resize(self.base.len(), 0);
        let mut sum = 0;
        for (base, total) in self.base.iter().zip(&mut self.totals) {
            let weight = if max_len > SMALL_MAX_LEN { base.in_large_program } else { base.in_small_program };
            let mut dice = rng.dice();
            if !subset {
                sum += weight * swarm::NEUTRAL_METHOD_FACTOR;
            } else if dice.percent(keep) {
                sum += weight * dice.pick(&swarm::METHOD_FACTORS);
            }
            *total = sum;
        }
        if subset {
            self.restore_growing_method(rng);
        }
    }

    /// A program that can add nothing would work on empty values only, so it mostly gets a method that adds.
    fn restore_growing_method(&mut self, rng: &mut Rng) {
        let can_grow = self.growing.iter().any(|&index| self.weight(index) > 0);
        if can_grow || !rng.percent(swarm::RESTORE_GROWING_METHOD) {
            return;
        }
        let Some(&index) = rng.choose(&self.growing) else { return };
        for total in &mut self.totals[index..] {
            *total += swarm::NEUTRAL_METHOD_FACTOR * self.base[index].in_small_program;
        }
    }

    #[inline(always)]
    fn weight(&self, index: usize) -> usize {
        let before = if index == 0 { 0 } else { self.totals[index - 1] };
        self.totals[index] - before
    }

    #[inline(always)]
    pub fn draw(&self, rng: &mut Rng) -> usize {
        let ticket = rng.below(self.totals.last().copied().unwrap_or(0));
        let index = self.totals.partition_point(|&total| total <= ticket);
        if index < self.totals.len() {
            return index;
        }
        // The program has left every method out.
        rng.choose(&self.enabled).copied().unwrap_or(0)
    }

    /// A method that passes `test`. One that the program has kept is preferred.
    pub fn draw_where(&self, rng: &mut Rng, test: impl Fn(usize) -> bool) -> Option<usize> {
        for _ in 0..WEIGHTED_TRIES {
            let index = self.draw(rng);
            if test(index) {
                return Some(index);
            }
        }
        rng.choose_from(self.enabled.iter().copied().filter(|&index| test(index)))
    }
}

fn weight_of_query(method: &Method) -> usize {
    let takes_data = method.ownership.operands.iter().any(Option::is_none);
    match takes_data {
        true => method_weight::QUERY_WITH_DATA,
        false if method.input_count <= 1 => method_weight::QUERY,
        false => method_weight::QUERY_OF_SEVERAL,
    }
}

/// The weight of a method that changes or makes a value. `persistent` says that no method changes one.
fn weight_of_builder(method: &Method, persistent: bool) -> usize {
    let takes_operand = method.ownership.operands.iter().any(Option::is_some);
    let takes_data = method.ownership.operands.iter().any(Option::is_none);
    if takes_operand {
        match takes_data {
            true if method.input_count > 2 => method_weight::CHANGE_WITH_MORE_DATA,
            true => method_weight::CHANGE_WITH_DATA,
            false if combines(method) => method_weight::COMBINATION,
            false => method_weight::CHANGE,
        }
    } else {
        match takes_data {
            true if persistent => method_weight::PERSISTENT_CONSTRUCTOR_WITH_DATA,
            true => method_weight::CONSTRUCTOR_WITH_DATA,
            false => method_weight::CONSTRUCTOR,
        }
    }
}

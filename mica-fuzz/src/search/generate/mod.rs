//! Draws well-typed scripts.
//!
//! The [`Generator`] decides what a program consists of. The [`Builder`] appends single calls and keeps them
//! well typed, and `loops`, `units`, `lists`, `loans`, `pieces` and `follow_ups` compose those calls into larger
//! patterns.

mod builder;
mod chosen;
mod dictionary;
mod effect;
mod follow_ups;
mod hot_key;
mod key_ranges;
mod lists;
mod loans;
mod loops;
mod method_weights;
mod pieces;
mod receivers;
mod results;
mod roles;
mod survey;
mod swarm;
mod texts;
mod units;
mod values;

pub(super) use self::builder::Builder;
pub(super) use self::effect::{handles_one_item, takes_one_item};
pub(super) use self::follow_ups::push_final_queries;
pub(super) use self::lists::Route;
pub(super) use self::loops::{draw_looped_call, push_loop};
pub(super) use self::survey::{Episode, Question, draw_survey};
pub(super) use self::values::pooled_shapes;
use super::behaviour::Behaviour;
use super::budget::SizeClass;
use super::rng::Percent;
use super::tuning::sizes::{self, MEDIUM_MAX_LEN, SMALL_MAX_LEN};
use super::tuning::{blocks, calls, loops as loop_tuning};
use crate::config::AblationFlag;
use crate::model::{AbstractType, Table};
use crate::program::Script;

/// Room for the steps that a script gets beyond its drawn length, such as its final queries.
const EXTRA_STEPS: usize = 8;

pub(crate) struct Generator {
    pub(super) builder: Builder,
}

/// Whether loops may stand among the ordinary steps of a script.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Loops {
    Allowed,
    Forbidden,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Generator {
    pub fn new(table: &'static Table) -> Self {
        Self { builder: Builder::new(table) }
    }

    /// Draws a script in which no loop, list or string is longer than `max_len`.
    pub fn script(&mut self, seed: u64, max_len: usize) -> Script {
        let builder = &mut self.builder;
        builder.reset(seed, max_len);
        let wants_pieces = builder.roles.can_combine
            && max_len >= MEDIUM_MAX_LEN
            && builder.rng().percent(loop_tuning::FROM_PIECES)
            && AblationFlag::Pieces.is_on();
        if wants_pieces && pieces::push_pieces(builder) {
            return self.finish();
        }
        let lengths = if max_len > MEDIUM_MAX_LEN { sizes::STEPS_WHEN_LARGE } else { sizes::STEPS };
        let length = builder.rng().within(lengths);
        let has_loops =
            max_len > SMALL_MAX_LEN || builder.rng().percent(loop_tuning::SMALL_PROGRAM_HAS_LOOPS);
        let lone_units = if builder.table.has_handles() { builder.rng().pick(&blocks::LONE_UNIT) } else { 0 };
        self.push_steps(length, if has_loops { Loops::Allowed } else { Loops::Forbidden }, lone_units);
        self.finish()
    }

    /// Draws a script of `class`.
    pub fn script_of(&mut self, seed: u64, class: SizeClass) -> Script {
        if !class.has_hot_key || !AblationFlag::Loops.is_on() {
            return self.script(seed, class.max_len);
        }
        self.builder.reset(seed, SMALL_MAX_LEN);
        let before = self.builder.rng().within(loop_tuning::STEPS_AROUND_HOT_LOOP);
        self.push_steps(before, Loops::Forbidden, 0);
        hot_key::push_hot_loop(&mut self.builder);
        for _ in 0..self.builder.rng().within(loop_tuning::STEPS_AROUND_HOT_LOOP) {
            self.builder.push_any_call();
        }
        self.finish()
    }

    /// Draws the kind of script that finds most bugs, to open a search with: every method, and a few keys.
    pub fn opening(&mut self, seed: u64) -> Script {
        self.builder.reset_for_opening(seed);
        let length = self.builder.rng().within(sizes::OPENING_STEPS);
        self.push_steps(length, Loops::Forbidden, 0);
        Script { probes: AblationFlag::Probes.is_on(), ..self.finish() }
    }

    /// Draws a script that calls `method` once, after whatever builds its operands, and then ends with queries.
    /// Returns it with the step of that call.
    pub fn around_call(&mut self, seed: u64, method: usize) -> Option<(Script, usize)> {
        self.builder.reset(seed, SMALL_MAX_LEN);
        if !self.builder.push_plain_call(method) {
            return None;
        }
        let step = self.builder.steps.len() - 1;
        Some((Script { probes: AblationFlag::Probes.is_on(), ..self.finish() }, step))
    }

    /// From now on, programs are drawn for methods that do what `behaviour` says.
    pub fn assume(&mut self, behaviour: &Behaviour) {
        if *behaviour != self.builder.roles.behaviour {
            self.builder.assign_roles(behaviour.clone());
        }
    }

    /// From now on, texts and buffers are often drawn from `sample`.
    pub fn add_sample(&mut self, sample: &[u8]) {
        let values = &mut self.builder.values;
        values.samples.add(sample, &mut values.rng);
    }

    /// Whether the signature has queries that probes cannot stand in for.
    pub fn has_final_queries(&self) -> bool {
        !self.builder.roles.final_queries.is_empty()
    }

    /// Takes back the memory of a script that is no longer needed, to draw the next one in.
    pub fn recycle(&mut self, script: Script) {
        self.builder.recycle(script.steps);
    }

    /// Builds the receivers, and then appends calls and loops until there are about `length` steps.
    /// `lone_units` is the chance that a step is the whole life of a handle.
    fn push_steps(&mut self, length: usize, loops: Loops, lone_units: Percent) {
        let builder = &mut self.builder;
        let max_len = builder.values.max_len;
        builder.steps.reserve(length + EXTRA_STEPS);
        for _ in 0..builder.receivers.wanted {
            builder.push_supplier(AbstractType::SELF);
        }
        let mut large_loops_due = 0;
        if max_len > SMALL_MAX_LEN {
            large_loops_due = builder.rng().pick(&loop_tuning::LARGE_LOOPS);
        }
        // The tries are bounded, because a call cannot be drawn if nothing supplies its operands.
        for _ in 0..2 * length {
            if builder.steps.len() >= length && large_loops_due == 0 {
                break;
            }
            if large_loops_due > 0 && builder.rng().percent(loop_tuning::LARGE_LOOP) {
                push_loop(builder, max_len);
                large_loops_due -= 1;
            } else if loops == Loops::Allowed && builder.rng().percent(loop_tuning::MEDIUM_LOOP) {
                push_loop(builder, max_len.min(MEDIUM_MAX_LEN));
            } else if lone_units > 0 && builder.rng().percent(lone_units) {
                units::push_lone_unit(builder);
            } else {
                let method = builder.draw_method();
                let pushed = if builder.table.has_loans() {
                    loans::push_call_with_loans(builder, method)
                } else {
                    builder.push_call_inline(method)
                };
                if pushed && builder.swarm.follows_changes() && builder.roles.builds[method] {
                    follow_ups::mirror_change(builder);
                    follow_ups::query_after_change(builder);
                }
            }
        }
    }

    fn finish(&mut self) -> Script {
        follow_ups::push_final_queries(&mut self.builder);
        let probes = self.builder.rng().percent(calls::PROBES) && AblationFlag::Probes.is_on();
        let mutators = self.builder.roles.behaviour.mutators.clone();
        Script { steps: std::mem::take(&mut self.builder.steps), probes, mutators }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::fixture::table;

    #[test]
    fn a_script_depends_only_on_its_seed() {
        let mut used = Generator::new(table());
        for seed in 0..100 {
            let script = used.script(seed, 70);
            assert_eq!(script, Generator::new(table()).script(seed, 70));
            used.recycle(script);
        }
    }

    #[test]
    fn loops_reach_the_maximum_length_and_never_pass_it() {
        let mut generator = Generator::new(table());
        for max_len in [70, MEDIUM_MAX_LEN, 1100] {
            let steps = (0..200).flat_map(|seed| generator.script(seed, max_len).steps);
            assert_eq!(steps.map(|step| step.iterations as usize).max(), Some(max_len));
        }
    }
}

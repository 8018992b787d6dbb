//! Draws loops: they fill a value, look up all that went in, and drain it.
//!
//! A large program is costly and rare, so each one puts its value through as much as it can.

use super::Generator;
use super::budget::SMALL_MAX_LEN;
use super::generate::lanes;
use super::odds::combines;
use crate::config::AblationFlag;
use crate::model::{Data, Form, Stride};
use crate::model::{Method, View};
use crate::program::Step;

/// The most turns for a call that probably goes over the whole value each time.
pub(super) const MEDIUM: usize = 300;

const SHRINKING: [&str; 12] = [
    "remove", "del", "pop", "take", "dequeue", "erase", "evict", "discard", "drain", "trunc", "unset", "free",
];
const EMPTYING: [&str; 2] = ["clear", "reset"];

/// What a method probably does to the size of a value. The guess only sets odds: any method may be looped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effect {
    Grows,
    Shrinks,
    Empties,
    /// It changes the value in some other way.
    Changes,
    /// It looks one thing up.
    Finds,
    /// It looks at much of the value, or needs no argument.
    Reads,
}

impl Effect {
    pub fn of(method: &Method) -> Self {
        let named = |parts: &[&str]| parts.iter().any(|part| method.info.name.contains(part));
        let mut data = method
            .info
            .params
            .iter()
            .zip(&method.ownership.operands)
            .take(method.input_count)
            .filter(|(_, operand)| operand.is_none());
        let has_data = data.clone().next().is_some();
        let plain =
            !data.any(|(param, _)| param.shape.literal_only) && !combines(method) && !method.cost.allocates;
        let bulky = |view: &View| match view {
            View::Leaf { name, .. } => {
                name.contains(['[', '<'])
                    && !name.starts_with("core::option")
                    && !name.starts_with("core::result")
            }
            other => matches!(other, View::Items { .. } | View::Iterator { .. }),
        };
        match (method.ownership.mutates || method.ownership.replaceable_operand.is_some(), has_data && plain)
        {
            (true, _) if named(&EMPTYING) && !has_data => Self::Empties,
            (true, _) if named(&SHRINKING) && plain => Self::Shrinks,
            (true, true) => Self::Grows,
            (true, false) => Self::Changes,
            (false, true) if !method.builds() && !method.info.view.any(&bulky) => Self::Finds,
            (false, _) => Self::Reads,
        }
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Generator {
    /// A method that can be looped, and has one of `effects`.
    pub(super) fn looping(&mut self, effects: &[Effect]) -> Option<usize> {
        self.odds.draw_that(&mut self.draw.rng, |index| {
            let method = &self.table.methods[index];
            method.ownership.can_loop
                && effects.contains(&self.effects[index])
                && method.ownership.operands.iter().any(Option::is_some)
        })
    }

    /// A method that makes one value of two.
    pub(super) fn combining(&mut self) -> Option<usize> {
        let methods = &self.table.methods;
        self.odds.draw_that(&mut self.draw.rng, |index| combines(&methods[index]) && methods[index].builds())
    }

    /// Appends a loop of at most `reach` turns, and perhaps more that go over the same ground.
    pub(super) fn push_loop(&mut self, max_len: usize) -> bool {
        use Effect::*;
        if !AblationFlag::Loops.is_on() {
            return false;
        }
        let earlier = self.last_loop.clone();
        let wanted: &[Effect] = match (self.draw.rng.below(100), earlier.is_some()) {
            (0..90, false) | (0..55, true) => &[Grows],
            (55..85, true) => &[Shrinks],
            _ => &[Grows, Shrinks, Changes],
        };
        let Some(index) = self.looping(wanted).or_else(|| self.looping(&[Grows, Shrinks, Changes])) else {
            return false;
        };
        let drains = self.effects[index] == Shrinks;
        if !drains {
            self.heads.turn(&mut self.draw.rng);
        }
        // Where nothing else changes the value, as with a counter, a method with no argument is how it grows.
        let cheap = self.effects[index] != Changes
            || !(self.effects.contains(&Grows) || combines(&self.table.methods[index]));
        let max_len = if cheap { max_len } else { max_len.min(MEDIUM) };
        let again = earlier.filter(|_| self.draw.rng.percent(if drains { 80 } else { 25 }));
        let iterations = match &again {
            Some(last) => self.about(last.iterations),
            None => self.draw.count(max_len) as u32,
        };
        let iterations = iterations.clamp(2, max_len.max(2) as u32);
        let mut step = self.looped(index, iterations, again.as_ref());
        if !self.wire(&mut step, 0) {
            return false;
        }
        let Some(filled) = self.steps.last().cloned() else { return false };
        if self.draw.rng.percent(20) {
            self.join(
                &filled,
                if cheap && iterations as usize > MEDIUM {
                    &[Grows, Shrinks, Finds]
                } else {
                    &[Grows, Shrinks, Changes, Finds, Reads]
                },
            );
        }
        if max_len > SMALL_MAX_LEN && !drains {
            self.follow_up(&filled, max_len);
        }
        self.last_loop = Some(filled);
        true
    }

    /// All of `turns`, or nearly all, or about half.
    fn about(&mut self, iterations: u32) -> u32 {
        match self.draw.rng.below(10) {
            0..7 => iterations.saturating_add_signed(self.draw.rng.pick(&[0, 0, 0, -1, 1, -2])),
            _ => iterations / 2 + self.draw.rng.below(3) as u32,
        }
    }

    /// Adds a second call to the loop of `first`. One that takes out what the first put in keeps the value
    /// small while its insides age.
    fn join(&mut self, first: &Step, effects: &[Effect]) {
        let balanced = self.draw.rng.percent(50).then(|| self.looping(&[Effect::Shrinks])).flatten();
        if let Some(index) = balanced.or_else(|| self.looping(effects)) {
            let like = self.draw.rng.percent(70).then_some(first);
            let mut step = Step { joined: true, ..self.looped(index, first.iterations, like) };
            // Nothing may come between the two, so it gets no help in finding operands.
            self.wire(&mut step, usize::MAX);
        }
    }

    fn follow_up(&mut self, filled: &Step, max_len: usize) {
        if self.combines && self.draw.rng.percent(50) {
            // A large value meets a small one, in either order, and the outcome is worked on.
            self.heads.turn(&mut self.draw.rng);
            if let Some(index) = self.combining() {
                self.push(index);
            }
            if self.draw.rng.percent(60) && max_len > MEDIUM {
                self.push_loop(MEDIUM);
            }
        }
        self.sweep(filled, max_len);
        if let Some(index) = self.draw.rng.percent(30).then(|| self.looping(&[Effect::Shrinks])).flatten() {
            let iterations = self.about(filled.iterations).clamp(2, max_len as u32);
            let mut drain = self.looped(index, iterations, Some(filled));
            self.wire(&mut drain, usize::MAX);
        } else if let Some(index) =
            self.draw.rng.percent(15).then(|| self.looping(&[Effect::Empties])).flatten()
        {
            let mut emptying = Step::new(0, index, self.arguments(index));
            self.wire(&mut emptying, usize::MAX);
        }
    }

    /// Mostly appends loops that look up all that the loop `filled` put in.
    pub(super) fn sweep(&mut self, filled: &Step, max_len: usize) {
        for effect in [Effect::Finds, Effect::Finds, Effect::Reads] {
            let Some(index) = self.draw.rng.percent(45).then(|| self.looping(&[effect])).flatten() else {
                continue;
            };
            let iterations =
                if effect == Effect::Reads { filled.iterations.min(40) } else { filled.iterations + 1 };
            let mut sweep = self.looped(index, iterations.min(max_len as u32), Some(filled));
            // Keys are looked up as they went in, or with the gaps between them. Positions go from 0.
            let (method, gaps, mut moves) = (&self.table.methods[index], self.draw.rng.percent(30), false);
            for (shape, arg) in method.shapes().zip(&mut sweep.args) {
                shape.visit_computable(arg, &mut |shape, data| {
                    let is_index = matches!(shape.resolved(), Form::Int(int) if int.is_index());
                    if let Data::Stride(stride) = data {
                        let spacing = i128::from(filled.iterations / iterations.min(filled.iterations));
                        let step = if is_index || gaps { 1 } else { stride.step };
                        let start = if is_index { 0 } else { stride.start };
                        **stride =
                            Stride { start, step: step.wrapping_mul(spacing) }.reduced(shape.resolved());
                        moves = true;
                    }
                });
            }
            if moves {
                self.wire(&mut sweep, usize::MAX);
            }
        }
    }

    /// A looped call, whose strides are those of `like` where they fit.
    pub(super) fn looped(&mut self, index: usize, iterations: u32, like: Option<&Step>) -> Step {
        let method = &self.table.methods[index];
        // Each turn pays for the arguments again, so they stay small.
        let max_len = std::mem::replace(&mut self.draw.max_len, SMALL_MAX_LEN);
        let mut args = self.arguments(index);
        self.draw.max_len = max_len;
        let mut strides = like.into_iter().flat_map(|step| &step.args).filter_map(|arg| match arg {
            Data::Stride(stride) => Some(**stride),
            _ => None,
        });
        let changes = !matches!(self.effects[index], Effect::Finds | Effect::Reads);
        for ((lane, shape), arg) in lanes(method).zip(&mut args) {
            let is_index = matches!(shape.resolved(), Form::Int(int) if int.is_index());
            match shape.allows_stride().then(|| strides.next()).flatten() {
                // The front is the one position that is there on every turn.
                _ if is_index && changes && self.draw.rng.percent(35) => *arg = shape.simplest(),
                Some(stride) if !method.cost.allocates => {
                    *arg = Data::Stride(Box::new(stride.reduced(shape.resolved())))
                }
                _ => self.draw.add_strides(shape, arg, iterations, lane),
            }
        }
        Step {
            iterations,
            in_place: method.ownership.replaceable_operand.is_some(),
            ..Step::new(0, index, args)
        }
    }
}

//! Draws programs that put one large value together from many pieces.
//!
//! A tree that one loop has filled is regular. One that has been joined and trimmed many times has short
//! leaves and uneven heights, and the code for those seldom runs otherwise.

use super::Generator;
use super::loops::{Effect, MEDIUM};
use crate::config::AblationFlag;
use crate::model::{AbstractType, Data, Form, Mode, Var};
use crate::program::Step;

/// With more, the program would not fit in libFuzzer's usual 4,096 bytes.
const MOST_PIECES: usize = 40;

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Generator {
    /// Appends such a program, unless the signature has no way to join values.
    pub(super) fn assemble(&mut self) -> bool {
        let (Some(favourite), max_len) = (self.combining(), self.draw.max_len) else { return false };
        let rng = &mut self.draw.rng;
        let pieces = rng.between(4, (max_len / 20).clamp(4, MOST_PIECES));
        // Whether each piece has keys of its own, and the percentage that are followed by any call at all.
        let (apart, meddling) = (rng.percent(60), rng.pick(&[0, 0, 20, 60]));
        let (mut whole, mut first, mut total) = (None, None, 0);
        for _ in 0..pieces {
            self.heads.pin(&[]);
            self.supply(AbstractType::SELF, 0);
            let most =
                if whole.is_none() { max_len } else { (max_len / 4).max(MEDIUM) >> self.draw.rng.below(9) };
            let filled = self.run_of(Effect::Grows, most, if apart { total } else { 0 });
            total += filled.as_ref().map_or(0, |step| step.iterations);
            first = first.or(filled);
            let Some(piece) = self.heads.receiver() else { continue };
            let joined = whole.and_then(|whole| self.unite([whole, piece], favourite));
            self.heads.pin(&[joined.or(whole).unwrap_or(piece)]);
            for _ in 0..self.draw.rng.below(3) {
                let effect = self.draw.rng.pick(&[Effect::Grows, Effect::Shrinks]);
                let skipped = if apart && effect == Effect::Grows {
                    total
                } else {
                    self.draw.rng.below(total as usize) as u32
                };
                total += self
                    .run_of(effect, MEDIUM, skipped)
                    .filter(|_| effect == Effect::Grows)
                    .map_or(0, |step| step.iterations);
            }
            while self.draw.rng.percent(meddling) {
                let method = self.method();
                self.push(method);
            }
            whole = self.heads.receiver();
        }
        if let Some(first) = first {
            self.sweep(&Step { iterations: total, ..first }, max_len);
        }
        true
    }

    /// Appends a loop on the head, of at most `most` turns, whose keys go on from turn `skipped`.
    fn run_of(&mut self, effect: Effect, most: usize, skipped: u32) -> Option<Step> {
        let index = self.looping(&[effect]).filter(|_| AblationFlag::Loops.is_on())?;
        let iterations = self.draw.count(most).max(2) as u32;
        let mut step = self.looped(index, iterations, None);
        for (shape, arg) in self.table.methods[index].shapes().zip(&mut step.args) {
            shape.visit_computable(arg, &mut |shape, data| match (shape.resolved(), data) {
                (Form::Int(int), _) if int.is_index() => {}
                (form, Data::Stride(stride)) => **stride = stride.skipping(skipped, form),
                _ => {}
            });
        }
        self.wire(&mut step, 0).then(|| self.steps.last().cloned())?
    }

    /// Joins two values, in either order, and returns the outcome.
    fn unite(&mut self, mut pair: [Var; 2], favourite: usize) -> Option<Var> {
        let index = if self.draw.rng.percent(90) { favourite } else { self.combining()? };
        pair.rotate_left(self.draw.rng.below(2));
        self.heads.pin(&pair);
        let mut step = Step::new(0, index, self.arguments(index));
        let (step, method) =
            (self.wire(&mut step, 0).then(|| self.steps.last())??, &self.table.methods[index]);
        let mut changed = None;
        method.each_operand(&step.args, |var, operand| {
            changed = changed
                .or((operand.kind == AbstractType::SELF && operand.mode == Mode::Unique).then_some(var));
        });
        let made = method.result.slots.iter().position(|&kind| kind == AbstractType::SELF);
        changed.or(made.map(|slot| Var { step: step.label, slot: slot as u8 }))
    }
}

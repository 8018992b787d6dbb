//! Draws programs that put one large value together from many pieces.
//!
//! A tree that one loop has filled is regular. One that has been joined and trimmed many times has short
//! leaves and uneven heights, and the code for those seldom runs otherwise.

use super::builder::Builder;
use super::effect::Effect;
use super::loops::{draw_combining_method, draw_loop_method, draw_looped_call, is_index, push_sweeps};
use crate::config::AblationFlag;
use crate::model::{AbstractType, Data, Mode, Var};
use crate::program::Step;
use crate::search::rng::Percent;
use crate::search::tuning::loops as tuning;
use crate::search::tuning::sizes::MEDIUM_MAX_LEN;

/// One value that is being put together.
struct Assembly {
    /// The method that joins most of the pieces.
    usual_join: usize,
    /// Whether each piece has keys of its own.
    disjoint: bool,
    call_after_join: Percent,
    /// What has been put together so far.
    whole: Option<Var>,
    /// The loop that filled the first piece.
    first_fill: Option<Step>,
    /// The iterations of all the loops that have added items.
    items_added: u32,
}

/// Appends such a program. Returns false, and appends nothing, if the signature has no way to join values.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn push_pieces(builder: &mut Builder) -> bool {
    let Some(usual_join) = draw_combining_method(builder) else { return false };
    let max_len = builder.values.max_len;
    let most_pieces = (max_len / tuning::LENGTH_PER_PIECE).clamp(tuning::FEWEST_PIECES, tuning::MOST_PIECES);
    let pieces = builder.rng().between(tuning::FEWEST_PIECES, most_pieces);
    let mut assembly = Assembly {
        usual_join,
        disjoint: builder.rng().percent(tuning::DISJOINT_PIECES),
        call_after_join: builder.rng().pick(&tuning::CALL_AFTER_JOIN),
        whole: None,
        first_fill: None,
        items_added: 0,
    };
    for _ in 0..pieces {
        let Some(piece) = assembly.push_piece(builder) else { continue };
        let whole = match assembly.whole {
            Some(whole) => assembly.join(builder, [whole, piece]).unwrap_or(whole),
            None => piece,
        };
        builder.receivers.pin(&[whole]);
        assembly.rework(builder);
        assembly.whole = builder.receivers.current();
    }
    if let Some(first_fill) = assembly.first_fill {
        push_sweeps(builder, &Step { iterations: assembly.items_added, ..first_fill }, max_len);
    }
    true
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Assembly {
    /// Makes a new value and fills it.
    fn push_piece(&mut self, builder: &mut Builder) -> Option<Var> {
        builder.receivers.pin(&[]);
        builder.push_supplier(AbstractType::SELF);
        let mut max_len = builder.values.max_len;
        if self.whole.is_some() {
            let halvings = builder.rng().between(0, tuning::MOST_PIECE_HALVINGS);
            max_len = (max_len / tuning::LATER_PIECE_DIVISOR).max(MEDIUM_MAX_LEN) >> halvings;
        }
        let first_key = if self.disjoint { self.items_added } else { 0 };
        if let Some(fill) = push_loop_from(builder, Effect::Grows, max_len, first_key) {
            self.items_added += fill.iterations;
            self.first_fill.get_or_insert(fill);
        }
        builder.receivers.current()
    }

    /// Joins two values, in either order, and returns the outcome.
    fn join(&self, builder: &mut Builder, mut pair: [Var; 2]) -> Option<Var> {
        let is_usual = builder.rng().percent(tuning::USUAL_JOIN);
        let index = if is_usual { self.usual_join } else { draw_combining_method(builder)? };
        let first = builder.rng().below(pair.len());
        pair.rotate_left(first);
        builder.receivers.pin(&pair);
        let step = builder.draw_call(index);
        if !builder.append(step) {
            return None;
        }

        // The outcome is the operand that the call changed, as with `append`, or else the call's result.
        let step = builder.steps.last()?;
        let method = &builder.table.methods[index];
        let is_mutator = builder.roles.changes[index] && !method.ownership.mutates;
        let mut changed = None;
        method.each_operand(&step.args, |var, operand| {
            let is_changed = operand.mode == Mode::Unique || (is_mutator && operand.mode.is_shared());
            if changed.is_none() && operand.kind == AbstractType::SELF && is_changed {
                changed = Some(var);
            }
        });
        let result_slot = method.result.slots.iter().position(|&kind| kind == AbstractType::SELF);
        changed.or(result_slot.map(|slot| Var { step: step.label, slot: slot as u8 }))
    }

    /// Grows and trims the whole a little, and perhaps makes some other calls on it.
    fn rework(&mut self, builder: &mut Builder) {
        for _ in 0..builder.rng().between(0, tuning::MOST_LOOPS_AFTER_JOIN) {
            let effect = builder.rng().pick(&[Effect::Grows, Effect::Shrinks]);
            let grows = effect == Effect::Grows;
            let first_key = if self.disjoint && grows {
                self.items_added
            } else {
                builder.rng().below(self.items_added as usize) as u32
            };
            if let Some(step) = push_loop_from(builder, effect, MEDIUM_MAX_LEN, first_key)
                && grows
            {
                self.items_added += step.iterations;
            }
        }
        while builder.rng().percent(self.call_after_join) {
            builder.push_any_call();
        }
    }
}

/// Appends a loop of at most `max_len` iterations, whose keys start where iteration `first_key` would be.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn push_loop_from(builder: &mut Builder, effect: Effect, max_len: usize, first_key: u32) -> Option<Step> {
    let method = draw_loop_method(builder, &[effect])?;
    if !AblationFlag::Loops.is_on() {
        return None;
    }
    let iterations = builder.values.count(max_len).max(2) as u32;
    let mut step = draw_looped_call(builder, method, iterations, None);
    for (shape, arg) in builder.table.methods[method].shapes().zip(&mut step.args) {
        shape.visit_computable(arg, &mut |shape, data| {
            if let Data::Stride(stride) = data
                && !is_index(shape)
            {
                **stride = stride.skipping(first_key, shape.resolved());
            }
        });
    }
    builder.append_and_copy(step)
}

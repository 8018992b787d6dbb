//! Takes an argument from what the candidate chose earlier, as in `free(block)` after `let block = allocate()`.
//!
//! Such a number is the candidate's own, so no draw would hit it, and no query need ever show it again.

use super::builder::Builder;
use crate::model::{Data, Earlier, Form, Method};
use crate::program::Step;
use crate::search::tuning::calls;

/// Makes integers of `step` come from an earlier call with `accept` on the same receiver, if there is one.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn take_chosen_numbers(builder: &mut Builder, step: &mut Step) {
    let Some(source) = choose_source(builder, step.method) else { return };
    let method = &builder.table.methods[step.method];
    let rng = &mut builder.values.rng;
    // A block is often given back as it came: an offset and a length, say, or the two ends of a range.
    let takes_all = rng.percent(calls::ALL_CHOSEN_NUMBERS);
    let mut integers = 0;
    each_integer(method, step, |_| integers += 1);
    if integers == 0 {
        return;
    }
    let target = rng.below(integers);
    let anywhere = rng.word() as i16;
    let pick = rng.pick(&calls::POSITIONS_IN_RESULT).unwrap_or(anywhere);
    let offset = rng.pick(&calls::KEY_OFFSETS);

    let mut place = 0;
    each_integer(method, step, |data| {
        if takes_all {
            *data = Data::Earlier(Earlier { step: source, pick: place as i16, offset: 0 });
        } else if place == target {
            *data = Data::Earlier(Earlier { step: source, pick, offset });
        }
        place += 1;
    });
}

/// The label of one of the steps whose result the candidate chose, by reservoir sampling. A method does not get
/// its own results, since the size for one `allocate` has nothing to do with the address from another.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn choose_source(builder: &mut Builder, taker: usize) -> Option<u16> {
    let receiver = Data::Var(builder.receivers.current()?);
    let mut seen = 0;
    let mut chosen = None;
    for step in &builder.steps {
        let is_source = builder.table.methods[step.method].has_chosen_numbers() && step.method != taker;
        if is_source && step.args[0] == receiver {
            seen += 1;
            if builder.values.rng.below(seen) == 0 {
                chosen = Some(step.label);
            }
        }
    }
    chosen
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn each_integer(method: &Method, step: &mut Step, mut visitor: impl FnMut(&mut Data)) {
    for (shape, arg) in method.shapes().zip(&mut step.args) {
        shape.visit_computable(arg, &mut |shape, data| {
            if matches!(shape.resolved(), Form::Int(_)) {
                visitor(data);
            }
        });
    }
}

//! Takes an argument from the result of an earlier call, as in `remove(len() - 1)`.

use super::builder::Builder;
use crate::model::{Data, Earlier, Form, Method};
use crate::program::Step;
use crate::search::rng::Rng;
use crate::search::tuning::calls;

/// Makes one integer of `step` come from the result of a query, and appends that query.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn take_argument_from_result(builder: &mut Builder, step: &mut Step) {
    let method = &builder.table.methods[step.method];
    let rng = &mut builder.values.rng;
    let Some(target) = choose_integer(method, step, rng) else { return };
    let matching = if target.is_index { &builder.roles.count_sources } else { &builder.roles.key_sources };
    let sources = if rng.percent(calls::MATCHING_SOURCE) { matching } else { &builder.roles.number_sources };
    let Some(&index) = rng.choose(sources) else { return };
    let query = builder.draw_call(index);
    if !builder.append(query) {
        return;
    }
    let query_label = builder.steps[builder.steps.len() - 1].label;

    let rng = &mut builder.values.rng;
    let anywhere = rng.word() as i16;
    let pick = rng.pick(&calls::POSITIONS_IN_RESULT).unwrap_or(anywhere);
    let offset = rng.pick(if target.is_index { &calls::POSITION_OFFSETS } else { &calls::KEY_OFFSETS });
    let mut place = 0;
    for (shape, arg) in method.shapes().zip(&mut step.args) {
        shape.visit_computable(arg, &mut |_, data| {
            if place == target.place {
                *data = Data::Earlier(Earlier { step: query_label, pick, offset });
            }
            place += 1;
        });
    }
}

/// An integer among the arguments of a step.
struct IntegerPlace {
    /// The position among the places that `Shape::visit_computable` visits.
    place: usize,
    is_index: bool,
}

/// Chooses one of the open places of `step` by reservoir sampling, and returns it if it holds an integer.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn choose_integer(method: &Method, step: &mut Step, rng: &mut Rng) -> Option<IntegerPlace> {
    let mut place = 0;
    let mut chosen = None;
    for (shape, arg) in method.shapes().zip(&mut step.args) {
        shape.visit_computable(arg, &mut |shape, _| {
            if rng.below(place + 1) == 0 {
                chosen = match shape.resolved() {
                    Form::Int(int) => Some(IntegerPlace { place, is_index: int.is_index() }),
                    _ => None,
                };
            }
            place += 1;
        });
    }
    chosen
}

//! The mutations that make and change blocks.

use super::Mutator;
use crate::model::{Data, Form, Mode};
use crate::program::edit::{self, Leftover};
use crate::program::{Script, Step};
use crate::search::generate::{Route, draw_looped_call};
use crate::search::tuning::blocks::{self as tuning, BlockMutation};

/// Returns false if `script` has nothing for the drawn mutation to work on.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn mutate(mutator: &mut Mutator, script: &mut Script) -> bool {
    let mutated = match mutator.rng.weighted(&tuning::BLOCK_MUTATION) {
        BlockMutation::Repeat => repeat(mutator, script),
        BlockMutation::AddCall => add_call(mutator, script),
        BlockMutation::RedrawElement => redraw_element(mutator, script),
    };
    mutated.is_some()
}

/// Makes a block of the steps from one that returns a handle. A minimized entry is often one transaction.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn repeat(mutator: &mut Mutator, script: &mut Script) -> Option<()> {
    let methods = &mutator.table.methods;
    let makers = script.steps.iter().filter(|step| !step.in_loop() && methods[step.method].returns_handle());
    let start = mutator.rng.choose_from(makers.map(|step| usize::from(step.label)))?;
    let most = mutator.rng.within(tuning::REPEATED_STEPS);
    let length = script.steps[start..].iter().take(most).take_while(|step| !step.in_loop()).count();

    mutator.resume(script, start);
    let values = &mut mutator.generator.builder.values;
    let iterations = values.count(tuning::MOST_REPEATS).max(2) as u32;
    for step in &mut script.steps[start..start + length] {
        for (shape, arg) in methods[step.method].shapes().zip(&mut step.args) {
            values.add_strides(shape, arg, iterations, 0);
        }
    }
    edit::make_block(&mut script.steps[start..start + length], iterations);
    mutator.finish(script, Leftover::Structure);
    Some(())
}

/// Adds a call after one of the steps of a block. `repair` gives it the newest operands, which are the block's own.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn add_call(mutator: &mut Mutator, script: &mut Script) -> Option<()> {
    let before = mutator.rng.choose_from((0..script.steps.len()).filter(|&at| script.steps[at].in_block))?;
    mutator.resume(script, before);
    let builder = &mut mutator.generator.builder;
    let method = builder.draw_method();
    let model = &script.steps[before];
    if !mutator.table.methods[method].ownership.can_be_in_block {
        return None;
    }
    let mut step = draw_looped_call(builder, method, model.iterations, Some(model));
    step.label = Step::FRESH;
    step.joined = true;
    edit::redirect(std::slice::from_mut(&mut step), |_| model.result_var(0));
    edit::insert(mutator.table, script, before + 1, [step]);
    Some(())
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn redraw_element(mutator: &mut Mutator, script: &mut Script) -> Option<()> {
    let site = mutator.choose_site(script, |_, data| matches!(data, Data::Element(_)))?;
    let iterations = script.steps[site.step].iterations;
    let (shape, data) = edit::at(mutator.table, script, site)?;
    let mode = if let Form::Operand(operand) = shape.form { operand.mode } else { Mode::Shared };
    let walks = mutator.rng.pick(&[&tuning::WALK, &tuning::LATER_WALK]);
    let walk = mutator.rng.weighted(walks);
    *data = Data::Element(Route::new(walk, data.var(), iterations, mode, &mut mutator.rng).element);
    mutator.finish(script, Leftover::Structure);
    Some(())
}

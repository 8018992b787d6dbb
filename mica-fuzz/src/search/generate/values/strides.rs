//! Draws strides, which make a number change on each iteration of a loop.

use super::Values;
use super::compound::item_at;
use crate::model::{Data, Form, Grid, Shape, Stride};
use crate::search::tuning::values::{self as tuning, StrideStep};

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Values {
    /// Replaces most of the numbers in `data` by strides, which mostly have the same step.
    pub fn add_strides(&mut self, shape: &Shape, data: &mut Data, iterations: u32, pool: usize) {
        let mut shared_step = None;
        shape.visit_computable(data, &mut |shape, data| {
            let form = shape.resolved();
            let allocates = matches!(form, Form::Int(int) if int.allocates);
            if !shape.allows_stride() || allocates || self.rng.percent(tuning::NO_STRIDE) {
                return;
            }
            let mut step = *shared_step.get_or_insert_with(|| self.stride_step());
            if form.grid().is_some() {
                step = self.grid_step(step, iterations);
            }
            let drawn = if let (Form::Int(_), Data::Int(value)) = (form, &*data) { *value } else { 0 };
            let start = self.stride_start(drawn, step, iterations);
            let stride = Stride { start, step }.reduced(form);
            *data = Data::Stride(Box::new(stride));
        });
        if shared_step.is_some() {
            self.remember_looped(shape, data, iterations, pool);
        }
    }

    fn stride_step(&mut self) -> i128 {
        match self.rng.weighted(&tuning::STRIDE_STEP) {
            StrideStep::Exactly(step) => step.into(),
            StrideStep::Small => self.rng.within(tuning::SMALL_STEPS) as i128,
            StrideStep::PowerOfTwo => 1 << self.rng.within(tuning::STEP_EXPONENTS),
            StrideStep::Scattered => self.rng.wide() | 1,
        }
    }

    fn stride_start(&mut self, drawn: i128, step: i128, iterations: u32) -> i128 {
        if self.rng.percent(tuning::START_FROM_DRAWN) {
            drawn
        } else if step == -1 {
            i128::from(iterations) - 1
        } else {
            self.rng.pick(&tuning::STRIDE_STARTS)
        }
    }

    /// A step through the grid of a float's range. The floats of one point must not all lie on one line.
    fn grid_step(&mut self, shared_step: i128, iterations: u32) -> i128 {
        if self.rng.percent(tuning::SCATTERED_IN_RANGE) {
            return self.rng.wide() | 1;
        }
        shared_step.wrapping_mul((Grid::POINTS / iterations.max(1)).max(1).into())
    }

    /// Makes what is in `data` available for reuse. Of what changes in a loop, that is its value on some iterations.
    pub fn remember_looped(&mut self, shape: &Shape, data: &Data, iterations: u32, pool: usize) {
        if iterations < 2 || !has_stride(data) {
            return self.remember(shape, data, pool);
        }
        let exponent = self.rng.between(0, iterations.ilog2() as usize);
        let below_power = (1 << exponent) - 1;
        let anywhere = self.rng.below(iterations as usize) as u32;
        let elsewhere = self.rng.below(iterations as usize) as u32;
        for iteration in [0, iterations - 1, iterations / 2, below_power, anywhere, elsewhere] {
            self.remember(shape, &item_at(shape, data, iteration), pool);
        }
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn has_stride(data: &Data) -> bool {
    matches!(data, Data::Stride(_)) || data.items().iter().any(has_stride)
}

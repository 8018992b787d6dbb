//! Draws strides, which make a number change on each iteration of a loop.

use super::Values;
use crate::model::{Data, Form, Shape, Stride};
use crate::search::tuning::values::{self as tuning, StrideStep};

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Values {
    /// Replaces most of the numbers in `data` by strides, which all have the same step.
    pub fn add_strides(&mut self, shape: &Shape, data: &mut Data, iterations: u32, pool: usize) {
        let mut shared_step = None;
        shape.visit_computable(data, &mut |shape, data| {
            let form = shape.resolved();
            let allocates = matches!(form, Form::Int(int) if int.allocates);
            if !shape.allows_stride() || allocates || self.rng.percent(tuning::NO_STRIDE) {
                return;
            }
            let step = *shared_step.get_or_insert_with(|| self.stride_step());
            let drawn = if let (Form::Int(_), Data::Int(value)) = (form, &*data) { *value } else { 0 };
            let start = self.stride_start(drawn, step, iterations);
            let stride = Stride { start, step }.reduced(form);
            self.remember_stride(shape, stride, iterations, pool);
            *data = Data::Stride(Box::new(stride));
        });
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

    /// Makes some of the values that a loop goes through available for reuse.
    pub fn remember_stride(&mut self, shape: &Shape, stride: Stride, iterations: u32, pool: usize) {
        let exponent = self.rng.between(0, iterations.ilog2() as usize);
        let below_power = (1 << exponent) - 1;
        let anywhere = self.rng.below(iterations as usize) as u32;
        let elsewhere = self.rng.below(iterations as usize) as u32;
        for iteration in [0, iterations - 1, iterations / 2, below_power, anywhere, elsewhere] {
            self.remember(shape, &shape.value_for_number(stride.at(iteration)), pool);
        }
    }
}

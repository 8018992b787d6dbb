//! Works out the arguments that are strides or earlier results.

use super::log::Log;
use crate::model::{Data, Form, IntForm, Method, Shape, Stride, Table};
use crate::program::Step;

/// Puts in `resolved` what `args` come to on `iteration`. Returns how many bytes were taken from earlier texts,
/// which count towards the size of the call as literals would.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(super) fn resolve(
    method: &Method,
    args: &[Data],
    iteration: u32,
    log: &Log,
    resolved: &mut Vec<Data>,
) -> u64 {
    let computed = |shape: &Shape, data: &Data| match data {
        Data::Stride(stride) => Some(shape.value_for_number(stride.at(iteration))),
        Data::Earlier(earlier) => Some(shape.value_for_earlier(log.earlier(*earlier))),
        _ => None,
    };
    let mut taken_bytes = 0;
    resolved.clear();
    for (shape, arg) in method.shapes().zip(args) {
        if let Some(value) = computed(shape, arg) {
            resolved.push(value);
        } else if let Data::Var(var) = arg {
            resolved.push(Data::Var(*var));
        } else {
            let mut arg = arg.clone();
            shape.visit_mut(&mut arg, &mut |shape, data| {
                if let Some(value) = computed(shape, data) {
                    *data = value;
                } else if let Data::EarlierText(earlier) = data {
                    *data = log.texts.value(shape, earlier);
                    taken_bytes += data.byte_string().map_or(0, <[u8]>::len) as u64;
                }
            });
            resolved.push(arg);
        }
    }
    taken_bytes
}

/// The arguments of one step in a loop. An argument that is itself an integer is updated in place, which spares
/// most loops a call of [`resolve`] on each iteration.
pub(super) struct LoopArguments {
    args: Vec<Data>,
    counters: Vec<Counter>,
}

/// An integer argument that changes on each iteration.
struct Counter {
    position: usize,
    int: IntForm,
    stride: Stride,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl LoopArguments {
    pub fn new(table: &Table, step: &Step, log: &Log) -> Self {
        let mut args = step.args.clone();
        let mut counters = Vec::new();
        for (position, (shape, arg)) in table.methods[step.method].shapes().zip(&mut args).enumerate() {
            match (&shape.form, &*arg) {
                (Form::Int(int), Data::Stride(stride)) => {
                    counters.push(Counter { position, int: *int, stride: **stride });
                    *arg = Data::Int(0);
                }
                (Form::Int(int), Data::Earlier(earlier)) => {
                    *arg = Data::Int(int.wrap_stored(log.earlier(*earlier)))
                }
                _ => {}
            }
        }
        Self { args, counters }
    }

    /// The arguments on this iteration.
    #[inline(always)]
    pub fn on(&mut self, iteration: u32) -> &[Data] {
        for counter in &self.counters {
            if let Data::Int(value) = &mut self.args[counter.position] {
                *value = counter.int.wrap(counter.stride.at(iteration));
            }
        }
        &self.args
    }
}

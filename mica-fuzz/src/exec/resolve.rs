//! Works out the arguments that are strides or earlier results.

use super::log::Log;
use crate::model::{Data, Form, IntForm, Stride};
use crate::model::{Method, Table};
use crate::program::Step;

/// Puts in `resolved` what `args` come to on `turn`.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(super) fn resolve(method: &Method, args: &[Data], iteration: u32, log: &Log, resolved: &mut Vec<Data>) {
    let number = |data: &Data| match data {
        Data::Stride(stride) => Some(stride.at(iteration)),
        Data::Earlier(earlier) => Some(log.earlier(*earlier)),
        _ => None,
    };
    resolved.clear();
    for (shape, arg) in method.shapes().zip(args) {
        resolved.push(match (number(arg), arg) {
            (Some(number), _) => shape.value_for_number(number),
            (_, Data::Var(var)) => Data::Var(*var),
            _ => {
                let mut arg = arg.clone();
                shape.visit_mut(&mut arg, &mut |shape, data| {
                    if let Some(number) = number(data) {
                        *data = shape.value_for_number(number);
                    }
                });
                arg
            }
        });
    }
}

/// The arguments of one line of a loop. Those that are whole integers are worked out in place.
pub(super) struct Line {
    args: Vec<Data>,
    strides: Vec<(usize, IntForm, Stride)>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Line {
    pub fn new(table: &Table, step: &Step, log: &Log) -> Self {
        let (mut args, mut strides) = (step.args.clone(), Vec::new());
        for (at, (shape, arg)) in table.methods[step.method].shapes().zip(&mut args).enumerate() {
            match (&shape.form, &*arg) {
                (Form::Int(int), Data::Stride(stride)) => {
                    strides.push((at, *int, **stride));
                    *arg = Data::Int(0);
                }
                (Form::Int(int), Data::Earlier(earlier)) => *arg = Data::Int(int.wrap(log.earlier(*earlier))),
                _ => {}
            }
        }
        Self { args, strides }
    }

    #[inline(always)]
    pub fn arguments(&mut self, iteration: u32) -> &[Data] {
        for (at, int, stride) in &self.strides {
            if let Data::Int(value) = &mut self.args[*at] {
                *value = int.wrap(stride.at(iteration));
            }
        }
        &self.args
    }
}

//! Writes arguments as Rust.

use std::cell::Cell;
use std::collections::BTreeMap;

use super::names::Names;
use crate::model::{Data, Earlier, Form, IntForm, Mode, Paths, Shape, Spelling, Stride, Var, atom};

/// What is needed to write the arguments of one step.
pub(super) struct Arguments<'a> {
    pub names: &'a Names,
    pub vars: &'a BTreeMap<Var, String>,
    /// For each abstract type, its name and whether passing it by value means cloning it.
    pub kinds: &'a [(&'static str, bool)],
    pub iterations: u32,
    /// The type that the loop's counter has been given by being used without a cast.
    pub counter: &'a Cell<Option<&'static str>>,
}

impl Paths for Arguments<'_> {
    fn path(&self, full: &str) -> String {
        self.names.path(full)
    }

    fn written(&self, module: &str, path: &str) -> String {
        self.names.written(module, path)
    }

    fn declares(&self, method: &str) -> bool {
        self.names.declares(method)
    }

    fn value(&self, shape: &Shape, data: &Data) -> String {
        let parts = match (&shape.form, data) {
            (Form::Named(named), _) => vec![self.value(named.get(), data)],
            (_, Data::List(items) | Data::Variant(_, items)) => {
                items.iter().enumerate().map(|(at, item)| self.value(shape.child(data, at), item)).collect()
            }
            (form, _) => vec![self.leaf(form, data)],
        };
        (shape.spell)(&Spelling { data, parts: &parts, paths: self })
    }
}

impl Arguments<'_> {
    fn leaf(&self, form: &Form, data: &Data) -> String {
        const COUNTER: IntForm = IntForm::new("i32", 4, i32::MIN as i128, i32::MAX as i128);
        match (form, data) {
            (Form::Operand(operand), _) => {
                let cloned = operand.mode == Mode::Copy && self.kinds[usize::from(operand.kind.0)].1;
                format!("{}{}", self.vars[&data.var()], if cloned { ".clone()" } else { "" })
            }
            (_, Data::Earlier(earlier)) => earlier_source(*earlier),
            (Form::Int(int), Data::Stride(stride)) => self.stride(int, **stride),
            (Form::Float(float), Data::Stride(stride)) => {
                format!(
                    "{} as {}",
                    atom(self.stride(&COUNTER, **stride)),
                    if float.single { "f32" } else { "f64" }
                )
            }
            (_, Data::Stride(stride)) => format!("&*{}.to_string()", atom(self.stride(&COUNTER, **stride))),
            (_, Data::Text(text)) => text_source(text),
            (Form::Int(int), _) => int.literal(data.int()),
            (Form::Float(float), _) => {
                let (value, name) = (float.value(data.int()), if float.single { "f32" } else { "f64" });
                match value {
                    f64::INFINITY => format!("{name}::INFINITY"),
                    f64::NEG_INFINITY => format!("{name}::NEG_INFINITY"),
                    _ if value.is_nan() => format!("{name}::NAN"),
                    _ if float.single => format!("{:?}", value as f32),
                    _ => format!("{value:?}"),
                }
            }
            (Form::Char(chars), _) => format!("{:?}", chars.wrap(data.int() as u32)),
            _ => (data.int() != 0).to_string(),
        }
    }

    /// The loop's counter, as this type.
    fn counter(&self, int: &IntForm) -> String {
        let fits = int.cast(self.iterations.into()) == i128::from(self.iterations);
        if fits && self.counter.get().is_none_or(|name| name == int.name) {
            self.counter.set(Some(int.name));
            return "i".to_owned();
        }
        format!("(i as {})", int.name)
    }

    fn stride(&self, int: &IntForm, stride: Stride) -> String {
        let Stride { start, step } = stride;
        let fits = |value: Option<i128>| {
            value.is_some_and(|value| int.cast(value) == value && (int.signed || value >= 0))
        };
        let travel = step.checked_mul((self.iterations - 1).into());
        let end = travel.and_then(|travel| start.checked_add(travel));
        let plain =
            [Some(start), start.checked_abs(), end, travel.and_then(i128::checked_abs)].into_iter().all(fits);
        if plain && int.contains(start) && end.is_some_and(|end| int.contains(end)) {
            let counter = self.counter(int);
            let scaled = if step.abs() == 1 { counter } else { format!("{} * {counter}", step.abs()) };
            return match (start, step < 0) {
                (_, true) => format!("{start} - {scaled}"),
                (0, _) => scaled
                    .strip_prefix('(')
                    .map_or(scaled.clone(), |cast| cast.trim_end_matches(')').to_owned()),
                (..0, _) => format!("{scaled} - {}", -start),
                _ => format!("{scaled} + {start}"),
            };
        }
        let mut source = format!("(i as {})", int.name);
        if step != 1 {
            source += &format!(".wrapping_mul({})", int.literal(int.cast(step)));
        }
        if start != 0 || step == 1 {
            source += &format!(".wrapping_add({})", int.literal(start));
        }
        match (int.span() == u128::MAX >> (128 - 8 * int.bytes), int.min) {
            (true, _) => source,
            (false, 0) => format!("{source}.rem_euclid({})", int.span() + 1),
            (false, min) => {
                format!("(({source} as i128 - {min}).rem_euclid({}) + {min}) as {}", int.span() + 1, int.name)
            }
        }
    }
}

/// Only an input that has not been run shows one of these: a finding has its numbers written out.
fn earlier_source(Earlier { step, pick, offset }: Earlier) -> String {
    let number = format!("number_in(&result{step}, {pick})");
    match offset {
        0 => number,
        ..0 => format!("{number} - {}", offset.unsigned_abs()),
        _ => format!("{number} + {offset}"),
    }
}

fn text_source(text: &str) -> String {
    let repeats =
        |unit: &&str| text.len().is_multiple_of(unit.len()) && unit.repeat(text.len() / unit.len()) == text;
    match (1..=16).filter(|_| text.len() > 32).filter_map(|length| text.get(..length)).find(repeats) {
        Some(unit) => format!("&*{unit:?}.repeat({})", text.len() / unit.len()),
        None => format!("{text:?}"),
    }
}

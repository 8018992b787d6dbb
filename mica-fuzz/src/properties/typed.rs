//! What a well-typed script is, checked without the code that makes scripts so.

use std::collections::BTreeSet;

use super::table;
use crate::model::limits;
use crate::model::{Data, Form, Mode, Shape};
use crate::program::codec::{Purpose, encode, inspect};
use crate::program::{Script, Step, repair};

/// Checks the limits, the arguments and ownership, and then that `repair` and the codec change nothing.
#[track_caller]
pub(super) fn assert_well_typed(script: &Script) {
    assert!(script.steps.len() <= limits::STEPS);
    for (at, step) in script.steps.iter().enumerate() {
        let method = &table().methods[step.method];
        assert!(
            usize::from(step.label) == at && (1..=limits::ITERATIONS).contains(&step.iterations),
            "{step:?}"
        );
        assert!(
            !step.joined || (step.iterations > 1 && script.steps[at - 1].iterations == step.iterations),
            "{step:?}"
        );
        assert_eq!(step.args.len(), method.shapes().count(), "{step:?}");
        for (shape, arg) in method.shapes().zip(&step.args) {
            assert!(fits(step, shape, arg, false), "{arg:?} in a call of {}", method.info.name);
        }
    }
    assert_owned(script);
    let mut repaired = script.clone();
    repair(table(), &mut repaired);
    assert_eq!(&repaired, script);
    let stored = inspect(table(), &encode(table(), script, Purpose::Failure));
    let changed = script.steps.iter().zip(&stored.script.steps).find(|(before, after)| before != after);
    assert!(stored.losses.is_empty() && &stored.script == script, "{:?}: {changed:?}", stored.losses);
}

/// Whether `data` is a value of `shape` that `step` may hold.
fn fits(step: &Step, shape: &Shape, data: &Data, sealed: bool) -> bool {
    let sealed = sealed || shape.sealed;
    let here = match (shape.resolved(), data) {
        (_, Data::Stride(_)) => !sealed && shape.strides() && step.iterations > 1,
        (Form::Int(_), Data::Earlier(earlier)) => !sealed && earlier.step < step.label,
        (Form::Int(int), Data::Int(value)) => int.contains(*value),
        (Form::Bool, Data::Int(value)) => (0..=1).contains(value),
        (Form::Char(chars), Data::Int(code)) => {
            char::from_u32(*code as u32).is_some_and(|letter| (chars.min..=chars.max).contains(&letter))
        }
        (Form::Float(float), Data::Int(bits)) => {
            float.range.is_none_or(|(low, high)| (low..=high).contains(&float.value(*bits)))
        }
        (Form::Text(chars), Data::Text(text)) => {
            text.len() <= limits::LENGTH
                && text.chars().all(|letter| (chars.min..=chars.max).contains(&letter))
        }
        (Form::List { min, max, .. }, Data::List(items)) => {
            (*min..=limits::LENGTH.min(*max)).contains(&items.len())
        }
        (Form::Record { fields, .. }, Data::List(items)) => fields.len() == items.len(),
        (Form::Choice(choice), Data::Variant(index, items)) => {
            choice.variants.get(*index).is_some_and(|variant| variant.fields.len() == items.len())
        }
        (form, data) => matches!((form, data), (Form::Operand(_), Data::Var(_))),
    };
    here && data.items().iter().enumerate().all(|(at, item)| fits(step, shape.child(data, at), item, sealed))
}

/// Every operand is live and of its type, and none that is moved or changed has an alias.
#[track_caller]
fn assert_owned(script: &Script) {
    let mut moved = BTreeSet::new();
    for (at, step) in script.steps.iter().enumerate() {
        let (method, mut operands) = (&table().methods[step.method], Vec::new());
        for (shape, arg) in method.shapes().zip(&step.args) {
            shape.visit(arg, &mut |shape, data| {
                if let Form::Operand(operand) = shape.form {
                    operands.push((data.var(), operand));
                }
            });
        }
        for &(var, operand) in &operands {
            let source = &script.steps[..at][usize::from(var.step)];
            assert!(source.defines() && !moved.contains(&var), "{script:?}");
            assert_eq!(table().methods[source.method].slots[usize::from(var.slot)], operand.kind);
            let uses = operands.iter().filter(|(other, _)| *other == var).count();
            assert!(uses == 1 || matches!(operand.mode, Mode::Shared | Mode::Copy), "{script:?}");
        }
        let put_back = method.feedback.filter(|_| step.in_place).map(|at| step.args[at].var());
        let gone: Vec<_> =
            operands.iter().filter(|(var, o)| o.mode == Mode::Move && Some(*var) != put_back).collect();
        assert!(gone.is_empty() || step.iterations == 1, "{script:?}");
        moved.extend(gone.into_iter().map(|(var, _)| *var));
    }
}

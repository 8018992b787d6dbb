//! Checks that a script is well typed.
//!
//! Only Mica's own tests use this. It shares no code with `repair`, so that it can catch a mistake there, and
//! a mistake of an edit that `repair` would hide.

use std::collections::BTreeSet;
use std::fmt;

use super::issuers::Issuers;
use super::script::{Script, Step};
use crate::model::{CharForm, Data, Form, IntForm, Method, Mode, Operand, Shape, Table, Var, limits};

/// The first step of a script that is not well typed.
#[derive(Debug, PartialEq)]
pub(crate) struct TypeError {
    /// The position of the step.
    pub step: usize,
    pub method: &'static str,
    pub problem: Problem,
}

/// A rule that a step breaks.
#[derive(Debug, PartialEq)]
pub(crate) enum Problem {
    /// The step lies beyond the limit on steps.
    TooManySteps,
    /// The label of the step is not its position.
    WrongLabel,
    /// The step has no iterations, or more than the limit.
    IterationsOutOfRange,
    /// The step is joined to a step that is no loop, or a loop of another length.
    JoinedToNoLoop,
    /// The step is listed, but it is in no block or defines no single handle.
    NothingToList,
    /// The step has more or fewer arguments than its method.
    WrongArgumentCount,
    /// This value, in an argument, does not fit its shape.
    DoesNotFitShape(Data),
    /// The step runs once, but holds a stride.
    StrideOutsideLoop,
    /// The step uses the result of a step that does not come before it.
    ResultNotEarlier,
    /// No earlier step defines this operand.
    Undefined(Var),
    /// This operand has another abstract type than the method takes.
    WrongType(Var),
    /// An earlier step, or an earlier iteration, has moved this operand.
    UsedAfterMove(Var),
    /// This operand is moved or taken by `&mut`, and is also another operand of the same call.
    Aliased(Var),
    /// This handle goes to a value that neither issued it nor is a later clone of its issuer.
    StrayHandle(Var),
}

impl fmt::Display for TypeError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "step {}, a call of `{}`: {:?}", self.step, self.method, self.problem)
    }
}

/// Checks the limits, the labels, the loops, the arguments, the ownership of operands and the issuers of handles.
pub(crate) fn validate(table: &Table, script: &Script) -> Result<(), TypeError> {
    let mut moved = BTreeSet::new();
    check_each_step(table, script, |earlier, step, method| {
        check_position(earlier, step)?;
        check_arguments(method, step)?;
        let defines_one_handle = step.in_block && !step.in_place && method.result.can_be_listed;
        require(!step.listed || defines_one_handle, Problem::NothingToList)?;
        check_computed_values(step)?;
        check_operands(table, earlier, step, &mut moved)
    })?;
    check_handles(table, script)
}

/// Goes through each loop twice, since the second iteration meets whatever the first has done to the handles.
fn check_handles(table: &Table, script: &Script) -> Result<(), TypeError> {
    let mut issuers = Issuers::default();
    for group in script.groups() {
        let rounds = script.steps[group.start].iterations.min(2);
        for position in (0..rounds).flat_map(|_| group.clone()) {
            let step = &script.steps[position];
            let method = &table.methods[step.method];
            let mut operands = operands_of(method, step);
            // A loan may also go to another value than its issuer. The compiler checks the tests' loans.
            operands.retain(|(_, operand)| !table.info.is_borrowed(operand.kind));
            if let Some(handle) = issuers.stray(&operands) {
                let problem = Problem::StrayHandle(handle);
                return Err(TypeError { step: position, method: method.info.name, problem });
            }
            issuers.pass(method, step, &operands);
        }
    }
    Ok(())
}

/// Checks only that every argument fits its shape by itself.
///
/// This holds even of a script that awaits `repair`, whose labels, operands and loops may be anything.
pub(crate) fn validate_arguments(table: &Table, script: &Script) -> Result<(), TypeError> {
    check_each_step(table, script, |_, step, method| check_arguments(method, step))
}

/// Gives `check` the steps before each step, the step itself, and its method.
fn check_each_step(
    table: &Table,
    script: &Script,
    mut check: impl FnMut(&[Step], &Step, &Method) -> Result<(), Problem>,
) -> Result<(), TypeError> {
    for (position, step) in script.steps.iter().enumerate() {
        let method = &table.methods[step.method];
        if let Err(problem) = check(&script.steps[..position], step, method) {
            return Err(TypeError { step: position, method: method.info.name, problem });
        }
    }
    Ok(())
}

fn require(holds: bool, otherwise: Problem) -> Result<(), Problem> {
    if holds { Ok(()) } else { Err(otherwise) }
}

fn check_position(earlier: &[Step], step: &Step) -> Result<(), Problem> {
    require(earlier.len() < limits::STEPS, Problem::TooManySteps)?;
    require(usize::from(step.label) == earlier.len(), Problem::WrongLabel)?;
    require((1..=limits::ITERATIONS).contains(&step.iterations), Problem::IterationsOutOfRange)?;
    if step.joined {
        let is_alike = |other: &Step| other.iterations == step.iterations && other.in_block == step.in_block;
        require(step.in_loop() && earlier.last().is_some_and(is_alike), Problem::JoinedToNoLoop)?;
    }
    Ok(())
}

fn check_arguments(method: &Method, step: &Step) -> Result<(), Problem> {
    require(step.args.len() == method.shapes().count(), Problem::WrongArgumentCount)?;
    for (shape, arg) in method.shapes().zip(&step.args) {
        check_value(shape, arg, false)?;
    }
    Ok(())
}

fn check_value(shape: &Shape, data: &Data, inside_literal: bool) -> Result<(), Problem> {
    let literal_only = inside_literal || shape.literal_only;
    if !fits_at_top(shape, data, literal_only) {
        return Err(Problem::DoesNotFitShape(data.clone()));
    }
    for (index, item) in data.items().iter().enumerate() {
        check_value(shape.child(data, index), item, literal_only)?;
    }
    Ok(())
}

/// Whether `data` fits `shape`, whatever its items or fields hold.
fn fits_at_top(shape: &Shape, data: &Data, literal_only: bool) -> bool {
    let allows = |chars: &CharForm, character: char| (chars.min..=chars.max).contains(&character);
    match (shape.resolved(), data) {
        (_, Data::Stride(_)) => !literal_only && shape.allows_stride(),
        (Form::Int(_), Data::Earlier(_)) => !literal_only,
        (form, Data::EarlierText(_)) => !literal_only && form.is_byte_string(),
        (Form::Int(int), Data::Int(value)) => int.contains(*value),
        (Form::Bool, Data::Int(value)) => (0..=1).contains(value),
        (Form::Char(chars), Data::Int(code)) => {
            char::from_u32(*code as u32).is_some_and(|character| allows(chars, character))
        }
        (Form::Float(float), Data::Int(bits)) => {
            float.range.is_none_or(|(low, high)| (low..=high).contains(&float.value(*bits)))
        }
        (Form::Text(chars), Data::Text(text)) => {
            text.len() <= limits::LENGTH && text.chars().all(|character| allows(chars, character))
        }
        (Form::List { min, max, .. }, Data::List(items)) => {
            (*min..=limits::LENGTH.min(*max)).contains(&items.len())
        }
        (form @ Form::List { min, max, .. }, Data::Bytes(bytes)) => {
            let in_range = |int: &IntForm| bytes.iter().all(|&byte| int.contains(byte.into()));
            (*min..=*max).contains(&bytes.len()) && form.byte_item().is_some_and(in_range)
        }
        (Form::Record { fields, .. }, Data::List(items)) => fields.len() == items.len(),
        (Form::Choice(choice), Data::Variant(index, items)) => {
            choice.variants.get(*index).is_some_and(|variant| variant.fields.len() == items.len())
        }
        (Form::Operand(_), Data::Var(_) | Data::Element(_)) => true,
        _ => false,
    }
}

/// Checks that strides stand only in loops, and that earlier results really are earlier.
fn check_computed_values(step: &Step) -> Result<(), Problem> {
    let mut outcome = Ok(());
    step.visit(&mut |data| match data {
        Data::Stride(_) if step.iterations == 1 => outcome = Err(Problem::StrideOutsideLoop),
        _ if data.source_step().is_some_and(|source| source >= step.label) => {
            outcome = Err(Problem::ResultNotEarlier)
        }
        _ => {}
    });
    outcome
}

/// Checks the operands of `step`, and adds those that it moves to `moved`.
fn check_operands(
    table: &Table,
    earlier: &[Step],
    step: &Step,
    moved: &mut BTreeSet<Var>,
) -> Result<(), Problem> {
    let method = &table.methods[step.method];
    let operands = operands_of(method, step);
    let is_element = |var| step.args.iter().any(|arg| matches!(arg, Data::Element(it) if it.list == var));
    let is_local = |var: Var| {
        step.in_block && step.joined && earlier[usize::from(var.step) + 1..].iter().all(|step| step.joined)
    };
    for &(var, operand) in &operands {
        let source = earlier.get(usize::from(var.step)).ok_or(Problem::Undefined(var))?;
        require(source.defines(), Problem::Undefined(var))?;
        let is_in_reach = if is_element(var) {
            source.listed && !is_local(var) && (step.in_block || step.iterations == 1)
        } else {
            !source.in_block || is_local(var)
        };
        require(is_in_reach, Problem::Undefined(var))?;
        let slots = &table.methods[source.method].result.slots;
        let kind = slots.get(usize::from(var.slot)).ok_or(Problem::Undefined(var))?;
        require(*kind == operand.kind, Problem::WrongType(var))?;
        require(!moved.contains(&var), Problem::UsedAfterMove(var))?;
        let uses = operands.iter().filter(|(other, _)| *other == var).count();
        require(uses == 1 || matches!(operand.mode, Mode::Shared | Mode::Copy), Problem::Aliased(var))?;
    }
    let put_back = match method.ownership.replaceable_operand {
        Some(position) if step.in_place => Some(step.args[position].var()),
        _ => None,
    };
    for (var, operand) in operands {
        if operand.mode == Mode::Move && put_back != Some(var) && !is_element(var) {
            let is_made_anew = is_local(var) && !earlier[usize::from(var.step)].listed;
            require(!step.in_loop() || is_made_anew, Problem::UsedAfterMove(var))?;
            moved.insert(var);
        }
    }
    Ok(())
}

fn operands_of(method: &Method, step: &Step) -> Vec<(Var, Operand)> {
    let mut operands = Vec::new();
    for (shape, arg) in method.shapes().zip(&step.args) {
        shape.visit(arg, &mut |shape, data| {
            if let Form::Operand(operand) = shape.form {
                operands.push((data.var(), operand));
            }
        });
    }
    operands
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::Signature;

    #[crate::signature]
    #[allow(dead_code)]
    trait Pile: Sized {
        fn new() -> Self;
        fn add(&mut self, #[mica(range = 0..=9)] item: u8);
        fn swap(&mut self, other: &mut Self);
        fn finish(self) -> u8;
    }

    const PILE: Var = Var { step: 0, slot: 0 };

    fn call(label: u16, name: &str, args: &[Data]) -> Step {
        Step::new(label, PileExpr::table().find(name).unwrap(), args.to_vec())
    }

    /// What is wrong with a script that calls `new` and then `steps`.
    fn problem_after_new(steps: &[Step]) -> Option<Problem> {
        let script = Script::new([&[call(0, "new", &[])], steps].concat(), false);
        validate(PileExpr::table(), &script).err().map(|error| error.problem)
    }

    #[test]
    fn each_broken_rule_is_named() {
        let add = |label, var, item| call(label, "add", &[Data::Var(var), Data::Int(item)]);
        let finish = call(1, "finish", &[Data::Var(PILE)]);
        let later = Var { step: 1, slot: 0 };
        assert_eq!(problem_after_new(&[add(1, PILE, 9)]), None);
        for (steps, problem) in [
            (vec![add(2, PILE, 9)], Problem::WrongLabel),
            (vec![add(1, PILE, 10)], Problem::DoesNotFitShape(Data::Int(10))),
            (vec![add(1, later, 9)], Problem::Undefined(later)),
            (vec![Step { joined: true, ..add(1, PILE, 9) }], Problem::JoinedToNoLoop),
            (vec![finish.clone(), add(2, PILE, 9)], Problem::UsedAfterMove(PILE)),
            (vec![Step { iterations: 2, ..finish }], Problem::UsedAfterMove(PILE)),
            (vec![call(1, "swap", &[Data::Var(PILE), Data::Var(PILE)])], Problem::Aliased(PILE)),
        ] {
            assert_eq!(problem_after_new(&steps), Some(problem));
        }
    }
}

//! Edits that make blocks, write them out and shorten their lists.

use std::collections::BTreeMap;
use std::ops::Range;

use super::finish::{Leftover, finish};
use super::loops::{FEWEST_ITERATIONS, MOST_UNROLLED};
use super::operands::replace_var;
use crate::model::{Data, Element, Method, Mode, Order, Table, Var};
use crate::program::{Script, Step};

/// Makes one block of `steps`. The caller has to finish.
pub(crate) fn make_block(steps: &mut [Step], iterations: u32) {
    for (at, step) in steps.iter_mut().enumerate() {
        step.iterations = iterations;
        step.joined = at > 0;
        step.in_block = true;
    }
}

/// What else changes when a list gets shorter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Follower {
    /// Each element starts as much nearer, where it can.
    Positions,
    /// Each block that passes over the list gets shorter in proportion.
    Passes,
}

/// Leaves the block that fills the list of the step at `maker` with `fewer` iterations.
pub(crate) fn shorten_list(table: &Table, script: &mut Script, maker: usize, fewer: u32, follower: Follower) {
    let list = script.steps[maker].result_var(0);
    let before = script.steps[maker].iterations;
    let groups: Vec<_> = script.groups().filter(|group| group.end > maker).collect();
    for group in groups {
        let body = &mut script.steps[group.clone()];
        let is_pass = follower == Follower::Passes && body.iter().any(|step| step.operands().contains(&list));
        for step in body {
            if is_pass || group.contains(&maker) {
                step.iterations =
                    (u64::from(step.iterations) * u64::from(fewer)).div_ceil(before.into()) as u32;
            }
            for arg in &mut step.args {
                if let Data::Element(element) = arg
                    && element.list == list
                    && follower == Follower::Positions
                {
                    element.start = element.start.checked_sub(before - fewer).unwrap_or(element.start);
                }
            }
        }
    }
    finish(table, script, Leftover::Structure);
}

/// Turns the `period` calls from `start` on into a block, if the steps after them call the same methods again
/// and again. The block has the arguments of the first round. Later steps take its handles from lists.
pub(crate) fn roll_block(table: &Table, script: &mut Script, start: usize, period: usize) {
    let rounds = count_rounds(script, start, period);
    if rounds < FEWEST_ITERATIONS as usize {
        return;
    }
    let rolled = start..start + rounds * period;
    let (earlier, later) = script.steps.split_at_mut(rolled.end);
    let (body, repeats) = earlier[start..].split_at_mut(period);
    let mut takes_element = false;
    for (step, next) in body.iter_mut().zip(&*repeats) {
        takes_element |= follow_elements(step, next);
    }
    if !takes_element && !body.iter().any(|step| table.methods[step.method].returns_handle()) {
        return;
    }
    make_block(body, rounds as u32);
    take_from_lists(table, body, &rolled, later);
    script.steps.drain(start + period..rolled.end);
    finish(table, script, Leftover::Structure);
}

/// How many times in a row the methods of the `period` steps from `start` on are called, outside any loop.
fn count_rounds(script: &Script, start: usize, period: usize) -> usize {
    // The last step stays out of the block, since it is the one that shows the bug.
    let candidates = script.steps.get(start..script.steps.len().saturating_sub(1)).unwrap_or_default();
    let repeats =
        |(at, step): &(usize, &Step)| !step.in_loop() && step.method == candidates[at % period].method;
    candidates.iter().enumerate().take_while(repeats).count() / period
}

/// Makes each element of `step` move on as far as it has in `next`. Returns whether `step` has an element.
fn follow_elements(step: &mut Step, next: &Step) -> bool {
    let mut has_element = false;
    for (arg, next_arg) in step.args.iter_mut().zip(&next.args) {
        if let (Data::Element(element), Data::Element(next)) = (arg, next_arg) {
            element.step = u8::try_from(next.start.wrapping_sub(element.start)).unwrap_or(0);
            has_element = true;
        }
    }
    has_element
}

/// Makes the `later` steps take from the lists of `body` what they took from the steps that it stands for.
fn take_from_lists(table: &Table, body: &mut [Step], rolled: &Range<usize>, later: &mut [Step]) {
    // The handles that have been taken out of the lists, by the steps that made them.
    let mut removed: Vec<usize> = Vec::new();
    let period = body.len();
    for step in later {
        let operands = &table.methods[step.method].ownership.operands;
        for (arg, operand) in step.args.iter_mut().zip(operands) {
            let (&Data::Var(var), Some(operand)) = (&*arg, operand) else { continue };
            let maker = usize::from(var.step);
            if !rolled.contains(&maker) {
                continue;
            }
            let listed = &mut body[(maker - rolled.start) % period];
            listed.listed = true;
            let is_before = |&&other: &&usize| other < maker && (maker - other) % period == 0;
            let start = (maker - rolled.start) / period - removed.iter().filter(is_before).count();
            let list = listed.result_var(0);
            *arg = Data::Element(Element { list, order: Order::Forward, start: start as u32, step: 0 });
            if operand.mode == Mode::Move {
                removed.push(maker);
            }
        }
    }
}

/// Writes out the block at `start`. If it fills lists, this also writes out the blocks that pass over those.
/// Does nothing if one of these blocks is long.
///
/// A value that the block dropped now lives on, so the outcome may behave differently.
pub(crate) fn unroll_block(table: &Table, script: &mut Script, start: usize) {
    let mut unroller = Unroller { table, steps: Vec::new(), lists: BTreeMap::new(), next_label: Step::FRESH };
    for group in script.groups() {
        let body = &script.steps[group.clone()];
        if group.start != start && !body.iter().any(|step| unroller.is_affected(step)) {
            unroller.steps.extend_from_slice(body);
        } else if body[0].iterations <= MOST_UNROLLED && unroller.has_labels_for(body) {
            for iteration in 0..body[0].iterations {
                unroller.push_iteration(body, iteration);
            }
        } else {
            return;
        }
    }
    script.steps = unroller.steps;
    finish(table, script, Leftover::Structure);
}

struct Unroller<'a> {
    table: &'a Table,
    steps: Vec<Step>,
    /// The variables that stand for the handles in each list that has been written out.
    lists: BTreeMap<Var, Vec<Var>>,
    next_label: u16,
}

impl Unroller<'_> {
    fn is_affected(&self, step: &Step) -> bool {
        step.operands().iter().any(|var| self.lists.contains_key(var))
    }

    fn has_labels_for(&self, body: &[Step]) -> bool {
        usize::from(self.next_label) + body.len() * (body[0].iterations as usize)
            < 2 * usize::from(Step::FRESH)
    }

    fn push_iteration(&mut self, body: &[Step], iteration: u32) {
        let mut calls = body.to_vec();
        for (at, step) in body.iter().enumerate() {
            let method = &self.table.methods[step.method];
            calls[at].fix_iteration(method, iteration);
            self.replace_elements(method, &mut calls[at]);
            if step.listed {
                // Each listed handle outlives its iteration, so it needs a label of its own.
                calls[at].label = self.next_label;
                self.next_label += 1;
                let list = step.result_var(0);
                let handle = calls[at].result_var(0);
                replace_var(&mut calls[at + 1..], list, handle);
                self.lists.entry(list).or_default().push(handle);
            }
        }
        self.steps.append(&mut calls);
    }

    fn replace_elements(&mut self, method: &Method, call: &mut Step) {
        for (arg, operand) in call.args.iter_mut().zip(&method.ownership.operands) {
            if let Data::Element(element) = *arg
                && let Some(handles) = self.lists.get_mut(&element.list)
                && let Some(position) = element.position(0, handles.len())
            {
                *arg = Data::Var(handles[position]);
                if operand.is_some_and(|operand| operand.mode == Mode::Move) {
                    handles.remove(position);
                }
            }
        }
    }
}

//! Appends calls to a script under construction, and keeps that script well typed.

mod blocks;

use super::chosen::take_chosen_numbers;
use super::dictionary::Dictionary;
use super::lists::Lists;
use super::loans::push_inserted_call;
use super::method_weights::MethodWeights;
use super::receivers::Receivers;
use super::results::take_argument_from_result;
use super::roles::Roles;
use super::swarm::CallSwarm;
use super::texts::take_text_from_result;
use super::values::{Values, pooled_shapes};
use crate::model::{AbstractType, Data, Form, Method, Table, Var, limits};
use crate::program::{Pick, Scope, Script, Step, Typed};
use crate::search::behaviour::Behaviour;
use crate::search::rng::Rng;
use crate::search::tuning::calls;
use crate::search::tuning::sizes::SMALL_MAX_LEN;

/// The most argument lists that are kept for reuse.
const MOST_SPARE_LISTS: usize = 128;
/// How often wiring a call is retried, beyond once for each argument. A supplier may consume another operand.
const EXTRA_WIRING_TRIES: usize = 3;

pub struct Builder {
    pub(super) table: &'static Table,
    pub(super) roles: Roles,
    pub dictionary: Dictionary,
    /// Empty argument lists, to save allocating them.
    spare_lists: Vec<Vec<Data>>,

    // The remaining fields belong to one program.
    pub(super) swarm: CallSwarm,
    pub(super) method_weights: MethodWeights,
    pub(super) receivers: Receivers,
    pub values: Values,
    /// The steps that have been drawn. After [`resume`](Self::resume), those of the given script are not here.
    pub steps: Vec<Step>,
    scope: Scope,
    next_label: u16,
    /// The position in `steps` of the last query that followed a change.
    pub(super) last_query: Option<usize>,
    /// The last loop, for a later one to go over the same keys.
    pub(super) last_loop: Option<Step>,
    /// The loan that the next call takes, if it takes one of that type.
    focus: Option<Typed>,
    pub(super) lists: Lists,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Builder {
    pub(super) fn new(table: &'static Table) -> Self {
        let roles = Roles::new(table, Behaviour::of_headers(table));
        Self {
            table,
            method_weights: MethodWeights::new(table, &roles),
            roles,
            dictionary: Dictionary::default(),
            spare_lists: Vec::new(),
            swarm: CallSwarm::default(),
            receivers: Receivers::default(),
            values: Values::new(),
            steps: Vec::new(),
            scope: Scope::default(),
            next_label: 0,
            last_query: None,
            last_loop: None,
            focus: None,
            lists: Lists::default(),
        }
    }

    /// Gives each method the role that `behaviour` suggests, from the next program on.
    pub(super) fn assign_roles(&mut self, behaviour: Behaviour) {
        self.roles = Roles::new(self.table, behaviour);
        self.method_weights = MethodWeights::new(self.table, &self.roles);
    }

    /// Starts on another program, and draws its swarm configuration.
    pub(super) fn reset(&mut self, seed: u64, max_len: usize) {
        self.values.reset(seed, max_len);
        self.steps.clear();
        self.scope.clear();
        self.next_label = 0;
        self.last_query = None;
        self.last_loop = None;
        self.lists.clear();
        self.swarm = CallSwarm::draw(&mut self.values.rng, self.roles.can_combine, max_len);
        if !self.roles.text_sources.is_empty() {
            self.swarm.allow_texts_from_results(&mut self.values.rng);
        }
        if self.table.has_chosen_numbers {
            self.swarm.allow_chosen_numbers(&mut self.values.rng);
        }
        self.apply_swarm();
    }

    /// Starts on one of the programs that open a search.
    pub(super) fn reset_for_opening(&mut self, seed: u64) {
        self.reset(seed, SMALL_MAX_LEN);
        self.values.swarm.adapt_to_opening();
        self.swarm.adapt_to_opening(self.roles.probe_count, self.roles.can_combine);
        self.apply_swarm();
    }

    fn apply_swarm(&mut self) {
        self.receivers.reset(self.swarm.receivers, self.swarm.keep_receiver);
        self.method_weights.reset(self.swarm.subset_of_methods, self.values.max_len, &mut self.values.rng);
    }

    /// Starts on steps that will go in before `script.steps[at]`. They get fresh labels, and can reuse the
    /// arguments of the whole script.
    pub fn resume(&mut self, seed: u64, max_len: usize, script: &Script, at: usize) {
        self.reset(seed, max_len);
        self.next_label = Step::FRESH;
        self.receivers.wanted = calls::RECEIVERS_WHEN_RESUMING;
        for (position, step) in script.steps.iter().enumerate() {
            let method = &self.table.methods[step.method];
            for ((pool, shape), arg) in pooled_shapes(method).zip(&step.args) {
                self.values.remember_looped(shape, arg, step.iterations, pool);
            }
            if position < at {
                self.scope.pass(method, step);
                self.receivers.follow(method, step, &mut self.values.rng);
                self.values.size_estimate += step.iterations as usize;
                if self.table.has_handles() {
                    self.lists.follow(method, step);
                }
            }
        }
        self.scope.end_block();
    }

    /// Keeps the memory of `steps` and of their argument lists for the next program.
    pub(super) fn recycle(&mut self, mut steps: Vec<Step>) {
        let room = MOST_SPARE_LISTS - self.spare_lists.len();
        for step in steps.iter_mut().take(room) {
            // Most arguments own no memory, and dropping each would cost a call.
            while let Some(last) = step.args.last() {
                if matches!(last, Data::Int(_) | Data::Var(_)) {
                    std::mem::forget(step.args.pop());
                } else {
                    step.args.clear();
                }
            }
            push_with(&mut self.spare_lists, || std::mem::take(&mut step.args));
        }
        steps.clear();
        self.steps = steps;
    }

    #[inline(always)]
    pub(super) fn rng(&mut self) -> &mut Rng {
        &mut self.values.rng
    }

    pub(super) fn scope(&self) -> &Scope {
        &self.scope
    }

    /// Makes the next calls take `loan` where they can, and leave it alive where they do not.
    pub(super) fn focus_on(&mut self, loan: Option<Typed>) {
        self.focus = loan;
        self.scope.protect(loan.map(|loan| loan.var));
    }

    pub(super) fn next_label(&self) -> u16 {
        self.next_label
    }

    #[inline(always)]
    pub fn draw_method(&mut self) -> usize {
        self.method_weights.draw(&mut self.values.rng)
    }

    /// Draws a call of method `index`. It has no label yet, and its operands are not wired.
    #[inline(always)]
    pub fn draw_call(&mut self, index: usize) -> Step {
        Step::new(0, index, self.draw_arguments(index))
    }

    #[inline(never)]
    fn draw_arguments(&mut self, index: usize) -> Vec<Data> {
        let mut args = self.spare_lists.pop().unwrap_or_default();
        self.complete_arguments(index, &mut args);
        args
    }

    /// Draws the arguments of method `index` that `args` lacks. Those that it already has must be operands.
    #[inline(always)]
    fn complete_arguments(&mut self, index: usize, args: &mut Vec<Data>) {
        let mut pool = 0;
        for param in &self.table.methods[index].info.params[args.len()..] {
            match &param.shape.form {
                Form::Operand(_) => {
                    push_with(args, || Data::Var(Var::default()));
                    continue;
                }
                Form::Int(int) => {
                    let value = self.values.int(int, pool);
                    push_with(args, || Data::Int(value));
                }
                _ => args.push(self.values.draw(&param.shape, pool)),
            }
            pool += 1;
        }
        self.dictionary.maybe_apply(index, args, &mut self.values.rng);
    }

    /// Appends a call of any method.
    pub fn push_any_call(&mut self) {
        if self.table.has_loans() {
            return push_inserted_call(self);
        }
        let index = self.draw_method();
        self.push_call(index);
    }

    /// Appends a call of method `index`, after whatever builds its operands. Returns whether that worked.
    pub fn push_call(&mut self, index: usize) -> bool {
        self.push_call_inline(index)
    }

    /// As [`push_call`](Self::push_call), with no argument from an earlier result.
    pub fn push_plain_call(&mut self, index: usize) -> bool {
        let step = self.draw_call(index);
        self.append(step)
    }

    /// Makes the value that `step` has made, or else the one that it has worked on, the receiver of the next calls.
    pub fn continue_from(&mut self, step: &Step) {
        let method = &self.table.methods[step.method];
        let made = method
            .result
            .slots
            .iter()
            .position(|&kind| kind == AbstractType::SELF)
            .filter(|_| step.defines());
        let mut receiver = made.map(|slot| Var { step: step.label, slot: slot as u8 });
        method.each_operand(&step.args, |var, operand| {
            if operand.kind == AbstractType::SELF {
                receiver.get_or_insert(var);
            }
        });
        if let Some(receiver) = receiver {
            self.receivers.pin(&[receiver]);
        }
    }

    /// As [`push_call`](Self::push_call), for the generator's hot loop.
    #[inline(always)]
    pub(super) fn push_call_inline(&mut self, index: usize) -> bool {
        let method = &self.table.methods[index];
        self.receivers.choose(&mut self.values.rng);
        if self.swarm.text_from_result > 0
            && self.roles.takes_text[index]
            && self.values.rng.percent(self.swarm.text_from_result)
        {
            return self.push_call_with_earlier_text(index);
        }
        if self.swarm.from_choice > 0
            && method.input_count > 1
            && self.values.rng.percent(self.swarm.from_choice)
        {
            return self.push_call_with_chosen_numbers(index);
        }
        let from_result = self.swarm.from_result;
        let uses_result = from_result > 0 && method.input_count > 0 && self.values.rng.percent(from_result);
        // The usual call only borrows its receiver, so it needs no wiring and leaves the scope as it is.
        if let Some(receiver) = self.receivers.current()
            && method.is_simple
            && !uses_result
            && self.scope.holds(receiver)
        {
            let mut args = self.spare_lists.pop().unwrap_or_default();
            push_with(&mut args, || Data::Var(receiver));
            self.complete_arguments(index, &mut args);
            self.values.size_estimate += usize::from(self.roles.changes[index]);
            push_with(&mut self.steps, || Step::new(self.next_label, index, args));
            self.next_label += 1;
            return true;
        }
        self.push_unusual_call(index, uses_result)
    }

    #[inline(never)]
    fn push_unusual_call(&mut self, index: usize, uses_result: bool) -> bool {
        let method = &self.table.methods[index];
        let mut step = self.draw_call(index);
        let can_be_in_place = method.ownership.replaceable_operand.is_some() && method.input_count > 1;
        step.in_place = can_be_in_place && self.values.rng.percent(self.swarm.in_place);
        if uses_result {
            take_argument_from_result(self, &mut step);
        }
        self.append(step)
    }

    #[inline(never)]
    fn push_call_with_earlier_text(&mut self, index: usize) -> bool {
        let mut step = self.draw_call(index);
        take_text_from_result(self, &mut step);
        self.append(step)
    }

    #[inline(never)]
    fn push_call_with_chosen_numbers(&mut self, index: usize) -> bool {
        let mut step = self.draw_call(index);
        take_chosen_numbers(self, &mut step);
        self.append(step)
    }

    /// Wires the operands of `step` and appends it, after calls that build any operands that are missing.
    /// Returns whether that worked.
    #[inline(always)]
    pub(super) fn append(&mut self, mut step: Step) -> bool {
        self.wire(&mut step, calls::SUPPLIER_DEPTH)
    }

    /// As [`append`](Self::append), for a step that must directly follow the last one.
    #[inline(always)]
    pub(super) fn append_directly(&mut self, mut step: Step) -> bool {
        self.wire(&mut step, 0)
    }

    /// As [`append`](Self::append), and returns a copy of the step as it was wired.
    pub(super) fn append_and_copy(&mut self, step: Step) -> Option<Step> {
        if self.append(step) { self.steps.last().cloned() } else { None }
    }

    /// Appends a call that makes a value of `kind`.
    pub(super) fn push_supplier(&mut self, kind: AbstractType) {
        self.supply(kind, calls::SUPPLIER_DEPTH);
    }

    /// Wires `step` and moves it into the script. Suppliers of its operands may nest `depth` deep.
    fn wire(&mut self, step: &mut Step, depth: usize) -> bool {
        let method = &self.table.methods[step.method];
        for _ in 0..=step.args.len() + EXTRA_WIRING_TRIES {
            step.label = self.next_label;
            let Err(missing) = self.choose_operands(method, step) else {
                self.commit(method, step);
                return true;
            };
            if depth == 0 || self.steps.len() >= limits::STEPS / 2 {
                break;
            }
            self.supply(missing, depth - 1);
        }
        false
    }

    /// Gives each operand of `step` a live variable, or returns a kind of which there is none.
    #[inline(always)]
    fn choose_operands(&mut self, method: &Method, step: &mut Step) -> Result<(), AbstractType> {
        let rng = &mut self.values.rng;
        let mut own_operands = 0;
        self.scope.admit(method, step, |_, kind| {
            if kind == AbstractType::SELF {
                let pick = self.receivers.operand(own_operands, rng);
                own_operands += 1;
                pick
            } else if let Some(loan) = self.focus.filter(|loan| loan.kind == kind) {
                Pick::Prefer(loan.var)
            } else if rng.percent(calls::NEWEST_HANDLE) {
                Pick::Back(rng.geometric())
            } else {
                Pick::Back(rng.below(calls::RECENT_HANDLES))
            }
        })
    }

    /// Moves a step that has been wired into the script.
    #[inline(always)]
    fn commit(&mut self, method: &Method, step: &mut Step) {
        if self.roles.builds[step.method] {
            self.values.size_estimate += step.iterations as usize;
        }
        self.next_label += 1;
        if !method.result.slots.is_empty() {
            self.receivers.follow(method, step, &mut self.values.rng);
        }
        push_with(&mut self.steps, || Step { args: std::mem::take(&mut step.args), ..*step });
    }

    fn supply(&mut self, kind: AbstractType, depth: usize) {
        let suppliers = &self.roles.suppliers[usize::from(kind.0)];
        let rng = &mut self.values.rng;
        let wants_certain = !suppliers.certain.is_empty() && rng.percent(calls::CERTAIN_SUPPLIER);
        let candidates = if wants_certain { &suppliers.certain } else { &suppliers.all };
        if let Some(&index) = rng.choose(candidates) {
            let mut step = self.draw_call(index);
            self.wire(&mut step, depth);
        }
    }
}

/// Makes room first, so that the item is built in place. `push` builds it on the stack and copies it, which
/// stalls the processor for as long as drawing it took.
#[inline(always)]
fn push_with<T>(items: &mut Vec<T>, item: impl FnOnce() -> T) {
    items.extend(std::iter::once_with(item));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::fixture::{script, table};

    #[test]
    fn recycling_keeps_a_bounded_amount_for_the_next_calls() {
        let mut builder = Builder::new(table());
        let steps = script(&vec![("rename", Data::Text("a".into())); 99]).steps;
        builder.recycle(steps.clone());
        assert_eq!(builder.spare_lists.len(), steps.len());
        assert!(builder.steps.is_empty() && builder.steps.capacity() >= steps.len());

        builder.recycle(steps);
        assert_eq!(builder.spare_lists.len(), MOST_SPARE_LISTS);
        assert!(builder.spare_lists.iter().all(Vec::is_empty));

        builder.reset(0, SMALL_MAX_LEN);
        builder.push_supplier(AbstractType::SELF);
        assert_eq!(builder.spare_lists.len(), MOST_SPARE_LISTS - 1);
    }
}

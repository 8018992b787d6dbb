//! The handles that a run holds, by the value that issued them. Returned handles are compared with these.
//!
//! A method that is seen to return a new handle *issues* them, for the rest of the run. One correct arena reuses a
//! freed key where another never does, so what such a method returns is only held, and never compared.

use super::identity::{Equalities, Evidence};
use super::run::{Made, Run};
use super::sizes::Sizes;
use super::{Executor, RunOptions};
use crate::model::{AbstractType, Data, Method, Mode, Table, Var};
use crate::program::{Script, Step, repair};

/// What has become of the handles that one method returned, over all runs.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum HandleUse {
    #[default]
    NeverReturned,
    NeverCompared,
    Compared,
}

#[derive(Default)]
pub(super) struct Holdings {
    /// Whether any type of handle can be compared.
    pub is_on: bool,
    /// Oldest first.
    held: Vec<Held>,
    /// For each method, whether it has issued a handle in this run.
    issues: Vec<bool>,
    uses: Vec<HandleUse>,
    /// The variables and lists with which the last call of this run was shown to differ.
    witnesses: Vec<Var>,
}

/// A variable, or the list that its handles go to.
#[derive(Clone, Copy)]
struct Held {
    var: Var,
    kind: AbstractType,
    issuer: Var,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Holdings {
    pub fn begin(&mut self) {
        self.held.clear();
        self.issues.fill(false);
        self.witnesses.clear();
    }

    /// Forgets the handles of each value that `step` has overwritten, and moves those of one that it has turned
    /// into another.
    fn follow_values(&mut self, method: &Method, step: &Step) {
        let mut values = 0;
        method
            .each_operand(&step.args, |_, operand| values += usize::from(operand.kind == AbstractType::SELF));
        method.each_operand(&step.args, |var, operand| {
            if values > 1 && operand.mode == Mode::Unique {
                self.held.retain(|held| held.issuer != var);
            }
        });
        if let Some(replaced) = step.replaced_var(method) {
            self.held.retain(|held| held.var != replaced);
            self.held.retain(|held| held.issuer != replaced || method.ownership.keeps_handles);
            return;
        }
        // In a block, the variables of this step have had other values before.
        self.held.retain(|held| held.issuer.step != step.label);
        if let Some(made) = made_value(method, step).filter(|_| method.ownership.keeps_handles) {
            let source = receiver(method, step);
            for held in self.held.iter_mut().filter(|held| Some(held.issuer) == source) {
                held.issuer = made;
            }
        }
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Run<'_, '_> {
    /// Makes the call of `step`, and either compares the handles that it returns or holds them.
    #[inline(never)]
    pub fn step_with_identities(&mut self, step: &Step, args: &[Data], iteration: u32) -> Made {
        let method = &self.table.methods[step.method];
        let may_compare = looks_up_handles(method)
            && !self.state.holdings.issues[step.method]
            && !self.state.lockstep.state.identities.is_spent();
        let mut evidence = Evidence::Nothing;
        if may_compare {
            self.gather_held(receiver(method, step));
            evidence = if method.returns_many_handles() { Evidence::Held } else { Evidence::HeldOnBothSides };
        }
        self.state.lockstep.state.identities.begin_call(evidence);
        let made = self.checked_step(step, args, iteration);
        let evidence = std::mem::take(&mut self.state.lockstep.state.identities.evidence);
        if evidence == Evidence::Differed {
            self.record_witnesses(method, step);
        }
        if !made? {
            return Ok(false);
        }

        self.state.holdings.follow_values(method, step);
        let returned = self.state.lockstep.state.identities.returned;
        if returned > 0 {
            let is_issue = evidence == Evidence::Nothing;
            let used = &mut self.state.holdings.uses[step.method];
            *used = (*used).max(if is_issue { HandleUse::NeverCompared } else { HandleUse::Compared });
            if is_issue {
                self.hold_issued(method, step, returned);
            }
        }
        Ok(true)
    }

    /// Lists the variables and cells that hold a handle of `issuer`.
    fn gather_held(&mut self, issuer: Option<Var>) {
        let state = &mut *self.state;
        let gathered = &mut state.lockstep.state.identities.held;
        gathered.iter_mut().for_each(Vec::clear);
        for held in state.holdings.held.iter().filter(|held| Some(held.issuer) == issuer) {
            let vars = state.lists.cells(held.var).iter().copied().chain([held.var]);
            gathered[usize::from(held.kind.0)]
                .extend(vars.filter(|&var| state.sizes.get(var) != Sizes::NO_VALUE));
        }
    }

    #[cold]
    fn record_witnesses(&mut self, method: &Method, step: &Step) {
        let state = &mut *self.state;
        for held in &state.holdings.held {
            let is_live =
                state.sizes.get(held.var) != Sizes::NO_VALUE || !state.lists.cells(held.var).is_empty();
            if is_live
                && Some(held.issuer) == receiver(method, step)
                && method.result.slots.contains(&held.kind)
            {
                state.holdings.witnesses.push(held.var);
            }
        }
    }

    /// Holds the handles that `step` has issued, which number `returned`.
    fn hold_issued(&mut self, method: &Method, step: &Step, returned: usize) {
        let state = &mut *self.state;
        state.holdings.issues[step.method] = true;
        let slots = method.result.slots.iter().enumerate().map(|(slot, &kind)| (step.result_var(slot), kind));
        let defined = slots.filter(|&(var, kind)| {
            state.lockstep.state.identities.can_compare(kind) && state.sizes.get(var) != Sizes::NO_VALUE
        });
        let issuer = made_value(method, step).or(receiver(method, step));
        let list = step.result_var(0);
        if step.listed && state.holdings.held.iter().rev().any(|held| held.var == list) {
            return;
        }
        let lasts = if step.listed { state.lists.cells(list).is_empty() } else { !step.in_loop() };
        match issuer {
            Some(issuer) if lasts && defined.clone().count() == returned => {
                state.holdings.held.extend(defined.map(|(var, kind)| Held { var, kind, issuer }));
            }
            // A handle that is not held may have the key of an old one, and would be taken for that.
            _ => state.holdings.held.retain(|held| {
                issuer.is_some_and(|issuer| issuer != held.issuer)
                    || !method.result.slots.contains(&held.kind)
            }),
        }
    }
}

impl Executor {
    /// From now on, compares the handles of each type for which `equalities` has the `==` of both sides.
    pub fn compare_handles(&mut self, equalities: Equalities) {
        let kinds = self.table.info.kinds.len();
        let mut by_kind = vec![None; kinds];
        for (kind, equality) in (1..kinds).zip(equalities) {
            if let (Some(reference), Some(candidate)) = equality
                && !is_ever_changed(self.table, AbstractType(kind as u8))
            {
                by_kind[kind] = Some([reference, candidate]);
            }
        }
        let methods = self.table.methods.len();
        self.buffers.holdings = Holdings {
            is_on: by_kind.iter().any(Option::is_some),
            issues: vec![false; methods],
            uses: vec![HandleUse::default(); methods],
            ..Holdings::default()
        };
        let identities = &mut self.buffers.lockstep.state.identities;
        identities.equalities = by_kind;
        identities.held = vec![Vec::new(); kinds];
    }

    pub fn can_compare(&self, kind: AbstractType) -> bool {
        self.buffers.lockstep.state.identities.can_compare(kind)
    }

    pub fn handle_use(&self, method: usize) -> HandleUse {
        self.buffers.holdings.uses.get(method).copied().unwrap_or_default()
    }

    /// The variables and lists by which the last run showed that the sides return different handles, if it did.
    pub(super) fn witnesses(&self) -> Vec<Var> {
        self.buffers.holdings.witnesses.clone()
    }

    /// Whether the last call of `script` can return a handle that no call has returned before. If so, what looks
    /// like a held handle may be a new one with a freed key. To have nothing freed, this tries the calls of one
    /// method at a time.
    pub(super) fn may_return_new_handle(&mut self, script: &Script) -> bool {
        let Some(last) = script.steps.last() else { return false };
        let is_called = |&method: &usize| script.steps.iter().any(|step| step.method == method);
        (0..self.table.methods.len()).filter(is_called).any(|method| {
            self.run(&calls_of(self.table, script, method), RunOptions::default());
            self.buffers.holdings.issues[last.method]
        })
    }
}

/// The last step of `script` and the calls of `method`, with the steps that define their operands.
fn calls_of(table: &Table, script: &Script, method: usize) -> Script {
    let mut is_needed: Vec<bool> = script.steps.iter().map(|step| step.method == method).collect();
    is_needed[script.steps.len() - 1] = true;
    for step in script.steps.iter().rev() {
        if is_needed[usize::from(step.label)] {
            for var in step.operands() {
                is_needed[usize::from(var.step)] = true;
            }
        }
    }
    let mut steps: Vec<Step> = Vec::new();
    for group in script.groups() {
        let needed = script.steps[group].iter().filter(|step| is_needed[usize::from(step.label)]);
        steps.extend(needed.enumerate().map(|(at, step)| Step { joined: at > 0, ..step.clone() }));
    }
    let mut reduced = Script { steps, probes: false, mutators: script.mutators.clone() };
    repair(table, &mut reduced);
    reduced
}

/// Whether `method` returns handles of its receiver, and leaves alone those that they would be compared with.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn looks_up_handles(method: &Method) -> bool {
    let mut handles = method.ownership.operands.iter().flatten().filter(|it| it.kind != AbstractType::SELF);
    method.returns_handle()
        && !method.result.slots.contains(&AbstractType::SELF)
        && !method.ownership.has_nested_operands
        && !method.lending.lends()
        && method.info.specification.acceptance.is_none()
        && handles.all(|operand| matches!(operand.mode, Mode::Shared | Mode::Copy))
}

/// A handle that a method changes, such as a cursor, stands for no one thing.
fn is_ever_changed(table: &Table, kind: AbstractType) -> bool {
    let mut operands = table.methods.iter().flat_map(|method| method.ownership.operands.iter().flatten());
    operands.any(|operand| operand.kind == kind && operand.mode == Mode::Unique)
}

/// The first operand of type `Self`.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn receiver(method: &Method, step: &Step) -> Option<Var> {
    let mut operands = method.ownership.operands.iter();
    let position = operands.position(|operand| operand.is_some_and(|it| it.kind == AbstractType::SELF))?;
    step.args[position].operand()
}

/// The first `Self` in the result.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn made_value(method: &Method, step: &Step) -> Option<Var> {
    let slot = method.result.slots.iter().position(|&kind| kind == AbstractType::SELF)?;
    Some(step.result_var(slot))
}

//! Runs a script on both sides in lockstep, up to the first difference.

use std::ops::Range;

use super::call::CallState;
use super::panics::{self, Unwound};
use super::{Call, Difference, Disagreement, Machine, Outcome, Side};
use crate::limits;
use crate::program::{Script, Step};
use crate::signature::{Method, Table};
use crate::stats::Tally;
use crate::value::{Data, Earlier, Form, Kind, Mode, Var};

pub(crate) struct Interpreter {
    pub table: &'static Table,
    machine: Box<dyn Machine>,
    /// Whether there is a candidate. Without one, any panic is a failure.
    pub paired: bool,
    /// For each method.
    pub tallies: Vec<Tally>,
    /// The work of all runs so far.
    pub total_work: u64,
    /// For each step outside a loop, what each side returned, if tracing was asked for.
    pub trace: Vec<[Option<String>; 2]>,
    pub(super) log: Log,
    state: CallState,
    /// For each variable, its weight, or 0 if it holds nothing.
    weights: Vec<u64>,
    /// The calls and argument items of this run.
    fed: u64,
    work: u64,
    /// The variables changed since they were last probed.
    changed: Vec<(Var, Kind)>,
    /// The arguments of each probe.
    probe_args: Vec<Vec<Data>>,
}

/// What a run really did.
#[derive(Default)]
pub(super) struct Log {
    /// For each step, the turns that it completed, counting one that showed a difference.
    pub done: Vec<u32>,
    pub probed: Vec<Probed>,
    /// For each step that a later one takes a number from, the numbers in its result.
    pub numbers: Vec<Option<Vec<i128>>>,
    /// Whether both sides panicked in some call.
    pub tainted: bool,
    /// The step whose own call showed the difference.
    pub culprit: Option<usize>,
}

/// A probe that was made after `turns` turns of the group that starts at `group`.
#[derive(Clone, Copy)]
pub(super) struct Probed {
    pub group: usize,
    pub turns: u32,
    pub probe: usize,
    pub var: Var,
}

/// Whether a call was made and returned on both sides. An `Err` ends the run.
type Flow = Result<bool, Box<Difference>>;

impl Log {
    pub fn earlier(&self, earlier: Earlier) -> i128 {
        let numbers = self.numbers[usize::from(earlier.step)].as_deref().unwrap_or_default();
        let at = isize::from(earlier.pick).checked_rem_euclid(numbers.len() as isize);
        at.map_or(0, |at| numbers[at as usize]).wrapping_add(earlier.offset.into())
    }
}

impl Interpreter {
    pub fn new(table: &'static Table, machine: Box<dyn Machine>, paired: bool) -> Self {
        panics::install_hook();
        Self {
            table,
            machine,
            paired,
            tallies: vec![Tally::default(); table.methods.len()],
            total_work: 0,
            trace: Vec::new(),
            log: Log::default(),
            state: CallState::default(),
            weights: Vec::new(),
            fed: 0,
            work: 0,
            changed: Vec::new(),
            probe_args: table.probes.iter().map(|probe| probe.args.clone()).collect(),
        }
    }

    /// Runs `script` and writes down every result in `trace`.
    pub fn run_traced(&mut self, script: &Script) -> Option<Box<Difference>> {
        self.trace = vec![[None, None]; script.steps.len()];
        self.state.tracing = true;
        let difference = self.run(script);
        self.state.tracing = false;
        difference
    }

    /// Runs `script`, which is well typed.
    pub(super) fn run(&mut self, script: &Script) -> Option<Box<Difference>> {
        self.begin(script);
        let ran = script.groups().try_for_each(|group| self.run_group(script, group));
        self.total_work += self.work;
        let dropped = self.on_each_side(|machine, side, kind| machine.bank_of(side, kind).clear(), None);
        ran.err().or(dropped.err())
    }

    fn begin(&mut self, script: &Script) {
        let (steps, log) = (script.steps.len(), &mut self.log);
        for kind in 0..self.table.info.kinds.len() {
            for side in Side::BOTH {
                self.machine.bank_of(side, Kind(kind as u8)).prepare(steps, self.table.width);
            }
        }
        crate::plan::forget_parked_closures();
        self.weights.clear();
        self.weights.resize(steps * self.table.width, 0);
        self.changed.clear();
        log.done.clear();
        log.done.resize(steps, 0);
        log.probed.clear();
        log.numbers.clear();
        log.numbers.resize(steps, None);
        for step in &script.steps {
            step.visit(&mut |data| {
                if let Data::Earlier(earlier) = data {
                    log.numbers[usize::from(earlier.step)] = Some(Vec::new());
                }
            });
        }
        (log.tainted, log.culprit, self.fed, self.work) = (false, None, 0, 0);
    }

    /// Runs a loop or a single step. A loop ends at the first call that is left out or panics.
    fn run_group(&mut self, script: &Script, group: Range<usize>) -> Result<(), Box<Difference>> {
        let turns = script.steps[group.start].turns;
        let mut next_probe = 1;
        let mut resolved = Vec::new();
        for turn in 0..turns {
            for step in &script.steps[group.clone()] {
                if !self.run_step(step, turn, &mut resolved)? {
                    return self.probe(script, group.start, turn);
                }
            }
            let done = turn + 1;
            if done >= next_probe || done == turns {
                // Probing a value costs about its weight, so heavy ones wait longer. Structures
                // change shape at powers of two, so those turns are never passed over.
                let heaviest = self.changed.iter().map(|&(var, _)| self.weights[self.index(var)]).max();
                let power = done.next_power_of_two();
                next_probe = (done + 1 + (heaviest.unwrap_or(0) / 8) as u32).min(power.max(done + 2) - 1);
                self.probe(script, group.start, done)?;
            }
        }
        Ok(())
    }

    fn index(&self, var: Var) -> usize {
        usize::from(var.step) * self.table.width + usize::from(var.slot)
    }

    fn run_step(&mut self, step: &Step, turn: u32, resolved: &mut Vec<Data>) -> Flow {
        let method = &self.table.methods[step.method];
        let at = usize::from(step.label);
        let mut load = Load::default();
        step.args.iter().for_each(|arg| self.weigh(arg, &mut load));
        let mut args = &step.args[..];
        if load.computed {
            resolved.clone_from(&step.args);
            self.resolve(method, resolved, turn);
            args = resolved;
        }
        if method.allocates {
            load.add_allocation(method, args);
        }
        let weight = load.operands.saturating_add(load.items + 1);
        let limit = if load.count > 1 { limits::combined_weight(self.fed) } else { limits::WEIGHT };
        if load.absent || (weight > limit && method.builds()) || self.work > limits::WORK {
            return Ok(false);
        }
        self.state.harvesting = self.log.numbers[at].is_some();
        let flow = self.call(step.method, args, step.label, weight);
        self.state.harvesting = false;
        if self.state.tracing {
            self.trace[at] = std::mem::take(&mut self.state.shown);
        }
        if let Some(numbers) = &mut self.log.numbers[at] {
            *numbers = std::mem::take(&mut self.state.numbers);
        }
        match flow {
            Ok(false) => return flow,
            Ok(true) => self.log.done[at] += 1,
            Err(_) => {
                self.log.done[at] += 1;
                self.log.culprit = Some(at);
                return flow;
            }
        }
        self.tallies[step.method].calls += 1;
        self.fed += load.items + 1;
        if method.builds() { self.record_changes(method, step, weight) } else { Ok(true) }
    }

    fn weigh(&self, data: &Data, load: &mut Load) {
        match data {
            Data::Int(_) => {}
            Data::Var(var) => {
                let weight = self.weights[self.index(*var)];
                load.operands += weight;
                load.count += 1;
                load.absent |= weight == 0;
            }
            Data::Text(text) => load.items += text.len() as u64,
            Data::Stride(_) | Data::Earlier(_) => load.computed = true,
            Data::List(items) | Data::Variant(_, items) => {
                load.items += items.len() as u64;
                items.iter().for_each(|item| self.weigh(item, load));
            }
        }
    }

    fn resolve(&self, method: &Method, args: &mut [Data], turn: u32) {
        for (shape, arg) in method.shapes().zip(args) {
            shape.visit_mut(arg, &mut |shape, data| match data {
                Data::Stride(stride) => *data = shape.numbered(stride.at(turn)),
                Data::Earlier(earlier) => *data = shape.numbered(self.log.earlier(*earlier)),
                _ => {}
            });
        }
    }

    /// Gives `weight` to each value that the call made or changed, and marks it for probing.
    fn record_changes(&mut self, method: &Method, step: &Step, weight: u64) -> Flow {
        for (arg, operand) in step.args.iter().zip(&method.operands) {
            if let Some(operand) = operand.filter(|operand| operand.mode == Mode::Unique) {
                self.mark(arg.var(), operand.kind, weight);
            }
        }
        if method.nests_operands {
            for (shape, arg) in method.shapes().zip(&step.args) {
                shape.visit(arg, &mut |shape, data| match shape.form {
                    Form::Operand(operand) if operand.mode == Mode::Unique => {
                        self.mark(data.var(), operand.kind, weight)
                    }
                    _ => {}
                });
            }
        }
        if let Some(at) = method.feedback.filter(|_| step.in_place) {
            let (to, from, kind) = (step.args[at].var(), Var { step: step.label, slot: 0 }, method.slots[0]);
            self.mark(to, kind, weight);
            self.on_each_side(
                |machine, side, kind| machine.bank_of(side, kind).assign(to, from),
                Some(kind),
            )?;
        } else if step.defines() {
            for at in 0..self.state.filled.len() {
                let slot = self.state.filled[at];
                let kind = method.slots[usize::from(slot)];
                // A handle is small, whatever it points into.
                let issued =
                    kind != Kind::SELF && method.operands.iter().flatten().any(|o| o.mode != Mode::Move);
                self.mark(Var { step: step.label, slot }, kind, if issued { 1 } else { weight });
            }
        }
        Ok(true)
    }

    fn mark(&mut self, var: Var, kind: Kind, weight: u64) {
        let index = self.index(var);
        self.weights[index] = weight;
        if !self.changed.contains(&(var, kind)) {
            self.changed.push((var, kind));
        }
    }

    /// Runs the observers that take no argument on each value that has changed.
    fn probe(&mut self, script: &Script, group: usize, turns: u32) -> Result<(), Box<Difference>> {
        // After a loop that broke off, a moved value may be missing; the log could not place a probe there.
        if !script.probes || self.log.done[group] != turns || !self.log.is_level(script.group(group)) {
            self.changed.clear();
        }
        while let Some((var, kind)) = self.changed.pop() {
            let weight = self.weights[self.index(var)];
            for (at, probe) in
                self.table.probes.iter().enumerate().filter(|(_, probe)| probe.kind == kind && weight > 0)
            {
                let mut args = std::mem::take(&mut self.probe_args[at]);
                args[0] = Data::Var(var);
                let flow = self.call(probe.method, &args, 0, weight);
                self.probe_args[at] = args;
                if !matches!(flow, Ok(false)) {
                    self.tallies[probe.method].probes += 1;
                    self.log.probed.push(Probed { group, turns, probe: at, var });
                }
                flow?;
            }
        }
        Ok(())
    }

    fn attempt(
        &mut self,
        method: usize,
        args: &[Data],
        step: u16,
        weight: u64,
        runs: [bool; 2],
    ) -> Result<(), Unwound> {
        self.state.runs = runs;
        panics::set_method(Some(&self.table.methods[method]));
        let inputs = self.table.methods[method].inputs;
        let mut call = Call { args, inputs, step, weight, state: &mut self.state };
        panics::catch(|| self.machine.call(method, &mut call))
    }

    /// Makes one call on both sides.
    fn call(&mut self, method: usize, args: &[Data], step: u16, weight: u64) -> Flow {
        self.work += limits::work(weight);
        self.state.filled.clear();
        match self.attempt(method, args, step, weight, [true, self.paired]) {
            Ok(()) if !self.state.rejected => match self.state.difference.take() {
                None => {
                    self.tallies[method].note(self.state.class);
                    Ok(true)
                }
                Some(difference) => Err(Box::new(difference)),
            },
            result => self.interrupted(result.err(), method, args, step, weight),
        }
    }

    /// Sorts out a call that was rejected or panicked.
    #[cold]
    fn interrupted(
        &mut self,
        unwound: Option<Unwound>,
        index: usize,
        args: &[Data],
        step: u16,
        weight: u64,
    ) -> Flow {
        let method = &self.table.methods[index];
        let in_precondition = std::mem::take(&mut self.state.in_precondition);
        (self.state.rejected, self.state.difference) = (false, None);
        let returned = |shown: &mut Option<String>| shown.take().map_or(Outcome::Finished, Outcome::Returned);
        if unwound.is_some() && !in_precondition {
            // What the call took by value went with it.
            for (arg, _) in
                args.iter().zip(&method.operands).filter(|(_, o)| o.is_some_and(|o| o.mode == Mode::Move))
            {
                let index = self.index(arg.var());
                self.weights[index] = 0;
            }
        }
        let outcomes = match unwound.filter(|_| !in_precondition) {
            None | Some(Unwound::Rejected) => {
                self.tallies[index].rejected += 1;
                return Ok(false);
            }
            Some(Unwound::Panic(Side::Candidate, panic)) => [returned(&mut self.state.shown[0]), panic],
            Some(Unwound::Panic(_, panic)) if !self.paired => [panic, Outcome::Finished],
            Some(Unwound::Panic(_, panic)) => match self.attempt(index, args, step, weight, [false, true]) {
                Err(Unwound::Panic(_, other)) if method.info.invariant => [panic, other],
                Err(_) => {
                    self.tallies[index].panics += 1;
                    self.log.tainted = true;
                    return Ok(false);
                }
                Ok(()) => [panic, returned(&mut self.state.shown[1])],
            },
        };
        self.state.difference = None;
        let about = if method.info.invariant { Disagreement::Invariant } else { Disagreement::Panic };
        Err(Box::new(Difference { about, outcomes }))
    }

    /// Does something that may drop values, for one kind or for all. A panic on one side is a difference.
    fn on_each_side(
        &mut self,
        act: impl Fn(&mut (dyn Machine + 'static), Side, Kind),
        only: Option<Kind>,
    ) -> Result<(), Box<Difference>> {
        let kinds = only.map_or(0..self.table.info.kinds.len() as u8, |kind| kind.0..kind.0 + 1);
        let mut outcomes = [Outcome::Finished, Outcome::Finished];
        panics::set_method(None);
        for (side, outcome) in Side::BOTH.into_iter().zip(&mut outcomes) {
            for kind in kinds.clone().rev() {
                while let Err(Unwound::Panic(_, panic)) = panics::catch(|| {
                    panics::set_inside(Some(side));
                    act(self.machine.as_mut(), side, Kind(kind));
                    panics::set_inside(None);
                }) {
                    *outcome = panic;
                    if only.is_some() {
                        break;
                    }
                }
            }
        }
        match outcomes.each_ref().map(|outcome| matches!(outcome, Outcome::Finished)) {
            [true, true] | [false, false] => Ok(()),
            _ => Err(Box::new(Difference { about: Disagreement::Drop, outcomes })),
        }
    }
}

impl Log {
    /// Whether every step of the group has completed the same number of turns.
    fn is_level(&self, group: Range<usize>) -> bool {
        self.done[group.start] == self.done[group.end - 1]
    }
}

/// What goes into a call.
#[derive(Default)]
struct Load {
    /// The weights of its operands, summed.
    operands: u64,
    count: u32,
    /// Whether an operand holds nothing, because the call that would define it gave `None` or was left out.
    absent: bool,
    items: u64,
    /// Whether an argument is a stride or an earlier result.
    computed: bool,
}

impl Load {
    fn add_allocation(&mut self, method: &Method, args: &[Data]) {
        for (shape, arg) in method.shapes().zip(args) {
            if matches!(shape.form, Form::Int(int) if int.allocates) {
                let amount = (arg.int() as u128).min(limits::WEIGHT.into()) as u64;
                let each = if method.multiplies { self.operands + self.items } else { 1 };
                self.items += amount * each;
            }
        }
    }
}

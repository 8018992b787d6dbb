//! Runs a script on both sides in lockstep, up to the first difference.

use std::ops::Range;
use std::time::Instant;

use super::call::CallState;
use super::log::Log;
use super::panics;
use super::probes::Probes;
use super::resolve::{Line, resolve};
use super::weights::{Load, Weights};
use super::{CallCounts, ResultClass};
use super::{Difference, Machine, Side};
use crate::model::limits;
use crate::model::{AbstractType, Data, Mode, Var};
use crate::model::{Method, Table};
use crate::program::{Script, Step};

/// The clock is read after this many calls on light values, and after every call on a heavy one.
const WORK_BETWEEN_LOOKS: u64 = 64;

pub(crate) struct Executor {
    pub table: &'static Table,
    pub(super) machine: Box<dyn Machine>,
    /// Whether there is a candidate. Without one, any panic is a failure.
    pub paired: bool,
    /// For each method.
    pub call_counts: Vec<CallCounts>,
    /// The work of all runs so far.
    pub total_work: u64,
    /// For each step outside a loop, what each side returned, if tracing was asked for.
    pub trace: Vec<[Option<String>; 2]>,
    pub(super) log: Log,
    /// Told of each state that edge coverage could not tell from others.
    pub states: Option<fn(usize)>,
    /// Told the step, or 0 for a probe, straight after each call.
    pub overhear: Option<fn(u16)>,
    /// When a run gives up, in coverage mode. Nothing else depends on the clock.
    pub deadline: Option<Instant>,
    pub(super) state: CallState,
    pub(super) weights: Weights,
    pub(super) probes: Probes,
    /// What a probe last gave for a count, such as a length.
    pub(super) size: u64,
    pub(super) work: u64,
    /// The work beyond which [`Self::is_spent`] has to look further.
    checkpoint: u64,
    /// The arguments of a call, with its strides and earlier results worked out.
    resolved: Vec<Data>,
    /// The steps that may have left a value in a bank.
    makers: Vec<u16>,
}

/// Whether a call was made and returned on both sides. An `Err` ends the run.
pub(super) type Flow = Result<bool, Box<Difference>>;

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Executor {
    pub fn new(table: &'static Table, machine: Box<dyn Machine>, paired: bool) -> Self {
        panics::install_hook();
        Self {
            table,
            machine,
            paired,
            call_counts: vec![CallCounts::default(); table.methods.len()],
            total_work: 0,
            trace: Vec::new(),
            log: Log::default(),
            state: CallState::default(),
            states: None,
            overhear: None,
            deadline: None,
            weights: Weights::default(),
            probes: Probes::new(table),
            size: 0,
            work: 0,
            checkpoint: 0,
            resolved: Vec::new(),
            makers: Vec::new(),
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
    pub fn run(&mut self, script: &Script) -> Option<Box<Difference>> {
        super::Position::running(script, || self.run_on_show(script))
    }

    fn run_on_show(&mut self, script: &Script) -> Option<Box<Difference>> {
        self.begin(script);
        let ran = self.run_steps(script);
        self.total_work += self.work;
        let mut makers = std::mem::take(&mut self.makers);
        let dropped =
            self.on_each_side(|machine, side, kind| machine.bank_of(side, kind).clear(&makers), None);
        makers.clear();
        self.makers = makers;
        ran.err().or(dropped.err())
    }

    fn begin(&mut self, script: &Script) {
        let (steps, width) = (script.steps.len(), self.table.slots_per_step as u8);
        for kind in 0..self.table.info.kinds.len() {
            for side in Side::BOTH {
                self.machine.bank_of(side, AbstractType(kind as u8)).prepare(steps, width);
            }
        }
        self.machine.reset();
        self.weights.begin(steps, width);
        self.log.begin(script);
        self.probes.changed.clear();
        (self.size, self.work, self.probes.spent) = (0, 0, 0);
        self.checkpoint = if self.deadline.is_some() { WORK_BETWEEN_LOOKS } else { limits::WORK };
    }

    /// Whether the run has used up its work or its time, so that the remaining calls are left out.
    #[inline(always)]
    fn is_spent(&mut self) -> bool {
        self.work > self.checkpoint && self.look_at_clock()
    }

    #[cold]
    #[inline(never)]
    fn look_at_clock(&mut self) -> bool {
        if self.work > limits::WORK || self.deadline.is_some_and(|deadline| Instant::now() > deadline) {
            return true;
        }
        self.checkpoint = (self.work + WORK_BETWEEN_LOOKS).min(limits::WORK);
        false
    }

    fn run_steps(&mut self, script: &Script) -> Result<(), Box<Difference>> {
        for (at, step) in script.steps.iter().enumerate() {
            if step.iterations == 1 {
                let done = self.run_step(step, &step.args, 0)?;
                if !script.probes {
                    self.probes.changed.clear();
                } else if !self.probes.changed.is_empty() {
                    self.probe_if_affordable(at, done)?;
                }
            } else if !step.joined {
                self.run_loop(script, script.group(at))?;
            }
        }
        self.last_look(script)
    }

    /// A loop ends at the first call that is left out or panics.
    #[inline(never)]
    fn run_loop(&mut self, script: &Script, group: Range<usize>) -> Result<(), Box<Difference>> {
        let (start, body) = (group.start, &script.steps[group.clone()]);
        let mut next_probe = 1;
        let mut lines: Vec<_> = body.iter().map(|step| Line::new(self.table, step, &self.log)).collect();
        'iterations: for iteration in 0..body[0].iterations {
            for (step, line) in body.iter().zip(&mut lines) {
                if !self.run_step(step, line.arguments(iteration), iteration)? {
                    break 'iterations;
                }
            }
            let done = iteration + 1;
            if done >= next_probe && done < body[0].iterations && script.probes {
                // Probing a value costs about its weight, so heavy ones wait longer. Structures
                // change shape at powers of two, so those turns are never passed over.
                let heaviest = self.probes.changed.iter().map(|&(var, _)| self.weights.get(var)).max();
                let power = done.next_power_of_two();
                next_probe = (done + 1 + (heaviest.unwrap_or(0) / 8) as u32).min(power.max(done + 2) - 1);
                self.probe(start, done)?;
            }
        }
        // The log cannot place a probe in the middle of a turn.
        if !(script.probes && self.log.is_level(group)) {
            self.probes.changed.clear();
        }
        self.probe(start, self.log.done[start])
    }

    #[inline(always)]
    fn run_step(&mut self, step: &Step, args: &[Data], iteration: u32) -> Flow {
        let method = &self.table.methods[step.method];
        let watched = self.state.tracing | self.log.wants_numbers(step.label);
        match args {
            [Data::Var(var), rest @ ..]
                if method.is_simple && !watched && rest.iter().all(|arg| matches!(arg, Data::Int(_))) =>
            {
                self.make_usual(method, step, args, *var)
            }
            _ => self.resolve_and_make(step, args, iteration),
        }
    }

    /// What [`make`](Self::make) comes to for a call that borrows `var` and takes only numbers.
    #[inline(always)]
    fn make_usual(&mut self, method: &Method, step: &Step, args: &[Data], var: Var) -> Flow {
        let weight = self.weights.get(var) + 1;
        if weight == 1 || (weight > limits::SIZE && method.ownership.mutates) || self.is_spent() {
            return Ok(false);
        }
        let flow = self.call(step.method, args, step.label, weight);
        if !self.count(step, flow)? {
            return Ok(false);
        }
        self.weights.fed += 1;
        if method.ownership.mutates {
            self.mark(var, AbstractType::SELF, weight);
        }
        Ok(true)
    }

    #[inline(never)]
    fn resolve_and_make(&mut self, step: &Step, args: &[Data], iteration: u32) -> Flow {
        let load = self.weights.load(args);
        if !load.computed {
            return self.make(step, args, load);
        }
        let mut resolved = std::mem::take(&mut self.resolved);
        resolve(&self.table.methods[step.method], args, iteration, &self.log, &mut resolved);
        let flow = self.make(step, &resolved, load);
        self.resolved = resolved;
        flow
    }

    /// Makes the call of `step`, unless an operand is missing or a limit is reached.
    fn make(&mut self, step: &Step, args: &[Data], mut load: Load) -> Flow {
        let (method, at) = (&self.table.methods[step.method], usize::from(step.label));
        if !method.cost.size_args.is_empty() | method.cost.doubles | method.cost.substitutes {
            load.add_growth(method, args);
        }
        if !self.weights.admits(method, &load) || self.is_spent() {
            return Ok(false);
        }
        if !method.result.slots.is_empty() && self.log.done[at] == 0 {
            self.makers.push(step.label);
        }
        self.state.harvesting = self.log.wants_numbers(step.label);
        self.state.filled.clear();
        let flow = self.call(step.method, args, step.label, load.weight());
        if std::mem::take(&mut self.state.harvesting) {
            self.log.numbers[at] = Some(std::mem::take(&mut self.state.numbers));
        }
        if self.state.tracing {
            self.trace[at] = std::mem::take(&mut self.state.shown);
        }
        if !self.count(step, flow)? {
            return Ok(false);
        }
        self.weights.feed(&load);
        self.record_changes(method, step, load.weight())
    }

    /// Enters the call of `step` in the log and the call_counts, and passes its `flow` on.
    #[inline(always)]
    fn count(&mut self, step: &Step, flow: Flow) -> Flow {
        let at = usize::from(step.label);
        if !matches!(flow, Ok(true)) {
            self.log.done[at] += u32::from(flow.is_err());
            self.log.culprit = flow.is_err().then_some(at);
            return flow;
        }
        self.log.done[at] += 1;
        self.call_counts[step.method].calls += 1;
        if let Some(reached) = self.states {
            let size = (self.size + 1).ilog2() as usize;
            reached((step.method * ResultClass::COUNT + self.state.class as usize) * 19 + size);
        }
        Ok(true)
    }

    /// Gives `weight` to each value that the call made or changed, and marks it for probing.
    #[inline]
    fn record_changes(&mut self, method: &Method, step: &Step, weight: u64) -> Flow {
        method.each_operand(&step.args, |var, operand| match operand.mode {
            Mode::Unique => self.mark(var, operand.kind, weight),
            Mode::Move => self.weights.set(var, 0),
            Mode::Shared | Mode::Copy => {}
        });
        if method.result.slots.is_empty() {
            return Ok(true);
        }
        if let Some(at) = method.ownership.replaceable_operand.filter(|_| step.in_place) {
            let (to, from, kind) =
                (step.args[at].var(), Var { step: step.label, slot: 0 }, method.result.slots[0]);
            self.mark(to, kind, weight);
            self.on_each_side(
                |machine, side, kind| machine.bank_of(side, kind).assign(to, from),
                Some(kind),
            )?;
        } else if step.defines() {
            for at in 0..self.state.filled.len() {
                let slot = self.state.filled[at];
                let kind = method.result.slots[usize::from(slot)];
                // A handle is small, whatever it points into.
                let issued = kind != AbstractType::SELF
                    && method.ownership.operands.iter().flatten().any(|o| o.mode != Mode::Move);
                self.mark(Var { step: step.label, slot }, kind, if issued { 1 } else { weight });
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn mark(&mut self, var: Var, kind: AbstractType, weight: u64) {
        self.weights.set(var, weight);
        self.probes.mark(var, kind);
    }
}

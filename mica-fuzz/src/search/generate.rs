//! Draws well-typed scripts.

use super::budget::SMALL;
use super::constants::Constants;
use super::draw::Draw;
use super::heads::Heads;
use super::idea::Idea;
use super::loops::{Effect, MEDIUM};
use crate::limits;
use crate::program::{Pick, Scope, Script, Step};
use crate::signature::{Method, Table, View};
use crate::value::{Data, Earlier, Form, Kind, Mode, Shape, Var};

pub(crate) struct Generator {
    pub(super) table: &'static Table,
    pub(super) draw: Draw,
    /// The steps drawn so far, after any that were taken as given.
    pub(super) steps: Vec<Step>,
    pub(super) constants: Constants,
    /// For each method.
    pub(super) effects: Vec<Effect>,
    scope: Scope,
    /// Empty argument lists, to save allocating them.
    pub(crate) spare: Vec<Vec<Data>>,
    next_label: u16,
    /// Each method's chance in this program, as a running total.
    odds: Vec<usize>,
    pub(super) heads: Heads,
    /// The percentage of new versions that replace the old, so that a call that is left out loses nothing.
    in_place: usize,
    /// The percentage of changes that are followed by an observer with arguments, which no probe can stand in for.
    curiosity: usize,
    /// The percentage of changes that are made to another value too.
    mimicry: usize,
    /// The last observer with arguments.
    last_question: Option<usize>,
    /// The percentage of integers that are taken from an earlier result.
    echo: usize,
    /// Whether some method takes `&mut`, and whether some method takes two values.
    imperative: bool,
    pub(super) combines: bool,
    /// The last loop, for a later one to go over again.
    pub(super) last_loop: Option<Step>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Generator {
    pub fn new(table: &'static Table) -> Self {
        Self {
            table,
            draw: Draw::new(),
            steps: Vec::new(),
            scope: Scope::default(),
            effects: table.methods.iter().map(Effect::of).collect(),
            constants: Constants::default(),
            curiosity: 0,
            mimicry: 0,
            last_question: None,
            spare: Vec::new(),
            next_label: 0,
            odds: Vec::new(),
            heads: Heads::default(),
            in_place: 0,
            imperative: table.methods.iter().any(|method| method.mutates),
            combines: table.methods.iter().any(combines),
            echo: 0,
            last_loop: None,
        }
    }

    /// Draws a script of 8 to 63 steps, or a few more. No loop, list or string in it is over `reach`.
    pub fn script(&mut self, seed: u64, reach: usize) -> Script {
        self.reset(seed, reach);
        let length = self.draw.rng.between(8, if reach > MEDIUM { 32 } else { 63 });
        let looping = reach > SMALL || self.draw.rng.percent(10);
        self.fill(length, looping)
    }

    /// Draws the kind of script that finds most faults, to open a search with: every method, a few keys.
    pub fn opening(&mut self, seed: u64) -> Script {
        self.reset(seed, SMALL);
        self.draw.keep_plain();
        self.set_odds(false);
        self.mimicry = 0;
        self.curiosity = if self.table.probes.len() < 2 { 40 } else { 0 };
        self.heads.reset(if self.combines { 3 } else { 1 }, 30);
        let length = self.draw.rng.between(48, 63);
        Script { probes: Idea::Probes.used(), ..self.fill(length, false) }
    }

    /// Takes back the memory of a script that is done with.
    pub fn recycle(&mut self, mut script: Script) {
        const MOST_SPARE: usize = 128;
        for mut step in script.steps.drain(..).take(MOST_SPARE - self.spare.len()) {
            step.args.clear();
            self.spare.push(step.args);
        }
        self.steps = script.steps;
    }

    fn fill(&mut self, length: usize, looping: bool) -> Script {
        let reach = self.draw.reach;
        let large = reach > SMALL;
        self.steps.reserve(length + 8);
        for _ in 0..self.heads.wanted {
            self.supply(Kind::SELF, 0);
        }
        let mut large_loops = if large { self.draw.rng.pick(&[1, 1, 1, 2, 2, 3]) } else { 0 };
        // A step can fail to be drawn, when only a method that the swarm left out would feed it.
        for _ in 0..2 * length {
            if self.steps.len() >= length && large_loops == 0 {
                break;
            }
            if large_loops > 0 && self.draw.rng.percent(35) {
                self.push_loop(reach);
                large_loops -= 1;
            } else if looping && self.draw.rng.percent(8) {
                self.push_loop(reach.min(MEDIUM));
            } else {
                let method = self.method();
                if self.push(method)
                    && self.curiosity + self.mimicry > 0
                    && self.table.methods[method].builds()
                {
                    self.mimic();
                    self.question();
                }
            }
        }
        self.observe_last();
        Script {
            steps: std::mem::take(&mut self.steps),
            probes: self.draw.rng.percent(92) && Idea::Probes.used(),
        }
    }

    fn reset(&mut self, seed: u64, reach: usize) {
        self.draw.reset(seed, reach);
        self.steps.clear();
        self.scope.clear();
        (self.next_label, self.last_loop) = (0, None);
        let rng = &mut self.draw.rng;
        let wanted = rng.pick(if self.combines { &[1, 2, 2, 2, 3, 3] } else { &[1, 1, 1, 1, 1, 2] });
        self.heads.reset(wanted, rng.pick(&[0, 30, 60, 85]));
        (self.curiosity, self.last_question) = (rng.pick(&[0, 0, 0, 30, 70]), None);
        self.mimicry = if self.combines && wanted > 1 { rng.pick(&[0, 0, 0, 70, 90]) } else { 0 };
        self.in_place = rng.pick(&[0, 50, 90]);
        self.echo = rng.pick(&[0, 0, 10, 30]) + if reach > SMALL { 10 } else { 0 };
        let swarm = rng.percent(50) && Idea::Swarm.used();
        self.set_odds(swarm);
    }

    /// With `swarm`, the program leaves some methods out and leans on others. Otherwise `clear` and
    /// `remove` would keep every value small.
    fn set_odds(&mut self, swarm: bool) {
        let rng = &mut self.draw.rng;
        let kept = rng.pick(&[40, 60, 80]).min(1200 / self.table.methods.len().max(1)).max(15);
        self.odds.clear();
        let mut total = 0;
        for (method, effect) in self.table.methods.iter().zip(&self.effects) {
            let lean = if !swarm {
                2
            } else if rng.percent(kept) {
                rng.pick(&[1, 2, 4, 8])
            } else {
                0
            };
            // A large value is too costly to throw away often.
            let wasteful = *effect == Effect::Empties && self.draw.reach > SMALL;
            total += if wasteful { 1 } else { usual_odds(method, self.imperative) }
                * lean
                * method.info.weight as usize;
            self.odds.push(total);
        }
    }

    /// Prepares to draw steps that go in before `script.steps[at]`.
    pub(super) fn resume(&mut self, seed: u64, reach: usize, script: &Script, at: usize) {
        self.reset(seed, reach);
        self.next_label = Step::FRESH;
        self.heads.wanted = 3;
        for (position, step) in script.steps.iter().enumerate() {
            let method = &self.table.methods[step.method];
            for ((lane, shape), arg) in lanes(method).zip(&step.args) {
                match arg {
                    Data::Stride(stride) => self.draw.remember_stride(shape, **stride, step.turns, lane),
                    _ => self.draw.remember(shape, arg, lane),
                }
            }
            if position < at {
                self.scope.pass(method, step);
                self.heads.follow(method, step, &mut self.draw.rng);
                self.draw.size += step.turns as usize;
            }
        }
    }

    pub(super) fn method(&mut self) -> usize {
        let ticket = self.draw.rng.below(self.odds.last().copied().unwrap_or(0));
        match self.odds.iter().filter(|&&total| total <= ticket).count() {
            index if index < self.odds.len() => index,
            _ => self.any_method(|_| true).unwrap_or(0),
        }
    }

    /// Any method that passes `test`, whatever the swarm.
    fn any_method(&mut self, test: impl Fn(&Method) -> bool) -> Option<usize> {
        self.any_by_index(|_, method| test(method))
    }

    fn any_by_index(&mut self, test: impl Fn(usize, &Method) -> bool) -> Option<usize> {
        let methods = &self.table.methods;
        let fitting = || {
            (0..methods.len()).filter(|&index| methods[index].info.weight > 0 && test(index, &methods[index]))
        };
        fitting().nth(self.draw.rng.below(fitting().count()))
    }

    /// A method that passes `test`, from the swarm if it has one.
    pub(super) fn method_that(&mut self, test: impl Fn(usize, &Method) -> bool) -> Option<usize> {
        let table = self.table;
        (0..6)
            .map(|_| self.method())
            .find(|&index| test(index, &table.methods[index]))
            .or_else(|| self.any_by_index(test))
    }

    pub(super) fn arguments(&mut self, index: usize) -> Vec<Data> {
        let method = &self.table.methods[index];
        let mut args = self.spare.pop().unwrap_or_default();
        let mut lane = 0;
        for param in &method.info.params {
            args.push(match &param.shape.form {
                Form::Operand(_) => Data::Var(Var::default()),
                Form::Int(int) => Data::Int(self.draw.int(int, lane)),
                _ => self.draw.value(&param.shape, lane),
            });
            lane += usize::from(!matches!(param.shape.form, Form::Operand(_)));
        }
        self.constants.sprinkle(index, &mut args, &mut self.draw.rng);
        args
    }

    /// Appends a call of method `index`, after whatever builds its operands.
    pub(super) fn push(&mut self, index: usize) -> bool {
        let mut step = Step::new(0, index, self.arguments(index));
        let method = &self.table.methods[index];
        step.in_place =
            method.feedback.is_some() && method.inputs > 1 && self.draw.rng.percent(self.in_place);
        self.heads.turn(&mut self.draw.rng);
        if self.draw.rng.percent(self.echo) && Idea::Results.used() {
            self.take_from_result(&mut step);
        }
        self.wire(&mut step, 0)
    }

    pub(super) fn wire(&mut self, step: &mut Step, depth: usize) -> bool {
        let method = &self.table.methods[step.method];
        for _ in 0..=step.args.len() + 3 {
            step.label = self.next_label;
            let (rng, heads, mut position) = (&mut self.draw.rng, &self.heads, 0);
            let pick = |_, kind| match kind {
                Kind::SELF => {
                    position += 1;
                    heads.pick(position - 1, rng)
                }
                _ if rng.percent(40) => Pick::Back(rng.geometric()),
                _ => Pick::Back(rng.below(32)),
            };
            match self.scope.admit(method, step, pick) {
                Ok(()) => {
                    self.draw.size += usize::from(method.builds()) * step.turns as usize;
                    self.next_label += 1;
                    if !method.slots.is_empty() {
                        self.heads.follow(method, step, &mut self.draw.rng);
                    }
                    self.steps.push(Step { args: std::mem::take(&mut step.args), ..*step });
                    return true;
                }
                Err(kind) if depth < 4 && self.steps.len() < limits::STEPS / 2 => {
                    self.supply(kind, depth + 1)
                }
                Err(_) => break,
            }
        }
        false
    }

    /// Appends a call that makes a value of `kind` out of kinds that are easier to come by.
    fn supply(&mut self, kind: Kind, depth: usize) {
        let table = self.table;
        let distance = table.distance[usize::from(kind.0)];
        let makes = |method: &Method| method.slots.contains(&kind) && method.distance < distance;
        // One that may return nothing leaves all later steps with nothing to work on.
        let surely = |method: &Method| makes(method) && matches!(method.info.view, View::Abstract(_));
        let preferred = if self.draw.rng.percent(70) { self.any_method(surely) } else { None };
        let unweighted = || table.methods.iter().position(makes);
        if let Some(index) = preferred.or_else(|| self.any_method(makes)).or_else(unweighted) {
            let mut step = Step::new(0, index, self.arguments(index));
            self.wire(&mut step, depth);
        }
    }

    /// Makes one integer of `step` come from an observer, which is appended to run just before it.
    fn take_from_result(&mut self, step: &mut Step) {
        let method = &self.table.methods[step.method];
        let mut places = Vec::new();
        for (shape, arg) in method.shapes().zip(&mut step.args) {
            shape.visit_open(arg, &mut |shape, _| {
                places.push(if let Form::Int(int) = shape.resolved() { Some(int.is_index()) } else { None })
            });
        }
        let mut place = self.draw.rng.below(places.len());
        let Some(Some(is_index)) = places.get(place).copied() else { return };
        // A position mostly comes from a count, and a key from inside a collection.
        let matched = self.draw.rng.percent(80);
        let observes = |method: &Method| method.numbers && !method.builds();
        let Some(source) = self
            .any_method(|m| observes(m) && (!matched || m.counts == is_index))
            .or_else(|| self.any_method(observes))
        else {
            return;
        };
        let mut source = Step::new(0, source, self.arguments(source));
        if !self.wire(&mut source, 0) {
            return;
        }
        let rng = &mut self.draw.rng;
        let anywhere = rng.word() as i16;
        let pick = rng.pick(&[0, -1, 1, -2, anywhere, anywhere, anywhere]);
        let offset = rng.pick(if is_index { &[0, 0, -1, -1, -1, 1, -2] } else { &[0, 0, 0, 0, 0, 1, -1] });
        for (shape, arg) in method.shapes().zip(&mut step.args) {
            shape.visit_open(arg, &mut |_, data| {
                if place == 0 {
                    *data = Data::Earlier(Earlier { step: source.label, pick, offset });
                }
                place = place.wrapping_sub(1);
            });
        }
    }

    /// Makes the last change again, to another value. Values that are equal, or nearly, by different
    /// histories are the ones that test `==` and its like.
    fn mimic(&mut self) {
        let last = self.steps.last().filter(|step| self.table.methods[step.method].sole.is_some());
        if let Some(mut step) = last.filter(|_| self.draw.rng.percent(self.mimicry)).cloned() {
            self.heads.move_on();
            self.wire(&mut step, usize::MAX);
        }
    }

    /// Asks the value that has just changed. Asking it the same as before the change finds stale caches.
    fn question(&mut self) {
        let asks = |method: &Method| method.compares && !method.builds() && method.inputs > 1 && method.loops;
        let mut again = self.last_question.filter(|_| self.draw.rng.percent(50));
        while self.draw.rng.percent(self.curiosity) {
            let mut step = match (again.take(), self.any_method(asks)) {
                (Some(last), _) => self.steps[last].clone(),
                (None, Some(index)) => Step::new(0, index, self.arguments(index)),
                (None, None) => return,
            };
            if self.wire(&mut step, usize::MAX) {
                self.last_question = Some(self.steps.len() - 1);
            }
        }
    }

    /// Ends with the observers that probes cannot stand in for: those that take arguments or consume.
    fn observe_last(&mut self) {
        let observes = |method: &Method| {
            method.compares && !method.builds() && method.operands.iter().any(Option::is_some)
        };
        let consumes =
            |method: &Method| method.operands.iter().flatten().any(|operand| operand.mode == Mode::Move);
        for _ in 0..if self.table.probes.is_empty() { 6 } else { 2 } {
            if let Some(index) =
                self.any_method(|method| observes(method) && (method.inputs > 1 || consumes(method)))
            {
                self.push(index);
            }
        }
    }
}

pub(super) fn combines(method: &Method) -> bool {
    method.nests_operands
        || method.operands.iter().flatten().filter(|operand| operand.kind == Kind::SELF).count() > 1
}

/// How often a method is drawn before the user's weight and the swarm have their say.
fn usual_odds(method: &Method, imperative: bool) -> usize {
    let takes_operand = method.operands.iter().any(Option::is_some);
    let takes_data = method.operands.iter().any(Option::is_none);
    match (method.builds(), takes_operand, takes_data) {
        (true, false, true) if !imperative => 6,
        (true, false, true) => 3,
        (true, false, false) => 1,
        // What takes more, as `insert` does beside `remove`, mostly adds more.
        (true, true, true) if method.inputs > 2 => 16,
        (true, true, true) => 9,
        (true, true, false) if combines(method) => 10,
        (true, true, false) => 5,
        (false, _, true) => 5,
        // Probes run most of these anyway.
        (false, _, false) if method.inputs <= 1 => 1,
        (false, _, false) => 4,
    }
}

/// Each argument's shape, with its position among those that are not operands.
pub(super) fn lanes(method: &Method) -> impl Iterator<Item = (usize, &Shape)> {
    method.shapes().zip(&method.operands).scan(0, |lane, (shape, operand)| {
        let here = *lane;
        *lane += usize::from(operand.is_none());
        Some((here, shape))
    })
}

//! Draws well-typed scripts.

use super::budget::SMALL_MAX_LEN;
use super::constants::Constants;
use super::draw::Draw;
use super::heads::Receivers;
use super::loops::{Effect, MEDIUM};
use super::odds::{Odds, Parts, Suppliers, combines};
use crate::config::AblationFlag;
use crate::model::limits;
use crate::model::{AbstractType, Data, Earlier, Form, Shape, Var};
use crate::model::{Method, Table};
use crate::program::{Pick, Scope, Script, Step};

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
    pub(super) odds: Odds,
    parts: Parts,
    pub(super) heads: Receivers,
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
    /// Whether some method takes two values.
    pub(super) combines: bool,
    /// The last loop, for a later one to go over again.
    pub(super) last_loop: Option<Step>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Generator {
    pub fn new(table: &'static Table) -> Self {
        let effects: Vec<_> = table.methods.iter().map(Effect::of).collect();
        Self {
            table,
            odds: Odds::new(table, &effects),
            parts: Parts::new(table),
            draw: Draw::new(),
            steps: Vec::new(),
            scope: Scope::default(),
            effects,
            constants: Constants::default(),
            curiosity: 0,
            mimicry: 0,
            last_question: None,
            spare: Vec::new(),
            next_label: 0,
            heads: Receivers::default(),
            in_place: 0,
            combines: table.methods.iter().any(combines),
            echo: 0,
            last_loop: None,
        }
    }

    /// Draws a script, mostly of 8 to 63 steps. No loop, list or string in it is over `reach`.
    pub fn script(&mut self, seed: u64, max_len: usize) -> Script {
        self.reset(seed, max_len);
        if self.combines
            && max_len >= MEDIUM
            && self.draw.rng.percent(35)
            && AblationFlag::Pieces.is_on()
            && self.assemble()
        {
            return self.finish();
        }
        let length = self.draw.rng.between(8, if max_len > MEDIUM { 32 } else { 63 });
        let looping = max_len > SMALL_MAX_LEN || self.draw.rng.percent(10);
        self.fill(length, looping)
    }

    /// Draws the kind of script that finds most bugs, to open a search with: every method, a few keys.
    pub fn opening(&mut self, seed: u64) -> Script {
        self.reset(seed, SMALL_MAX_LEN);
        self.draw.keep_plain();
        self.odds.reset(false, SMALL_MAX_LEN, &mut self.draw.rng);
        self.mimicry = 0;
        self.curiosity = if self.table.probes.len() < 2 { 40 } else { 0 };
        self.heads.reset(if self.combines { 3 } else { 1 }, 30);
        let length = self.draw.rng.between(48, 63);
        Script { probes: AblationFlag::Probes.is_on(), ..self.fill(length, false) }
    }

    /// Takes back the memory of a script that is done with.
    pub fn recycle(&mut self, mut script: Script) {
        const MOST_SPARE: usize = 128;
        for step in script.steps.iter_mut().take(MOST_SPARE - self.spare.len()) {
            // Most own no memory, and dropping each would cost a call.
            while let Some(last) = step.args.last() {
                if matches!(last, Data::Int(_) | Data::Var(_)) {
                    std::mem::forget(step.args.pop());
                } else {
                    step.args.clear();
                }
            }
            push_with(&mut self.spare, || std::mem::take(&mut step.args));
        }
        script.steps.clear();
        self.steps = script.steps;
    }

    fn fill(&mut self, length: usize, looping: bool) -> Script {
        let max_len = self.draw.max_len;
        let large = max_len > SMALL_MAX_LEN;
        self.steps.reserve(length + 8);
        for _ in 0..self.heads.wanted {
            self.supply(AbstractType::SELF, 0);
        }
        let mut large_loops = if large { self.draw.rng.pick(&[1, 1, 1, 2, 2, 3]) } else { 0 };
        // A step can fail to be drawn, when only a method that the swarm left out would feed it.
        for _ in 0..2 * length {
            if self.steps.len() >= length && large_loops == 0 {
                break;
            }
            if large_loops > 0 && self.draw.rng.percent(35) {
                self.push_loop(max_len);
                large_loops -= 1;
            } else if looping && self.draw.rng.percent(8) {
                self.push_loop(max_len.min(MEDIUM));
            } else {
                let method = self.method();
                if self.push_inline(method)
                    && self.curiosity + self.mimicry > 0
                    && self.table.methods[method].builds()
                {
                    self.mimic();
                    self.question();
                }
            }
        }
        self.finish()
    }

    fn finish(&mut self) -> Script {
        self.observe_last();
        Script {
            steps: std::mem::take(&mut self.steps),
            probes: self.draw.rng.percent(92) && AblationFlag::Probes.is_on(),
        }
    }

    fn reset(&mut self, seed: u64, max_len: usize) {
        self.draw.reset(seed, max_len);
        self.steps.clear();
        self.scope.clear();
        (self.next_label, self.last_loop) = (0, None);
        let rng = &mut self.draw.rng;
        let wanted = rng.pick(if self.combines { &[1, 2, 2, 2, 3, 3] } else { &[1, 1, 1, 1, 1, 2] });
        self.heads.reset(wanted, rng.pick(&[0, 30, 60, 85]));
        (self.curiosity, self.last_question) = (rng.pick(&[0, 0, 0, 30, 70]), None);
        self.mimicry = if self.combines && wanted > 1 { rng.pick(&[0, 0, 0, 70, 90]) } else { 0 };
        self.in_place = rng.pick(&[0, 50, 90]);
        self.echo = rng.pick(&[0, 0, 10, 30]) + if max_len > SMALL_MAX_LEN { 10 } else { 0 };
        self.echo *= usize::from(AblationFlag::Results.is_on());
        let swarm = rng.percent(50) && AblationFlag::Swarm.is_on();
        self.odds.reset(swarm, max_len, rng);
    }

    /// Prepares to draw steps that go in before `script.steps[at]`.
    pub(super) fn resume(&mut self, seed: u64, max_len: usize, script: &Script, at: usize) {
        self.reset(seed, max_len);
        self.next_label = Step::FRESH;
        self.heads.wanted = 3;
        for (position, step) in script.steps.iter().enumerate() {
            let method = &self.table.methods[step.method];
            for ((lane, shape), arg) in lanes(method).zip(&step.args) {
                match arg {
                    Data::Stride(stride) => self.draw.remember_stride(shape, **stride, step.iterations, lane),
                    _ => self.draw.remember(shape, arg, lane),
                }
            }
            if position < at {
                self.scope.pass(method, step);
                self.heads.follow(method, step, &mut self.draw.rng);
                self.draw.size += step.iterations as usize;
            }
        }
    }

    #[inline(always)]
    pub(super) fn method(&mut self) -> usize {
        self.odds.draw(&mut self.draw.rng)
    }

    /// Arguments for a call of method `index`. Its operands are yet to be wired.
    #[inline(never)]
    pub(super) fn arguments(&mut self, index: usize) -> Vec<Data> {
        let mut args = self.spare.pop().unwrap_or_default();
        self.draw_rest(index, &mut args);
        args
    }

    /// Draws the arguments that `args` lacks. Those that it has are operands.
    #[inline(always)]
    fn draw_rest(&mut self, index: usize, args: &mut Vec<Data>) {
        let mut lane = 0;
        for param in &self.table.methods[index].info.params[args.len()..] {
            match &param.shape.form {
                Form::Operand(_) => {
                    push_with(args, || Data::Var(Var::default()));
                    continue;
                }
                Form::Int(int) => {
                    let value = self.draw.int(int, lane);
                    push_with(args, || Data::Int(value));
                }
                _ => args.push(self.draw.value(&param.shape, lane)),
            }
            lane += 1;
        }
        self.constants.sprinkle(index, args, &mut self.draw.rng);
    }

    /// Appends a call of method `index`, after whatever builds its operands.
    pub(super) fn push(&mut self, index: usize) -> bool {
        self.push_inline(index)
    }

    #[inline(always)]
    fn push_inline(&mut self, index: usize) -> bool {
        let method = &self.table.methods[index];
        self.heads.turn(&mut self.draw.rng);
        let echoes = self.echo > 0 && method.input_count > 0 && self.draw.rng.percent(self.echo);
        // The usual call leaves the scope and the heads as they are.
        let Some(head) =
            self.heads.receiver().filter(|&head| method.is_simple && !echoes && self.scope.holds(head))
        else {
            return self.push_any(index, echoes);
        };
        let mut args = self.spare.pop().unwrap_or_default();
        push_with(&mut args, || Data::Var(head));
        self.draw_rest(index, &mut args);
        self.draw.size += usize::from(method.ownership.mutates);
        push_with(&mut self.steps, || Step::new(self.next_label, index, args));
        self.next_label += 1;
        true
    }

    #[inline(never)]
    fn push_any(&mut self, index: usize, echoes: bool) -> bool {
        let mut step = Step::new(0, index, self.arguments(index));
        let method = &self.table.methods[index];
        step.in_place = method.ownership.replaceable_operand.is_some()
            && method.input_count > 1
            && self.draw.rng.percent(self.in_place);
        if echoes {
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
                AbstractType::SELF => {
                    position += 1;
                    heads.pick(position - 1, rng)
                }
                _ if rng.percent(40) => Pick::Back(rng.geometric()),
                _ => Pick::Back(rng.below(32)),
            };
            match self.scope.admit(method, step, pick) {
                Ok(()) => {
                    self.draw.size += usize::from(method.builds()) * step.iterations as usize;
                    self.next_label += 1;
                    if !method.result.slots.is_empty() {
                        self.heads.follow(method, step, &mut self.draw.rng);
                    }
                    push_with(&mut self.steps, || Step { args: std::mem::take(&mut step.args), ..*step });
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
    pub(super) fn supply(&mut self, kind: AbstractType, depth: usize) {
        let (Suppliers { sure, all }, rng) = (&self.parts.suppliers[usize::from(kind.0)], &mut self.draw.rng);
        // One that may return nothing leaves all later steps with nothing to work on.
        let among = if !sure.is_empty() && rng.percent(70) { sure } else { all };
        if let Some(&index) = rng.choose(among) {
            let mut step = Step::new(0, index, self.arguments(index));
            self.wire(&mut step, depth);
        }
    }

    /// Makes one integer of `step` come from an observer, which is appended to run just before it.
    fn take_from_result(&mut self, step: &mut Step) {
        let method = &self.table.methods[step.method];
        let (rng, mut places, mut chosen) = (&mut self.draw.rng, 0, None);
        for (shape, arg) in method.shapes().zip(&mut step.args) {
            shape.visit_computable(arg, &mut |shape, _| {
                places += 1;
                if rng.below(places) == 0 {
                    chosen = if let Form::Int(int) = shape.resolved() {
                        Some((places - 1, int.is_index()))
                    } else {
                        None
                    };
                }
            });
        }
        let Some((mut place, is_index)) = chosen else { return };
        // A position mostly comes from a count, and a key from inside a collection.
        let (matched, any) = (&self.parts.sources[usize::from(is_index)], &self.parts.sources[2]);
        let among = if rng.percent(80) { matched } else { any };
        let Some(&source) = rng.choose(among) else { return };
        let mut source = Step::new(0, source, self.arguments(source));
        if !self.wire(&mut source, 0) {
            return;
        }
        let rng = &mut self.draw.rng;
        let anywhere = rng.word() as i16;
        let pick = rng.pick(&[0, -1, 1, -2, anywhere, anywhere, anywhere]);
        let offset = rng.pick(if is_index { &[0, 0, -1, -1, -1, 1, -2] } else { &[0, 0, 0, 0, 0, 1, -1] });
        for (shape, arg) in method.shapes().zip(&mut step.args) {
            shape.visit_computable(arg, &mut |_, data| {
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
        let last =
            self.steps.last().filter(|step| self.table.methods[step.method].ownership.only_operand.is_some());
        if let Some(mut step) = last.filter(|_| self.draw.rng.percent(self.mimicry)).cloned() {
            self.heads.move_on();
            self.wire(&mut step, usize::MAX);
        }
    }

    /// Asks the value that has just changed. Asking it the same as before the change finds stale caches.
    fn question(&mut self) {
        let mut again = self.last_question.filter(|_| self.draw.rng.percent(50));
        while self.draw.rng.percent(self.curiosity) {
            let mut step = match (again.take(), self.draw.rng.choose(&self.parts.questions).copied()) {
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
        for _ in 0..if self.table.probes.is_empty() { 6 } else { 2 } {
            if let Some(&index) = self.draw.rng.choose(&self.parts.closers) {
                self.push(index);
            }
        }
    }
}

/// Makes room first, so that the item is built in place. `push` builds it on the stack and copies it, which
/// stalls the processor for as long as drawing it took.
#[inline(always)]
fn push_with<T>(items: &mut Vec<T>, item: impl FnOnce() -> T) {
    items.extend(std::iter::once_with(item));
}

/// Each argument's shape, with its position among those that are not operands.
pub(super) fn lanes(method: &Method) -> impl Iterator<Item = (usize, &Shape)> {
    method.shapes().zip(&method.ownership.operands).scan(0, |lane, (shape, operand)| {
        let here = *lane;
        *lane += usize::from(operand.is_none());
        Some((here, shape))
    })
}

//! Random changes to a script that keep it well typed.

use super::Generator;
use super::budget::{OPENING_PROGRAMS, SMALL_MAX_LEN};
use super::generate::lanes;
use super::simplify::simpler;
use crate::config::AblationFlag;
use crate::model::Table;
use crate::model::limits;
use crate::model::text_from;
use crate::model::{Data, Form, Shape, Var};
use crate::program::edit::{self, Site};
use crate::program::{Script, Step, repair};
use crate::search::rng::Rng;

/// libFuzzer's own mutator: given a buffer and the length of what is in it, returns the new length.
pub(crate) type ByteMutator<'a> = &'a mut dyn FnMut(&mut [u8], usize) -> usize;

/// Scripts stop growing here. What is longer is slow to run and no likelier to fail.
const LONG: usize = 128;

pub(crate) struct Mutator {
    pub(super) table: &'static Table,
    pub(super) generator: Generator,
    pub(super) rng: Rng,
    max_len: usize,
    /// The mutations so far.
    iterations: usize,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Mutator {
    pub fn new(table: &'static Table) -> Self {
        Self {
            table,
            generator: Generator::new(table),
            rng: Rng::new(0),
            max_len: SMALL_MAX_LEN,
            iterations: 0,
        }
    }

    /// One step of coverage-guided search. No loop that it adds is over `reach`.
    pub fn mutate(&mut self, script: &mut Script, seed: u64, max_len: usize, lend: ByteMutator<'_>) {
        (self.rng, self.max_len) = (Rng::new(seed), max_len);
        let roll = self.rng.below(100);
        self.iterations += 1;
        if self.iterations <= OPENING_PROGRAMS && max_len <= SMALL_MAX_LEN {
            *script = self.generator.opening(self.rng.word());
            return;
        }
        // Early on the corpus has little to build on, and a fresh script finds more than a changed one.
        let fresh = 25 + 55 * 2000 / (2000 + self.iterations);
        if script.steps.len() < 2 || self.rng.percent(if max_len > SMALL_MAX_LEN { 75 } else { fresh }) {
            *script = self.generator.script(self.rng.word(), max_len);
            return;
        }
        match roll {
            _ if max_len > SMALL_MAX_LEN => self.add_loop(script),
            _ if script.steps.len() > LONG => self.remove(script),
            0..20 if AblationFlag::ByteMutation.is_on() => self.lend(script, lend),
            20..32 => self.add_calls(script, 2),
            32..42 => self.remove(script),
            42..58 => self.add_calls(script, 12),
            58..61 => self.add_loop(script),
            61..65 => self.duplicate(script),
            65 if AblationFlag::Probes.is_on() => script.probes = !script.probes,
            66..72 => self.remove(script),
            _ => self.small_change(script),
        }
        repair(self.table, script);
    }

    /// A change to one call.
    pub(super) fn nudge(&mut self, script: &mut Script, seed: u64, max_len: usize) {
        (self.rng, self.max_len) = (Rng::new(seed), max_len);
        if !script.steps.is_empty() {
            self.small_change(script);
            repair(self.table, script);
        }
    }

    /// A change that makes the encoded script shorter, or is likely to.
    pub fn reduce(&mut self, script: &mut Script, seed: u64) {
        self.rng = Rng::new(seed);
        match self
            .site(script, |_, data| !matches!(data, Data::Int(_) | Data::Var(_)))
            .filter(|_| self.rng.percent(25))
        {
            Some(site) => self.change(script, site, |this, shape, data| {
                let options: Vec<_> = simpler(shape, data).take(16).collect();
                *data = this.rng.choose(&options).unwrap_or(data).clone();
            }),
            None if script.steps.is_empty() => {}
            None => self.remove(script),
        }
        repair(self.table, script);
    }

    /// Splices a run of `other`'s steps into `script`. They go on with the values that they find there.
    pub fn cross(&mut self, script: &mut Script, other: &Script, seed: u64) {
        self.rng = Rng::new(seed);
        let start = self.rng.below(other.steps.len());
        let end =
            if self.rng.percent(50) { other.steps.len() } else { self.rng.between(start, other.steps.len()) };
        let mut taken = edit::copies(&other.steps[start..end]);
        edit::redirect(
            &mut taken,
            |var| if var.step < Step::FRESH { Var { step: u16::MAX, ..var } } else { var },
        );
        let at = self.position(script);
        if self.rng.percent(40) || script.steps.len() + taken.len() > LONG {
            script.steps.truncate(at);
        }
        edit::insert(self.table, script, at, taken);
    }

    fn small_change(&mut self, script: &mut Script) {
        match self.rng.below(12) {
            0..4 => self.redraw(script),
            4..7 => self.rewire(script),
            7..9 => self.replace_call(script),
            9 => self.add_calls(script, 1),
            10 => self.move_step(script),
            _ => self.retune_loop(script),
        }
    }

    /// Where new steps go. The end is best: all the state that made the script interesting is there.
    fn position(&mut self, script: &Script) -> usize {
        let at =
            if self.rng.percent(45) { script.steps.len() } else { self.rng.below(script.steps.len() + 1) };
        (at..script.steps.len()).find(|&at| !script.steps[at].joined).unwrap_or(script.steps.len())
    }

    pub(super) fn site(&mut self, script: &Script, test: impl Fn(&Form, &Data) -> bool) -> Option<Site> {
        (0..6.min(2 * script.steps.len())).find_map(|_| {
            let sites = edit::sites(self.table, script, self.rng.below(script.steps.len()), &test);
            self.rng.choose(&sites).copied()
        })
    }

    fn change(&mut self, script: &mut Script, site: Site, change: impl FnOnce(&mut Self, &Shape, &mut Data)) {
        if let Some((shape, data)) = edit::at(self.table, script, site) {
            change(self, shape, data);
        }
    }

    fn add_calls(&mut self, script: &mut Script, most: usize) {
        let at = self.position(script);
        self.generator.resume(self.rng.word(), self.max_len, script, at);
        for _ in 0..(1 + self.rng.geometric() * self.rng.between(1, 3)).min(most) {
            let method = self.generator.method();
            self.generator.push(method);
        }
        self.insert_drawn(script, at);
    }

    fn add_loop(&mut self, script: &mut Script) {
        let at = self.position(script);
        self.generator.resume(self.rng.word(), self.max_len, script, at);
        self.generator.push_loop(self.max_len);
        for _ in 0..self.rng.below(8) {
            let method = self.generator.method();
            self.generator.push(method);
        }
        self.insert_drawn(script, at);
    }

    pub(super) fn insert_drawn(&mut self, script: &mut Script, at: usize) {
        // In a persistent interface a new call matters only if later ones use its result.
        for step in self.generator.steps.iter().filter(|step| step.defines()) {
            if let Some(operand) =
                self.table.methods[step.method].ownership.replaceable_operand.filter(|_| self.rng.percent(70))
            {
                let (old, new) = (step.args[operand].var(), Var { step: step.label, slot: 0 });
                edit::redirect(&mut script.steps[at..], |var| if var == old { new } else { var });
            }
        }
        edit::insert(self.table, script, at, self.generator.steps.drain(..));
    }

    fn remove(&mut self, script: &mut Script) {
        let start = self.rng.below(script.steps.len());
        let run = if self.rng.percent(50) { 1 } else { self.rng.between(1, script.steps.len() - start) };
        edit::remove(self.table, script, start..start + run, self.rng.below(2));
    }

    fn duplicate(&mut self, script: &mut Script) {
        let start = self.rng.below(script.steps.len());
        let end = (start + 1 + self.rng.geometric()).min(script.steps.len());
        let at = self.position(script).max(end);
        edit::insert(self.table, script, at, edit::copies(&script.steps[start..end]));
    }

    fn move_step(&mut self, script: &mut Script) {
        let step = script.steps.remove(self.rng.below(script.steps.len()));
        script.steps.insert(self.rng.below(script.steps.len() + 1), Step { joined: false, ..step });
    }

    fn replace_call(&mut self, script: &mut Script) {
        let at = self.rng.below(script.steps.len());
        self.generator.resume(self.rng.word(), self.max_len, script, at);
        let (table, step) = (self.table, &mut script.steps[at]);
        let alike =
            |&index: &usize| table.methods[index].result.slots == table.methods[step.method].result.slots;
        let Some(index) = (0..8).map(|_| self.generator.method()).find(alike) else { return };
        let operands = step.operands();
        (step.method, step.args) = (index, self.generator.arguments(index));
        let mut kept = operands.into_iter();
        edit::redirect(std::slice::from_mut(step), |_| {
            kept.next()
                .filter(|_| self.rng.percent(80))
                .unwrap_or_else(|| Var { step: self.rng.below(at) as u16, slot: 0 })
        });
    }

    fn rewire(&mut self, script: &mut Script) {
        let Some(site) = self.site(script, |_, data| matches!(data, Data::Var(_))) else { return };
        let sources: Vec<_> = script.steps[..site.step]
            .iter()
            .filter(|step| step.defines())
            .flat_map(|step| {
                (0..self.table.methods[step.method].result.slots.len())
                    .map(|slot| Var { step: step.label, slot: slot as u8 })
            })
            .collect();
        if let Some(&source) = self.rng.choose(&sources) {
            self.change(script, site, |_, _, data| *data = Data::Var(source));
        }
    }

    fn redraw(&mut self, script: &mut Script) {
        let Some(site) = self.site(script, |form, _| !matches!(form, Form::Operand(_))) else { return };
        self.generator.resume(self.rng.word(), self.max_len, script, site.step);
        let method = &self.table.methods[script.steps[site.step].method];
        let lane = lanes(method).nth(site.node).map_or(0, |(lane, _)| lane);
        self.change(script, site, |this, shape, data| match (shape.resolved(), data) {
            (Form::List { item, max, .. }, Data::List(items))
                if items.len() < *max && this.rng.percent(50) =>
            {
                let at = this.rng.below(items.len() + 1);
                items.insert(at, this.generator.draw.value(item, lane));
            }
            (Form::List { min, .. }, Data::List(items)) if items.len() > *min && this.rng.percent(50) => {
                items.remove(this.rng.below(items.len()));
            }
            (Form::Int(int), Data::Int(value)) if this.rng.percent(20) => {
                *value = int.wrap(value.wrapping_add(this.rng.pick(&[1, -1])));
            }
            (_, data) => *data = this.generator.draw.value(shape, lane),
        });
    }

    fn retune_loop(&mut self, script: &mut Script) {
        let loops: Vec<_> =
            script.groups().filter(|group| script.steps[group.start].iterations > 1).collect();
        let Some(group) = self.rng.choose(&loops) else { return self.redraw(script) };
        let iterations = script.steps[group.start].iterations;
        let fewer = iterations.saturating_sub(self.rng.between(1, 3) as u32);
        let iterations = self.rng.pick(&[
            iterations + 1,
            iterations + 2,
            fewer,
            iterations / 2,
            iterations.next_power_of_two() + 1,
        ]);
        edit::set_iterations(self.table, script, group.start, iterations);
    }

    /// Hands one literal to libFuzzer, which knows what the code under test compared it with.
    fn lend(&mut self, script: &mut Script, lend: ByteMutator<'_>) {
        let is_bytes = |item: &Shape| matches!(item.form, Form::Int(int) if int.bytes == 1);
        let literal = |form: &Form, data: &Data| match (form, data) {
            (Form::List { item, .. }, Data::List(items)) => {
                is_bytes(item) && items.iter().all(|item| matches!(item, Data::Int(_)))
            }
            (Form::Bool, _) => false,
            (_, data) => matches!(data, Data::Int(_) | Data::Text(_)),
        };
        let Some(site) = self.site(script, literal) else { return self.add_calls(script, 4) };
        let Some((shape, data)) = edit::at(self.table, script, site) else { return };
        let mut lend_number = |value: i128, width: usize| {
            let mut bytes = value.to_le_bytes();
            lend(&mut bytes[..width], width);
            i128::from_le_bytes(bytes)
        };
        let lent = match (shape.resolved(), &*data) {
            (Form::Int(int), Data::Int(value)) => {
                Data::Int(int.wrap(lend_number(*value, usize::from(int.bytes).max(4))))
            }
            (Form::Char(chars), Data::Int(code)) => {
                Data::Int(u32::from(chars.wrap(lend_number(*code, 4) as u32)).into())
            }
            (Form::Float(float), Data::Int(bits)) => {
                Data::Int(float.bits(float.value(lend_number(*bits, if float.single { 4 } else { 8 }))))
            }
            (Form::Text(chars), Data::Text(text)) => {
                Data::Text(text_from(&lend_bytes(text.clone().into_bytes(), limits::LENGTH, lend), *chars))
            }
            (Form::List { item, min, max }, Data::List(items)) => {
                let mut bytes = lend_bytes(items.iter().map(|item| item.int() as u8).collect(), *max, lend);
                bytes.resize(bytes.len().max(*min), 0);
                Data::List(bytes.into_iter().map(|byte| item.value_for_number(byte.into())).collect())
            }
            _ => return,
        };
        // A key that is inserted and then looked up has to change in both places.
        let old = std::mem::replace(data, lent.clone());
        if self.rng.percent(25) {
            edit::replace_equal(self.table, script, shape.resolved(), &old, &lent);
        }
    }
}

fn lend_bytes(mut bytes: Vec<u8>, most: usize, lend: ByteMutator<'_>) -> Vec<u8> {
    const ROOM: usize = 32;
    let length = bytes.len();
    bytes.resize((length + ROOM).min(most), 0);
    let length = if bytes.is_empty() { 0 } else { lend(&mut bytes, length) };
    bytes.truncate(length);
    bytes
}

//! Makes a failing script as small as it will go.

use super::simplify::{Size, simpler, towards};
use crate::model::Table;
use crate::model::{Data, Form, Var};
use crate::program::edit::{self, Cut, Site};
use crate::program::{Script, Step, repair};

/// The most candidates that one reduction tries.
pub(super) const ATTEMPTS: usize = 30_000;
/// Lists longer than this are simplified as a whole, and not item by item.
const NODES_PER_STEP: usize = 200;
/// Pairs of calls are many, so a longer script goes without the edits that take two.
const CALLS_FOR_PAIRS: usize = 16;

/// A search for the smallest script that passes a test.
pub(crate) struct Shrinker<'t> {
    pub(super) table: &'static Table,
    pub(super) best: Script,
    pub(super) size: Size,
    /// Given a candidate that still fails, returns it or another that does.
    test: &'t mut dyn FnMut(Script) -> Option<Script>,
    pub(super) attempts: usize,
}

impl<'t> Shrinker<'t> {
    pub fn new(
        table: &'static Table,
        failing: Script,
        test: &'t mut dyn FnMut(Script) -> Option<Script>,
    ) -> Self {
        Self { table, size: Size::of(table, &failing), best: failing, test, attempts: 0 }
    }

    pub fn run(mut self) -> Script {
        self.descend();
        while self.walk() {
            self.descend();
        }
        self.best
    }

    /// The smaller scripts that one edit makes of `script`, boldest first, for a caller that runs the test itself.
    pub fn candidates(table: &'static Table, script: &Script) -> Vec<Script> {
        let (size, mut candidates) = (Size::of(table, script), Vec::new());
        let mut collect = |candidate: Script| {
            if candidates.len() < 2000 && Size::of(table, &candidate) < size {
                candidates.push(candidate);
            }
            None
        };
        Shrinker::new(table, script.clone(), &mut collect).descend();
        candidates
    }

    fn descend(&mut self) {
        loop {
            let before = self.size.clone();
            self.try_edit(|table, script| {
                (0..script.steps.len()).for_each(|at| edit::bind_result(table, script, at))
            });
            self.try_edit(edit::prune);
            self.remove_steps();
            self.shorten_loops();
            self.remove_together();
            self.add_up();
            self.rewire();
            self.start_afresh();
            self.renumber();
            self.simplify_arguments();
            self.reshape_loops();
            if self.size == before {
                break;
            }
        }
    }

    pub(super) fn failing(&mut self, candidate: Script) -> Option<Script> {
        self.attempts += 1;
        (self.attempts <= ATTEMPTS && !candidate.steps.is_empty()).then(|| (self.test)(candidate))?
    }

    pub(super) fn adopt(&mut self, failing: Script) -> bool {
        let size = Size::of(self.table, &failing);
        let smaller = size < self.size;
        if smaller {
            (self.best, self.size) = (failing, size);
        }
        smaller
    }

    /// Tries the best script with `change` made to it, and keeps the outcome if it is smaller.
    fn try_edit(&mut self, change: impl FnOnce(&Table, &mut Script)) -> bool {
        if self.attempts > ATTEMPTS {
            return false;
        }
        let mut candidate = self.best.clone();
        change(self.table, &mut candidate);
        repair(self.table, &mut candidate);
        candidate != self.best && self.failing(candidate).is_some_and(|failing| self.adopt(failing))
    }

    fn remove_steps(&mut self) {
        let mut run = self.best.steps.len().div_ceil(2);
        while run > 0 {
            let mut start = 0;
            while start + run <= self.best.steps.len() {
                let bypasses = if run == 1 { self.best.steps[start].operands().len().clamp(1, 3) } else { 1 };
                if !(0..bypasses).any(|bypass| {
                    self.try_edit(|table, script| edit::remove(table, script, start..start + run, bypass))
                }) {
                    start += if run > 2 { run } else { 1 };
                }
            }
            run = if run == 3 { 2 } else { run / 2 };
        }
    }

    /// Removes two calls that only go together, as from two values that must stay of one length. Also moves
    /// later positions down, for when a removed call had put an item before them.
    fn remove_together(&mut self) {
        if self.size.calls > CALLS_FOR_PAIRS {
            return;
        }
        for first in (0..self.best.steps.len()).rev() {
            for second in (first..self.best.steps.len()).rev() {
                for shift in [true, false].into_iter().filter(|&shift| shift || first != second) {
                    if self.best.steps.get(second).is_some_and(|step| step.iterations == 1) {
                        self.try_edit(|table, script| {
                            if shift {
                                edit::lower_positions(table, script, second + 1);
                            }
                            edit::remove(table, script, second..second + 1, 0);
                            if first < second.min(script.steps.len()) {
                                edit::remove(table, script, first..first + 1, 0);
                            }
                        });
                    }
                }
            }
        }
    }

    /// Makes one call of two, for when only the sum of their numbers matters, as in `skip(2)` and `skip(3)`.
    fn add_up(&mut self) {
        if self.size.calls > CALLS_FOR_PAIRS {
            return;
        }
        for first in (0..self.best.steps.len()).rev() {
            let Some([step, later @ ..]) = self.best.steps.get(first..) else { continue };
            let counts = step.args.iter().any(|arg| matches!(arg, Data::Int(number) if *number != 0));
            if let Some(gap) = later.iter().position(|other| counts && other.method == step.method) {
                self.try_edit(|table, script| edit::add_up(table, script, first, first + 1 + gap));
            }
        }
    }

    fn loop_at(&self, start: usize) -> Option<u32> {
        self.best
            .steps
            .get(start)
            .filter(|step| step.iterations > 1 && !step.joined)
            .map(|step| step.iterations)
    }

    fn shorten_loops(&mut self) {
        for start in 0..self.best.steps.len() {
            for cut in [Cut::End, Cut::Front, Cut::Shifting, Cut::Scaling] {
                while let Some(iterations) = self.loop_at(start) {
                    let mut fewer =
                        towards(1, iterations.into(), false).into_iter().map(|fewer| fewer as u32);
                    if !fewer.any(|fewer| {
                        self.try_edit(|table, script| edit::shorten_loop(table, script, start, fewer, cut))
                    }) {
                        break;
                    }
                }
            }
        }
    }

    /// Merges calls into loops, shortens a loop along with another, and writes out the shortest loops.
    fn reshape_loops(&mut self) {
        for first in 0..self.best.steps.len() {
            for other in (0..self.best.steps.len()).rev().filter(|&other| other != first) {
                let (Some(iterations), Some(step)) = (self.loop_at(first), self.best.steps.get(other)) else {
                    continue;
                };
                let (more, alike) = (step.iterations, step.method == self.best.steps[first].method);
                let absorb = |table: &Table, script: &mut Script| {
                    edit::set_iterations(table, script, first, iterations + more);
                    edit::remove(table, script, other..other + 1, 0);
                };
                if (alike || more > 1) && self.try_edit(absorb) {
                    continue;
                }
                while let Some((iterations, more)) =
                    self.loop_at(first).zip(self.loop_at(other)).filter(|_| first < other)
                {
                    let least = iterations.min(more);
                    let mut cuts =
                        towards(1, least.into(), false).into_iter().map(|left| least - left as u32);
                    let cut = |table: &Table, script: &mut Script, by| {
                        edit::set_iterations(table, script, other, more - by);
                        edit::set_iterations(table, script, first, iterations - by);
                    };
                    if !cuts.any(|by| self.try_edit(|table, script| cut(table, script, by))) {
                        break;
                    }
                }
            }
            for step in [0, 1] {
                self.try_edit(|table, script| edit::roll(table, script, first, step));
            }
        }
        // Written out, the calls of a short loop can be removed one by one.
        let mut unrolled = self.best.clone();
        edit::unroll(self.table, &mut unrolled);
        if let Some(failing) = (unrolled != self.best).then(|| self.failing(unrolled)).flatten() {
            let (rolled, size) = (std::mem::replace(&mut self.best, failing), self.size.clone());
            self.size = Size::of(self.table, &self.best);
            self.remove_steps();
            if self.size.calls >= size.calls && self.size > size {
                (self.best, self.size) = (rolled, size);
            }
        }
    }

    /// Tries each earlier variable for each operand, and drops what is then unused.
    fn rewire(&mut self) {
        for step in (0..self.best.steps.len()).rev() {
            if step >= self.best.steps.len() {
                continue;
            }
            self.try_edit(|table, script| edit::bind_result(table, script, step));
            let operands = |best: &Script| {
                (step < best.steps.len())
                    .then(|| edit::sites(self.table, best, step, |_, data| matches!(data, Data::Var(_))))
            };
            for site in operands(&self.best).unwrap_or_default() {
                let defines =
                    |step: &&Step| step.defines() && !self.table.methods[step.method].result.slots.is_empty();
                let sources: Vec<_> = self
                    .best
                    .steps
                    .iter()
                    .take(step)
                    .filter(defines)
                    .map(|step| step.label)
                    .take(24)
                    .collect();
                sources.into_iter().any(|source| {
                    self.try_edit(|table, script| {
                        if let Some((_, Data::Var(var))) = edit::at(table, script, site) {
                            *var = Var { step: source, slot: 0 };
                        }
                        repair(table, script);
                        edit::prune(table, script);
                    })
                });
            }
        }
    }

    /// Tries a constructor with no argument in place of each call that makes a value.
    fn start_afresh(&mut self) {
        let table = self.table;
        for (index, constructor) in
            table.methods.iter().enumerate().filter(|(_, method)| method.ownership.operands.is_empty())
        {
            for at in (0..self.best.steps.len()).rev() {
                let alike = |step: &&Step| {
                    !step.args.is_empty()
                        && step.defines()
                        && table.methods[step.method].result.slots == constructor.result.slots
                };
                if let Some(label) = self
                    .best
                    .steps
                    .get(at)
                    .filter(alike)
                    .filter(|_| constructor.builds())
                    .map(|step| step.label)
                {
                    self.try_edit(|table, script| {
                        script.steps[at] = Step::new(label, index, Vec::new());
                        edit::prune(table, script);
                    });
                }
            }
        }
    }

    /// Replaces the integers by 0, 1, 2 and so on, in the same order and with the same ties.
    fn renumber(&mut self) {
        self.try_edit(|table, script| {
            let mut numbers = Vec::new();
            edit::each(table, script, |shape, data| {
                if let (Form::Int(_), Data::Int(value)) = (shape.resolved(), data) {
                    numbers.push(*value);
                }
            });
            numbers.sort_unstable();
            numbers.dedup();
            edit::each(table, script, |shape, data| {
                if let (Form::Int(int), Data::Int(value)) = (shape.resolved(), data) {
                    *value = int.wrap(numbers.partition_point(|number| number < value) as i128);
                }
            });
        });
    }

    fn simplify_arguments(&mut self) {
        for step in 0..self.best.steps.len() {
            for node in 0..NODES_PER_STEP {
                while self.simplify(Site { step, node }) == Some(true) {}
            }
        }
    }

    /// Whether the data at `site` became simpler, or `None` if there is none.
    fn simplify(&mut self, site: Site) -> Option<bool> {
        let table = self.table;
        let (shape, data) =
            edit::at(table, &mut self.best, site).map(|(shape, data)| (shape, data.clone()))?;
        let mut twins = 0;
        self.best.steps.iter().for_each(|step| step.visit(&mut |other| twins += usize::from(*other == data)));
        let improved = simpler(shape, &data).filter(|to| *to != data).any(|to| {
            let together = |table: &Table, script: &mut Script| {
                if matches!(data, Data::Stride(_)) {
                    edit::each(table, script, |other, value| match &to {
                        Data::Stride(to) if *value == data => {
                            *value = Data::Stride(Box::new(to.reduced(other.resolved())))
                        }
                        _ => {}
                    });
                } else {
                    edit::replace_equal(table, script, shape.resolved(), &data, &to);
                }
            };
            (twins > 1 && self.try_edit(together))
                || self.try_edit(|table, script| {
                    edit::at(table, script, site).into_iter().for_each(|(_, data)| *data = to.clone())
                })
        });
        Some(improved)
    }
}

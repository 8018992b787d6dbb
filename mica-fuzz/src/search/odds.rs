//! Chooses the method of each call.

use super::budget::SMALL_MAX_LEN;
use super::loops::Effect;
use crate::model::{AbstractType, Mode};
use crate::model::{Method, Table, View};
use crate::search::rng::Rng;

/// Each method's chance in one program.
pub(super) struct Odds {
    /// For each method, its odds in an ordinary program and in a large one.
    usual: Vec<[usize; 2]>,
    /// The odds in this program, as a running total.
    totals: Vec<usize>,
    /// The methods that the user has not switched off.
    drawable: Vec<usize>,
    /// Those that probably make a value larger.
    adding: Vec<usize>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Odds {
    pub fn new(table: &Table, effects: &[Effect]) -> Self {
        let imperative = table.methods.iter().any(|method| method.ownership.mutates);
        let usual = |(method, effect): (&Method, &Effect)| {
            let odds = usual_odds(method, imperative);
            // A large value is too costly to throw away often.
            [odds, if *effect == Effect::Empties { 1 } else { odds }]
                .map(|odds| odds * method.info.weight as usize)
        };
        let drawable = those(table, |_| true);
        Self {
            adding: drawable.iter().copied().filter(|&index| effects[index] == Effect::Grows).collect(),
            usual: table.methods.iter().zip(effects).map(usual).collect(),
            totals: Vec::new(),
            drawable,
        }
    }

    /// With `swarm`, the program leaves some methods out and leans on others. Otherwise `clear` and
    /// `remove` would keep every value small.
    pub fn reset(&mut self, swarm: bool, max_len: usize, rng: &mut Rng) {
        let kept = rng.pick(&[40, 60, 80]).min(1200 / self.usual.len().max(1)).max(15);
        let mut total = 0;
        self.totals.clear();
        self.totals.extend(self.usual.iter().map(|usual| {
            let mut dice = rng.dice();
            let lean = if swarm { usize::from(dice.percent(kept)) << dice.below(4) } else { 2 };
            total += usual[usize::from(max_len > SMALL_MAX_LEN)] * lean;
            total
        }));
        // A program that can add nothing works on empty values only.
        let has_odds = |&index: &usize| {
            self.totals[index] > index.checked_sub(1).map_or(0, |before| self.totals[before])
        };
        if swarm
            && !self.adding.iter().any(has_odds)
            && rng.percent(90)
            && let Some(&index) = rng.choose(&self.adding)
        {
            self.totals[index..].iter_mut().for_each(|total| *total += 2 * self.usual[index][0]);
        }
    }

    #[inline(always)]
    pub fn draw(&self, rng: &mut Rng) -> usize {
        let ticket = rng.below(self.totals.last().copied().unwrap_or(0));
        match self.totals.partition_point(|&total| total <= ticket) {
            index if index < self.totals.len() => index,
            _ => rng.choose(&self.drawable).copied().unwrap_or(0),
        }
    }

    /// A method that passes `test`, from the swarm if it has one.
    pub fn draw_that(&self, rng: &mut Rng, test: impl Fn(usize) -> bool) -> Option<usize> {
        let fitting = || self.drawable.iter().copied().filter(|&index| test(index));
        (0..6)
            .map(|_| self.draw(rng))
            .find(|&index| test(index))
            .or_else(|| fitting().nth(rng.below(fitting().count())))
    }
}

/// The methods that can play each part in a program, whatever the swarm.
pub(super) struct Parts {
    /// Observers whose result holds numbers: those that give no count, those that do, and both.
    pub sources: [Vec<usize>; 3],
    /// Observers with arguments, which no probe can stand in for.
    pub questions: Vec<usize>,
    /// Those, and the observers that consume their operand.
    pub closers: Vec<usize>,
    /// For each kind, what makes it out of kinds that are easier to come by.
    pub suppliers: Vec<Suppliers>,
}

pub(super) struct Suppliers {
    /// Those that always return one.
    pub sure: Vec<usize>,
    pub all: Vec<usize>,
}

impl Parts {
    pub fn new(table: &Table) -> Self {
        let observes = |method: &Method| method.result.is_compared && !method.builds();
        let sources = |counts: Option<bool>| {
            those(table, |m| {
                m.result.has_integers
                    && !m.builds()
                    && counts.is_none_or(|counts| m.result.is_usize == counts)
            })
        };
        let closes = |method: &Method| {
            method
                .ownership
                .operands
                .iter()
                .flatten()
                .any(|operand| method.input_count > 1 || operand.mode == Mode::Move)
        };
        let suppliers = |(kind, distance): (usize, &Option<usize>)| {
            let makes = |method: &Method| {
                method.result.slots.contains(&AbstractType(kind as u8)) && method.cost.build_depth < *distance
            };
            let mut all = those(table, makes);
            if all.is_empty() {
                all.extend(table.methods.iter().position(makes));
            }
            Suppliers { sure: those(table, |m| makes(m) && matches!(m.info.view, View::Abstract(_))), all }
        };
        Self {
            sources: [Some(false), Some(true), None].map(sources),
            questions: those(table, |method| {
                observes(method) && method.input_count > 1 && method.ownership.can_loop
            }),
            closers: those(table, |method| observes(method) && closes(method)),
            suppliers: table.build_depths.iter().enumerate().map(suppliers).collect(),
        }
    }
}

/// The methods that pass `test` and may be drawn.
fn those(table: &Table, test: impl Fn(&Method) -> bool) -> Vec<usize> {
    let methods = table.methods.iter().enumerate();
    methods.filter(|(_, method)| method.info.weight > 0 && test(method)).map(|(index, _)| index).collect()
}

pub(super) fn combines(method: &Method) -> bool {
    method.ownership.has_nested_operands
        || method
            .ownership
            .operands
            .iter()
            .flatten()
            .filter(|operand| operand.kind == AbstractType::SELF)
            .count()
            > 1
}

/// How often a method is drawn before the user's weight and the swarm have their say.
fn usual_odds(method: &Method, imperative: bool) -> usize {
    let takes_operand = method.ownership.operands.iter().any(Option::is_some);
    let takes_data = method.ownership.operands.iter().any(Option::is_none);
    match (method.builds(), takes_operand, takes_data) {
        (true, false, true) if !imperative => 6,
        (true, false, true) => 3,
        (true, false, false) => 1,
        // What takes more, as `insert` does beside `remove`, mostly adds more.
        (true, true, true) if method.input_count > 2 => 16,
        (true, true, true) => 9,
        (true, true, false) if combines(method) => 10,
        (true, true, false) => 5,
        (false, _, true) => 5,
        // Probes run most of these anyway.
        (false, _, false) if method.input_count <= 1 => 1,
        (false, _, false) => 4,
    }
}

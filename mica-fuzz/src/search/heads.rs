//! The few values that a program is working on.
//!
//! Left to choose among all earlier results, a program over a persistent type would make many small
//! relatives of one value. Following a few lines of descent makes values that are large and unlike.

use crate::model::{AbstractType, Mode, Var};
use crate::model::{Method, View};
use crate::program::{Pick, Step};
use crate::search::rng::Rng;

#[derive(Default)]
pub(super) struct Receivers {
    vars: Vec<Var>,
    /// How many to keep.
    pub wanted: usize,
    /// The percentage of calls that stay with the head of the call before.
    pub loyalty: usize,
    /// The head that is being worked on.
    current: usize,
    /// A value that may not exist, as the one in an `Option<Self>`, and the calls that it still gets.
    /// As a head, it would waste the rest of the program whenever it did not.
    guest: Option<(Var, usize)>,
    /// Whether a call's operands are the heads in their order, and nothing else.
    pinned: bool,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Receivers {
    pub fn reset(&mut self, wanted: usize, loyalty: usize) {
        self.vars.clear();
        (self.wanted, self.loyalty, self.current, self.guest) = (wanted, loyalty, 0, None);
        self.pinned = false;
    }

    /// Makes `vars` the operands of the next calls. With none, the next value that is made becomes the head.
    pub fn pin(&mut self, vars: &[Var]) {
        self.reset(1, 100);
        self.vars.extend(vars);
        self.pinned = true;
    }

    /// The first operand of the next call.
    #[inline(always)]
    pub fn receiver(&self) -> Option<Var> {
        self.guest.map(|(guest, _)| guest).or_else(|| self.vars.get(self.current).copied())
    }

    pub fn lacking(&self) -> bool {
        self.vars.len() < self.wanted
    }

    /// Chooses the head for the next call.
    #[inline(always)]
    pub fn turn(&mut self, rng: &mut Rng) {
        if let Some((var, calls)) = self.guest {
            self.guest = calls.checked_sub(1).map(|calls| (var, calls));
        }
        if self.vars.len() > 1 && !rng.percent(self.loyalty) {
            self.current = rng.below(self.vars.len());
        }
    }

    /// Goes to the next head.
    pub fn move_on(&mut self) {
        self.current = (self.current + 1) % self.vars.len().max(1);
    }

    /// The operand of type `Self` at this position among those of the call.
    #[inline]
    pub fn pick(&self, position: usize, rng: &mut Rng) -> Pick {
        let count = self.vars.len();
        match (position, self.guest, if position == 0 { 0 } else { rng.below(100) }) {
            (0, Some((guest, _)), _) => Pick::Prefer(guest),
            _ if count == 0 => Pick::Back(rng.geometric()),
            _ if self.pinned => Pick::Prefer(self.vars[position % count]),
            (0, _, _) | (_, _, 0..8) => Pick::Prefer(self.vars[self.current]),
            (_, _, 8..85) if count > 1 => {
                Pick::Prefer(self.vars[(self.current + 1 + rng.below(count - 1)) % count])
            }
            _ => Pick::Back(rng.below(12)),
        }
    }

    /// Follows what a call made.
    pub fn follow(&mut self, method: &Method, step: &Step, rng: &mut Rng) {
        let mut made = method
            .result
            .slots
            .iter()
            .enumerate()
            .filter(|(_, kind)| **kind == AbstractType::SELF && step.defines());
        let Some((first, _)) = made.next() else { return };
        let others: Vec<_> = made.map(|(slot, _)| slot).collect();
        let slot = if rng.percent(50) { first } else { *rng.choose(&others).unwrap_or(&first) };
        let var = Var { step: step.label, slot: slot as u8 };
        let operands = || {
            step.args
                .iter()
                .zip(&method.ownership.operands)
                .filter_map(|(arg, operand)| operand.map(|o| (arg.var(), o)))
        };
        let receiver = operands().find(|(_, operand)| operand.kind == AbstractType::SELF);
        let consumed =
            |head: &Var| operands().any(|(var, operand)| var == *head && operand.mode == Mode::Move);
        let certain = !method
            .info
            .view
            .any(&|view| !matches!(view, View::Abstract(_) | View::Tuple(_) | View::Leaf { .. }));
        if let Some(at) = self.vars.iter().position(consumed) {
            self.vars[at] = var;
            self.vars.retain(|head| !consumed(head));
            self.current = at.min(self.vars.len() - 1);
        } else if let Some((guest, _)) =
            self.guest.as_mut().filter(|(guest, _)| receiver.is_some_and(|(var, _)| var == *guest))
        {
            *guest = var;
        } else if self.vars.is_empty() || (self.lacking() && (certain || receiver.is_none())) {
            self.current = self.vars.len();
            self.vars.push(var);
        } else if !certain || rng.percent(if receiver.is_none() && method.input_count == 0 { 60 } else { 8 })
        {
            self.guest = Some((var, 1 + rng.geometric()));
        } else {
            // A copy or a half stands beside its source. A new version takes its place.
            let beside = receiver.is_none()
                || method.ownership.mutates
                || method.input_count == 1
                || (operands().count() > 1 && rng.percent(50));
            if beside && self.vars.len() == 1 && receiver.is_some() {
                self.vars.push(var);
            }
            self.current = if beside { (self.current + 1) % self.vars.len() } else { self.current };
            self.vars[self.current] = var;
        }
    }
}

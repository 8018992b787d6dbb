//! The receivers: the few values that a program is working on.
//!
//! Left to choose among all earlier results, a program over a persistent type would make many small
//! relatives of one value. Following a few lines of descent makes values that are large and unlike.

use crate::model::{AbstractType, Method, Mode, Operand, Var, View};
use crate::program::{Pick, Step};
use crate::search::rng::{Percent, Rng};
use crate::search::tuning::calls::{self, LaterOperand};

#[derive(Default)]
pub struct Receivers {
    vars: Vec<Var>,
    /// How many receivers to keep.
    pub wanted: usize,
    /// The probability that a call keeps the receiver of the call before.
    keep: Percent,
    /// The position in `vars` of the receiver that is being worked on.
    current: usize,
    temporary: Option<Temporary>,
    /// Whether a call's operands are the receivers in their order, and nothing else.
    pinned: bool,
}

/// A value that gets the next few calls only. The value in an `Option<Self>` is one: as a lasting receiver,
/// it would waste the rest of the program whenever it did not exist.
#[derive(Clone, Copy)]
struct Temporary {
    var: Var,
    calls_left: usize,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Receivers {
    pub fn reset(&mut self, wanted: usize, keep: Percent) {
        self.vars.clear();
        self.wanted = wanted;
        self.keep = keep;
        self.current = 0;
        self.temporary = None;
        self.pinned = false;
    }

    /// Makes `vars` the operands of the next calls. With none, the next value that is made is the receiver.
    pub fn pin(&mut self, vars: &[Var]) {
        self.reset(1, 100);
        self.vars.extend(vars);
        self.pinned = true;
    }

    /// The first operand of the next call.
    #[inline(always)]
    pub fn current(&self) -> Option<Var> {
        match self.temporary {
            Some(temporary) => Some(temporary.var),
            None => self.vars.get(self.current).copied(),
        }
    }

    /// Chooses the receiver of the next call.
    #[inline(always)]
    pub fn choose(&mut self, rng: &mut Rng) {
        match &mut self.temporary {
            Some(Temporary { calls_left: 0, .. }) => self.temporary = None,
            Some(temporary) => temporary.calls_left -= 1,
            None => {}
        }
        if self.vars.len() > 1 && !rng.percent(self.keep) {
            self.current = rng.below(self.vars.len());
        }
    }

    /// Goes on to the next receiver in order.
    pub fn rotate(&mut self) {
        self.current = (self.current + 1) % self.vars.len().max(1);
    }

    /// Chooses the operand at `position` among a call's operands of type `Self`.
    #[inline]
    pub fn operand(&self, position: usize, rng: &mut Rng) -> Pick {
        if position == 0
            && let Some(temporary) = self.temporary
        {
            return Pick::Prefer(temporary.var);
        }
        let source =
            if position == 0 { LaterOperand::SameReceiver } else { rng.weighted(&calls::LATER_OPERAND) };
        let count = self.vars.len();
        if count == 0 {
            return Pick::Back(rng.geometric());
        }
        if self.pinned {
            return Pick::Prefer(self.vars[position % count]);
        }
        match source {
            LaterOperand::SameReceiver => Pick::Prefer(self.vars[self.current]),
            LaterOperand::OtherReceiver if count > 1 => {
                let distance = 1 + rng.below(count - 1);
                Pick::Prefer(self.vars[(self.current + distance) % count])
            }
            LaterOperand::OtherReceiver | LaterOperand::RecentValue => {
                Pick::Back(rng.below(calls::RECENT_VALUES))
            }
        }
    }

    /// Decides what becomes of a value that `step` has made, if it has made one.
    pub fn follow(&mut self, method: &Method, step: &Step, rng: &mut Rng) {
        let Some(made) = choose_result(method, step, rng) else { return };
        if self.replace_consumed(method, step, made) {
            return;
        }
        let source = operands(method, step)
            .find(|(_, operand)| operand.kind == AbstractType::SELF)
            .map(|(var, _)| var);
        if let Some(temporary) = &mut self.temporary
            && source == Some(temporary.var)
        {
            temporary.var = made;
            return;
        }

        let always_exists = !method.info.view.any(&may_hold_nothing);
        let has_room = self.vars.len() < self.wanted;
        if self.vars.is_empty() || (has_room && (always_exists || source.is_none())) {
            self.current = self.vars.len();
            self.vars.push(made);
            return;
        }
        let is_empty_value = source.is_none() && method.input_count == 0;
        let temporary =
            if is_empty_value { calls::EMPTY_VALUE_IS_TEMPORARY } else { calls::NEW_VALUE_IS_TEMPORARY };
        if !always_exists || rng.percent(temporary) {
            self.temporary = Some(Temporary { var: made, calls_left: 1 + rng.geometric() });
            return;
        }

        // A copy or a half stands beside its source. A new version takes the place of its source.
        let stands_beside = source.is_none()
            || method.ownership.mutates
            || method.input_count == 1
            || (operands(method, step).count() > 1 && rng.percent(calls::KEEP_COMBINED_RECEIVER));
        if stands_beside {
            if self.vars.len() == 1 && source.is_some() {
                self.vars.push(made);
            }
            self.rotate();
        }
        self.vars[self.current] = made;
    }

    /// Puts `made` in the place of the receivers that `step` has consumed. Returns whether there were any.
    fn replace_consumed(&mut self, method: &Method, step: &Step, made: Var) -> bool {
        let is_consumed = |receiver: &Var| {
            operands(method, step).any(|(var, operand)| var == *receiver && operand.mode == Mode::Move)
        };
        let Some(first) = self.vars.iter().position(is_consumed) else { return false };
        self.vars[first] = made;
        self.vars.retain(|receiver| !is_consumed(receiver));
        self.current = first.min(self.vars.len() - 1);
        true
    }
}

/// One of the variables of type `Self` that `step` defines.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn choose_result(method: &Method, step: &Step, rng: &mut Rng) -> Option<Var> {
    if !step.defines() || step.in_block {
        return None;
    }
    let mut slots =
        (0..method.result.slots.len()).filter(|&slot| method.result.slots[slot] == AbstractType::SELF);
    let mut slot = slots.next()?;
    if !rng.percent(calls::FOLLOW_FIRST_RESULT) {
        slot = rng.choose_from(slots).unwrap_or(slot);
    }
    Some(Var { step: step.label, slot: slot as u8 })
}

/// The arguments of `step` that are operands themselves.
#[inline(always)]
fn operands(method: &Method, step: &Step) -> impl Iterator<Item = (Var, Operand)> {
    let args = step.args.iter().zip(&method.ownership.operands);
    args.filter_map(|(arg, operand)| operand.map(|operand| (arg.var(), operand)))
}

/// Whether this part of a result may lack the values that it could hold, as an `Option` may.
fn may_hold_nothing(view: &View) -> bool {
    !matches!(view, View::Abstract(_) | View::Tuple(_) | View::Leaf { .. })
}

//! What makes a script well typed, and how to make one so.
//!
//! An operand is a live variable of the right abstract type. A moved value is gone, a `&mut` operand
//! aliases nothing, and a handle goes back only to the value that issued it.

use super::{Script, Step};
use crate::model::limits;
use crate::model::{AbstractType, Data, Form, Mode, Operand, Shape, Var};
use crate::model::{Method, Table};

/// The variables that are live at some point of a script, oldest first.
#[derive(Clone, Default)]
pub(crate) struct Scope {
    live: Vec<Binding>,
    /// The operands of the step being wired.
    taken: Vec<(Binding, Mode)>,
}

#[derive(Clone, Copy)]
struct Binding {
    var: Var,
    kind: AbstractType,
    /// For a `Self`, the variable that it began as. For a handle, that of its issuer, if it has one.
    family: Option<Var>,
}

/// Which variable an operand should be.
#[derive(Clone, Copy)]
pub(crate) enum Pick {
    /// This one if it fits, and otherwise the newest that does.
    Prefer(Var),
    /// Of those that fit, the one this far from the newest, going round if need be.
    Back(usize),
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Scope {
    pub fn clear(&mut self) {
        self.live.clear();
    }

    /// Whether `var` is among the newest few that are live.
    #[inline(always)]
    pub fn holds(&self, var: Var) -> bool {
        self.live.iter().rev().take(4).any(|live| live.var == var)
    }

    pub fn of_kind(&self, kind: AbstractType) -> impl DoubleEndedIterator<Item = Var> {
        self.live.iter().filter(move |binding| binding.kind == kind).map(|binding| binding.var)
    }

    fn fits(&self, binding: &Binding, wanted: Operand) -> bool {
        let shares = |mode| matches!(mode, Mode::Shared | Mode::Copy);
        let aliases = |&(other, mode): &(Binding, Mode)| {
            other.var == binding.var && !(shares(mode) && shares(wanted.mode))
        };
        if binding.kind != wanted.kind || self.taken.iter().any(aliases) {
            return false;
        }
        let is_self = |(other, _): &&(Binding, Mode)| other.kind == AbstractType::SELF;
        let host = self.taken.iter().rfind(is_self);
        if binding.kind == AbstractType::SELF && host.is_some() {
            return true;
        }
        let family =
            host.map_or_else(|| self.taken.iter().find_map(|(other, _)| other.family), |(h, _)| h.family);
        family.is_none() || binding.family.is_none() || family == binding.family
    }

    fn select(&self, wanted: Operand, pick: Pick) -> Option<Binding> {
        let fitting = || self.live.iter().rev().filter(|binding| self.fits(binding, wanted)).copied();
        match pick {
            Pick::Prefer(var) => {
                let found = self.live.binary_search_by_key(&var, |binding| binding.var).ok();
                found
                    .map(|at| self.live[at])
                    .filter(|binding| self.fits(binding, wanted))
                    .or_else(|| fitting().next())
            }
            Pick::Back(back) => {
                fitting().nth(back).or_else(|| fitting().nth(back.checked_rem(fitting().count())?))
            }
        }
    }

    /// Gives each operand of `step` a variable that fits, and moves past the step. If there is none, it
    /// returns the type that is missing and the scope stays as it was.
    #[inline]
    pub fn admit(
        &mut self,
        method: &Method,
        step: &mut Step,
        mut pick: impl FnMut(Var, AbstractType) -> Pick,
    ) -> Result<(), AbstractType> {
        // The usual call borrows one value, and leaves the scope as it is.
        if let Some((at, wanted)) = method
            .ownership
            .only_operand
            .filter(|(_, wanted)| wanted.mode != Mode::Move && method.result.slots.is_empty())
        {
            self.taken.clear();
            let binding = match pick(step.args[at].var(), wanted.kind) {
                Pick::Prefer(var)
                    if self
                        .live
                        .iter()
                        .rev()
                        .take(4)
                        .any(|live| live.var == var && live.kind == wanted.kind) =>
                {
                    var
                }
                other => self.select(wanted, other).ok_or(wanted.kind)?.var,
            };
            step.args[at] = Data::Var(binding);
            return Ok(());
        }
        self.admit_any(method, step, &mut pick)
    }

    fn admit_any(
        &mut self,
        method: &Method,
        step: &mut Step,
        pick: &mut dyn FnMut(Var, AbstractType) -> Pick,
    ) -> Result<(), AbstractType> {
        self.taken.clear();
        let mut missing = None;
        let mut wire =
            |wanted: Operand, data: &mut Data| match self.select(wanted, pick(data.var(), wanted.kind)) {
                Some(binding) => {
                    *data = Data::Var(binding.var);
                    self.taken.push((binding, wanted.mode));
                }
                None => missing = missing.or(Some(wanted.kind)),
            };
        for (at, arg) in step.args.iter_mut().enumerate() {
            if let Some(wanted) = method.ownership.operands[at] {
                wire(wanted, arg);
            } else if method.ownership.has_nested_operands {
                method.info.params[at].shape.visit_mut(arg, &mut |shape: &Shape, data| {
                    if let Form::Operand(wanted) = shape.form {
                        wire(wanted, data);
                    }
                });
            }
        }
        missing.map_or(Ok(()), Err)?;
        self.advance(method, step);
        Ok(())
    }

    /// Moves past a step that is known to be well typed.
    pub fn pass(&mut self, method: &Method, step: &Step) {
        self.taken.clear();
        method.each_operand(&step.args, |var, wanted| {
            if let Ok(at) = self.live.binary_search_by_key(&var, |binding| binding.var) {
                self.taken.push((self.live[at], wanted.mode));
            }
        });
        self.advance(method, step);
    }

    fn advance(&mut self, method: &Method, step: &Step) {
        let kept =
            method.ownership.replaceable_operand.filter(|_| step.in_place).map(|at| step.args[at].var());
        for (binding, _) in self.taken.iter().filter(|(b, mode)| *mode == Mode::Move && Some(b.var) != kept) {
            if let Some(at) = self.live.iter().rposition(|live| live.var == binding.var) {
                self.live.remove(at);
            }
        }
        let var = |slot: usize| Var { step: step.label, slot: slot as u8 };
        if let Some(renewed) = kept.filter(|_| !method.ownership.keeps_handles)
            && let Some(binding) =
                self.live.iter_mut().rfind(|live| live.var == renewed && live.kind == AbstractType::SELF)
        {
            binding.family = Some(var(0));
        }
        if method.result.slots.is_empty() || !step.defines() {
            return;
        }
        let receiver = self.taken.iter().find(|(binding, _)| binding.kind == AbstractType::SELF);
        let heir = method.result.slots.iter().position(|&kind| kind == AbstractType::SELF);
        let heir_family = match receiver {
            Some((binding, _)) if method.ownership.keeps_handles => binding.family,
            _ => heir.map(var),
        };
        let issuer = match receiver {
            _ if heir.is_some() => heir_family,
            Some((_, Mode::Move)) => None,
            Some((binding, _)) => binding.family,
            None => self.taken.iter().find_map(|(binding, _)| binding.family),
        };
        for (slot, &kind) in method.result.slots.iter().enumerate() {
            let family = match kind {
                AbstractType::SELF if Some(slot) == heir => heir_family,
                AbstractType::SELF => Some(var(slot)),
                _ => issuer,
            };
            self.live.push(Binding { var: var(slot), kind, family });
        }
    }
}

/// Makes any script well typed, by rewiring operands and dropping the steps that cannot have theirs.
/// A well-typed script stays as it is.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(crate) fn repair(table: &Table, script: &mut Script) {
    const GONE: u16 = u16::MAX;
    script.steps.truncate(limits::STEPS);
    let mut positions = Positions::default();
    let mut scope = Scope::default();
    let mut kept: Vec<Step> = Vec::with_capacity(script.steps.len());
    let mut loop_start = 0;
    for mut step in script.steps.drain(..) {
        let method = &table.methods[step.method];
        let before = kept.last().map_or(1, |before| before.iterations);
        step.joined &= before > 1 && method.ownership.can_loop;
        step.iterations = match () {
            () if step.joined => before,
            () if method.ownership.can_loop => step.iterations.clamp(1, limits::ITERATIONS),
            () => 1,
        };
        step.in_place =
            method.ownership.replaceable_operand.is_some() && (step.in_place || step.iterations > 1);
        if !step.joined {
            loop_start = kept.len();
        }
        let looped = step.iterations > 1;
        for (shape, arg) in method.shapes().zip(&mut step.args) {
            if let Data::Var(var) = arg {
                var.step = positions.get(var.step).unwrap_or(GONE);
            }
            if matches!(arg, Data::Var(_) | Data::Int(_) | Data::Text(_)) {
                continue;
            }
            // An edit in the middle of a recursive value can take it past the depth that can be stored.
            if nests(arg, limits::DEPTH - 1) {
                *arg = crate::program::codec::conformed(shape, arg);
            }
            shape.visit_mut(arg, &mut |shape, data| match data {
                Data::Var(var) => var.step = positions.get(var.step).unwrap_or(GONE),
                Data::Stride(stride) if !looped => *data = shape.value_for_number(stride.start),
                Data::Earlier(earlier) => {
                    let yields = |&at: &u16| {
                        usize::from(at) < loop_start
                            && table.methods[kept[usize::from(at)].method].result.has_integers
                    };
                    match positions.get(earlier.step).filter(yields) {
                        Some(at) => earlier.step = at,
                        None => *data = shape.value_for_number(earlier.offset.into()),
                    }
                }
                _ => {}
            });
        }
        let label = std::mem::replace(&mut step.label, kept.len() as u16);
        if scope.admit(method, &mut step, |var, _| Pick::Prefer(var)).is_ok() {
            positions.set(label, step.label);
            kept.push(step);
        }
    }
    script.steps = kept;
}

/// Whether `data` has parts this many levels down.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn nests(data: &Data, levels: u32) -> bool {
    levels == 0 || data.items().iter().any(|item| nests(item, levels - 1))
}

/// Where each label has ended up. Old and fresh labels each have a table, to keep both short.
#[derive(Default)]
struct Positions([Vec<Option<u16>>; 2]);

impl Positions {
    fn place(label: u16) -> (usize, usize) {
        label.checked_sub(Step::FRESH).map_or((0, label.into()), |fresh| (1, fresh.into()))
    }

    fn get(&self, label: u16) -> Option<u16> {
        let (table, at) = Self::place(label);
        *self.0[table].get(at)?
    }

    fn set(&mut self, label: u16, position: u16) {
        let (table, at) = Self::place(label);
        let table = &mut self.0[table];
        table.resize(table.len().max(at + 1), None);
        table[at] = Some(position);
    }
}

//! The variables that are live at a point of a script, and which of them an operand may be.
//!
//! A handle may go back only to the value that issued it. To enforce that, each variable belongs to a
//! *family*: a `Self`, the values that it has turned into, and the handles that any of them issued.
//! A clone starts a family of its own, which also answers to the handles that its source had issued by then.

mod blocks;

use self::blocks::{Source, Storage};
use super::borrow_check::BorrowCheck;
use super::lineage::{Issue, Lineage};
use super::loans::{Loans, Typed};
use super::script::Step;
use crate::model::{AbstractType, Cloning, Data, Form, Method, Mode, Operand, Var};

/// How many of the newest variables the fast paths look at.
const RECENT: usize = 4;

/// The variables that are live at some point of a script.
#[derive(Clone, Default)]
pub(crate) struct Scope {
    /// The live variables, oldest first, which is also their sorted order.
    live: Vec<Binding>,
    /// The operands that the current step has been given so far.
    taken: Vec<Taken>,
    lineage: Lineage,
    borrows: BorrowCheck,
    /// Whether the current step may give a clone a handle of its source.
    inherits: bool,
    /// Whether no step may do so.
    never_inherits: bool,
    /// Whether the newest loop has given a handle to a value.
    loop_takes_handle: bool,
    /// The label of the first step of the block that is open.
    block: Option<u16>,
}

#[derive(Clone, Copy)]
struct Binding {
    var: Var,
    kind: AbstractType,
    /// The first `Self` of the variable's family. A handle with no family may go to any value.
    family: Option<Var>,
    /// The label of the step that made the variable or, for a handle, last changed it.
    since: u16,
    storage: Storage,
}

#[derive(Clone, Copy)]
struct Taken {
    binding: Binding,
    mode: Mode,
}

/// Which variable an operand should be.
#[derive(Clone, Copy)]
pub(crate) enum Pick {
    /// This variable if it fits, and otherwise the newest one that does.
    Prefer(Var),
    /// Of the variables that fit, the one this far from the newest, counting round if need be.
    Back(usize),
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Scope {
    /// A scope in which a clone answers only to its own handles. An input with no header counts back among the
    /// variables that fit, so for it those must stay the same from release to release.
    pub fn without_inheritance() -> Self {
        Self { never_inherits: true, ..Self::default() }
    }

    pub fn clear(&mut self) {
        self.live.clear();
        self.lineage.clear();
        self.borrows.clear();
        self.loop_takes_handle = false;
        self.block = None;
    }

    /// Whether a call of `method` may join the newest loop. It must not end a handle that the next iteration needs.
    pub fn may_join(&self, method: &Method) -> bool {
        !(self.loop_takes_handle && method.ownership.cloning == Some(Cloning::Overwrite))
    }

    /// Whether `var` is among the newest few live variables.
    #[inline(always)]
    pub fn holds(&self, var: Var) -> bool {
        self.live.iter().rev().take(RECENT).any(|live| live.var == var)
    }

    pub fn is_live(&self, var: Var) -> bool {
        self.find(var).is_some()
    }

    /// The live variables, oldest first.
    pub fn live(&self) -> impl DoubleEndedIterator<Item = Typed> {
        self.live.iter().map(|binding| Typed { var: binding.var, kind: binding.kind })
    }

    /// From now on, no operand is chosen that would end `loan`.
    pub fn protect(&mut self, loan: Option<Var>) {
        self.borrows.protected = loan;
    }

    pub fn loans(&self) -> &Loans {
        &self.borrows.loans
    }

    /// The live variables of this type, oldest first.
    pub fn of_kind(&self, kind: AbstractType) -> impl DoubleEndedIterator<Item = Var> {
        let variables = self.live.iter().filter(|binding| binding.storage != Storage::List);
        variables.filter(move |binding| binding.kind == kind).map(|binding| binding.var)
    }

    /// Gives each operand of `step` a variable that fits, and moves past the step.
    ///
    /// `pick` is given the variable that the operand holds now, and its type. If no variable fits an operand,
    /// the error is the type that is missing, and the scope stays as it was, but for a block that the step ends.
    #[inline]
    pub fn admit(
        &mut self,
        method: &Method,
        step: &mut Step,
        mut pick: impl FnMut(Var, AbstractType) -> Pick,
    ) -> Result<(), AbstractType> {
        self.enter(step);
        // Most calls borrow one value and define none, which leaves the scope as it is.
        if let Some((position, wanted)) = method.ownership.only_operand
            && wanted.mode != Mode::Move
            && method.result.slots.is_empty()
            && self.borrows.loans.is_empty()
            && let Data::Var(held) = step.args[position]
        {
            self.taken.clear();
            let var = match pick(held, wanted.kind) {
                Pick::Prefer(var) if self.holds_of_kind(var, wanted.kind) => var,
                other => self.select(wanted, other, Source::AnyVariable).ok_or(wanted.kind)?.var,
            };
            step.args[position] = Data::Var(var);
            self.loop_takes_handle &= step.joined;
            return Ok(());
        }
        self.admit_any(method, step, &mut pick)
    }

    /// Moves past a step that is known to be well typed.
    pub fn pass(&mut self, method: &Method, step: &Step) {
        self.enter(step);
        self.taken.clear();
        method.each_operand(&step.args, |var, wanted| {
            if let Some(binding) = self.find(var) {
                self.taken.push(Taken { binding, mode: wanted.mode });
            }
        });
        self.advance(method, step);
    }

    #[inline(always)]
    fn holds_of_kind(&self, var: Var, kind: AbstractType) -> bool {
        let mut recent = self.live.iter().rev().take(RECENT);
        recent.any(|live| live.var == var && live.kind == kind && live.storage != Storage::List)
    }

    #[inline]
    fn find(&self, var: Var) -> Option<Binding> {
        let index = self.live.binary_search_by_key(&var, |binding| binding.var).ok()?;
        Some(self.live[index])
    }

    fn admit_any(
        &mut self,
        method: &Method,
        step: &mut Step,
        pick: &mut dyn FnMut(Var, AbstractType) -> Pick,
    ) -> Result<(), AbstractType> {
        if step.joined && !self.may_join(method) {
            return Err(AbstractType::SELF);
        }
        // A later call of a loop could change a handle, and so take it from the clone before the next iteration.
        self.inherits = step.iterations == 1 && !self.never_inherits;
        self.taken.clear();
        self.borrows.begin(method, step);
        let mut missing = None;
        let mut assign = |wanted: Operand, data: &mut Data, source: Source| {
            let pick = pick(data.var(), wanted.kind);
            if !self.take_element(wanted, data, pick) && !self.take_variable(wanted, data, pick, source) {
                missing = missing.or(Some(wanted.kind));
            }
        };
        let put_back = if step.in_place { method.ownership.replaceable_operand } else { None };
        for (position, arg) in step.args.iter_mut().enumerate() {
            if let Some(wanted) = method.ownership.operands[position] {
                let needs_local = step.in_block && wanted.mode == Mode::Move && put_back != Some(position);
                assign(wanted, arg, if needs_local { Source::Local } else { Source::AnyVariable });
            } else if method.ownership.has_nested_operands {
                method.info.params[position].shape.visit_mut(arg, &mut |shape, data| {
                    if let Form::Operand(wanted) = shape.form {
                        assign(wanted, data, Source::AnyVariable);
                    }
                });
            }
        }
        if let Some(kind) = missing {
            return Err(kind);
        }
        self.advance(method, step);
        Ok(())
    }

    /// Gives `data` a list that fits, if it is an element and there is such a list.
    fn take_element(&mut self, wanted: Operand, data: &mut Data, pick: Pick) -> bool {
        let Data::Element(element) = data else { return false };
        let Some(binding) = self.select(wanted, pick, Source::List) else { return false };
        element.list = binding.var;
        self.borrows.take(binding.var, wanted);
        self.taken.push(Taken { binding, mode: wanted.mode });
        true
    }

    fn take_variable(&mut self, wanted: Operand, data: &mut Data, pick: Pick, source: Source) -> bool {
        let Some(binding) = self.select(wanted, pick, source) else { return false };
        *data = Data::Var(binding.var);
        self.borrows.take(binding.var, wanted);
        self.taken.push(Taken { binding, mode: wanted.mode });
        true
    }

    fn select(&self, wanted: Operand, pick: Pick, source: Source) -> Option<Binding> {
        let fits = |binding: &Binding| self.fits(binding, wanted) && self.comes_from(binding, source);
        let newest_first = || self.live.iter().rev().copied().filter(fits);
        match pick {
            Pick::Prefer(var) => match self.find(var) {
                Some(binding) if fits(&binding) => Some(binding),
                _ => newest_first().next(),
            },
            Pick::Back(distance) => {
                if let Some(binding) = newest_first().nth(distance) {
                    return Some(binding);
                }
                let wrapped = distance.checked_rem(newest_first().count())?;
                newest_first().nth(wrapped)
            }
        }
    }

    /// Whether `binding` can be the next operand of the current step.
    fn fits(&self, binding: &Binding, wanted: Operand) -> bool {
        binding.kind == wanted.kind
            && !self.would_alias(binding.var, wanted.mode)
            && self.fits_family(binding)
            && self.borrows.allows(binding.var, wanted)
    }

    /// Whether the step has taken `var` already, and one of the two uses needs it exclusively.
    fn would_alias(&self, var: Var, mode: Mode) -> bool {
        let is_exclusive = |mode| matches!(mode, Mode::Move | Mode::Unique);
        self.taken
            .iter()
            .any(|taken| taken.binding.var == var && (is_exclusive(taken.mode) || is_exclusive(mode)))
    }

    /// The last `Self` before a handle must answer to it. The handles before any `Self` must be of one family,
    /// and the first `Self` must answer to them.
    fn fits_family(&self, binding: &Binding) -> bool {
        let last_self = self.taken.iter().rfind(|taken| taken.binding.kind == AbstractType::SELF);
        let is_self = binding.kind == AbstractType::SELF;
        match last_self {
            Some(_) if is_self => true,
            Some(taken) => self.answers(&taken.binding, binding),
            None if is_self => self.taken.iter().all(|handle| self.answers(binding, &handle.binding)),
            None => {
                let required = self.first_taken_family();
                required.is_none() || binding.family.is_none() || required == binding.family
            }
        }
    }

    /// Whether `handle` may be given to `value`.
    fn answers(&self, value: &Binding, handle: &Binding) -> bool {
        let (Some(own), Some(family)) = (value.family, handle.family) else { return true };
        own == family
            || self.borrows.must_be_foreign(handle.var)
            || (self.inherits && self.lineage.inherits(own, Issue { family, step: handle.since }))
    }

    fn first_taken_family(&self) -> Option<Var> {
        self.taken.iter().find_map(|taken| taken.binding.family)
    }

    /// Applies the effects of `step`, whose operands are in `taken`.
    fn advance(&mut self, method: &Method, step: &Step) {
        let replaced = step.replaced_var(method);
        let takes_handle = self.taken.iter().any(|taken| taken.binding.kind != AbstractType::SELF);
        self.loop_takes_handle = takes_handle || (self.loop_takes_handle && step.joined);
        if takes_handle {
            self.reissue_changed_handles(step, replaced);
        }
        if let Some(cloning) = method.ownership.cloning {
            self.record_clone(cloning, step);
        }
        self.borrows.pass(method, step, self.block, |ended| self.live.retain(|live| live.var != ended));
        self.remove_moved(replaced);
        if let Some(replaced) = replaced
            && !method.ownership.keeps_handles
        {
            self.start_new_family(replaced, step);
        }
        if !method.result.slots.is_empty() && step.defines() {
            self.define_results(method, step);
        }
    }

    /// A handle that a value changes, as it would a cursor, then belongs to that value and to no earlier clone.
    fn reissue_changed_handles(&mut self, step: &Step, replaced: Option<Var>) {
        let is_self = |taken: &&Taken| taken.binding.kind == AbstractType::SELF;
        let mut value = self.taken.iter().find(is_self);
        for taken in &self.taken {
            let is_changed = taken.mode == Mode::Unique || Some(taken.binding.var) == replaced;
            if is_self(&taken) {
                value = Some(taken);
            } else if is_changed
                && taken.binding.family.is_some()
                && let Some(value) = value
                && let Some(handle) = self.live.iter_mut().rfind(|live| live.var == taken.binding.var)
            {
                handle.family = value.binding.family;
                handle.since = step.label;
            }
        }
    }

    /// Records that `step` has copied its last operand. The copy's family is named after the step.
    fn record_clone(&mut self, cloning: Cloning, step: &Step) {
        if let Some(source) = self.taken.last().and_then(|source| source.binding.family) {
            self.lineage.record(step.result_var(0), source);
        }
        if cloning == Cloning::Overwrite {
            self.start_new_family(step.args[0].var(), step);
        }
    }

    /// Removes the operands that the step moves, but for the one that it puts back.
    fn remove_moved(&mut self, replaced: Option<Var>) {
        for taken in &self.taken {
            let var = taken.binding.var;
            if taken.mode == Mode::Move
                && Some(var) != replaced
                && taken.binding.storage != Storage::List
                && let Some(index) = self.live.iter().rposition(|live| live.var == var)
            {
                self.live.remove(index);
            }
        }
    }

    /// Records that `step` has put a new `Self` in `var`, to which the old value's handles must not go.
    fn start_new_family(&mut self, var: Var, step: &Step) {
        if let Some(binding) =
            self.live.iter_mut().rfind(|live| live.var == var && live.kind == AbstractType::SELF)
        {
            binding.family = Some(step.result_var(0));
        }
    }

    fn define_results(&mut self, method: &Method, step: &Step) {
        let first_self = method.result.slots.iter().position(|&kind| kind == AbstractType::SELF);
        let main_family = self.result_family(method, step, first_self);
        for (slot, &kind) in method.result.slots.iter().enumerate() {
            let var = step.result_var(slot);
            let is_further_self = kind == AbstractType::SELF && Some(slot) != first_self;
            let family = if is_further_self { Some(var) } else { main_family };
            let storage = if step.listed { Storage::Listed } else { Storage::Variable };
            self.live.push(Binding { var, kind, family, since: step.label, storage });
        }
    }

    /// The family of the handles in a result, and of its first `Self`, which is in the slot `first_self`.
    fn result_family(&self, method: &Method, step: &Step, first_self: Option<usize>) -> Option<Var> {
        let receiver = self.taken.iter().find(|taken| taken.binding.kind == AbstractType::SELF);
        match (first_self, receiver) {
            (Some(_), Some(receiver)) if method.ownership.keeps_handles => receiver.binding.family,
            (Some(slot), _) => Some(step.result_var(slot)),
            // The receiver is gone, so what it returned belongs to no value.
            (None, Some(receiver)) if receiver.mode == Mode::Move => None,
            (None, Some(receiver)) => receiver.binding.family,
            (None, None) => self.first_taken_family(),
        }
    }
}

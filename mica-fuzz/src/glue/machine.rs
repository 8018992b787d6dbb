//! The values of abstract type that each side holds, and the way to its methods.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use crate::exec::{Bank, Call, Machine};
use crate::model::{AbstractType, Var};
use crate::program::Signature;

/// The derived dispatch of a signature to `Reference` and `Candidate`.
pub trait Dispatch<Reference, Candidate>: Signature {
    /// A machine with no values in it.
    fn machine() -> Box<dyn Machine>;
}

/// One side's variables of the abstract type `T`.
pub struct Slots<T> {
    pub(crate) kind: AbstractType,
    /// How many slots each step has.
    width: u8,
    /// A loan of one of these values shares the memory, which therefore never moves.
    slots: Rc<[Slot<T>]>,
}

/// One variable. The fields are dropped in this order.
pub(super) struct Slot<T> {
    value: RefCell<Option<T>>,
    /// What the value borrows, if it is a loan.
    pub guards: RefCell<Vec<Guard>>,
}

/// Keeps the value in another slot borrowed. [`super::loan`] makes these.
pub(super) type Guard = Rc<dyn Any>;

impl<T> Slot<T> {
    fn empty() -> Self {
        Self { value: RefCell::new(None), guards: RefCell::default() }
    }

    /// Stores a value with its guards. The old value is dropped before its own, even if it panics.
    #[inline]
    pub fn put(&self, value: Option<T>, guards: Vec<Guard>) {
        let old_value = self.value.replace(value);
        let old_guards = self.guards.replace(guards);
        drop((old_value, old_guards));
    }
}

impl<T> Slots<T> {
    /// No variables yet, for the abstract type at this position.
    pub fn new(kind: u8) -> Self {
        Self { kind: AbstractType(kind), width: 0, slots: Rc::new([]) }
    }

    #[inline(always)]
    pub(super) fn slot(&self, var: Var) -> &Slot<T> {
        &self.slots[var.place(self.width)]
    }

    #[inline(always)]
    pub(crate) fn cell(&self, var: Var) -> &RefCell<Option<T>> {
        &self.slot(var).value
    }

    pub(super) fn memory(&self) -> Rc<[Slot<T>]> {
        Rc::clone(&self.slots)
    }
}

impl<T> Bank for Slots<T> {
    fn prepare(&mut self, steps: usize, width: u8) {
        self.width = width;
        let needed = steps * usize::from(width);
        if self.slots.len() < needed {
            self.slots = (0..needed.next_power_of_two()).map(|_| Slot::empty()).collect();
        }
    }

    fn assign(&mut self, to: Var, from: Var) {
        let from = self.slot(from);
        self.slot(to).put(from.value.take(), from.guards.take());
    }

    fn discard(&mut self, var: Var) {
        self.slot(var).put(None, Vec::new());
    }

    fn clear(&mut self, steps: &[u16]) {
        for &step in steps.iter().rev() {
            for slot in (0..self.width).rev() {
                drop(self.cell(Var { step, slot }).take());
            }
        }
    }
}

/// A tuple of [`Slots`], one for each abstract type.
pub trait Banks {
    /// The variables of this abstract type.
    fn bank(&mut self, kind: AbstractType) -> &mut dyn Bank;
}

macro_rules! banks {
    ($($field:ident $index:tt)*) => {
        impl<$($field),*> Banks for ($(Slots<$field>,)*) {
            fn bank(&mut self, kind: AbstractType) -> &mut dyn Bank {
                match kind.0 {
                    $($index => &mut self.$index,)*
                    _ => unreachable!("a bug in Mica: there is no {kind:?}"),
                }
            }
        }
    };
}
crate::model::tuples::for_each_arity!(banks);

/// The derived function that makes one call on both sides.
type Lockstep<L, R> = fn(&L, &R, &mut Call<'_>);

struct Pair<L, R> {
    reference: L,
    candidate: R,
    methods: Vec<Lockstep<L, R>>,
}

impl<L: Banks, R: Banks> Machine for Pair<L, R> {
    fn reset(&mut self) {
        super::closure::forget_parked_closures();
    }

    fn call(&self, method: usize, call: &mut Call<'_>) {
        self.methods[method](&self.reference, &self.candidate, call);
    }

    fn bank(&mut self, reference: bool, kind: AbstractType) -> &mut dyn Bank {
        if reference { self.reference.bank(kind) } else { self.candidate.bank(kind) }
    }
}

/// Joins the two sides and their methods, which are in the order of the signature's table.
pub fn machine<L: Banks + 'static, R: Banks + 'static>(
    reference: L,
    candidate: R,
    methods: &[Lockstep<L, R>],
) -> Box<dyn Machine> {
    Box::new(Pair { reference, candidate, methods: methods.to_vec() })
}

//! The values of abstract type that each side holds, and the way to its methods.

use std::cell::RefCell;

use super::{Call, Side};
use crate::signature::{Signature, Table};
use crate::value::{Kind, Var};

/// The derived dispatch of a signature to `Reference` and `Candidate`.
pub trait Dispatch<Reference, Candidate>: Signature {
    /// A machine with no values in it.
    fn machine() -> Box<dyn Machine>;
}

/// Two implementations, with their types erased.
pub trait Machine {
    /// Makes one call on the sides that `call` asks for.
    fn call(&self, method: usize, call: &mut Call<'_>);
    /// Where the reference, or else the candidate, keeps the values of one abstract type.
    fn bank(&mut self, reference: bool, kind: Kind) -> &mut dyn Bank;
}

/// The variables of one abstract type on one side.
pub trait Bank {
    /// Makes room for a script of `steps` steps, each with `width` variables.
    fn prepare(&mut self, steps: usize, width: u8);
    /// `to = from`.
    fn assign(&mut self, to: Var, from: Var);
    /// Drops the values that these steps made, newest first. After a panic, call it again for the rest.
    fn clear(&mut self, steps: &[u16]);
}

impl dyn Machine {
    pub(super) fn bank_of(&mut self, side: Side, kind: Kind) -> &mut dyn Bank {
        self.bank(side == Side::Reference, kind)
    }
}

/// A `Bank` of `T`.
pub struct Slots<T> {
    pub(crate) kind: Kind,
    width: u8,
    cells: Vec<RefCell<Option<T>>>,
}

impl<T> Slots<T> {
    /// An empty one for the abstract type at this position.
    pub fn new(kind: u8) -> Self {
        Self { kind: Kind(kind), width: 0, cells: Vec::new() }
    }

    #[inline(always)]
    pub(crate) fn cell(&self, var: Var) -> &RefCell<Option<T>> {
        &self.cells[var.place(self.width)]
    }
}

impl<T> Bank for Slots<T> {
    fn prepare(&mut self, steps: usize, width: u8) {
        self.width = width;
        self.cells.resize_with(self.cells.len().max(steps * usize::from(width)), || RefCell::new(None));
    }

    fn assign(&mut self, to: Var, from: Var) {
        self.cell(to).replace(self.cell(from).take());
    }

    fn clear(&mut self, steps: &[u16]) {
        for &step in steps.iter().rev() {
            let cells = &mut self.cells[Var { step, slot: 0 }.place(self.width)..][..self.width.into()];
            cells.iter_mut().rev().for_each(|cell| drop(cell.get_mut().take()));
        }
    }
}

/// A tuple of [`Slots`], one for each abstract type.
pub trait Banks {
    /// The one at this position.
    fn bank(&mut self, kind: Kind) -> &mut dyn Bank;
}

macro_rules! banks {
    ($($field:ident $index:tt)*) => {
        impl<$($field),*> Banks for ($(Slots<$field>,)*) {
            fn bank(&mut self, kind: Kind) -> &mut dyn Bank {
                match kind.0 {
                    $($index => &mut self.$index,)*
                    _ => unreachable!("a fault in Mica: there is no {kind:?}"),
                }
            }
        }
    };
}
crate::tuples::for_each_arity!(banks);

/// The derived function that makes one call on both sides.
type Lockstep<L, R> = fn(&L, &R, &mut Call<'_>);

struct Pair<L, R> {
    reference: L,
    candidate: R,
    methods: Vec<Lockstep<L, R>>,
}

impl<L: Banks, R: Banks> Machine for Pair<L, R> {
    fn call(&self, method: usize, call: &mut Call<'_>) {
        self.methods[method](&self.reference, &self.candidate, call);
    }

    fn bank(&mut self, reference: bool, kind: Kind) -> &mut dyn Bank {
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

/// A machine whose every call returns at once, having defined all its variables.
pub(crate) fn idle_machine(table: &'static Table) -> Box<dyn Machine> {
    struct Idle(&'static Table, Slots<()>);

    impl Machine for Idle {
        fn call(&self, method: usize, call: &mut Call<'_>) {
            for slot in 0..self.0.methods[method].slots.len() {
                call.define(slot as u8);
            }
        }

        fn bank(&mut self, _: bool, _: Kind) -> &mut dyn Bank {
            &mut self.1
        }
    }
    Box::new(Idle(table, Slots::new(0)))
}

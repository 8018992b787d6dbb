//! The values of abstract type that each side holds, and the way to its methods.

use std::cell::RefCell;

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
    /// How many cells each step has.
    width: u8,
    cells: Vec<RefCell<Option<T>>>,
}

impl<T> Slots<T> {
    /// No variables yet, for the abstract type at this position.
    pub fn new(kind: u8) -> Self {
        Self { kind: AbstractType(kind), width: 0, cells: Vec::new() }
    }

    #[inline(always)]
    pub(crate) fn cell(&self, var: Var) -> &RefCell<Option<T>> {
        &self.cells[var.place(self.width)]
    }
}

impl<T> Bank for Slots<T> {
    fn prepare(&mut self, steps: usize, width: u8) {
        self.width = width;
        let needed = steps * usize::from(width);
        if self.cells.len() < needed {
            self.cells.resize_with(needed, || RefCell::new(None));
        }
    }

    fn assign(&mut self, to: Var, from: Var) {
        self.cell(to).replace(self.cell(from).take());
    }

    fn clear(&mut self, steps: &[u16]) {
        for &step in steps.iter().rev() {
            let first = Var { step, slot: 0 }.place(self.width);
            for cell in self.cells[first..][..self.width.into()].iter_mut().rev() {
                drop(cell.get_mut().take());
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

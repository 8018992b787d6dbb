//! The values of abstract type that each side holds, and the way to its methods.

use super::{Call, Side};
use crate::model::Table;
use crate::model::{AbstractType, Var};

/// Two implementations, with their types erased.
pub trait Machine {
    /// Forgets what the last program left outside its variables.
    fn reset(&mut self) {}

    /// Makes one call on the sides that `call` asks for.
    fn call(&self, method: usize, call: &mut Call<'_>);
    /// Where the reference, or else the candidate, keeps the values of one abstract type.
    fn bank(&mut self, reference: bool, kind: AbstractType) -> &mut dyn Bank;
}

/// The variables of one abstract type on one side.
pub trait Bank {
    /// Makes room for a script of `steps` steps, each with `width` variables.
    fn prepare(&mut self, steps: usize, width: u8);
    /// `to = from`.
    fn assign(&mut self, to: Var, from: Var);
    /// Drops the loan in `var`, if there is one, and releases what it has borrowed.
    fn discard(&mut self, var: Var);
    /// Drops the values that these steps made, newest first. After a panic, call it again for the rest.
    fn clear(&mut self, steps: &[u16]);
}

impl dyn Machine {
    pub(super) fn bank_of(&mut self, side: Side, kind: AbstractType) -> &mut dyn Bank {
        self.bank(side == Side::Reference, kind)
    }
}

/// A machine whose every call returns at once, having defined all its variables.
pub(crate) fn idle_machine(table: &'static Table) -> Box<dyn Machine> {
    struct Idle(&'static Table);
    impl Bank for Idle {
        fn prepare(&mut self, _: usize, _: u8) {}
        fn assign(&mut self, _: Var, _: Var) {}
        fn discard(&mut self, _: Var) {}
        fn clear(&mut self, _: &[u16]) {}
    }

    impl Machine for Idle {
        fn call(&self, method: usize, call: &mut Call<'_>) {
            for slot in 0..self.0.methods[method].result.slots.len() {
                call.define(slot as u8);
            }
        }

        fn bank(&mut self, _: bool, _: AbstractType) -> &mut dyn Bank {
            self
        }
    }
    Box::new(Idle(table))
}

//! Keeps a borrow between calls. This module holds all the `unsafe` that loans take.
//!
//! A variable holds a loan as `Txn<'static>`, which is made by giving the method a `&'static` to its issuer. That
//! lifetime is untrue, so this module keeps what the true one would have promised. It relies on nothing that the
//! decoder, the mutator or the executor does: their mistake would be a panic, and never undefined behaviour.
//!
//! 1. **Aliasing.** Each value sits in a `RefCell`, and every access to it goes through that cell. A reference
//!    is extended only together with its `Ref` or `RefMut`, which becomes a [`Guard`]. While the guard lives, the
//!    cell refuses to move, replace or drop the value, and any access that conflicts with the reference.
//! 2. **Memory.** A guard also owns a count of the `Rc` that holds the cells, so they are neither freed nor
//!    moved, whatever becomes of the machine.
//! 3. **Guards outlive loans.** During a call, [`Borrows`] holds the guards of the operands that are lent, and
//!    shares those of every loan among the operands. [`KeepLoan`] stores them all beside each loan in the result.
//!    A [`Slot`](super::machine::Slot) gives its guards up only after its value, even if the value's destructor
//!    panics. A call that takes a loan by value leaves the guards in the slot, and so they cover its result too.
//! 4. **The untrue lifetime reaches nothing else.** For each method that takes or returns a loan, the macro also
//!    emits a call with unrelated lifetimes. As that compiles, the method can neither rely on `'static`, nor move
//!    a borrow from one argument to another. So a borrow can pass only into the result, where each part that is
//!    no loan is compared and dropped before the call is over.

use std::any::Any;
use std::cell::{Ref, RefCell, RefMut};
use std::ptr::NonNull;
use std::rc::Rc;

use super::argument::Build;
use super::machine::{Guard, Slot, Slots};
use super::result::{Hidden, Inspect, Keep, Offset, ResultAdapter};
use crate::exec::Call;
use crate::model::{Data, View};

const NO_VALUE: &str = "a bug in Mica: a lender holds no value";

/// What the loans in the result of one call borrow, on one side.
#[derive(Default)]
pub struct Borrows(RefCell<Vec<Guard>>);

impl Borrows {
    /// Adds all that the loan in the operand `data` borrows.
    pub fn inherit<T>(&self, slots: &Slots<T>, data: &Data) {
        self.0.borrow_mut().extend(slots.slot(data.var()).guards.borrow().iter().cloned());
    }

    /// Borrows the cell of the operand `data` with `borrow`, for as long as any holder of these guards lives.
    fn guard<T: 'static, B: Any>(
        &self,
        slots: &Slots<T>,
        data: &Data,
        borrow: impl FnOnce(&'static RefCell<Option<T>>) -> B,
    ) {
        // SAFETY: the reference goes only into `borrow`, whose result is dropped before the count beside it.
        let cell = unsafe { NonNull::from(slots.cell(data.var())).as_ref() };
        let guard = CellGuard { _borrow: borrow(cell), _memory: slots.memory() };
        self.0.borrow_mut().push(Rc::new(guard));
    }
}

/// A `Ref` or a `RefMut`, and the memory that it points into. The fields are dropped in this order.
struct CellGuard<B, T> {
    _borrow: B,
    _memory: Rc<[Slot<T>]>,
}

/// An abstract type, by a `&` that the result keeps.
pub struct LentShared<'s, T>(&'s Slots<T>, &'s Borrows);

/// An abstract type, by a `&mut` that the result keeps.
pub struct LentUnique<'s, T>(&'s Slots<T>, &'s Borrows);

impl<'s, T> LentShared<'s, T> {
    /// The adapter for an operand in `slots`.
    ///
    /// # Safety
    ///
    /// The reference that it builds may go only to a method that is generic over its lifetime. Whatever is made
    /// from the reference must be dropped before `borrows`, or else be kept by a [`KeepLoan`] of `borrows`.
    pub unsafe fn new(slots: &'s Slots<T>, borrows: &'s Borrows) -> Self {
        Self(slots, borrows)
    }
}

impl<'s, T> LentUnique<'s, T> {
    /// The adapter for an operand in `slots`.
    ///
    /// # Safety
    ///
    /// As for [`LentShared::new`].
    pub unsafe fn new(slots: &'s Slots<T>, borrows: &'s Borrows) -> Self {
        Self(slots, borrows)
    }
}

impl<T: 'static> Build<'_> for LentShared<'_, T> {
    type Out = &'static T;
    type Store = ();
    fn build(&self, data: &Data, _: &mut ()) -> &'static T {
        let mut value = None;
        self.1.guard(self.0, data, |cell| -> Ref<'static, Option<T>> {
            let borrow = cell.borrow();
            value = borrow.as_ref().map(NonNull::from);
            borrow
        });
        // SAFETY: the guard keeps the value in place and unchanged, and the caller of `new` lets it outlive this.
        unsafe { value.expect(NO_VALUE).as_ref() }
    }
}

impl<T: 'static> Build<'_> for LentUnique<'_, T> {
    type Out = &'static mut T;
    type Store = ();
    fn build(&self, data: &Data, _: &mut ()) -> &'static mut T {
        let mut value = None;
        self.1.guard(self.0, data, |cell| -> RefMut<'static, Option<T>> {
            let mut borrow = cell.borrow_mut();
            value = borrow.as_mut().map(NonNull::from);
            borrow
        });
        // SAFETY: the guard keeps the value in place and out of all other reach, and is itself never
        // dereferenced again. The caller of `new` lets it outlive this.
        unsafe { value.expect(NO_VALUE).as_mut() }
    }
}

/// A borrowed type, which becomes a variable together with what it borrows.
pub struct KeepLoan<'s, T>(pub &'s Slots<T>, pub &'s Borrows);

impl<T> ResultAdapter for KeepLoan<'_, T> {
    const SLOTS: usize = 1;
    fn view(&self) -> View {
        Keep(self.0).view()
    }
}

impl<T> Inspect<T> for KeepLoan<'_, T> {
    type Seen = Hidden;
    fn inspect(&self, loan: T, offset: Offset, call: &mut Call<'_>) -> Hidden {
        if let Some(var) = offset.define(call) {
            self.0.slot(var).put(Some(loan), self.1.0.borrow().clone());
        }
        Hidden
    }
}

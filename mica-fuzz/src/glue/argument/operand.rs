//! Arguments of abstract type, which come from variables.

use std::cell::{Ref, RefMut};

use super::adapter::Build;
use crate::glue::machine::Slots;
use crate::model::{Data, Form, Mode, Operand, Shape, Wrapper};

impl Shape {
    /// An operand of the abstract type at this position.
    pub fn operand(kind: u8, mode: Mode) -> Self {
        let shape = Self::plain(Form::Operand(Operand { kind: crate::model::AbstractType(kind), mode }));
        match mode {
            Mode::Move | Mode::Copy => shape,
            Mode::Shared => shape.wrapped(Wrapper::Shared),
            Mode::Unique => shape.wrapped(Wrapper::Unique),
        }
    }
}

const NO_VALUE: &str = "a bug in Mica: an operand holds no value";

/// An abstract type, by value.
pub struct Moved<'s, T>(pub &'s Slots<T>);

impl<T> Build<'_> for Moved<'_, T> {
    type Out = T;
    type Store = ();
    #[inline]
    fn build(&self, data: &Data, _: &mut ()) -> T {
        self.0.cell(data.var()).take().expect(NO_VALUE)
    }
}

/// An abstract type that is `Clone`, by value.
pub struct Cloned<'s, T>(pub &'s Slots<T>);

impl<T: Clone> Build<'_> for Cloned<'_, T> {
    type Out = T;
    type Store = ();
    #[inline]
    fn build(&self, data: &Data, _: &mut ()) -> T {
        self.0.cell(data.var()).borrow().clone().expect(NO_VALUE)
    }
}

/// An abstract type, by `&`.
pub struct Shared<'s, T>(pub &'s Slots<T>);

impl<'a, 's: 'a, T> Build<'a> for Shared<'s, T> {
    type Out = &'a T;
    type Store = Option<Ref<'s, Option<T>>>;
    #[inline(always)]
    fn build(&self, data: &Data, store: &'a mut Self::Store) -> &'a T {
        store.insert(self.0.cell(data.var()).borrow()).as_ref().expect(NO_VALUE)
    }
}

/// An abstract type, by `&mut`.
pub struct Unique<'s, T>(pub &'s Slots<T>);

impl<'a, 's: 'a, T> Build<'a> for Unique<'s, T> {
    type Out = &'a mut T;
    type Store = Option<RefMut<'s, Option<T>>>;
    #[inline(always)]
    fn build(&self, data: &Data, store: &'a mut Self::Store) -> &'a mut T {
        store.insert(self.0.cell(data.var()).borrow_mut()).as_mut().expect(NO_VALUE)
    }
}

//! Calls the user's `accept` function.
//!
//! The derived code is generic over the reference, while the function is mostly written for one model. So the
//! model's type is inferred from the function, and the reference is downcast to it.

use std::any::{Any, type_name};
use std::borrow::Borrow;
use std::marker::PhantomData;

use super::machine::Slots;
use super::select::{Level, select};
use crate::exec::Call;
use crate::model::Data;

/// Whether the model in the variable `receiver` can follow a result. It cannot change while a loan borrows it.
pub fn is_free<T>(variables: &Slots<T>, receiver: &Data) -> bool {
    variables.cell(receiver.var()).try_borrow_mut().is_ok()
}

/// Marks a function that takes the model by `&mut`.
pub struct Follows;
/// Marks a function that takes the model by `&`.
pub struct Reads;

/// An `accept` function. `Access` is [`Follows`] or [`Reads`], and `Seen` is what it takes the result as.
#[diagnostic::on_unimplemented(
    message = "this `accept` function does not fit its method",
    label = "this function has other parameters, or does not return `bool`",
    note = "it must take `&mut Model`, then the arguments `{Arguments}` one by one, then a `&` to the result"
)]
pub trait AcceptFunction<Model, Access, Arguments, Seen: ?Sized> {
    /// Whether the model accepts `result`.
    fn accepts(self, model: &mut Model, arguments: Arguments, result: &Seen) -> bool;
}

macro_rules! accept_function {
    ($($field:ident $index:tt)*) => {
        accept_function!(@for Follows, &mut Model, $($field $index)*);
        accept_function!(@for Reads, &Model, $($field $index)*);
    };
    (@for $access:ty, $model:ty, $($field:ident $index:tt)*) => {
        #[diagnostic::do_not_recommend]
        impl<Function, Model, Seen: ?Sized, $($field),*> AcceptFunction<Model, $access, ($($field,)*), Seen> for Function
        where
            Function: FnOnce($model, $($field,)* &Seen) -> bool,
        {
            fn accepts(self, model: &mut Model, _arguments: ($($field,)*), result: &Seen) -> bool {
                self(model, $(_arguments.$index,)* result)
            }
        }
    };
}
accept_function!();
crate::model::tuples::for_each_arity!(accept_function);

/// A result that an `accept` function can take as a `&Seen`, as it can take a `Vec` as a slice.
#[diagnostic::on_unimplemented(
    message = "this `accept` function takes the result as `&{Seen}`, but the method returns `{Self}`",
    label = "its last parameter must be `&{Self}`"
)]
pub trait SeenAs<Seen: ?Sized> {
    /// The result as the function takes it.
    fn seen(&self) -> &Seen;
}

#[diagnostic::do_not_recommend]
impl<T: Borrow<Seen>, Seen: ?Sized> SeenAs<Seen> for T {
    fn seen(&self) -> &Seen {
        self.borrow()
    }
}

/// The level on which `.model()` selects the type of the model: the reference's own if the function can take
/// that, as a generic one can, and otherwise whatever the function names.
pub fn select_model<Function, Reference, Arguments>(
    _: &Function,
    _: &Reference,
    _: &Arguments,
) -> Level<(Function, Reference, Arguments)> {
    select()
}

/// The first choice of [`select_model`]. It is a trait because an inherent impl could not have these parameters.
pub trait FitsReference<Reference, Access, Seen: ?Sized> {
    /// The reference's own type.
    fn model(&self) -> ModelType<Reference> {
        ModelType(PhantomData)
    }
}

impl<Function, Reference, Access, Arguments, Seen: ?Sized> FitsReference<Reference, Access, Seen>
    for Level<(Function, Reference, Arguments)>
where
    Function: AcceptFunction<Reference, Access, Arguments, Seen>,
{
}

impl<Function, Reference, Arguments> Level<(Function, Reference, Arguments), 1> {
    /// A type that is yet to be inferred.
    pub fn model<Model>(&self) -> ModelType<Model> {
        ModelType(PhantomData)
    }
}

/// The type of the model that an `accept` function takes.
pub struct ModelType<Model>(PhantomData<Model>);

impl<Model> ModelType<Model> {
    /// Fixes the types of the arguments and the result. Any mismatch is then the function's, and is reported so.
    pub fn question<Arguments, Chosen>(
        self,
        arguments: Arguments,
        result: &Chosen,
    ) -> Question<'_, Model, Arguments, Chosen> {
        Question { model: PhantomData, arguments, result }
    }
}

/// Whether a model allows `result` for a call with these `arguments`.
pub struct Question<'a, Model, Arguments, Chosen> {
    model: PhantomData<Model>,
    arguments: Arguments,
    result: &'a Chosen,
}

impl<Model: 'static, Arguments, Chosen> Question<'_, Model, Arguments, Chosen> {
    /// Puts it to `function`, and tells `call` the answer.
    pub fn ask<Function, Reference: 'static, Access, Seen: ?Sized>(
        self,
        function: Function,
        reference: &mut Reference,
        call: &mut Call<'_>,
    ) where
        Function: AcceptFunction<Model, Access, Arguments, Seen>,
        Chosen: SeenAs<Seen>,
    {
        let Some(model) = (reference as &mut dyn Any).downcast_mut::<Model>() else {
            panic!(
                "the `accept` function `{}` takes a `{}`, but the reference is a `{}`: name the model first in the \
                 harness",
                type_name::<Function>(),
                type_name::<Model>(),
                type_name::<Reference>(),
            );
        };
        call.ask_model(|| function.accepts(model, self.arguments, self.result.seen()));
    }
}

//! Arguments that the user's function makes, for `#[mica(with = path)]`.

use std::fmt::Debug;

use arbitrary::Unstructured;

use super::adapter::Build;
use super::foreign::{bytes_of, bytes_shape};
use crate::exec::reject;
use crate::model::{Data, Shape, Value};
use crate::syntax::Expr;

/// A function that `with` accepts. `Form` tells the two kinds apart.
#[diagnostic::on_unimplemented(
    message = "`with` needs a function that makes `{T}`",
    note = "write `fn(input: U) -> {T}` for any `U` that Mica can draw, or `fn(&mut Unstructured) -> arbitrary::Result<{T}>`"
)]
pub trait Maker<Form, T> {
    /// Whether the function returns a `Result`, which a printed call unwraps.
    const IS_FALLIBLE: bool;
    /// The shape of the function's argument.
    fn input() -> Shape;
    /// Calls the function.
    fn make(&self, data: &Data) -> Option<T>;
}

impl<U: Value, T, F: Fn(U) -> T> Maker<(U,), T> for F {
    const IS_FALLIBLE: bool = false;
    fn input() -> Shape {
        U::shape()
    }
    fn make(&self, data: &Data) -> Option<T> {
        Some(self(U::from_data(data)))
    }
}

impl<T, F: Fn(&mut Unstructured<'_>) -> arbitrary::Result<T>> Maker<(), T> for F {
    const IS_FALLIBLE: bool = true;
    fn input() -> Shape {
        bytes_shape().respelled(|bytes, value| {
            let unstructured = value.paths.path("mica_fuzz::arbitrary::Unstructured");
            Expr::call(format!("{unstructured}::new"), [bytes]).borrowed_mut()
        })
    }
    fn make(&self, data: &Data) -> Option<T> {
        self(&mut Unstructured::new(&bytes_of(data))).ok()
    }
}

/// An argument that the user's function makes.
pub struct With<T> {
    input: fn() -> Shape,
    is_fallible: bool,
    make: Box<Make<T>>,
}

type Make<T> = dyn Fn(&Data) -> Option<T> + Send + Sync;

/// How to write what a `with` function made.
pub enum Made<T> {
    /// As a literal.
    Literal(Shape, fn(&T) -> Data),
    /// As a call, with the value in a comment.
    Commented(fn(&T) -> &dyn Debug),
    /// As a call.
    Call,
}

impl<T: 'static> With<T> {
    /// The adapter for `function`.
    pub fn new<F: Maker<Form, T> + Send + Sync + 'static, Form>(function: F) -> Self {
        Self { input: F::input, is_fallible: F::IS_FALLIBLE, make: Box::new(move |data| function.make(data)) }
    }

    /// The shape of the argument. `module` and `path` say where the function is.
    pub fn shape(self, made: Made<T>, module: &'static str, path: &'static str) -> Shape {
        let takes_path = (self.input)().confines_paths();
        (self.input)().respelled(move |input, value| {
            let mut call = Expr::call(value.paths.written(module, path), [input]);
            if self.is_fallible {
                call = call.method("unwrap", []);
            }
            let mut is_computed = false;
            value.data.visit(&mut |data| {
                is_computed |= matches!(data, Data::Stride(_) | Data::Earlier(_) | Data::EarlierText(_))
            });
            // Outside a run there is no folder, so the function must not be given a path.
            if is_computed || takes_path {
                return call;
            }
            match (&made, (self.make)(value.data)) {
                (Made::Literal(shape, to_data), Some(made)) => {
                    value.paths.value(&shape.clone().with_raw_paths(), &to_data(&made))
                }
                (Made::Commented(show), Some(made)) => call.commented(format!("{:?}", show(&made))),
                _ => call,
            }
        })
    }
}

impl<T> Build<'_> for With<T> {
    type Out = T;
    type Store = ();
    fn build(&self, data: &Data, _: &mut ()) -> T {
        (self.make)(data).unwrap_or_else(|| reject())
    }
}

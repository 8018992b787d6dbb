//! A signature, with its generics made concrete and each argument and result sorted into a known form.

mod argument;
mod expression;
mod output;
mod postcondition;
mod projection;
mod signature;
mod supertrait;

pub use argument::{Argument, Closure, ClosurePassing, Input, Mode};
pub use expression::{ExpressionEnum, Field, Variant, enum_name};
pub use output::{Output, Printing};
pub use postcondition::{OLD_PREFIX, Postcondition, RECEIVER, RESULT, Term};
pub use projection::Projection;
pub use signature::{AbstractType, Generic, Method, Model, Param, Passing, SELF_KIND, Style};
pub use supertrait::Supertrait;

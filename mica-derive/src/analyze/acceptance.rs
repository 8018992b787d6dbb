//! Checks that a method with `#[mica(accept = ..)]` has a form that the model's function can follow.

use syn::{Error, ExprPath, Result};

use super::scope::Scope;
use crate::model::{Argument, Input, Mode, Param, SELF_KIND};
use crate::syntax;

pub fn check(scope: &Scope, function: &ExprPath, params: &[Param]) -> Result<()> {
    let borrows_self = |param: &Param| {
        matches!(
            param.input,
            Input::Plain(Argument::Operand { kind: SELF_KIND, mode: Mode::Shared | Mode::Unique })
        )
    };
    if !params.first().is_some_and(borrows_self) || scope.shared_pointer().is_some() {
        let message = "`accept` needs a model to follow the result: put it on a method that takes `&self` or \
                       `&mut self`, of a type that is not kept in an `Rc` or an `Arc`";
        return Err(Error::new_spanned(function, message));
    }
    if let Some(param) = params[1..].iter().find(|param| syntax::mentions(&param.ty, &["Self"])) {
        let message = "an `accept` function takes no abstract value but the model: take a concrete type here";
        return Err(Error::new_spanned(&param.ty, message));
    }
    if params.len() > syntax::LONGEST_TUPLE + 1 {
        let message =
            format!("`accept` allows at most {} arguments: group some in a tuple", syntax::LONGEST_TUPLE);
        return Err(Error::new_spanned(function, message));
    }
    Ok(())
}

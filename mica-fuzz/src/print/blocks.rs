//! Writes what a block has and a plain loop lacks: its lists of handles, and the values that it only holds.

use super::strides::Counter;
use crate::model::{Element, Form, IntForm, Mode, Order, Stride, View};
use crate::syntax::BinaryOp::{Rem, Sub};
use crate::syntax::{Block, Expr, Pattern, Statement};

const USIZE: IntForm = IntForm::new("usize", 8, 0, u64::MAX as i128);
/// The variable for a handle that goes straight to its list.
const HANDLE: &str = "handle";

/// `let mut list = Vec::new();`
pub(super) fn declare_list(list: Pattern) -> Statement {
    Statement::bind(list, Expr::call("Vec::new", []))
}

/// `list.push(handle);`
pub(super) fn push(list: Expr, handle: Expr) -> Statement {
    Statement::Expr(list.method("push", [handle]))
}

/// Pushes the one handle in the result of `call` to `list`, if the result holds it.
pub(super) fn push_result(list: Expr, view: &View, call: Expr) -> Vec<Statement> {
    if let View::Abstract(_) = view {
        return vec![push(list, call)];
    }
    let pattern = handle_pattern(view);
    let pushing = push(list, Expr::variable(HANDLE));
    if pattern.is_refutable() {
        vec![Statement::IfLet { pattern, value: call, body: Block::inline([pushing]) }]
    } else {
        vec![Statement::bind(pattern, call), pushing]
    }
}

fn handle_pattern(view: &View) -> Pattern {
    match view {
        _ if view.slots().is_empty() => Pattern::Wildcard,
        View::Option(inner) => Pattern::variant("Some", handle_pattern(inner)),
        View::Result(ok, error) if ok.slots().is_empty() => Pattern::variant("Err", handle_pattern(error)),
        View::Result(ok, _) => Pattern::variant("Ok", handle_pattern(ok)),
        View::Tuple(fields) => Pattern::Tuple(fields.iter().map(handle_pattern).collect()),
        _ => Pattern::name(HANDLE),
    }
}

/// Whether the result is an abstract value and borrows nothing else, so that a variable can hold all of it.
pub(super) fn can_be_held(view: &View) -> bool {
    match view {
        View::Abstract(_) => true,
        View::Option(inner) | View::Result(inner, _) | View::Boxed(inner) => can_be_held(inner),
        _ => false,
    }
}

/// The place of `element` in `list`, or for a call that uses it up, the handle that is taken from there.
pub(super) fn element(list: Expr, element: Element, mode: Mode, counter: &Counter) -> Expr {
    let is_last = element.order == Order::Backward && element.start == 0 && element.step == 0;
    let position = position(&list, element, counter);
    match mode {
        Mode::Move if is_last => list.method("pop", []).method("unwrap", []),
        Mode::Move => list.method("remove", [position]),
        // The borrow checker refuses `&mut list[list.len() - 1]`.
        Mode::Unique if element.order != Order::Forward => {
            let find = Statement::bind(Pattern::name("at"), position);
            let place = list.index(Expr::variable("at")).borrowed_mut();
            Expr::block([find, Statement::Tail(place)]).dereferenced()
        }
        _ => list.index(position),
    }
}

fn position(list: &Expr, Element { order, start, step, .. }: Element, counter: &Counter) -> Expr {
    let length = list.clone().method("len", []);
    let distance = match step {
        0 => Expr::int(start.into()),
        _ => counter.stride(&Form::Int(USIZE), Stride { start: start.into(), step: step.into() }),
    };
    match order {
        Order::Forward => distance,
        Order::Backward if step == 0 => length.binary(Sub, Expr::int(i128::from(start) + 1)),
        Order::Backward => length.binary(Sub, Expr::int(1)).binary(Sub, distance),
        Order::Round => distance.binary(Rem, length),
    }
}

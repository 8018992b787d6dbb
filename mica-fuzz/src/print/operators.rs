//! Writes the methods of `std::ops` and `std::cmp` as the operators that they stand for.

use crate::model::{MethodInfo, View};
use crate::syntax::{BinaryOp, Expr, UnaryOp};

/// The call of a standard trait's `method` on `inputs` as an operator, if it has one.
pub(super) fn as_operator(method: &MethodInfo, inputs: &[Expr]) -> Option<Expr> {
    // A result that is looked into reads better as a chain of methods: `a.neg().map(..)`.
    let stands_alone = matches!(method.view, View::Abstract(_) | View::Leaf { .. });
    match (method.syntax.callee, inputs) {
        ("neg", [operand]) if stands_alone => Some(operand.clone().unary(UnaryOp::Neg)),
        ("not", [operand]) if stands_alone => Some(operand.clone().unary(UnaryOp::Not)),
        ("index", [base, index]) if stands_alone => Some(place(base).index(index.clone()).borrowed()),
        ("index_mut", [base, index]) => Some(place(base).index(index.clone()).borrowed_mut()),
        (name, [left, right]) => as_binary_operator(name, left, right),
        _ => None,
    }
}

fn as_binary_operator(name: &str, left: &Expr, right: &Expr) -> Option<Expr> {
    if let Some(name) = name.strip_suffix("_assign") {
        return Some(place(left).compound_assign(arithmetic(name)?, right.clone()));
    }
    if let Some(operator) = comparison(name) {
        return Some(place(left).binary(operator, place(right)));
    }
    Some(left.clone().binary(arithmetic(name)?, right.clone().grouped()))
}

/// An operand of an operator that borrows it without being asked.
fn place(input: &Expr) -> Expr {
    input.clone().without_borrows()
}

fn arithmetic(method: &str) -> Option<BinaryOp> {
    Some(match method {
        "add" => BinaryOp::Add,
        "sub" => BinaryOp::Sub,
        "mul" => BinaryOp::Mul,
        "div" => BinaryOp::Div,
        "rem" => BinaryOp::Rem,
        "bitand" => BinaryOp::BitAnd,
        "bitor" => BinaryOp::BitOr,
        "bitxor" => BinaryOp::BitXor,
        "shl" => BinaryOp::Shl,
        "shr" => BinaryOp::Shr,
        _ => return None,
    })
}

fn comparison(method: &str) -> Option<BinaryOp> {
    Some(match method {
        "eq" => BinaryOp::Eq,
        "ne" => BinaryOp::Ne,
        "lt" => BinaryOp::Lt,
        "le" => BinaryOp::Le,
        "gt" => BinaryOp::Gt,
        "ge" => BinaryOp::Ge,
        _ => return None,
    })
}

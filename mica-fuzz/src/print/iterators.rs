//! Writes the operations on a returned iterator.

use crate::model::{IteratorEnd, IteratorOp, IteratorOps};
use crate::syntax::{BinaryOp, Block, Elements, Expr, Pattern, Statement};

/// The variable that holds the iterator.
pub(super) const ITER: &str = "iter";

/// One operation on the variable `iterator`, such as `iter.nth_back(2)`.
pub(super) fn single_op(iterator: &str, op: IteratorOp) -> Expr {
    let iterator = Expr::variable(iterator);
    match (op.end, op.nth) {
        (IteratorEnd::Front, None) => iterator.method("next", []),
        (IteratorEnd::Back, None) => iterator.method("next_back", []),
        (IteratorEnd::Front, Some(skipped)) => iterator.method("nth", [Expr::count(skipped)]),
        (IteratorEnd::Back, Some(skipped)) => iterator.method("nth_back", [Expr::count(skipped)]),
    }
}

/// A statement for each single operation in `ops`.
pub(super) fn single_op_statements(iterator: &str, ops: &IteratorOps<'_>) -> Vec<Statement> {
    ops.single_ops().map(|op| Statement::Expr(single_op(iterator, op))).collect()
}

/// The operation that takes one more item once the single operations in `ops` are done.
pub(super) fn continuing_op(ops: &IteratorOps<'_>) -> IteratorOp {
    IteratorOp { end: ops.rest().unwrap_or(IteratorEnd::Front), nth: None }
}

/// The remaining items of `iterator`, from `end`. There is a limit, since a buggy iterator may never finish.
pub(super) fn remaining_items(iterator: Expr, end: IteratorEnd, max_items: usize) -> Expr {
    let oriented = match end {
        IteratorEnd::Front => iterator,
        IteratorEnd::Back => iterator.method("rev", []),
    };
    oriented.method("take", [Expr::count(max_items)])
}

/// Statements that run `ops` on [`ITER`], and panic if a size hint on the way was untrue.
pub(super) fn size_hint_check(ops: &IteratorOps<'_>, max_items: usize) -> Vec<Statement> {
    let hint = || Expr::variable(ITER).method("size_hint", []);
    let hints = || Expr::variable("hints");
    let compare_count = |operator| hints().method("len", []).binary(operator, Expr::count(max_items));

    let mut statements = single_op_statements(ITER, ops);
    statements.push(Statement::bind(Pattern::mutable("hints"), Expr::Vec(Elements::Each(vec![hint()]))));

    let has_item = single_op(ITER, continuing_op(ops)).method("is_some", []);
    statements.push(Statement::While {
        condition: compare_count(BinaryOp::Le).binary(BinaryOp::And, has_item),
        body: Block::inline([Statement::Expr(hints().method("push", [hint()]))]),
    });

    let bounds = Pattern::Tuple(vec![Pattern::name("low"), Pattern::name("high")]);
    statements.push(Statement::For {
        pattern: Pattern::Tuple(vec![Pattern::name("left"), bounds.behind_reference()]),
        iterator: hints().method("iter", []).method("rev", []).method("enumerate", []),
        body: Block::inline([lower_bound_assertion(compare_count(BinaryOp::Gt)), upper_bound_assertion()]),
    });
    statements
}

/// The lower bound cannot be judged if the iterator `was_cut_short`.
fn lower_bound_assertion(was_cut_short: Expr) -> Statement {
    let holds = Expr::variable("low").binary(BinaryOp::Le, Expr::variable("left"));
    assertion(holds.binary(BinaryOp::Or, was_cut_short), "at least {low} promised, {left} left")
}

fn upper_bound_assertion() -> Statement {
    let is_within = Expr::variable("left").binary(BinaryOp::Le, Expr::variable("high"));
    let holds =
        Expr::variable("high").method("is_none_or", [Expr::closure([Pattern::name("high")], is_within)]);
    assertion(holds, "at most {high:?} promised, {left} left")
}

fn assertion(condition: Expr, message: &str) -> Statement {
    Statement::Expr(Expr::macro_call("assert", [condition, Expr::string(message)]))
}

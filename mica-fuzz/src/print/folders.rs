//! Gives each side of a regression test a temporary folder for its paths.

use crate::exec::FolderNames;
use crate::model::PATH_FUNCTION;
use crate::syntax::{Block, Expr, Node, Pattern, Statement, UnaryOp};

/// What a report says in place of the definition of `SideFolder`.
pub(super) const NOTE: &str = "`SideFolder::path` gives a path in a new temporary folder of this side's own.";
const LEFT_VALUE: &str = "left_value";

/// One side of a comparison.
pub(super) struct SideCode {
    pub statements: Vec<Statement>,
    /// The value that is compared, once the statements have run.
    pub value: Expr,
}

/// Makes a folder that lasts as long as `variable`, and in which the paths lie from here on.
pub(super) fn new_folder(variable: &str) -> Statement {
    Statement::bind(Pattern::name(variable), Expr::call("SideFolder::new", []))
}

/// Makes a folder, and binds its path to `variable`, which stays right once a newer folder has been made.
pub(super) fn folder_in(variable: &str) -> [Statement; 2] {
    let path = Expr::call(PATH_FUNCTION, [Expr::string("")]);
    [new_folder(&format!("_{variable}")), Statement::bind(Pattern::name(variable), path)]
}

/// Runs all of `left` in one folder, then all of `right` in another, and then the `assertion` of their two values.
pub(super) fn in_turn(
    names: FolderNames,
    [left, right]: [SideCode; 2],
    assertion: impl FnOnce(Expr, Expr) -> Expr,
) -> Vec<Statement> {
    let [first_folder, second_folder] = match names {
        FolderNames::Separate => [new_folder("_left_folder"), new_folder("_right_folder")],
        FolderNames::Shared => {
            [new_folder("folder"), Statement::Expr(Expr::variable("folder").method("renew", []))]
        }
    };
    let mut rest = vec![second_folder];
    rest.extend(right.statements);
    rest.push(Statement::Expr(assertion(Expr::variable(LEFT_VALUE), right.value)));

    let mut body = vec![first_folder];
    body.extend(left.statements);
    if Node::Expr(&left.value).any(&may_borrow_temporary) {
        // The temporaries of a scrutinee live to the end of its `match`.
        let arm = (Pattern::name(LEFT_VALUE), Expr::Block(Block::lines(rest)));
        body.push(Statement::Expr(left.value.matched(vec![arm])));
    } else {
        body.push(Statement::bind(Pattern::name(LEFT_VALUE), left.value));
        body.extend(rest);
    }
    body
}

fn may_borrow_temporary(node: Node<'_>) -> bool {
    match node {
        Node::Expr(Expr::Unary(UnaryOp::Ref | UnaryOp::RefMut, _)) => true,
        Node::Expr(Expr::MethodCall { receiver, .. }) => !matches!(**receiver, Expr::Variable(_)),
        _ => false,
    }
}

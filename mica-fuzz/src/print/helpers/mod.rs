//! The types that a printed program defines for itself, so that it needs only the standard library.
//!
//! The other files here are their source. They are copied into the program, and are no part of this crate.

use crate::model::PATH_FUNCTION;
use crate::syntax::{Expr, Node, Statement};

/// A type that printed arguments use.
pub(super) struct Helper {
    /// The function that an argument calls.
    function: &'static str,
    source: &'static str,
}

pub(super) const SIDE_FOLDER: Helper =
    Helper { function: PATH_FUNCTION, source: include_str!("side_folder.rs") };

impl Helper {
    pub fn is_used_in(&self, statements: &[Statement]) -> bool {
        let is_its_function =
            |node: Node<'_>| matches!(node, Node::Expr(Expr::Path(path)) if path == self.function);
        statements.iter().any(|statement| Node::Statement(statement).any(&is_its_function))
    }
}

/// `statements`, after the definitions of those `helpers` that they use.
pub(super) fn with_definitions(helpers: &[Helper], statements: Vec<Statement>) -> Vec<Statement> {
    let used = helpers.iter().filter(|helper| helper.is_used_in(&statements));
    let definitions: Vec<_> = used.map(|helper| Statement::Items(helper.source)).collect();
    [definitions, statements].concat()
}

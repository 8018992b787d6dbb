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

pub(crate) const FAILING_READER_FUNCTION: &str = "FailingReader::new";
pub(crate) const UNEVEN_READER_FUNCTION: &str = "UnevenReader::new";
pub(crate) const UNEVEN_WRITER_FUNCTION: &str = "UnevenWriter::new";
pub(crate) const LIMITED_WRITER_FUNCTION: &str = "LimitedWriter::new";
pub(crate) const LYING_ITERATOR_FUNCTION: &str = "LyingIterator::new";

pub(super) const ARGUMENT_TYPES: [Helper; 5] = [
    Helper { function: LYING_ITERATOR_FUNCTION, source: include_str!("lying_iterator.rs") },
    Helper { function: UNEVEN_READER_FUNCTION, source: include_str!("uneven_reader.rs") },
    Helper { function: FAILING_READER_FUNCTION, source: include_str!("failing_reader.rs") },
    Helper { function: UNEVEN_WRITER_FUNCTION, source: include_str!("uneven_writer.rs") },
    Helper { function: LIMITED_WRITER_FUNCTION, source: include_str!("limited_writer.rs") },
];

impl Helper {
    pub fn is_used_in(&self, statements: &[Statement]) -> bool {
        let is_its_function =
            |node: Node<'_>| matches!(node, Node::Expr(Expr::Path(path)) if path == self.function);
        statements.iter().any(|statement| Node::Statement(statement).any(&is_its_function))
    }
}

/// The definitions of those `helpers` that `statements` use.
pub(super) fn definitions(helpers: &[Helper], statements: &[Statement]) -> Vec<Statement> {
    let used = helpers.iter().filter(|helper| helper.is_used_in(statements));
    used.map(|helper| Statement::Items(helper.source)).collect()
}

//! Picks names for a regression test's own functions and type parameters that hide none of the user's.

use crate::syntax::{Node, Statement};

/// The names that a regression test declares.
pub(super) struct TestNames {
    /// The type parameter of a function that runs one side.
    pub implementor: String,
    /// The type parameters of the function that compares the two sides.
    pub sides: [String; 2],
    pub build: String,
    pub compare: String,
    pub run: String,
    /// The function that gives the reference as the model that an `accept` function takes.
    pub model: String,
}

impl TestNames {
    /// Names that no item can have, for a draft of the test.
    pub fn blank() -> Self {
        let blank = || "_".to_owned();
        Self {
            implementor: blank(),
            sides: [blank(), blank()],
            build: blank(),
            compare: blank(),
            run: blank(),
            model: blank(),
        }
    }

    /// Names that nothing in `draft` uses.
    pub fn free_in(draft: &[Statement]) -> Self {
        let whole_test: Vec<_> = draft.iter().collect();
        // A type parameter hides a name only inside its function.
        let functions: Vec<_> =
            draft.iter().filter(|statement| matches!(statement, Statement::Function(_))).collect();
        Self {
            implementor: free_name("S", &functions),
            sides: [free_name("A", &functions), free_name("B", &functions)],
            build: free_name("build", &whole_test),
            compare: free_name("compare", &whole_test),
            run: free_name("run", &whole_test),
            model: free_name("model", &whole_test),
        }
    }
}

/// `stem`, with the lowest number after it that it needs to be new to `scope`.
fn free_name(stem: &str, scope: &[&Statement]) -> String {
    let mut name = stem.to_owned();
    let mut number = 0;
    while scope.iter().any(|statement| Node::Statement(statement).mentions(&name)) {
        number += 1;
        name = format!("{stem}{number}");
    }
    name
}

//! The `#[test]` function around the statements of a regression test.

use crate::syntax::{self, Block, Expr, Function, Statement, identifier};

/// A regression test that has yet to be given a name.
pub(super) struct TestFunction {
    pub allowed_lints: Vec<&'static str>,
    pub body: Vec<Statement>,
}

impl TestFunction {
    /// A test that only panics, with `message`.
    pub fn failing(message: &str) -> Self {
        let panic = Expr::macro_call("panic", [Expr::string("{}"), Expr::string(message)]);
        Self { allowed_lints: Vec::new(), body: vec![Statement::Expr(panic)] }
    }

    /// The same test in a process of its own, with a time limit. `runtime` is the user's name for this crate.
    pub fn isolated(self, runtime: &str, seconds: u32) -> Self {
        let limit = Expr::call("std::time::Duration::from_secs", [Expr::int(seconds.into())]);
        let closure = Expr::closure([], Expr::Block(Block::lines(self.body)));
        let call = Expr::call(format!("{runtime}::isolated"), [limit, closure]);
        Self { body: vec![Statement::Expr(call)], ..self }
    }

    /// The source of the test. Whatever `name` is, it becomes an identifier.
    pub fn source(self, name: &str) -> String {
        let Self { mut allowed_lints, body } = self;
        let name = identifier(name, "test_");
        if !is_snake_case(&name) {
            allowed_lints.push("non_snake_case");
        }
        let function = Function { is_test: true, allowed_lints, name, body, ..Function::default() };
        syntax::lines(&[Statement::Function(function)], 0)
    }
}

fn is_snake_case(name: &str) -> bool {
    let words = name.trim_start_matches("r#").trim_matches('_');
    !words.contains(char::is_uppercase) && !words.contains("__")
}

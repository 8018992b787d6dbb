//! Writes an argument that records what a call does with it, for a regression test to compare.

use crate::syntax::{Expr, Pattern, Statement};

/// An argument of the last call, on one side.
pub(super) struct Recorder {
    /// The statement that must come before the call.
    pub declaration: Statement,
    /// What the call is given.
    pub argument: Expr,
    /// What is compared after the call.
    pub recorded: Expr,
}

impl Recorder {
    /// A `&mut` to a variable that first holds `initial`. The name of the variable begins with `side`.
    pub fn out_parameter(side: &str, initial: Expr) -> Self {
        let name = format!("{side}_out");
        Self {
            declaration: Statement::bind(Pattern::mutable(&name), initial),
            argument: Expr::variable(&name).borrowed_mut(),
            recorded: Expr::variable(name),
        }
    }

    /// A closure of `arity` parameters that sends them down a channel. A channel lets it be `Fn`, `Send` and
    /// `'static`, whatever the bounds ask for. `wrap` makes the argument of the closure.
    pub fn visitor(side: &str, arity: usize, unordered: bool, wrap: impl FnOnce(Expr) -> Expr) -> Self {
        let sender = format!("{side}_in");
        let receiver = format!("{side}_out");
        let ends = Pattern::Tuple(vec![Pattern::name(&sender), Pattern::name(&receiver)]);
        let seen = Expr::variable(receiver).method("try_iter", []).collected();
        Self {
            declaration: Statement::bind(ends, Expr::call("std::sync::mpsc::channel", [])),
            argument: wrap(sending_closure(&sender, arity)),
            recorded: if unordered { sorted(seen) } else { seen },
        }
    }
}

fn sending_closure(sender: &str, arity: usize) -> Expr {
    let names: Vec<_> = (0..arity).map(|position| format!("x{position}")).collect();
    let shown = match &names[..] {
        [only] => Expr::variable(only),
        _ => Expr::Tuple(names.iter().map(Expr::variable).collect()),
    };
    let send = Expr::variable(sender).method("send", [shown.debug_formatted()]).method("unwrap", []);
    let parameters: Vec<_> = names.iter().map(Pattern::name).collect();
    Expr::move_closure(parameters, send)
}

fn sorted(items: Expr) -> Expr {
    Expr::block([
        Statement::bind(Pattern::mutable("seen"), items),
        Statement::Expr(Expr::variable("seen").method("sort", [])),
        Statement::Tail(Expr::variable("seen")),
    ])
}

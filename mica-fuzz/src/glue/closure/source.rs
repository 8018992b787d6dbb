//! Writes a closure as Rust. Each rule must mean here just what it means in [`super::call`].

use super::closure_type::{ClosureType, FOLD, Rule};
use super::parameter::Input;
use crate::model::{Callback, Cause, Data, Spelling};
use crate::syntax::{BinaryOp, Expr, Node, Pattern, Statement};

/// The variable in which a [`Rule::Cycle`] closure counts its calls.
const CALLS: &str = "calls";

impl ClosureType {
    /// The result of a closure. The parts of `rule` are the fields that [`Rule`] lists.
    pub(super) fn rule_source(&self, rule: &Spelling<'_>) -> Expr {
        let fields = rule.parts;
        match self.rules[rule.data.variant()] {
            Rule::Constant => fields[0].clone(),
            Rule::Table => self.table(rule),
            Rule::Cycle => {
                let results = results(rule);
                let earlier_calls = Expr::variable(CALLS).binary(BinaryOp::Sub, Expr::int(1));
                select(earlier_calls.binary(BinaryOp::Rem, Expr::count(results.len())), results)
            }
            // `x < 0` on an unsigned type would draw a warning.
            Rule::Below if self.is_never_below(rule.data) => fields[1].clone(),
            Rule::Below => self.comparison(rule, BinaryOp::Lt, BinaryOp::Ge),
            Rule::Equal => self.comparison(rule, BinaryOp::Eq, BinaryOp::Ne),
            Rule::Affine => self.affine(rule),
            Rule::Seek => self.key(0, rule).method("cmp", [fields[0].clone().borrowed()]),
            Rule::Order => self.order(rule),
        }
    }

    /// The whole closure. The parts of `closure` are its result, and what it writes through each `&mut`.
    pub(super) fn source(&self, closure: &Spelling<'_>) -> Expr {
        let result = closure.parts[0].clone().without_parentheses();
        let mut written_values = closure.parts[1..].iter();
        let mut parameters = Vec::new();
        let mut writes = Vec::new();
        for (position, input) in self.inputs.iter().enumerate() {
            let parameter = Expr::variable(parameter_name(position));
            let mut is_used =
                Node::Expr(&result).any(&|node| matches!(node, Node::Expr(e) if *e == parameter));
            if input.written.is_some()
                && let Some(value) = written_values.next()
                && let Some(write) = write_through(parameter, input, value)
            {
                writes.push(Statement::Expr(write));
                is_used = true;
            }
            parameters.push(if is_used { parameter_pattern(position, input) } else { Pattern::Wildcard });
        }

        let mut body = body(result, writes);
        if closure.paths.fault().is_some_and(|fault| fault.cause == Cause::Panic(Callback::Closure)) {
            let count = Statement::Expr(closure.paths.callback(Callback::Closure).method("count", []));
            body = preceded(count, body);
        }
        let rule = self.rules[closure.data.items()[0].variant()];
        if rule == Rule::Cycle { counting_calls(body) } else { Expr::closure(parameters, body) }
    }

    /// The number that stands for the parameter at `position`.
    fn key(&self, position: usize, rule: &Spelling<'_>) -> Expr {
        let input = &self.inputs[position];
        let parameter = Expr::variable(parameter_name(position));
        if input.int.is_none() {
            Expr::call(rule.paths.path("mica_fuzz::digest"), [parameter.borrowed()])
        } else if input.written.is_some() {
            parameter.dereferenced().parenthesized()
        } else {
            parameter
        }
    }

    fn key_as(&self, ty: &'static str, position: usize, rule: &Spelling<'_>) -> Expr {
        let key = self.key(position, rule);
        let key_type = self.inputs[position].int.map_or("u32", |int| int.name);
        if key_type == ty { key } else { key.cast(ty) }
    }

    /// All the parameters, folded into one number of type `ty`.
    fn folded(&self, ty: &'static str, rule: &Spelling<'_>) -> Expr {
        let mut sum = self.key_as(ty, 0, rule);
        for position in 1..self.inputs.len() {
            let scaled = sum.method("wrapping_mul", [Expr::int(FOLD)]);
            sum = scaled.method("wrapping_add", [self.key_as(ty, position, rule)]);
        }
        sum
    }

    fn table(&self, rule: &Spelling<'_>) -> Expr {
        let key = if self.inputs.len() == 1 { self.key(0, rule) } else { self.folded("u64", rule) };
        match results(rule) {
            [even, odd] => {
                let parity = key.binary(BinaryOp::Rem, Expr::int(2));
                let test = |operator| parity.clone().binary(operator, Expr::int(0));
                choose(test(BinaryOp::Eq), test(BinaryOp::Ne), even, odd)
            }
            results => select(key.method("rem_euclid", [Expr::count(results.len())]), results),
        }
    }

    /// Compares the first parameter with the rule's number, or with the second parameter if there is no number.
    fn comparison(&self, rule: &Spelling<'_>, operator: BinaryOp, opposite: BinaryOp) -> Expr {
        let other = rule.parts.get(2).cloned().unwrap_or_else(|| self.key(1, rule));
        let test = |operator| self.key(0, rule).binary(operator, other.clone());
        choose(test(operator), test(opposite), &rule.parts[0], &rule.parts[1])
    }

    fn is_never_below(&self, rule: &Data) -> bool {
        match (self.inputs[0].int, rule.items().get(2)) {
            (Some(int), Some(Data::Int(bound))) => *bound == int.min,
            _ => false,
        }
    }

    fn affine(&self, rule: &Spelling<'_>) -> Expr {
        let factor = &rule.parts[0];
        let term = &rule.parts[1];
        let mut result = self.folded(self.result.map_or("i32", |int| int.name), rule);
        if factor.as_int() != Some(1) {
            result = result.method("wrapping_mul", [factor.clone()]);
        }
        if term.as_int() != Some(0) {
            result = result.method("wrapping_add", [term.clone()]);
        }
        result
    }

    fn order(&self, rule: &Spelling<'_>) -> Expr {
        let is_reversed = rule.parts[0] == Expr::bool(true);
        let modulus = &rule.parts[1];
        let rank = |position| {
            let key = self.key(position, rule);
            if modulus.as_int() == Some(0) { key } else { key.method("rem_euclid", [modulus.clone()]) }
        };
        let [left, right] = if is_reversed { [rank(1), rank(0)] } else { [rank(0), rank(1)] };
        let method = if self.partial { "partial_cmp" } else { "cmp" };
        left.method(method, [right.borrowed()])
    }
}

fn parameter_name(position: usize) -> String {
    match ["x", "y", "z"].get(position) {
        Some(&name) => name.to_owned(),
        None => format!("x{position}"),
    }
}

fn parameter_pattern(position: usize, input: &Input) -> Pattern {
    let mut pattern = Pattern::name(parameter_name(position));
    for _ in 0..input.references {
        pattern = pattern.behind_reference();
    }
    pattern
}

/// The results that a [`Rule::Table`] or a [`Rule::Cycle`] picks from. Their list is spelled as a tuple.
fn results<'a>(rule: &Spelling<'a>) -> &'a [Expr] {
    match &rule.parts[0] {
        Expr::Tuple(results) => results,
        other => unreachable!("a bug in Mica: `{other}` is not a list of results"),
    }
}

/// `yes` if `condition` holds, and otherwise `no`. `opposite` is the negation of `condition`.
fn choose(condition: Expr, opposite: Expr, yes: &Expr, no: &Expr) -> Expr {
    if *yes == Expr::bool(true) && *no == Expr::bool(false) {
        condition
    } else if *yes == Expr::bool(false) && *no == Expr::bool(true) {
        opposite
    } else {
        Expr::if_else(condition, yes.clone(), no.clone())
    }
}

/// The one of `results` at `index`.
fn select(index: Expr, results: &[Expr]) -> Expr {
    let mut arms = Vec::new();
    for (position, result) in results.iter().enumerate() {
        let is_last = position + 1 == results.len();
        let pattern = if is_last { Pattern::Wildcard } else { Pattern::Int(position) };
        arms.push((pattern, result.clone()));
    }
    index.matched(arms)
}

/// The assignment through a `&mut` parameter, unless it would change nothing. `value` is the amount to add to
/// an integer. For any other type it is an `Option` of the replacement.
fn write_through(parameter: Expr, input: &Input, value: &Expr) -> Option<Expr> {
    let new_value = match value {
        _ if value.as_int() == Some(0) => return None,
        _ if input.int.is_some() => parameter.clone().method("wrapping_add", [value.clone()]),
        Expr::Call { arguments, .. } => arguments[0].clone(),
        _ => return None,
    };
    Some(parameter.dereferenced().assign(new_value))
}

/// The result is computed before the writes, since it depends on what the parameters held at the call.
fn body(result: Expr, mut writes: Vec<Statement>) -> Expr {
    if writes.is_empty() {
        return result;
    }
    if result != Expr::UNIT {
        writes.insert(0, Statement::bind(Pattern::name("result"), result));
        writes.push(Statement::Tail(Expr::variable("result")));
    }
    Expr::block(writes)
}

/// `{ first; body }`, with no block inside another.
fn preceded(first: Statement, body: Expr) -> Expr {
    match body {
        Expr::Block(block) => Expr::block([vec![first], block.statements].concat()),
        _ if body == Expr::UNIT => Expr::block([first]),
        _ => Expr::block([first, Statement::Tail(body)]),
    }
}

/// `{ let mut calls = 0; move || { calls += 1; body } }`.
fn counting_calls(body: Expr) -> Expr {
    let increment = Expr::variable(CALLS).compound_assign(BinaryOp::Add, Expr::int(1));
    let closure = Expr::move_closure([], Expr::block([Statement::Expr(increment), Statement::Tail(body)]));
    Expr::block([Statement::bind(Pattern::mutable(CALLS), Expr::int(0)), Statement::Tail(closure)])
}

//! Turns the result of a call into an expression that can be compared between the two sides.

use super::identity::Witnesses;
use super::iterators::{
    ITER, continuing_op, remaining_items, single_op, single_op_statements, size_hint_check,
};
use crate::model::{AbstractType, Cause, Conversion, Data, IteratorOps, Paths, Shape, View, limits};
use crate::syntax::{Block, Expr, Pattern, Statement};

/// The parameter of a closure that is mapped over the parts of a result.
const PART: &str = "x";

/// Writes what is done with the result of one call.
pub(super) struct Results<'a> {
    pub paths: &'a dyn Paths,
    /// The hidden arguments of the call, which say what to do with its iterators and its `&mut` results.
    pub result_ops: &'a [Data],
    pub witnesses: Witnesses<'a>,
    /// The most items that are taken from an iterator.
    pub max_items: usize,
    pub checks_size_hints: bool,
    /// Whether the call borrows a temporary, which a `let` would drop too soon.
    pub borrows_temporary: bool,
}

/// Whether looking at a result does more than read it.
pub(super) fn has_effect(view: &View) -> bool {
    view.any(&|view| matches!(view, View::Iterator { .. } | View::Place { .. }))
}

impl Results<'_> {
    /// An expression for `value` that has `==` and `Debug`, and is of one type on both sides.
    pub fn comparable(&self, view: &View, value: Expr) -> Expr {
        self.part(view, value, 0)
    }

    /// If the iterators and guards of the result are forgotten, how many items are taken from an iterator first.
    pub fn forgets(&self) -> Option<usize> {
        let fault = self.paths.fault().filter(|fault| fault.cause == Cause::Forget)?;
        Some(fault.number as usize)
    }

    /// For a report, a statement for each operation on the iterator `value`. There are none unless the result is
    /// an iterator with single operations, whose items are only read.
    pub fn iterator_steps(&self, view: &View, value: Expr) -> Option<Vec<Statement>> {
        if !matches!(view, View::Iterator { item, .. } if !has_effect(item)) {
            return None;
        }
        let ops = IteratorOps(&self.result_ops[0]);
        let mut statements = single_op_statements(ITER, &ops);
        if statements.is_empty() {
            return None;
        }
        statements.insert(0, Statement::bind(Pattern::mutable(ITER), value));
        if let Some(end) = ops.rest() {
            let rest = remaining_items(Expr::variable(ITER), end, self.max_items);
            statements.push(Statement::Tail(rest.collected()));
        }
        Some(statements)
    }

    /// As [`Self::comparable`], for a part of the result whose operations begin at index `first_op`.
    fn part(&self, view: &View, value: Expr, first_op: usize) -> Expr {
        match view {
            View::Unit | View::Leaf { .. } | View::Custom { collected: false, .. } => value,
            View::Custom { collected: true, .. } => {
                self.paths.iterator(value).method("take", [Expr::count(limits::COLLECTED)]).collected()
            }
            View::Abstract(kind) if self.witnesses.has(*kind) => self.identity(*kind, value),
            View::Hidden | View::Abstract(_) => discarded(value),
            View::Converted(conversion) => converted(*conversion, value),
            View::Option(inner) => self.mapped(value, "map", inner, first_op),
            View::Result(ok, error) => {
                let value = self.mapped(value, "map", ok, first_op);
                self.mapped(value, "map_err", error, first_op + ok.result_op_shapes().len())
            }
            View::Boxed(inner) if self.is_not_compared(inner) => discarded(value),
            View::Boxed(inner) => self.part(inner, value.dereferenced(), first_op),
            View::Tuple(fields) => self.tuple(fields, value, first_op),
            View::Items { item, unordered } => {
                collected(self.mapped(self.paths.iterator(value), "map", item, first_op), *unordered)
            }
            View::Iterator { item, unordered, .. } => self.iterator(item, *unordered, value, first_op),
            View::Place { shape, slice, guarded } => self.place(shape, *slice, *guarded, value, first_op),
        }
    }

    fn is_not_compared(&self, view: &View) -> bool {
        match view {
            View::Abstract(kind) => !self.witnesses.has(*kind),
            _ => matches!(view, View::Hidden),
        }
    }

    fn identity(&self, kind: AbstractType, handle: Expr) -> Expr {
        if let Expr::Variable(_) = handle {
            return self.witnesses.position(kind, handle);
        }
        let position = self.witnesses.position(kind, Expr::variable(PART));
        self.with_binding(Pattern::name(PART), handle, vec![Statement::Tail(position)])
    }

    /// `container.method(|x| ..)`, unless what the container holds is comparable as it is.
    fn mapped(&self, container: Expr, method: &str, view: &View, first_op: usize) -> Expr {
        if self.is_not_compared(view) {
            return container.method(method, [Expr::closure([Pattern::Wildcard], Expr::UNIT)]);
        }
        let body = self.part(view, Expr::variable(PART), first_op);
        if body == Expr::variable(PART) {
            return container;
        }
        container.method(method, [Expr::closure([Pattern::name(PART)], body)])
    }

    /// An expression that binds `value` to `pattern` and then runs `body`.
    fn with_binding(&self, pattern: Pattern, value: Expr, mut body: Vec<Statement>) -> Expr {
        // The temporaries of a scrutinee live to the end of its `match`.
        if self.borrows_temporary {
            return value.matched(vec![(pattern, Expr::block(body))]);
        }
        body.insert(0, Statement::bind(pattern, value));
        Expr::block(body)
    }

    fn tuple(&self, fields: &[View], value: Expr, first_op: usize) -> Expr {
        let mut patterns = Vec::new();
        let mut parts = Vec::new();
        let mut next_op = first_op;
        for (index, field) in fields.iter().enumerate() {
            if self.is_not_compared(field) {
                patterns.push(Pattern::Wildcard);
                parts.push(Expr::UNIT);
            } else {
                let name = format!("{PART}{index}");
                patterns.push(Pattern::name(&name));
                parts.push(self.part(field, Expr::variable(name), next_op));
            }
            next_op += field.result_op_shapes().len();
        }
        self.with_binding(Pattern::Tuple(patterns), value, vec![Statement::Tail(Expr::Tuple(parts))])
    }

    fn iterator(&self, item: &View, unordered: bool, value: Expr, first_op: usize) -> Expr {
        let ops = IteratorOps(&self.result_ops[first_op]);
        if let Some(taken) = self.forgets() {
            let mut body = vec![Statement::Expr(single_op(ITER, continuing_op(&ops))); taken];
            body.push(forget(ITER));
            return self.with_binding(
                Pattern::Binding { name: ITER.to_owned(), mutable: taken > 0 },
                value,
                body,
            );
        }
        if self.checks_size_hints {
            return self.with_binding(Pattern::mutable(ITER), value, size_hint_check(&ops, self.max_items));
        }
        let map_items = |items| self.mapped(items, "map", item, first_op + 1);
        let rest =
            |iterator, end| collected(map_items(remaining_items(iterator, end, self.max_items)), unordered);

        let single_items: Vec<_> = ops.single_ops().map(|op| map_items(single_op(ITER, op))).collect();
        let all_items = match ops.rest() {
            None if single_items.is_empty() => return discarded(value),
            Some(end) if single_items.is_empty() => return rest(value, end),
            None => Expr::array(single_items),
            Some(end) => Expr::Tuple(vec![Expr::array(single_items), rest(Expr::variable(ITER), end)]),
        };
        self.with_binding(Pattern::mutable(ITER), value, vec![Statement::Tail(all_items)])
    }

    /// Reads through a returned `&mut` or guard, and then writes through it if the operation says to.
    fn place(&self, shape: &Shape, is_slice: bool, is_guard: bool, value: Expr, op: usize) -> Expr {
        // A guard may have a `clone` of its own.
        let read = |place: Expr| match (is_slice, is_guard) {
            (true, _) => place.method("to_vec", []),
            (false, true) => place.dereferenced().method("clone", []),
            (false, false) => place.method("clone", []),
        };
        let is_forgotten = is_guard && self.forgets().is_some();
        let Some(written) = self.result_ops[op].items().first() else {
            if is_forgotten {
                return self.with_binding(Pattern::name("place"), value, vec![forget("place")]);
            }
            return read(value);
        };
        let written = self.paths.value(shape, written);

        let place = || Expr::variable("place");
        let write = if is_slice {
            Statement::IfLet {
                pattern: Pattern::variant("Some", Pattern::name("last")),
                value: place().method("last_mut", []),
                body: Block::inline([Statement::Expr(Expr::variable("last").dereferenced().assign(written))]),
            }
        } else {
            Statement::Expr(place().dereferenced().assign(written))
        };
        let save = Statement::bind(Pattern::name("old"), read(place()));
        let body = if is_forgotten {
            vec![write, forget("place")]
        } else {
            vec![save, write, Statement::Tail(Expr::variable("old"))]
        };
        self.with_binding(Pattern::Binding { name: "place".to_owned(), mutable: is_guard }, value, body)
    }
}

fn forget(variable: &str) -> Statement {
    Statement::Expr(Expr::call("std::mem::forget", [Expr::variable(variable)]))
}

fn discarded(value: Expr) -> Expr {
    Expr::block([Statement::discard(value)])
}

/// `items` as a `Vec`. Unordered items are sorted by what they print, since they may not have `Ord`.
fn collected(items: Expr, unordered: bool) -> Expr {
    if !unordered {
        return items.collected();
    }
    let printed_item = Expr::macro_call("format", [Expr::string(&format!("{{{PART}:?}}"))]);
    let printed = items.method("map", [Expr::closure([Pattern::name(PART)], printed_item)]);
    Expr::block([
        Statement::Let {
            pattern: Pattern::mutable("items"),
            ty: Some("Vec<_>"),
            value: printed.method("collect", []),
        },
        Statement::Expr(Expr::variable("items").method("sort", [])),
        Statement::Tail(Expr::variable("items")),
    ])
}

fn converted(conversion: Conversion, value: Expr) -> Expr {
    match conversion {
        Conversion::Unchanged => value,
        Conversion::Assert => Expr::macro_call("assert", [value]),
        Conversion::Unwrap => value.method("unwrap", []),
        Conversion::ErrorKind => value.method("kind", []),
        Conversion::Display => value.method("to_string", []),
        Conversion::Debug => value.debug_formatted(),
        Conversion::AsRef => value.method("as_ref", []).debug_formatted(),
        Conversion::Deref => value.dereferenced().borrowed().debug_formatted(),
    }
}

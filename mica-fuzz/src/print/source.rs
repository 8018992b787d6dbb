//! Writes a script as Rust, generic over the type under test.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

use super::arguments::Arguments;
use super::names::Names;
use super::operators::operator_source;
use super::results::Results;
use crate::model::{AbstractType, Data, Form, Mode, Paths, Var};
use crate::model::{Method, Role, Style, Table, View};
use crate::program::{Script, Step};

/// Method syntax may find a method of the prelude's traits, or of a common supertrait, under one of these names.
const PRELUDE_METHODS: [&str; 8] = ["into", "try_into", "min", "max", "clamp", "into_iter", "fmt", "hash"];

/// `script` as statements over a type `S`.
pub(crate) fn program_source(table: &'static Table, script: &Script) -> String {
    let names = Names::short(table);
    Source::new(table, &names, script, "S").statements(script.steps.len()).join("\n")
}

pub(super) struct Source<'a> {
    pub table: &'static Table,
    pub names: &'a Names,
    pub script: &'a Script,
    /// The name of the type under test.
    pub implementor: &'a str,
    /// The variables that some step uses.
    pub vars: BTreeMap<Var, String>,
    /// How many items to take from an iterator.
    pub cap: usize,
    /// Whether the last call's size hints are checked.
    pub hints: bool,
    /// An argument of the last call, and the source that stands for it.
    pub substitute: Option<(usize, String)>,
    counter: Cell<Option<&'static str>>,
}

impl<'a> Source<'a> {
    pub fn new(table: &'static Table, names: &'a Names, script: &'a Script, implementor: &'a str) -> Self {
        let used: BTreeSet<Var> = script.steps.iter().flat_map(Step::operands).collect();
        let mut counts = vec![0; table.info.kinds.len()];
        let mut name = |var: Var| {
            let kind = usize::from(
                table.methods[script.steps[usize::from(var.step)].method].result.slots[usize::from(var.slot)]
                    .0,
            );
            counts[kind] += 1;
            match (table.info.kinds[kind].0.strip_prefix("Self::"), counts[kind]) {
                (Some(name), count) => {
                    format!("{}_{count}", name.trim_start_matches("r#").to_lowercase())
                }
                (None, count @ ..=8) => char::from(b'a' + count as u8 - 1).to_string(),
                (None, count) => format!("v{count}"),
            }
        };
        let vars = used.into_iter().map(|var| (var, name(var))).collect();
        Self {
            table,
            names,
            script,
            implementor,
            vars,
            cap: 1000,
            hints: false,
            substitute: None,
            counter: Cell::new(None),
        }
    }

    pub fn kind_of(&self, var: Var) -> AbstractType {
        self.table.methods[self.script.steps[usize::from(var.step)].method].result.slots
            [usize::from(var.slot)]
    }

    /// The variable that takes the result of `step` in place of its old value, if anything reads it again.
    fn assigned(&self, step: &Step) -> Option<Var> {
        let var = step.args
            [self.table.methods[step.method].ownership.replaceable_operand.filter(|_| step.in_place)?]
        .var();
        let later = &self.script.steps[usize::from(step.label) + 1..];
        (step.iterations > 1 || later.iter().any(|later| later.operands().contains(&var))).then_some(var)
    }

    /// Whether any of `steps` needs `var` to be `mut`.
    pub fn changes(&self, steps: &[Step], var: Var) -> bool {
        steps.iter().any(|step| {
            let method = &self.table.methods[step.method];
            let mut changed = self.assigned(step) == Some(var);
            for (shape, arg) in method.shapes().zip(&step.args) {
                shape.visit(arg, &mut |shape, data| {
                    changed |=
                        matches!(shape.form, Form::Operand(o) if o.mode == Mode::Unique) && data.var() == var;
                });
            }
            changed
        })
    }

    /// The first `count` steps. A variable is `mut` only if one of those changes it.
    pub fn statements(&self, count: usize) -> Vec<String> {
        self.statements_before(count, count)
    }

    /// The first `count` steps, with each variable `mut` that one of the first `scope` steps changes.
    pub fn statements_before(&self, count: usize, scope: usize) -> Vec<String> {
        let mut lines = Vec::new();
        for group in self.script.groups().take_while(|group| group.start < count) {
            let body = &self.script.steps[group];
            self.counter.set(None);
            let mut inner = Vec::new();
            let mut counts = false;
            for step in body {
                self.statement(step, &self.script.steps[..scope], &mut inner);
                step.visit(&mut |data| counts |= matches!(data, Data::Stride(_)));
            }
            if body[0].iterations == 1 {
                lines.append(&mut inner);
            } else {
                lines.push(format!("for {} in 0..{} {{", if counts { "i" } else { "_" }, body[0].iterations));
                lines.extend(inner.into_iter().map(|line| format!("    {line}")));
                lines.push("}".to_owned());
            }
        }
        lines
    }

    fn statement(&self, step: &Step, scope: &[Step], lines: &mut Vec<String>) {
        let method = &self.table.methods[step.method];
        let (view, call) = (&method.info.view, self.call(step));
        let binding = |slot: usize| {
            let var = Var { step: step.label, slot: slot.try_into().ok()? };
            Some(format!("{}{}", if self.changes(scope, var) { "mut " } else { "" }, self.vars.get(&var)?))
        };
        let mut echoed = false;
        for later in &self.script.steps[usize::from(step.label)..] {
            later.visit(&mut |data| {
                echoed |= matches!(data, Data::Earlier(earlier) if earlier.step == step.label)
            });
        }
        let droppable = match view {
            View::Leaf { droppable, .. } => *droppable && self.operator(step).is_none(),
            _ => matches!(view, View::Unit),
        } && !method.info.syntax.must_use;
        match self.assigned(step) {
            Some(var) => lines.push(format!("{} = {call};", self.vars[&var])),
            None if (0..method.result.slots.len()).any(|slot| binding(slot).is_some()) => {
                self.with_results(step, |results| results.destructure(view, &call, &binding, lines));
            }
            None if echoed => lines.push(format!("let result{} = {call};", step.label)),
            None if method.info.invariant => lines.push(format!("{};", self.comparable(step))),
            None if view.has_effect() => lines.push(format!("let _ = {};", self.comparable(step))),
            None if droppable && method.info.syntax.style != Style::Constant => {
                lines.push(format!("{call};"))
            }
            None => lines.push(format!("let _ = {call};")),
        }
    }

    fn is_last(&self, step: &Step) -> bool {
        usize::from(step.label) + 1 == self.script.steps.len()
    }

    pub fn arguments(&self, step: &Step) -> Arguments<'_> {
        Arguments {
            names: self.names,
            vars: &self.vars,
            kinds: self.table.info.kinds,
            iterations: step.iterations,
            counter: &self.counter,
        }
    }

    fn with_results<T>(&self, step: &Step, write: impl FnOnce(&Results<'_>) -> T) -> T {
        let (method, arguments) = (&self.table.methods[step.method], self.arguments(step));
        let is_temporary = |source: &String| {
            source.contains('&') && (source.contains(['(', '!', '|']) || source.contains("mut "))
        };
        let temporaries = self
            .inputs(step)
            .iter()
            .zip(&method.ownership.operands)
            .any(|(source, operand)| operand.is_none() && is_temporary(source));
        let hints = self.hints && self.is_last(step);
        write(&Results {
            arguments: &arguments,
            steering: &step.args[method.input_count..],
            cap: self.cap,
            hints,
            temporaries,
        })
    }

    /// The call, and whatever makes its result comparable.
    pub fn comparable(&self, step: &Step) -> String {
        self.with_results(step, |results| {
            results.comparable(&self.table.methods[step.method].info.view, &self.call(step), 0)
        })
    }

    /// The call and each single move of its iterator, a line for each, if it is one that makes any.
    pub fn moves(&self, step: &Step) -> Option<Vec<String>> {
        let view = &self.table.methods[step.method].info.view;
        self.with_results(step, |results| results.moves(view, &self.call(step)))
    }

    fn inputs(&self, step: &Step) -> Vec<String> {
        let (method, arguments) = (&self.table.methods[step.method], self.arguments(step));
        let source = |(at, arg): (usize, &Data)| {
            let param = &method.info.params[at];
            match (&self.substitute, &param.role) {
                (Some((position, source)), _) if *position == at && self.is_last(step) => source.clone(),
                (_, Role::Output) => lent(arguments.value(&param.shape, arg)),
                _ => arguments.value(&param.shape, arg),
            }
        };
        step.args[..method.input_count].iter().enumerate().map(source).collect()
    }

    /// The trait, with its arguments. `bound` adds the associated types that were made concrete.
    pub fn trait_path(&self, bound: bool) -> String {
        let info = &self.table.info;
        let argument = |(name, full): &(Option<&str>, String)| match name {
            Some(name) => bound.then(|| format!("{name} = {}", self.names.ty(full))),
            None => Some(self.names.ty(full)),
        };
        self.names.item(info.module, info.name)
            + &angled(
                vec!["'static".to_owned(); info.lifetimes]
                    .into_iter()
                    .chain(info.arguments.iter().filter_map(argument))
                    .collect(),
            )
    }

    fn shares_its_name(&self, method: &Method) -> bool {
        let callee = method.info.syntax.callee;
        self.table.methods.iter().filter(|other| other.info.syntax.callee == callee).count() > 1
    }

    /// The call as an operator, for a report. A literal does not tell which of several impls is meant.
    fn operator(&self, step: &Step) -> Option<String> {
        let method = &self.table.methods[step.method];
        let is_plain = || {
            !self.shares_its_name(method)
                || method.ownership.operands[..method.input_count].iter().all(Option::is_some)
        };
        let may_be = method.info.syntax.via.is_some() && !self.names.must_compile() && is_plain();
        may_be.then(|| operator_source(&method.info, &self.inputs(step)))?
    }

    /// The trait that `method` is from, if a call by its name alone could mean another.
    fn qualifier(&self, method: &Method) -> Option<String> {
        let syntax = &method.info.syntax;
        let standard = syntax.via.as_ref().is_some_and(|(path, _)| {
            path.starts_with("std::") && !matches!(syntax.callee, "clone" | "default")
        });
        let cautious = (standard || self.table.info.crowded) && self.names.must_compile();
        (self.shares_its_name(method) || cautious || PRELUDE_METHODS.contains(&syntax.callee)).then(|| {
            match &syntax.via {
                None => self.trait_path(false),
                Some((path, arguments)) => {
                    self.names.supertrait(path)
                        + &angled(arguments.iter().map(|full| self.names.ty(full)).collect())
                }
            }
        })
    }

    pub fn call(&self, step: &Step) -> String {
        if let Some(operation) = self.operator(step) {
            return operation;
        }
        let method = &self.table.methods[step.method];
        let syntax = &method.info.syntax;
        let inputs = self.inputs(step);
        let generics = angled(syntax.generics.iter().map(|full| self.names.ty(full)).collect());
        let callee = format!("{}{}{generics}", syntax.callee, if generics.is_empty() { "" } else { "::" });
        let qualifier = self.qualifier(method);
        let and = if syntax.on_reference { "&" } else { "" };
        let owner = qualifier
            .as_ref()
            .map_or(self.implementor.to_owned(), |path| format!("<{and}{} as {path}>", self.implementor));
        let mut call = match syntax.style {
            Style::Constant => format!("{owner}::{callee}"),
            Style::Method if qualifier.is_none() => {
                let receiver = inputs[0].trim_start_matches("&mut ").trim_start_matches('&');
                format!("{receiver}.{callee}({})", inputs[1..].join(", "))
            }
            _ => format!("{owner}::{callee}({})", inputs.join(", ")),
        };
        if syntax.is_unsafe {
            call = format!("unsafe {{ {call} }}");
        }
        match syntax.block_on {
            Some("") => format!("{}({call})", self.names.path("mica_fuzz::block_on")),
            Some(path) => format!("{}({call})", self.names.written(self.table.info.module, path)),
            None => call,
        }
    }
}

/// `value` behind a `&mut`. The loop's counter and constants such as `i32::MAX` must be copied first.
fn lent(value: String) -> String {
    let is_constant = ["::MAX", "::MIN", "::NAN", "INFINITY"].iter().any(|end| value.ends_with(end));
    if is_constant || value == "i" {
        format!("&mut {{ {value} }}")
    } else {
        format!("&mut {}", crate::model::atom(value))
    }
}

fn angled(arguments: Vec<String>) -> String {
    if arguments.is_empty() { String::new() } else { format!("<{}>", arguments.join(", ")) }
}

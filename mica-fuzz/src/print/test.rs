//! Writes a finding as a `#[test]` function.
//!
//! The calls sit in generic functions, where a name can only mean the trait's method.

use super::Context;
use super::names::{Names, mentions, replace_word};
use super::source::Source;
use crate::exec::{Disagreement, Finding, Outcome};
use crate::model::{Method, Role, View};
use crate::model::{Paths, tuple_source};
use crate::program::Step;

/// Names that the test needs for itself, each written between two marks until it is known to be free.
const OWN_NAMES: [&str; 6] = ["S", "A", "B", "build", "compare", "run"];
/// No literal holds it unescaped.
const MARK: char = '\u{2}';
const S: &str = "\u{2}S\u{2}";
const SIDES: [&str; 2] = ["\u{2}A\u{2}", "\u{2}B\u{2}"];
const BUILD: &str = "\u{2}build\u{2}";
const COMPARE: &str = "\u{2}compare\u{2}";
const RUN: &str = "\u{2}run\u{2}";

const KEYWORDS: &str = "_ abstract as async await become box break const continue crate do dyn else enum extern false final fn for \
    gen if impl in let loop macro match mod move mut override priv pub ref return self Self static struct super trait true try \
    type typeof unsafe unsized use virtual where while yield";

/// The attributes and the first line of a test function. Whatever `name` is, it becomes an identifier.
pub(super) fn header(name: &str, mut allowed: Vec<&str>) -> String {
    let raw = name.strip_prefix("r#").filter(|bare| !["_", "crate", "self", "Self", "super"].contains(bare));
    let mut bare: String = raw
        .unwrap_or(name)
        .chars()
        .map(|c| if c.is_alphabetic() || c.is_ascii_digit() { c } else { '_' })
        .collect();
    if bare.is_empty()
        || bare.starts_with(|c: char| c.is_ascii_digit())
        || (raw.is_none() && KEYWORDS.split_whitespace().any(|word| word == bare))
    {
        bare.insert_str(0, "test_");
    }
    if bare.contains(char::is_uppercase) || bare.trim_matches('_').contains("__") {
        allowed.push("non_snake_case");
    }
    let allow =
        if allowed.is_empty() { String::new() } else { format!("#[allow({})]\n", allowed.join(", ")) };
    format!("#[test]\n{allow}fn {}{bare}() {{\n", if raw.is_some() { "r#" } else { "" })
}

pub(super) fn test_source(context: &Context, finding: &Finding, name: &str) -> String {
    let names = Names::at(context.table, context.origin);
    let writer = Writer { context, finding, names: &names };
    let mut body = match finding.difference.about {
        _ if !context.paired || writer.blames_a_hint() => writer.each_side(),
        Disagreement::Invariant | Disagreement::SizeHint => writer.each_side(),
        Disagreement::Panic | Disagreement::Drop => writer.panics_agree(),
        Disagreement::Result | Disagreement::Argument(_) => writer.values_agree(),
    }
    .join("\n");
    for own in OWN_NAMES {
        let others = body.replace(&format!("{MARK}{own}{MARK}"), "");
        let generic_scope = others
            .lines()
            .filter(|line| own.len() > 1 || line.starts_with([' ', 'f']))
            .collect::<Vec<_>>()
            .join("\n");
        let free = (0..)
            .map(|n| if n == 0 { own.to_owned() } else { format!("{own}{n}") })
            .find(|name| !mentions(&generic_scope, name));
        body = body.replace(&format!("{MARK}{own}{MARK}"), &free.unwrap_or_default());
    }
    let restored = names.restored_prelude(&body);
    let syntaxes = || finding.script.steps.iter().map(|step| &context.table.methods[step.method].info.syntax);
    let allowed = [
        ("deprecated", syntaxes().any(|syntax| syntax.deprecated)),
        ("unsafe_code", syntaxes().any(|syntax| syntax.is_unsafe)),
        ("unused_imports", !restored.is_empty()),
    ];
    let mut test =
        header(name, allowed.into_iter().filter_map(|(lint, needed)| needed.then_some(lint)).collect());
    for line in restored.iter().map(String::as_str).chain(body.lines()) {
        test += &format!("    {line}\n");
    }
    test + "}\n"
}

struct Writer<'a> {
    context: &'a Context,
    finding: &'a Finding,
    names: &'a Names,
}

impl<'a> Writer<'a> {
    fn source(&self, implementor: &'a str) -> Source<'a> {
        let mut source = Source::new(self.context.table, self.names, &self.finding.script, implementor);
        // A result prints longer than it has items.
        let length = |outcome: &Outcome| if let Outcome::Returned(text) = outcome { text.len() } else { 0 };
        let longest = self
            .finding
            .difference
            .outcomes
            .iter()
            .map(length)
            .fold(2 * self.finding.script.calls(), usize::max);
        source.cap = 10usize.pow(longest.max(100).ilog10() + 1);
        source.hints = self.blames_a_hint();
        source
    }

    /// Whether a size hint was untrue, or panicked.
    fn blames_a_hint(&self) -> bool {
        let difference = &self.finding.difference;
        let panicked = |outcome: &Outcome| matches!(outcome, Outcome::Panicked { in_size_hint: true, .. });
        difference.about == Disagreement::SizeHint || difference.outcomes.iter().any(panicked)
    }

    fn last(&self) -> (&'a Step, &'static Method) {
        let step = &self.finding.script.steps[self.finding.script.steps.len() - 1];
        (step, &self.context.table.methods[step.method])
    }

    fn types(&self) -> Vec<String> {
        (0..1 + usize::from(self.context.paired))
            .map(|side| self.names.side(self.context.origin, side))
            .collect()
    }

    fn function(&self, name: &str, parameters: &[&str], result: &str, body: Vec<String>) -> Vec<String> {
        let bound = self.source(S).trait_path(true);
        let generics: Vec<_> = parameters.iter().map(|parameter| format!("{parameter}: {bound}")).collect();
        let predicates = self.context.table.info.predicates.iter();
        let predicates: Vec<_> = predicates
            .flat_map(|text| parameters.iter().map(move |own| replace_word(text, "Self", own)))
            .collect();
        let clause =
            if predicates.is_empty() { String::new() } else { format!(" where {}", predicates.join(", ")) };
        let result = if result.is_empty() { String::new() } else { format!(" -> {result}") };
        let head = format!("fn {name}<{}>(){result}{clause} {{", generics.join(", "));
        [head]
            .into_iter()
            .chain(body.into_iter().map(|line| format!("    {line}")))
            .chain(["}".to_owned()])
            .collect()
    }

    /// Runs the program on each side, where it panics.
    fn each_side(&self) -> Vec<String> {
        let mut lines =
            self.function(RUN, &[S], "", self.source(S).statements(self.finding.script.steps.len()));
        lines.extend(self.types().iter().map(|name| format!("{RUN}::<{name}>();")));
        lines
    }

    fn panics_agree(&self) -> Vec<String> {
        let (source, (step, method), count) = (self.source(S), self.last(), self.finding.script.steps.len());
        // What these print says nothing sure about whether they are equal.
        let unfaithful = |view: &View| match view {
            View::Leaf { name, .. } => {
                let standard = |path: &str| {
                    !path.contains("::") || path.starts_with("core::") || path.starts_with("alloc::")
                };
                ["f32", "f64"].iter().any(|float| name.contains(float))
                    || !name.split(['<', ' ', '&', '(', '[']).all(standard)
            }
            View::Custom { .. } => true,
            _ => false,
        };
        let view = &method.info.view;
        let mut lines = if self.finding.difference.about == Disagreement::Panic
            && view.compares()
            && !view.any(&unfaithful)
        {
            let mut body = source.statements_before(count - 1, count);
            body.push(format!("format!(\"{{:?}}\", {})", source.comparable(step)));
            self.function(RUN, &[S], "String", body)
        } else {
            self.function(RUN, &[S], "", source.statements(count))
        };
        let outcomes: Vec<_> = self
            .types()
            .iter()
            .map(|name| format!("    std::panic::catch_unwind({RUN}::<{name}>).ok(),"))
            .collect();
        lines.push("// `None` is a panic.".to_owned());
        lines.extend(["assert_eq!(".to_owned()].into_iter().chain(outcomes).chain([");".to_owned()]));
        lines
    }

    fn values_agree(&self) -> Vec<String> {
        let (source, (step, method)) = (self.source(S), self.last());
        let mut operands = step.operands();
        operands.sort_unstable();
        operands.dedup();
        let list =
            |parts: Vec<String>| if let [only] = &parts[..] { only.clone() } else { tuple_source(&parts) };
        let mut lines = Vec::new();
        let mut prelude = source.statements(self.finding.script.steps.len() - 1);
        let builds = !prelude.is_empty();
        if builds {
            let kind = |var| self.context.table.info.kinds[usize::from(source.kind_of(var).0)].0;
            let types: Vec<_> = operands.iter().map(|&var| replace_word(kind(var), "Self", S)).collect();
            let result = if operands.is_empty() { String::new() } else { list(types) };
            let returned = list(operands.iter().map(|var| source.vars[var].clone()).collect());
            // Clippy would object to `let b = ..; b`.
            let bound = prelude
                .last()
                .and_then(|line| line.strip_prefix(&format!("let {returned} = "))?.strip_suffix(';'));
            if let Some(value) = bound.filter(|_| operands.len() == 1).map(String::from) {
                prelude.pop();
                prelude.push(value);
            } else if !operands.is_empty() {
                prelude.push(returned);
            }
            lines = self.function(BUILD, &[S], &result, prelude);
        }
        let (mut body, mut values) = (Vec::new(), Vec::new());
        for (implementor, side) in SIDES.into_iter().zip(["left", "right"]) {
            let mut source = self.source(implementor);
            for name in source.vars.values_mut() {
                *name = if operands.len() == 1 { side.to_owned() } else { format!("{side}_{name}") };
            }
            let binding = |&var| {
                format!(
                    "{}{}",
                    if source.changes(std::slice::from_ref(step), var) { "mut " } else { "" },
                    source.vars[&var]
                )
            };
            if !operands.is_empty() {
                body.push(format!(
                    "let {} = {BUILD}::<{implementor}>();",
                    list(operands.iter().map(binding).collect())
                ));
            } else if builds {
                body.push(format!("{BUILD}::<{implementor}>();"));
            }
            values.push(match self.finding.difference.about {
                Disagreement::Argument(position) => {
                    self.argument_after(&mut source, position, side, &mut body)
                }
                _ => source.comparable(step),
            });
        }
        body.push(self.assertion(method, &values[0], &values[1]));
        lines.extend(self.function(COMPARE, &SIDES, "", body));
        lines.push(format!("{COMPARE}::<{}>();", self.types().join(", ")));
        lines
    }

    /// Appends the last call, and returns the source of what it left in the argument at `position`.
    fn argument_after(
        &self,
        source: &mut Source<'_>,
        position: usize,
        side: &str,
        body: &mut Vec<String>,
    ) -> String {
        let (step, method) = self.last();
        let (param, name) = (&method.info.params[position], format!("{side}_out"));
        let (lent, value) = if let Role::Visitor { unordered, arity, around: (before, after) } = param.role {
            body.push(format!("let ({side}_in, {name}) = std::sync::mpsc::channel();"));
            let parameters: Vec<_> = (0..arity).map(|at| format!("x{at}")).collect();
            let shown = if arity == 1 { "x0".to_owned() } else { tuple_source(&parameters) };
            let closure = format!(
                "move |{}| {side}_in.send(format!(\"{{:?}}\", {shown})).unwrap()",
                parameters.join(", ")
            );
            let seen = format!("{name}.try_iter().collect::<Vec<_>>()");
            (
                format!("{before}{closure}{after}"),
                if unordered { format!("{{ let mut seen = {seen}; seen.sort(); seen }}") } else { seen },
            )
        } else {
            body.push(format!(
                "let mut {name} = {};",
                source.arguments(step).value(&param.shape, &step.args[position])
            ));
            (format!("&mut {name}"), name)
        };
        source.substitute = Some((position, lent));
        body.push(format!(
            "let _ = {};",
            if method.info.view.has_effect() { source.comparable(step) } else { source.call(step) }
        ));
        value
    }

    fn assertion(&self, method: &Method, left: &str, right: &str) -> String {
        let difference = &self.finding.difference;
        let holds_nan = difference
            .outcomes
            .iter()
            .any(|outcome| matches!(outcome, Outcome::Returned(text) if text.contains("NaN")));
        match method.info.view {
            View::Custom { path, .. } if difference.about == Disagreement::Result => {
                let [left, right] = [left, right].map(|value| crate::model::atom(value.to_owned()));
                format!(
                    "assert!({}(&{left}, &{right}));",
                    self.names.written(self.context.table.info.module, path)
                )
            }
            // NaN is not equal to itself, but it prints as itself.
            _ if holds_nan => {
                format!("assert_eq!(format!(\"{{:?}}\", {left}), format!(\"{{:?}}\", {right}));")
            }
            _ => format!("assert_eq!({left}, {right});"),
        }
    }
}

//! Writes a closure as Rust. Each rule must mean here just what it means in [`super::closure`].

use super::closure::{ClosureType, FOLD, Rule};
use crate::model::{Data, Spelling, atom};

/// Stands for a parameter's name until it is known which ones the body uses. No literal holds it unescaped.
const MARK: char = '\u{1}';

fn marked(position: usize) -> String {
    format!("{MARK}{position}{MARK}")
}

fn choose(condition: &str, opposite: &str, yes: &str, no: &str) -> String {
    match (yes, no) {
        ("true", "false") => condition.to_owned(),
        ("false", "true") => opposite.to_owned(),
        _ => format!("if {condition} {{ {yes} }} else {{ {no} }}"),
    }
}

fn select(index: &str, results: &[&str]) -> String {
    let arm = |(at, result): (usize, &&str)| {
        if at + 1 == results.len() { format!("_ => {result}") } else { format!("{at} => {result}") }
    };
    format!("match {index} {{ {} }}", results.iter().enumerate().map(arm).collect::<Vec<_>>().join(", "))
}

impl ClosureType {
    /// The number for one parameter, and the name of its type.
    fn key(&self, position: usize, value: &Spelling<'_>) -> (String, &'static str) {
        match self.inputs[position].int {
            Some(int) => (marked(position), int.name),
            None => (format!("{}(&{})", value.paths.path("mica_fuzz::digest"), marked(position)), "u32"),
        }
    }

    fn folded(&self, target: &str, value: &Spelling<'_>) -> String {
        let cast = |position| match self.key(position, value) {
            (key, name) if name == target => key,
            (key, _) => format!("{key} as {target}"),
        };
        (1..self.inputs.len())
            .fold(cast(0), |sum, at| format!("{}.wrapping_mul({FOLD}).wrapping_add({})", atom(sum), cast(at)))
    }

    pub(super) fn rule_source(&self, value: &Spelling<'_>) -> String {
        let (parts, key) = (value.parts, |position| self.key(position, value).0);
        let other = || parts.get(2).cloned().unwrap_or_else(|| key(1));
        let results: Vec<_> = parts[0].split('\0').collect();
        let test = |yes, no| {
            choose(
                &format!("{} {yes} {}", key(0), other()),
                &format!("{} {no} {}", key(0), other()),
                &parts[0],
                &parts[1],
            )
        };
        match self.rules[value.data.variant()] {
            Rule::Constant => parts[0].clone(),
            Rule::Table => {
                let key = if self.inputs.len() == 1 { key(0) } else { atom(self.folded("u64", value)) };
                match results[..] {
                    [even, odd] => choose(&format!("{key} % 2 == 0"), &format!("{key} % 2 != 0"), even, odd),
                    _ => select(&format!("{key}.rem_euclid({})", results.len()), &results),
                }
            }
            Rule::Cycle => select(&format!("(calls - 1) % {}", results.len()), &results),
            // `x < 0` on an unsigned type would draw a warning.
            Rule::Below if self.never_below(value.data) => parts[1].clone(),
            Rule::Below => test("<", ">="),
            Rule::Equal => test("==", "!="),
            Rule::Affine => {
                let sum = self.folded(self.result.map_or("i32", |int| int.name), value);
                let apply = |to: String, method, by: &str, neutral| {
                    if by == neutral { to } else { format!("{}.{method}({by})", atom(to)) }
                };
                apply(apply(sum, "wrapping_mul", &parts[0], "1"), "wrapping_add", &parts[1], "0")
            }
            Rule::Seek => format!("{}.cmp(&{})", key(0), atom(parts[0].clone())),
            Rule::Order => {
                let tied = |at| {
                    if parts[1] == "0" { key(at) } else { format!("{}.rem_euclid({})", key(at), parts[1]) }
                };
                let (a, b) = if parts[0] == "false" { (tied(0), tied(1)) } else { (tied(1), tied(0)) };
                format!("{a}.{}(&{b})", if self.partial { "partial_cmp" } else { "cmp" })
            }
        }
    }

    fn never_below(&self, rule: &Data) -> bool {
        matches!((self.inputs[0].int, rule.items().get(2)), (Some(int), Some(Data::Int(bound))) if *bound == int.min)
    }

    pub(super) fn source(&self, value: &Spelling<'_>) -> String {
        let name = |at: usize| ["x", "y", "z"].get(at).map_or(format!("x{at}"), |name| (*name).to_owned());
        let mut result = value.parts[0].clone();
        let (mut patterns, mut writes) = (Vec::new(), Vec::new());
        let mut written = value.parts[1..].iter();
        for (at, input) in self.inputs.iter().enumerate() {
            let (name, read) = (name(at), result.contains(&marked(at)));
            let write =
                input.written.as_ref().and_then(|_| written.next()).and_then(|source| match input.int {
                    Some(_) => (source != "0").then(|| format!("*{name} = {name}.wrapping_add({source});")),
                    None => Some(format!("*{name} = {};", source.strip_prefix("Some(")?.strip_suffix(')')?)),
                });
            let through_mut = input.written.is_some() && input.int.is_some();
            let alone = result == marked(at);
            let operand = if !through_mut {
                name.clone()
            } else if alone {
                format!("*{name}")
            } else {
                format!("(*{name})")
            };
            result = result.replace(&marked(at), &operand);
            patterns.push(if read || write.is_some() {
                "&".repeat(input.references) + &name
            } else {
                "_".to_owned()
            });
            writes.extend(write);
        }
        let patterns = patterns.join(", ");
        let body = match (writes.join(" "), result.as_str()) {
            (writes, _) if writes.is_empty() => result,
            (writes, "()") => format!("{{ {writes} }}"),
            (writes, _) => format!("{{ let result = {result}; {writes} result }}"),
        };
        if self.rules[value.data.items()[0].variant()] == Rule::Cycle {
            return format!("{{ let mut calls = 0; move || {{ calls += 1; {body} }} }}");
        }
        format!("|{patterns}| {body}")
    }
}

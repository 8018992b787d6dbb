//! The words of a report.

use std::fmt::{self, Write};

use super::names::{Names, without_std};
use super::source::Source;
use super::{Context, Discovery};
use crate::exec::{Disagreement, Finding, Outcome};
use crate::model::View;

/// A value that prints longer than this is cut down to the place where it differs.
const WIDTH: usize = 160;
/// How much is kept before that place.
const LEAD: usize = 60;

pub(super) fn write_report(
    out: &mut impl Write,
    context: &Context,
    finding: &Finding,
    discovery: &Discovery,
) -> fmt::Result {
    let names = Names::short(context.table);
    let types = type_names(context);
    writeln!(out, "{}\n", headline(context, finding, &types))?;

    let (source, steps) = (Source::new(context.table, &names, &finding.script, "S"), &finding.script.steps);
    let about = finding.difference.about;
    let lines = match steps.last().filter(|last| last.iterations == 1 && about != Disagreement::Drop) {
        Some(last) => {
            let driven = context.table.methods[last.method].info.view.has_effect();
            let mut lines = source.statements_before(steps.len() - 1, steps.len());
            match source.moves(last) {
                Some(moves) => lines.extend(moves),
                None => lines.push(if driven { source.comparable(last) } else { source.call(last) }),
            }
            lines
        }
        None => source.statements(steps.len()),
    };
    lines.iter().try_for_each(|line| writeln!(out, "    {line}"))?;
    writeln!(out)?;

    write_outcomes(out, context, finding)?;
    writeln!(out)?;

    if !finding.repeats {
        writeln!(
            out,
            "This did not repeat when the program was run again. One of the types depends on something"
        )?;
        writeln!(
            out,
            "outside the program: a random hash seed, the time, or state that an earlier program left."
        )?;
    }
    let calls = finding.script.calls();
    write!(out, "{calls} call{}", if calls == 1 { "" } else { "s" })?;
    if discovery.calls > calls {
        write!(out, ", shrunk from {}", discovery.calls)?;
    }
    write!(out, ". {}", discovery.how)
}

/// The shortest names that tell the two types apart.
pub(crate) fn type_names(context: &Context) -> [String; 2] {
    let names = Names::short(context.table);
    let mut types = context.origin.full.map(|full| without_std(&names.path(full)));
    if types[0] == types[1] {
        types = if context.origin.full[0] == context.origin.full[1] {
            context.origin.written
        } else {
            context.origin.full
        }
        .map(String::from);
    }
    types
}

/// A line for what each side did.
pub(super) fn write_outcomes(out: &mut impl Write, context: &Context, finding: &Finding) -> fmt::Result {
    let (types, about) = (type_names(context), finding.difference.about);
    let view = finding.script.steps.last().map(|step| &context.table.methods[step.method].info.view);
    let verb = match (about, view) {
        (Disagreement::Argument(_), _) => "left",
        (_, Some(View::Iterator { .. })) => "yielded",
        _ => "returned",
    };
    let sides = 1 + usize::from(context.paired);
    let width = types[..sides].iter().map(|name| name.chars().count()).max().unwrap_or(0);
    let outcomes = &finding.difference.outcomes;
    for (side, name) in types[..sides].iter().enumerate() {
        let role = if context.paired { ["reference ", "candidate "][side] } else { "" };
        let said = match (&outcomes[side], &outcomes[1 - side]) {
            (Outcome::Finished, _) if about == Disagreement::Panic => "returned".to_owned(),
            (Outcome::Finished, _) => "was fine".to_owned(),
            (Outcome::Broke(how), _) => excerpt(how, ""),
            (Outcome::Returned(text), other) => {
                let other = if let Outcome::Returned(other) = other { other } else { "" };
                format!("{verb} {}", excerpt(text, other))
            }
            (Outcome::Panicked { message, location, .. }, _) => {
                let place = location
                    .as_ref()
                    .map_or(String::new(), |location| format!(" at {}", without_commit(location)));
                format!("panicked{place}: {}", message.replace('\n', "\n      "))
            }
        };
        writeln!(out, "  {role}{name:width$}  {said}")?;
    }
    Ok(())
}

/// A place in the standard library begins with `/rustc/` and a commit, which is no folder on this machine.
fn without_commit(location: &str) -> &str {
    location.strip_prefix("/rustc/").and_then(|rest| rest.split_once('/')).map_or(location, |(_, rest)| rest)
}

/// A method's name with its trait's, in backticks.
pub(super) fn callee(context: &Context, name: &str) -> String {
    if name.contains("::") { format!("`{name}`") } else { format!("`{}::{name}`", context.table.info.name) }
}

pub(super) fn headline(context: &Context, finding: &Finding, [reference, candidate]: &[String; 2]) -> String {
    let method = finding.script.steps.last().map(|step| &context.table.methods[step.method].info);
    let callee = callee(context, method.map_or("", |method| method.name));
    let outcomes = &finding.difference.outcomes;
    let culprit = match outcomes
        .each_ref()
        .map(|outcome| matches!(outcome, Outcome::Broke(_) | Outcome::Panicked { .. }))
    {
        [true, true] => format!("{reference} and {candidate}"),
        [true, false] => reference.clone(),
        [false, _] => candidate.clone(),
    };
    let alone = if context.paired { " only" } else { "" };
    match finding.difference.about {
        Disagreement::Result => format!("{callee} differs between {reference} and {candidate}"),
        Disagreement::Argument(position) => {
            let argument = method.map_or("", |method| method.params[position].name);
            format!("{callee} does different things with `{argument}` in {reference} and {candidate}")
        }
        Disagreement::Panic => format!("{callee} panics in {culprit}{alone}"),
        Disagreement::Invariant => format!("The invariant {callee} is broken in {culprit}"),
        Disagreement::SizeHint => {
            format!("The iterator from {callee} gives a wrong `size_hint` in {culprit}")
        }
        Disagreement::Drop => format!("Dropping a value panics in {culprit}{alone}"),
    }
}

/// `text`, or if it is long, the part around the first place where it differs from `other`.
pub(super) fn excerpt(text: &str, other: &str) -> String {
    let length = text.chars().count();
    if length.max(other.chars().count()) <= WIDTH {
        return text.to_owned();
    }
    let common = text.chars().zip(other.chars()).take_while(|(a, b)| a == b).count();
    let start = common.saturating_sub(LEAD);
    let part: String = text.chars().skip(start).take(WIDTH - LEAD / 2).collect();
    let (before, after) =
        (if start > 0 { "… " } else { "" }, if start + part.chars().count() < length { " …" } else { "" });
    let place = match item_at(text, common) {
        _ if other.is_empty() => String::new(),
        Some(item) => format!(", first differing at item {item}"),
        None => format!(", first differing at character {common}"),
    };
    format!("{before}{part}{after} ({length} characters{place})")
}

/// If `text` prints a list, the index of the item that holds character `position`.
fn item_at(text: &str, position: usize) -> Option<usize> {
    let (mut depth, mut items, mut quoted, mut escaped) = (0, 0, false, false);
    for next in text.strip_prefix(['[', '{'])?.chars().take(position) {
        match next {
            _ if escaped => escaped = false,
            '\\' => escaped = true,
            '"' => quoted = !quoted,
            _ if quoted => {}
            '(' | '[' | '{' => depth += 1,
            ']' | '}' if depth == 0 => items += 1,
            ')' | ']' | '}' => depth -= 1,
            ',' if depth == 0 => items += 1,
            _ => {}
        }
    }
    Some(items)
}

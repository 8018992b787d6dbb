//! The first line of a report.
//!
//! The headline is hashed into a bug's id, which names saved files. A change of wording renames those files.

use super::context::{Context, type_names};
use super::elements;
use super::postcondition::broken_postcondition;
use crate::exec::{Crash, CrashKind, Disagreement, Finding, Outcome, Side};
use crate::model::Postcondition;

pub(super) fn headline(context: &Context, finding: &Finding) -> String {
    let [reference, candidate] = type_names(context);
    let method = finding.script.steps.last().map(|step| &context.table.methods[step.method].info);
    let callee = callee(context, method.map_or("", |method| method.name));
    let both = format!("{reference} and {candidate}");
    let culprit = match finding.difference.outcomes.each_ref().map(is_to_blame) {
        [true, true] => &both,
        [true, false] => &reference,
        [false, _] => &candidate,
    };
    let only = if context.paired { " only" } else { "" };
    let symptom = match finding.difference.about {
        Disagreement::Result => format!("{callee} differs between {both}"),
        Disagreement::Argument(position) => {
            let argument = method.map_or("", |method| method.params[position].name);
            format!("{callee} does different things with `{argument}` in {both}")
        }
        Disagreement::Panic => format!("{callee} panics in {culprit}{only}"),
        Disagreement::Invariant => format!("The invariant {callee} is broken in {culprit}"),
        Disagreement::Postcondition(_) => {
            let condition =
                broken_postcondition(context, finding).map(Postcondition::source).unwrap_or_default();
            format!("The postcondition `{condition}` of {callee} is broken in {culprit}")
        }
        Disagreement::Refusal => {
            format!("{callee} gives a result in {candidate} that {reference} does not accept")
        }
        Disagreement::SizeHint => {
            format!("The iterator from {callee} gives a wrong `size_hint` in {culprit}")
        }
        Disagreement::Drop => format!("Dropping a value panics in {culprit}{only}"),
        Disagreement::Element(misuse, _) => elements::headline(finding, misuse, &callee, culprit),
    };
    symptom + &elements::fault_clause(context, finding)
}

pub(super) fn crash_headline(context: &Context, crash: Crash) -> String {
    let what = match crash.cause {
        CrashKind::StackOverflow => "Stack overflow",
        CrashKind::Abort => "Abort",
        CrashKind::Crash => "Crash",
        CrashKind::Exit => "Exit from the process",
        CrashKind::Hang => "Hang (timeout)",
        CrashKind::Memory => "Out of memory",
        // The sanitizer looks for a leak only after the last call.
        CrashKind::Leak => return format!("Memory leak in a program over `{}`", context.table.info.name),
    };
    let callee = crash.method.map(|method| callee(context, context.method_name(method)));
    let culprit = crash.side.map(|side| described_side(context, side));
    match (callee, culprit) {
        (Some(callee), Some(culprit)) => format!("{what} in {callee} of {culprit}"),
        (None, Some(culprit)) => format!("{what} in `drop` of {culprit}"),
        (Some(callee), None) => {
            format!("{what} outside both types, over the arguments or results of {callee}")
        }
        (None, None) => format!("{what}, in a call that could not be told"),
    }
}

/// Whether a side with this outcome is wrong, whatever the other side did.
pub(super) fn is_to_blame(outcome: &Outcome) -> bool {
    matches!(outcome, Outcome::Broke(_) | Outcome::Panicked { .. })
}

pub(super) fn role(side: Side) -> &'static str {
    match side {
        Side::Reference => "reference",
        Side::Candidate => "candidate",
    }
}

fn described_side(context: &Context, side: Side) -> String {
    let name = &type_names(context)[side as usize];
    if context.paired { format!("the {}, {name}", role(side)) } else { name.clone() }
}

/// A method's name with its trait's, in backticks.
fn callee(context: &Context, name: &str) -> String {
    if name.contains("::") { format!("`{name}`") } else { format!("`{}::{name}`", context.table.info.name) }
}

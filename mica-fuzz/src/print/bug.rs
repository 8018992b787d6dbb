//! What tells one bug from another, and what a tool needs to know of it.

use super::context::Context;
use super::headline::{headline, is_to_blame};
use super::listing::program_source;
use super::regression::regression_test;
use super::report::indented;
use super::test_function::TestFunction;
use crate::exec::{Disagreement, Finding, Outcome, Side};
use crate::model::hash::Fnv;
use crate::program::codec::{Purpose, encode};
use crate::program::{Script, Step};

/// The name of the test in [`Bug::test`], for `cargo mica` to replace.
pub(crate) const TEST_NAME: &str = "mica_test_name";

/// A shrunk finding or crash, as text.
pub(crate) struct Bug {
    /// The same for two programs that seem to show one bug.
    pub id: u32,
    pub kind: &'static str,
    /// The side to blame, if one is.
    pub side: Option<Side>,
    /// `None` while values are dropped.
    pub method: Option<&'static str>,
    pub headline: String,
    pub program: String,
    pub calls: usize,
    /// The program, stored as a failure.
    pub bytes: Vec<u8>,
    pub test: String,
}

/// What went wrong, and where.
pub(super) struct Symptom<'a> {
    pub headline: String,
    pub kind: &'static str,
    pub side: Option<Side>,
    pub method: Option<usize>,
    /// The line that panicked.
    pub place: Option<&'a str>,
    /// Whether the failing call is the buggy one. A panic or a crash is taken to be at its cause, while a wrong
    /// result often shows only in a later query.
    pub is_at_cause: bool,
}

impl Bug {
    pub fn of(context: &Context, finding: &Finding) -> Self {
        let about = finding.difference.about;
        let outcomes = &finding.difference.outcomes;
        let kind = match about {
            Disagreement::Panic | Disagreement::Drop => "panic",
            Disagreement::Invariant => "invariant",
            Disagreement::Postcondition(_) => "postcondition",
            Disagreement::Element(..) => "element",
            Disagreement::SizeHint => "size_hint",
            Disagreement::Result | Disagreement::Argument(_) | Disagreement::Refusal => "difference",
        };
        let side = Side::BOTH.into_iter().rfind(|&side| is_to_blame(&outcomes[side as usize]));
        let method = finding.failing_method();
        let place = outcomes.iter().find_map(|outcome| match outcome {
            Outcome::Panicked { location, .. } => location.as_deref(),
            _ => None,
        });
        // The headline names the call with the fault.
        let has_fault = finding.script.first_fault().is_some();
        let is_at_cause =
            has_fault || place.is_some() || matches!(about, Disagreement::Panic | Disagreement::Drop);
        let symptom =
            Symptom { headline: headline(context, finding), kind, side, method, place, is_at_cause };
        Self::new(context, &finding.script, symptom, regression_test(context, finding))
    }

    pub(super) fn new(context: &Context, script: &Script, symptom: Symptom<'_>, test: TestFunction) -> Self {
        let Symptom { headline, kind, side, method, place, is_at_cause } = symptom;
        // What shows only when values are dropped may be due to the last call too.
        let earlier_steps = &script.steps[..script.steps.len().saturating_sub(method.is_some().into())];
        let suspect = if is_at_cause { None } else { suspect(context, earlier_steps) };
        Self {
            id: Fnv::of(format!("{headline} {place:?} {suspect:?}").as_bytes()).finish(),
            kind,
            side,
            method: method.map(|method| context.method_name(method)),
            headline,
            program: program_source(context.table, script),
            calls: script.calls(),
            bytes: encode(context.table, script, Purpose::Failure),
            test: test.source(TEST_NAME),
        }
    }

    /// The headline and the program.
    pub fn summary(&self) -> String {
        format!("{}\n\n{}\n\n", self.headline, indented(&self.program))
    }
}

/// The method that probably caused the wrong result of the last call: the latest one before it that worked on a
/// value, or failing that the latest constructor. Had an earlier call been enough, the program would have shrunk
/// to that call. The calls before the suspect do not count, since there are many ways to build one value.
fn suspect(context: &Context, earlier_steps: &[Step]) -> Option<&'static str> {
    let takes_operand =
        |method: usize| context.table.methods[method].ownership.operands.iter().any(Option::is_some);
    let step = earlier_steps.iter().rfind(|step| takes_operand(step.method)).or(earlier_steps.last())?;
    Some(context.method_name(step.method))
}

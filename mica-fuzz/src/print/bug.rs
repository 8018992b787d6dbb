//! What tells one bug from another, and what a tool needs to know of it.

use super::test::test_source;
use super::text::{headline, type_names};
use super::{Context, program_source};
use crate::exec::{Disagreement, Finding, Outcome, Side};
use crate::model::hash::Fnv;
use crate::program::Script;
use crate::program::codec::{Purpose, encode};

/// The name of the test in [`Bug::test`], for `cargo mica` to replace.
pub(crate) const TEST_NAME: &str = "mica_test_name";

/// A shrunk finding or death, as text.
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

impl Bug {
    pub fn of(context: &Context, finding: &Finding) -> Self {
        let (about, outcomes) = (finding.difference.about, &finding.difference.outcomes);
        let kind = match about {
            Disagreement::Panic | Disagreement::Drop => "panic",
            Disagreement::Invariant => "invariant",
            Disagreement::SizeHint => "size_hint",
            _ => "difference",
        };
        let blamed =
            |side: &Side| matches!(outcomes[*side as usize], Outcome::Broke(_) | Outcome::Panicked { .. });
        let side = Side::BOTH.into_iter().rev().find(blamed);
        let last =
            finding.script.steps.last().filter(|_| about != Disagreement::Drop).map(|step| step.method);
        let place = outcomes.iter().find_map(|outcome| match outcome {
            Outcome::Panicked { location, .. } => location.as_deref(),
            _ => None,
        });
        let headline = headline(context, finding, &type_names(context));
        let test = test_source(context, finding, TEST_NAME);
        Self::new(context, &finding.script, Blame { kind, side, method: last, place }, headline, test)
    }

    pub(super) fn new(
        context: &Context,
        script: &Script,
        blame: Blame<'_>,
        headline: String,
        test: String,
    ) -> Self {
        let name = |method: usize| context.table.methods[method].info.name;
        // A panic or a death is at its cause. A wrong result often shows in an observer, so the last call that
        // worked on a value counts too: had an earlier one been enough, the program would have shrunk to that.
        // The calls before it do not count, since there are many ways to build one value.
        let at_cause =
            blame.place.is_some() || !["difference", "invariant", "size_hint"].contains(&blame.kind);
        let earlier = script.steps.iter().rev().skip(1).map(|step| step.method).filter(|_| !at_cause);
        let is_constructor =
            |method: &usize| context.table.methods[*method].ownership.operands.iter().all(Option::is_none);
        let suspect = earlier.min_by_key(is_constructor).map(name);
        let id = Fnv::of(format!("{headline} {:?} {suspect:?}", blame.place).as_bytes()).finish();
        let program = program_source(context.table, script);
        Self {
            id,
            kind: blame.kind,
            side: blame.side,
            method: blame.method.map(name),
            bytes: encode(context.table, script, Purpose::Failure),
            calls: script.calls(),
            headline,
            program,
            test,
        }
    }

    /// The headline and the program.
    pub fn summary(&self) -> String {
        format!("{}\n\n{}\n\n", self.headline, indented(&self.program))
    }
}

/// What went wrong, and where.
pub(super) struct Blame<'a> {
    pub kind: &'static str,
    pub side: Option<Side>,
    pub method: Option<usize>,
    /// The line that panicked.
    pub place: Option<&'a str>,
}

pub(super) fn indented(text: &str) -> String {
    text.lines().map(|line| format!("    {line}")).collect::<Vec<_>>().join("\n")
}

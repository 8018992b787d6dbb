//! The JSON of one observation. Tyche fixes its fields, and `metadata.mica` is for `cargo mica report`.

use std::collections::BTreeSet;
use std::sync::LazyLock;
use std::time::{Duration, SystemTime};

use super::flow::{self, Flow};
use super::json::Json;
use super::text::{clipped, result_type};
use crate::exec::{CallCounts, History};
use crate::model::Method;
use crate::print::{Context, program_source};
use crate::session::Provenance;

/// Tyche shows only the latest run of a property. A whole process is one run, so that the many calls of `replay`
/// that go through a corpus are seen together.
static RUN_START: LazyLock<f64> =
    LazyLock::new(|| SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64());

/// What running one program came to.
pub(crate) struct Run {
    pub provenance: Provenance,
    /// For each method, the counts of this program alone.
    pub counts: Vec<CallCounts>,
    pub took: Duration,
}

impl Run {
    /// One of the counts, summed over the methods.
    pub fn total(&self, count: impl Fn(&CallCounts) -> u64) -> u64 {
        self.counts.iter().map(count).sum()
    }

    fn made_by(&self) -> &'static str {
        match self.provenance {
            Provenance::Drawn => "random",
            Provenance::DrawnLarge => "random, large",
            Provenance::Mutated => "mutated",
            Provenance::Stored => "replayed",
            Provenance::Given => "given",
        }
    }
}

pub(super) enum Status {
    Passed,
    /// The program tested nothing, for this reason.
    Discarded(String),
    Failed {
        headline: String,
        details: Json,
    },
}

/// One observation.
pub(super) struct Line<'a> {
    pub context: &'a Context,
    /// The names of the types under test.
    pub types: &'a [String],
    pub property: &'a str,
    pub test: &'a str,
    pub history: &'a History,
    pub run: &'a Run,
    /// Whether later programs of this check will be left out.
    pub is_last: bool,
}

impl Line<'_> {
    pub fn to_json(&self, status: Status) -> Json {
        let table = self.context.table;
        let script = &self.history.script;
        let flow = Flow::of(table, self.history);
        let mut metadata = self.metadata(&flow);
        let mut calls = self.run.total(|counts| counts.calls + counts.panics);
        let (status, reason) = match status {
            Status::Passed => ("passed", String::new()),
            Status::Discarded(reason) => ("gave_up", reason),
            Status::Failed { headline, details } => {
                // The run's counts are those of the program before it was shrunk.
                calls = script.calls() as u64;
                metadata.push(("failure", details));
                ("failed", headline)
            }
        };
        let source = if script.steps.is_empty() {
            "// the empty program".to_owned()
        } else {
            program_source(table, script)
        };
        Json::object([
            ("type", "test_case".into()),
            ("run_start", Json::Number(*RUN_START)),
            ("property", self.property.into()),
            ("status", status.into()),
            ("status_reason", reason.into()),
            ("representation", clipped(source).into()),
            ("features", self.features(&flow, calls)),
            ("coverage", Json::Null),
            ("arguments", Json::object([])),
            ("how_generated", self.run.made_by().into()),
            ("timing", Json::object([("execute:test", Json::Number(self.run.took.as_secs_f64()))])),
            ("metadata", Json::object([("mica", Json::Object(metadata))])),
        ])
    }

    fn metadata(&self, flow: &Flow) -> Vec<(&'static str, Json)> {
        let Context { table, origin, .. } = self.context;
        let methods =
            table.methods.iter().zip(&self.run.counts).map(|(method, counts)| method_json(method, counts));
        let mut fields = vec![
            ("signature", table.info.name.into()),
            ("types", Json::list(self.types.iter().map(String::as_str))),
            ("test", self.test.into()),
            ("location", format!("{}:{}", origin.file, origin.line).into()),
            ("methods", Json::list(methods)),
            ("pairs", Json::list(flow.pairs.iter().map(|&(first, then)| Json::list([first, then])))),
        ];
        if self.is_last {
            fields.push(("capped", Json::Bool(true)));
        }
        fields
    }

    fn features(&self, flow: &Flow, calls: u64) -> Json {
        let table = self.context.table;
        let steps = &self.history.script.steps;
        let made = steps.iter().zip(&self.history.done).filter(|&(_, &iterations)| iterations > 0);
        let methods: BTreeSet<_> = made.map(|(step, _)| step.method).collect();
        let observed_type = match flow.last_query {
            Some(method) => result_type(table, &table.methods[method].info.view),
            None => "nothing".to_owned(),
        };
        Json::object([
            ("depth", flow.depth.into()),
            ("calls", calls.into()),
            ("steps", steps.len().into()),
            ("distinct_methods", methods.len().into()),
            ("observed_type", observed_type.into()),
            ("made_by", self.run.made_by().into()),
            ("agreed_panics", self.run.total(|counts| counts.panics).into()),
            ("rejected", self.run.total(|counts| counts.rejected).into()),
        ])
    }
}

/// A field that is zero or empty is left out. A method that was not called is still named, so that a reader can
/// tell which methods never were.
fn method_json(method: &Method, counts: &CallCounts) -> Json {
    let mut fields = vec![("name", method.info.name.into())];
    for (name, types) in [("takes", flow::types_taken(method)), ("leaves", flow::types_left(method))] {
        if !types.is_empty() {
            fields.push((name, Json::list(types)));
        }
    }
    if method.info.invariant {
        fields.push(("invariant", Json::Bool(true)));
    } else if method.info.weight == 0 {
        fields.push(("disabled", Json::Bool(true)));
    }
    let totals = [
        ("calls", counts.calls + counts.panics),
        ("probes", counts.probes),
        ("panics", counts.panics),
        ("rejected", counts.rejected),
    ];
    for (name, total) in totals {
        if total > 0 {
            fields.push((name, total.into()));
        }
    }
    let results: Vec<_> = counts.results().into_iter().map(|(class, count)| (class, count.into())).collect();
    if !results.is_empty() {
        fields.push(("results", Json::Object(results)));
    }
    Json::Object(fields)
}

//! `MICA_OBSERVE`: one line of JSON for each program, for Tyche and for `cargo mica report`.
//!
//! Each line stands alone, so that a reader loses only the lines that are damaged.

mod failure;
mod flow;
mod json;
mod sink;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::{Duration, Instant, SystemTime};

use self::flow::Flow;
use self::json::Json;
use self::sink::{Priority, Sink};
use crate::config::ObservationTarget;
use crate::exec::CallCounts;
use crate::exec::{Executor, Finding, History};
use crate::model::Method;
use crate::model::hash::Fnv;
use crate::print::{Context, Failure, Origin, program_source, type_names};
use crate::program::Script;
use crate::session::Provenance;

/// The most that is kept of a program's source, or of a report.
const TEXT_BYTES: usize = 16 << 10;

/// Tyche shows only the latest run of a property. A process is one run, so that the many calls of
/// `replay` that go through a corpus are seen together.
static RUN_START: LazyLock<f64> =
    LazyLock::new(|| SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64());

/// Writes down the programs of one session.
pub(crate) struct Recorder {
    context: Context,
    /// The names of the types under test.
    types: Vec<String>,
    sink: Sink,
    /// Whether there is room for more than failures.
    open: bool,
    /// The run that showed a difference, while its program is being shrunk.
    failing: Option<Run>,
}

/// What running one program came to.
struct Run {
    provenance: Provenance,
    /// For each method, the counts of this program alone.
    call_counts: Vec<CallCounts>,
    took: Duration,
}

enum Verdict {
    Passed,
    /// It tested nothing, for this reason.
    Discarded(String),
    Failed {
        headline: String,
        details: Json,
    },
}

impl Recorder {
    pub fn from_environment(context: Context) -> Option<Box<Self>> {
        let target = crate::config::observation_target()?;
        let types = type_names(&context)[..1 + usize::from(context.paired)].to_vec();
        let property =
            format!("{}: {} ({})", context.table.info.name, types.join(" vs "), place(&context.origin));
        let sink = match target {
            ObservationTarget::Tyche => {
                Sink { path: watched_file(&context.origin, &property), replaces: true, property }
            }
            ObservationTarget::File(path) => Sink { path, replaces: false, property },
        };
        Some(Box::new(Self { context, types, sink, open: true, failing: None }))
    }

    /// Runs one program as [`Executor::judge`] does. One that fails is written by [`Self::failed`].
    #[cold]
    pub fn judge(
        &mut self,
        executor: &mut Executor,
        script: &Script,
        provenance: Provenance,
    ) -> Option<Finding> {
        let (before, start) = (executor.call_counts.clone(), Instant::now());
        let finding = executor.judge(script);
        if finding.is_none() && !self.open {
            return None;
        }
        let took = start.elapsed();
        let call_counts =
            executor.call_counts.iter().zip(&before).map(|(now, before)| now.since(before)).collect();
        let run = Run { provenance, call_counts, took };
        if finding.is_some() {
            self.failing = Some(run);
            return finding;
        }
        let claimed = self.sink.claim();
        self.open = claimed.is_some();
        let claimed = claimed?;
        let (history, verdict) = match executor.history(script, run.total(|tally| tally.panics) > 0) {
            Some(history) => (history, self.verdict(script, &run)),
            None => (
                History { done: vec![0; script.steps.len()], ..History::whole(script) },
                Verdict::Discarded("it differed only after a call that panicked on both sides".to_owned()),
            ),
        };
        self.write(&history, &run, verdict, Sink::is_last(claimed));
        None
    }

    /// Writes the program that failed, as it is after shrinking.
    pub fn failed(&mut self, finding: &Finding, failure: &Failure) {
        let run = self.failing.take().unwrap_or_else(|| self.no_run());
        let headline = failure.to_string().lines().next().unwrap_or_default().to_owned();
        let verdict = Verdict::Failed { headline, details: self.describe(finding, failure) };
        self.write(&History::whole(&finding.script), &run, verdict, false);
    }

    /// Writes a stored input that cannot be run.
    pub fn refused(&self, reason: &str) {
        if let Some(claimed) = self.sink.claim() {
            let verdict = Verdict::Discarded(clipped(reason.to_owned()));
            self.write(&History::whole(&Script::default()), &self.no_run(), verdict, Sink::is_last(claimed));
        }
    }

    fn no_run(&self) -> Run {
        let call_counts = vec![CallCounts::default(); self.context.table.methods.len()];
        Run { provenance: Provenance::Stored, call_counts, took: Duration::ZERO }
    }

    /// Whether a program that showed no difference could have shown one.
    fn verdict(&self, script: &Script, run: &Run) -> Verdict {
        let methods = || self.context.table.methods.iter().zip(&run.call_counts);
        let checked =
            |method: &Method| method.result.is_compared || method.info.invariant || !self.context.paired;
        let constructs = |method: &Method| {
            !method.result.slots.is_empty() && method.ownership.operands.iter().all(Option::is_none)
        };
        let reason = if script.steps.is_empty() {
            "it has no calls"
        } else if run.total(|tally| tally.rejected) > 0
            && methods().all(|(method, tally)| constructs(method) || tally.calls + tally.panics == 0)
        {
            "preconditions rejected every call but its constructors"
        } else if !methods().any(|(method, tally)| checked(method) && tally.calls + tally.probes > 0) {
            "no result was compared"
        } else {
            return Verdict::Passed;
        };
        Verdict::Discarded(reason.to_owned())
    }

    /// `last` says that later programs of this check will be left out.
    fn write(&self, history: &History, run: &Run, verdict: Verdict, last: bool) {
        let (table, script) = (self.context.table, &history.script);
        let flow = Flow::of(table, history);
        // The counts of a failure are those of the program before it was shrunk.
        let calls = match verdict {
            Verdict::Failed { .. } => script.calls() as u64,
            _ => run.total(|tally| tally.calls + tally.panics),
        };
        let methods =
            table.methods.iter().zip(&run.call_counts).map(|(method, tally)| method_counts(method, tally));
        let mut metadata = vec![
            ("signature", table.info.name.into()),
            ("types", Json::list(self.types.iter().map(String::as_str))),
            ("location", format!("{}:{}", self.context.origin.file, self.context.origin.line).into()),
            ("methods", Json::list(methods)),
            ("pairs", Json::list(flow.pairs.iter().map(|&(first, then)| Json::list([first, then])))),
        ];
        metadata.extend(last.then_some(("capped", Json::Bool(true))));
        let (status, reason, priority) = match verdict {
            Verdict::Passed => ("passed", String::new(), Priority::Ordinary),
            Verdict::Discarded(reason) => ("gave_up", reason, Priority::Ordinary),
            Verdict::Failed { headline, details } => {
                metadata.push(("failure", details));
                ("failed", headline, Priority::Failure)
            }
        };
        let source = if script.steps.is_empty() {
            "// the empty program".to_owned()
        } else {
            program_source(table, script)
        };
        let observation = Json::object([
            ("type", "test_case".into()),
            ("run_start", Json::Number(*RUN_START)),
            ("property", self.sink.property.as_str().into()),
            ("status", status.into()),
            ("status_reason", reason.into()),
            ("representation", clipped(source).into()),
            ("features", self.features(history, &flow, run, calls)),
            ("coverage", Json::Null),
            ("arguments", Json::object([])),
            ("how_generated", run.made_by().into()),
            ("timing", Json::object([("execute:test", Json::Number(run.took.as_secs_f64()))])),
            ("metadata", Json::object([("mica", Json::Object(metadata))])),
        ]);
        self.sink.append(&format!("{observation}\n"), priority);
    }

    fn features(&self, history: &History, flow: &Flow, run: &Run, calls: u64) -> Json {
        let (table, script) = (self.context.table, &history.script);
        let made = script.steps.iter().zip(&history.done).filter(|&(_, &iterations)| iterations > 0);
        let methods: std::collections::BTreeSet<_> = made.map(|(step, _)| step.method).collect();
        let observed = flow.observer.map(|method| flow::type_name(table, &table.methods[method].info.view));
        Json::object([
            ("depth", flow.depth.into()),
            ("calls", calls.into()),
            ("steps", script.steps.len().into()),
            ("distinct_methods", methods.len().into()),
            ("observed_type", observed.as_deref().unwrap_or("nothing").into()),
            ("made_by", run.made_by().into()),
            ("agreed_panics", run.total(|tally| tally.panics).into()),
            ("rejected", run.total(|tally| tally.rejected).into()),
        ])
    }
}

impl Run {
    fn total(&self, count: impl Fn(&CallCounts) -> u64) -> u64 {
        self.call_counts.iter().map(count).sum()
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

/// Whatever is zero or empty is left out. A method that was not called is still named, so that a reader
/// can tell which never were.
fn method_counts(method: &Method, tally: &CallCounts) -> Json {
    let mut fields = vec![("name", method.info.name.into())];
    let kinds = ["takes", "leaves"].into_iter().zip(flow::takes_and_leaves(method));
    fields
        .extend(kinds.filter(|(_, kinds)| !kinds.is_empty()).map(|(name, kinds)| (name, Json::list(kinds))));
    fields.extend(method.info.invariant.then_some(("invariant", Json::Bool(true))));
    fields.extend(
        (method.info.weight == 0 && !method.info.invariant).then_some(("disabled", Json::Bool(true))),
    );
    let counts = [
        ("calls", tally.calls + tally.panics),
        ("probes", tally.probes),
        ("panics", tally.panics),
        ("rejected", tally.rejected),
    ];
    fields
        .extend(counts.into_iter().filter(|&(_, count)| count > 0).map(|(name, count)| (name, count.into())));
    let results: Vec<_> = tally.results().into_iter().map(|(kind, count)| (kind, count.into())).collect();
    fields.extend((!results.is_empty()).then_some(("results", Json::Object(results))));
    Json::Object(fields)
}

/// What tells this check from another of the same types. A test's name outlasts edits; a line does not.
fn place(origin: &Origin) -> String {
    let krate = origin.module.split("::").next().unwrap_or_default();
    match std::thread::current().name().filter(|name| *name != "main") {
        Some(test) => format!("{krate}::{test}"),
        None => format!("{}:{}", origin.file, origin.line),
    }
}

/// A file for `property` alone in the folder that Tyche watches, at the root of the workspace.
fn watched_file(origin: &Origin, property: &str) -> PathBuf {
    let package = Path::new(origin.package_dir.unwrap_or("."));
    let root = package.ancestors().find(|folder| folder.join("Cargo.lock").is_file()).unwrap_or(package);
    let words: Vec<_> =
        property.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let hash = Fnv::of(property.as_bytes()).finish();
    root.join(".quickcheck/observations").join(format!("{:.80}-{hash:08x}.jsonl", words.join("_")))
}

/// A long text loses its middle, since a program ends with the call that matters. The hash keeps
/// different programs different.
fn clipped(text: String) -> String {
    if text.len() <= TEXT_BYTES {
        return text;
    }
    let boundary =
        |from: usize| (from..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len());
    let (head, tail) = (boundary(TEXT_BYTES / 2), boundary(text.len() - TEXT_BYTES / 4));
    let hash = Fnv::of(text.as_bytes()).finish();
    format!("{}\n// … {} bytes left out (hash {hash:08x}) …\n{}", &text[..head], tail - head, &text[tail..])
}

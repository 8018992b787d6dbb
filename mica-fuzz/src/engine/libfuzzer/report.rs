//! What a fuzz target prints when it has found a difference.

use crate::config;
use crate::console::say;
use crate::exec::{Finding, Outcome};
use crate::model::hash::Fnv;
use crate::print::{Bug, Context};
use crate::process::ProgressReporter;
use crate::session::Session;

/// Is printed in place of a report that `cargo mica fuzz` will have the test write.
const LEFT_TO_THE_TEST: &str = "mica: found a panic in the test file; the test will give its line";

/// What tells a reported bug from others.
pub(super) struct Reported {
    pub id: u32,
    /// A few words, such as `panic in Set::insert`.
    pub summary: String,
}

/// Shrinks `finding`, which came up in this `run`, and prints its report. `test_file` is the file that the
/// harnesses were compiled in from, if they were.
pub(super) fn shrink_and_report(
    session: &mut Session,
    finding: Finding,
    run: u64,
    test_file: Option<&str>,
    progress: Option<&mut ProgressReporter>,
) -> Reported {
    say("\nmica: found a difference; shrinking it");
    let context = session.context;
    let shrunk = session.shrink(finding);
    let finding = shrunk.finding.clone();
    let mut report = session.report(shrunk, ending(&context, run)).to_string();
    let bug = Bug::of(&context, &finding);
    let mut id = bug.id;
    if let Some(file) = test_file
        && let Some(panic) = panic_in_target(&context, &finding)
    {
        report = if finding.repeats && progress.is_some_and(ProgressReporter::defer_report) {
            LEFT_TO_THE_TEST.to_owned()
        } else {
            let file = file.trim_start_matches("../");
            report.replace(panic.location, &format!("{file} (`cargo mica replay` gives the line)"))
        };
        // No line tells such panics apart, so their words do, up to the first that may be a value.
        let words = panic.message.split(|c: char| !c.is_alphabetic() && c != ' ').next().unwrap_or_default();
        id ^= Fnv::of(words.as_bytes()).finish();
    }
    say(&format!("\n{report}\n"));
    let method = bug.method.unwrap_or("drop");
    Reported { id, summary: format!("{} in {}::{method}", bug.kind, context.table.info.name) }
}

/// The end of a report: where the bug was found, and what to run next.
pub(super) fn ending(context: &Context, run: u64) -> String {
    if config::progress_folder().is_some() {
        // `cargo mica fuzz` goes on to say where the input is, and what to run.
        return format!("Found in run {run}.");
    }
    let name = context.origin.binary.unwrap_or("TARGET");
    format!(
        "Found in run {run}. To make a test of the input that libFuzzer names below, or to see it again:\n\n    \
         cargo mica regress {name}\n    cargo fuzz run -s none {name} FILE"
    )
}

struct Panic<'a> {
    location: &'a str,
    message: &'a str,
}

/// A panic of `finding` in the target's own file. As far as the compiler knows, a test file that is compiled in is
/// all on one line of that file.
fn panic_in_target<'a>(context: &Context, finding: &'a Finding) -> Option<Panic<'a>> {
    let here = format!("{}:{}:", context.origin.file, context.origin.line);
    finding.difference.outcomes.iter().find_map(|outcome| match outcome {
        Outcome::Panicked { location: Some(location), message, .. } if location.starts_with(&here) => {
            Some(Panic { location, message })
        }
        _ => None,
    })
}

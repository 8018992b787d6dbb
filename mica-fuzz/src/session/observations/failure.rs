//! A failure, in the parts that a page needs to show the two sides next to each other.

use super::json::Json;
use super::text::{TEXT_BYTES, clipped};
use crate::exec::{Difference, Disagreement, Outcome};
use crate::print::Failure;
use crate::search::PassCounts;
use crate::session::Shrunk;

/// The characters that are kept of a value.
const WIDTH: usize = 2000;
/// How many of those come before the place where the sides differ.
const CONTEXT_BEFORE: usize = 300;

/// The details of a failure. `sides` is the number of types under test.
pub(super) fn details(shrunk: &Shrunk, failure: &Failure, sides: usize) -> Json {
    let finding = &shrunk.finding;
    let difference = &finding.difference;
    let start = common_prefix(difference).saturating_sub(CONTEXT_BEFORE);
    let outcomes = difference.outcomes[..sides].iter().map(|outcome| side(outcome, difference.about, start));
    // Part of a test is of no use, so a long one is left out whole.
    let test = failure.to_test("regression");
    Json::object([
        ("sides", Json::list(outcomes)),
        ("repeats", Json::Bool(finding.repeats)),
        ("report", clipped(failure.to_string()).into()),
        ("test", if test.len() <= TEXT_BYTES { test.into() } else { Json::Null }),
        ("shrinking", Json::object(shrunk.counts.passes.iter().map(|&(name, counts)| (name, pass(counts))))),
    ])
}

fn pass(counts: PassCounts) -> Json {
    Json::object([
        ("runs", counts.runs.into()),
        ("kept", counts.kept.into()),
        ("cached", counts.cached.into()),
        ("no_smaller", counts.no_smaller.into()),
    ])
}

/// The characters that the two results begin with alike, if they are too long to be shown whole.
fn common_prefix(difference: &Difference) -> usize {
    match &difference.outcomes {
        [Outcome::Returned(left), Outcome::Returned(right)] if left.len().max(right.len()) > WIDTH => {
            left.chars().zip(right.chars()).take_while(|(left, right)| left == right).count()
        }
        _ => 0,
    }
}

/// What one side did, with its value from character `start` on.
fn side(outcome: &Outcome, about: Disagreement, start: usize) -> Json {
    let (did, value) = match (outcome, about) {
        (Outcome::Finished, Disagreement::Panic) => ("returned".to_owned(), ""),
        (Outcome::Finished, Disagreement::Refusal) => ("refused".to_owned(), ""),
        (Outcome::Finished, _) => ("was fine".to_owned(), ""),
        (Outcome::Returned(value), Disagreement::Argument(_)) => {
            ("left in the argument".to_owned(), value.as_str())
        }
        (Outcome::Returned(value), _) => ("returned".to_owned(), value.as_str()),
        (Outcome::Broke(how), _) => ("broke a rule".to_owned(), how.as_str()),
        (Outcome::Panicked { message, location: Some(place), .. }, _) => {
            (format!("panicked at {place}"), message.as_str())
        }
        (Outcome::Panicked { message, .. }, _) => ("panicked".to_owned(), message.as_str()),
    };
    Json::object([("did", did.into()), ("value", window(value, start).into())])
}

fn window(value: &str, start: usize) -> String {
    let mut rest = value.chars().skip(start);
    let part: String = rest.by_ref().take(WIDTH).collect();
    let before = if start > 0 { "… " } else { "" };
    let after = if rest.next().is_some() { " …" } else { "" };
    format!("{before}{part}{after}")
}

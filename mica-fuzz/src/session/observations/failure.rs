//! A failure, in the parts that a page needs to show the two sides next to each other.

use super::json::Json;
use super::{Recorder, clipped};
use crate::exec::{Disagreement, Finding, Outcome};
use crate::print::Failure;

/// The characters that are kept of a value.
const WIDTH: usize = 2000;
/// How many of them come before the place where the sides differ.
const LEAD: usize = 300;

impl Recorder {
    pub(super) fn describe(&self, finding: &Finding, failure: &Failure) -> Json {
        let difference = &finding.difference;
        let common = match &difference.outcomes {
            [Outcome::Returned(a), Outcome::Returned(b)] if a.len().max(b.len()) > WIDTH => {
                a.chars().zip(b.chars()).take_while(|(a, b)| a == b).count()
            }
            _ => 0,
        };
        let side = |outcome: &Outcome| {
            let (did, value) = match (outcome, difference.about) {
                (Outcome::Finished, Disagreement::Panic) => ("returned".to_owned(), ""),
                (Outcome::Finished, _) => ("was fine".to_owned(), ""),
                (Outcome::Returned(value), Disagreement::Argument(_)) => {
                    ("left in the argument".to_owned(), value.as_str())
                }
                (Outcome::Returned(value), _) => ("returned".to_owned(), value.as_str()),
                (Outcome::Broke(how), _) => ("broke a rule".to_owned(), how.as_str()),
                (Outcome::Panicked { message, location }, _) => {
                    let place = location.as_ref().map_or(String::new(), |location| format!(" at {location}"));
                    (format!("panicked{place}"), message.as_str())
                }
            };
            Json::object([("did", did.into()), ("value", window(value, common.saturating_sub(LEAD)).into())])
        };
        Json::object([
            ("sides", Json::list(difference.outcomes[..self.types.len()].iter().map(side))),
            ("repeats", Json::Bool(finding.repeats)),
            ("report", clipped(failure.to_string()).into()),
            ("test", whole_or_nothing(failure.to_test("regression"))),
        ])
    }
}

/// Part of a test is of no use.
fn whole_or_nothing(test: String) -> Json {
    if test.len() <= super::TEXT_BYTES { test.into() } else { Json::Null }
}

fn window(value: &str, start: usize) -> String {
    let mut rest = value.chars().skip(start);
    let part: String = rest.by_ref().take(WIDTH).collect();
    format!("{}{part}{}", if start > 0 { "… " } else { "" }, if rest.next().is_some() { " …" } else { "" })
}

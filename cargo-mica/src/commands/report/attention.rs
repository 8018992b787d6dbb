//! What the reader should look at first.

use super::observations::{Damage, Status};
use super::summary::{Check, Totals};
use crate::terminal::figures::{counted, grouped, percent};

/// The items of a list that are named. The rest are counted.
const NAMED: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Failure,
    /// A reason to trust a pass less.
    Weakness,
    /// Something that the page leaves out.
    Note,
}

pub struct Concern {
    pub level: Level,
    /// Code in it stands between backticks, as in `advice`.
    pub text: String,
    pub advice: &'static str,
    /// The position of its check, and the part of that check's section that tells more.
    pub place: Option<(usize, Part)>,
}

/// A part of a check's section.
#[derive(Clone, Copy)]
pub enum Part {
    Top,
    Failure(usize),
    Methods,
    Pairs,
    Samples,
}

/// The gravest come first.
pub fn concerns(checks: &[Check<'_>], damage: &[Damage], test_failed: bool) -> Vec<Concern> {
    let mut concerns = Vec::new();
    for (at, check) in checks.iter().enumerate() {
        let mut raise = |level, part, text, advice| {
            concerns.push(Concern { level, text, advice, place: Some((at, part)) });
        };
        for (number, (case, _)) in check.failures.iter().enumerate() {
            raise(Level::Failure, Part::Failure(number), case.status_reason.clone(), "");
        }
        // A search stops at a failure, so its gaps mean nothing.
        if check.failures.is_empty() {
            let mut weakness = |part, text, advice| raise(Level::Weakness, part, text, advice);
            of_methods(check, &mut |text, advice| weakness(Part::Methods, text, advice));
            of_programs(check, &mut weakness);
        }
        if check.cases.iter().any(|case| case.metadata.mica.capped) {
            let text = "The run reached the limit on observations; of later programs, only failures are here";
            raise(Level::Note, Part::Top, text.to_owned(), "");
        }
        if check.earlier_runs > 0 {
            let text =
                format!("Only the latest of {} in the file is shown", counted(check.earlier_runs + 1, "run"));
            raise(Level::Note, Part::Top, text, "");
        }
    }
    if test_failed && checks.iter().all(|check| check.failures.is_empty()) {
        let text = "`cargo test` failed, though no program here shows a difference".to_owned();
        let advice = "See its output: another assertion failed, or a program killed the process.";
        concerns.push(Concern { level: Level::Failure, text, advice, place: None });
    }
    if !damage.is_empty() {
        let lines = listed(damage.iter().map(|damage| format!("`{}:{}`", damage.file, damage.line)));
        let text = format!("Skipped {}: {lines}", counted(damage.len(), "damaged line"));
        let advice = "They are in none of the figures, and one may have been a failure.";
        concerns.push(Concern { level: Level::Note, text, advice, place: None });
    }
    concerns.sort_by_key(|concern| concern.level);
    concerns
}

fn of_methods(check: &Check<'_>, raise: &mut dyn FnMut(String, &'static str)) {
    // `test` gives what to say after the name of a method that has the weakness.
    let mut rule = |heading: &str, advice, test: &dyn Fn(&Totals<'_>) -> Option<String>| {
        let methods = check.methods.iter().filter(|totals| !totals.method.disabled);
        let list =
            listed(methods.filter_map(|totals| Some(format!("`{}`{}", totals.method.name, test(totals)?))));
        if !list.is_empty() {
            raise(format!("{heading}: {list}"), advice);
        }
    };
    let mostly = |part: u64, whole: u64| (2 * part > whole).then(|| format!(" ({})", percent(part, whole)));
    rule("Never called", "Run more programs, or check that something builds the operands.", &|totals| {
        (totals.calls + totals.probes + totals.rejected == 0).then(String::new)
    });
    rule(
        "One kind of result only",
        "Add a method that builds the other case, or steer the arguments with `range` or `with`.",
        &|totals| {
            let kind = totals.monotony()?;
            Some(format!(" (always {kind}, {})", counted(totals.results[kind], "time")))
        },
    );
    rule(
        "Most calls panicked on both sides",
        "Such a call compares no result. Narrow the arguments with `range`, or add `requires`.",
        &|totals| mostly(totals.panics, totals.calls + totals.probes),
    );
    rule(
        "Most calls were rejected by a precondition",
        "Draw arguments that meet it, with `range` or `with`.",
        &|totals| mostly(totals.rejected, totals.rejected + totals.calls + totals.probes),
    );
}

fn of_programs(check: &Check<'_>, raise: &mut dyn FnMut(Part, String, &'static str)) {
    let (programs, discarded) = (check.programs(), check.count(Status::GaveUp));
    // Tyche warns at a third too.
    if 3 * discarded > programs {
        let reasons = check.census(|case| (case.status == Status::GaveUp).then_some(&case.status_reason));
        let text = format!(
            "{} of programs were discarded, most often because {}",
            percent(discarded, programs),
            reasons[0].0
        );
        raise(Part::Samples, text, "");
    }
    if 10 * check.distinct < 9 * programs {
        let text = format!("Only {} of programs are distinct", percent(check.distinct, programs));
        raise(Part::Samples, text, "The trait allows few programs, or the same ones were run twice.");
    }
    // A method that never returned has been named already. One that may panic or be rejected, as `pop`
    // after `new` would, is not expected to follow every other.
    let pairs = check.possible_pairs();
    let missing = |(pair, count): &([usize; 2], u64)| {
        let [first, then] = pair.map(|at| &check.methods[at]);
        (*count == 0 && first.returned() > 0 && then.returned() > 0 && then.panics + then.rejected == 0)
            .then(|| format!("`{}` then `{}`", first.method.name, then.method.name))
    };
    let missing = listed(pairs.iter().filter_map(missing));
    if !missing.is_empty() {
        raise(Part::Pairs, format!("Never in a row on one value: {missing}"), "Run more programs, or fuzz.");
    }
}

fn listed(mut items: impl Iterator<Item = String>) -> String {
    let named = items.by_ref().take(NAMED).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => named,
        more => format!("{named} and {} more", grouped(more)),
    }
}

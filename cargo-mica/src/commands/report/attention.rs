//! What the reader should look at first.

use super::observations::{Damage, Status};
use super::summary::{Check, Totals};
use crate::terminal::figures::{counted, grouped, percent};

/// The most items of a list that are named. The rest are counted.
const MOST_NAMED: usize = 8;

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
    /// Code stands between backticks, as in `advice`.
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

/// Everything that deserves attention, with the gravest first.
pub fn concerns(checks: &[Check<'_>], damage: &[Damage], test_failed: bool) -> Vec<Concern> {
    let mut concerns = Vec::new();
    for (position, check) in checks.iter().enumerate() {
        Review { check, position, concerns: &mut concerns }.run();
    }
    if test_failed && checks.iter().all(|check| check.failures.is_empty()) {
        let text = "`cargo test` failed, though no program here shows a difference".to_owned();
        let advice = "See its output: another assertion failed, or a program killed the process.";
        concerns.push(Concern { level: Level::Failure, text, advice, place: None });
    }
    if !damage.is_empty() {
        let lines: Vec<_> =
            damage.iter().map(|damage| format!("`{}:{}`", damage.file, damage.line)).collect();
        let text = format!("Skipped {}: {}", counted(damage.len(), "damaged line"), listed(&lines));
        let advice = "They are in none of the figures, and one may have been a failure.";
        concerns.push(Concern { level: Level::Note, text, advice, place: None });
    }
    concerns.sort_by_key(|concern| concern.level);
    concerns
}

/// A weakness that a method may have.
struct MethodRule {
    heading: &'static str,
    advice: &'static str,
    /// If the method has the weakness, returns what to say after its name.
    applies: fn(&Totals<'_>) -> Option<String>,
}

const METHOD_RULES: [MethodRule; 4] = [
    MethodRule {
        heading: "Never called",
        advice: "Run more programs, or check that something builds the operands.",
        applies: |totals| if totals.made() + totals.rejected == 0 { Some(String::new()) } else { None },
    },
    MethodRule {
        heading: "One kind of result only",
        advice: "Add a method that builds the other case, or narrow the arguments with `range` or `with`.",
        applies: |totals| {
            let kind = totals.only_result()?;
            Some(format!(" (always {kind}, {})", counted(totals.results[kind], "time")))
        },
    },
    MethodRule {
        heading: "Most calls panicked on both sides",
        advice: "Such a call compares no result. Narrow the arguments with `range`, or add `requires`.",
        applies: |totals| share_if_majority(totals.panics, totals.made()),
    },
    MethodRule {
        heading: "Most calls were rejected by a precondition",
        advice: "Draw arguments that meet it, with `range` or `with`.",
        applies: |totals| share_if_majority(totals.rejected, totals.rejected + totals.made()),
    },
];

fn share_if_majority(part: u64, whole: u64) -> Option<String> {
    if 2 * part > whole { Some(format!(" ({})", percent(part, whole))) } else { None }
}

/// Collects the concerns of one check.
struct Review<'a> {
    check: &'a Check<'a>,
    /// The position of the check on the page.
    position: usize,
    concerns: &'a mut Vec<Concern>,
}

impl Review<'_> {
    fn run(&mut self) {
        let check = self.check;
        for (number, (case, _)) in check.failures.iter().enumerate() {
            self.raise(Level::Failure, Part::Failure(number), case.status_reason.clone(), "");
        }
        // A search stops at a failure, so the gaps of a failed check mean nothing.
        if check.failures.is_empty() {
            self.weak_methods();
            self.wasted_programs();
            self.missing_pairs();
        }
        if check.cases.iter().any(|case| case.metadata.mica.capped) {
            let text = "The run reached the limit on observations; of later programs, only failures are here";
            self.raise(Level::Note, Part::Top, text.to_owned(), "");
        }
        if check.earlier_runs > 0 {
            let runs = counted(check.earlier_runs + 1, "run");
            self.raise(Level::Note, Part::Top, format!("Only the latest of {runs} in the file is shown"), "");
        }
    }

    fn raise(&mut self, level: Level, part: Part, text: String, advice: &'static str) {
        self.concerns.push(Concern { level, text, advice, place: Some((self.position, part)) });
    }

    fn weak_methods(&mut self) {
        for rule in METHOD_RULES {
            let mut methods = Vec::new();
            for totals in self.check.methods.iter().filter(|totals| !totals.method.disabled) {
                if let Some(detail) = (rule.applies)(totals) {
                    methods.push(format!("`{}`{detail}", totals.method.name));
                }
            }
            if !methods.is_empty() {
                let text = format!("{}: {}", rule.heading, listed(&methods));
                self.raise(Level::Weakness, Part::Methods, text, rule.advice);
            }
        }
    }

    /// It is a weakness if over a third of the programs were discarded, as in Tyche, or if over a tenth are repeats.
    fn wasted_programs(&mut self) {
        let check = self.check;
        let programs = check.programs();
        let discarded = check.count(Status::GaveUp);
        if 3 * discarded > programs {
            let reasons = check.count_by(|case| match case.status {
                Status::GaveUp => Some(&case.status_reason),
                _ => None,
            });
            let (commonest, _) = reasons[0];
            let share = percent(discarded, programs);
            let text = format!("{share} of programs were discarded, most often because {commonest}");
            self.raise(Level::Weakness, Part::Samples, text, "");
        }
        if 10 * check.distinct < 9 * programs {
            let text = format!("Only {} of programs are distinct", percent(check.distinct, programs));
            let advice = "The trait allows few programs, or the same ones were run twice.";
            self.raise(Level::Weakness, Part::Samples, text, advice);
        }
    }

    fn missing_pairs(&mut self) {
        let mut missing = Vec::new();
        for (pair, count) in self.check.possible_pairs() {
            let [first, then] = pair.map(|position| &self.check.methods[position]);
            // A method that never returned has been named already.
            let both_returned = first.returned() > 0 && then.returned() > 0;
            // A method that may panic or be rejected, as `pop` after `new` would, need not follow every other.
            let always_applies = then.panics + then.rejected == 0;
            if count == 0 && both_returned && always_applies {
                missing.push(format!("`{}` then `{}`", first.method.name, then.method.name));
            }
        }
        if !missing.is_empty() {
            let text = format!("Never in a row on one value: {}", listed(&missing));
            self.raise(Level::Weakness, Part::Pairs, text, "Run more programs, or fuzz.");
        }
    }
}

fn listed(items: &[String]) -> String {
    if items.len() <= MOST_NAMED {
        return items.join(", ");
    }
    format!("{} and {} more", items[..MOST_NAMED].join(", "), grouped(items.len() - MOST_NAMED))
}

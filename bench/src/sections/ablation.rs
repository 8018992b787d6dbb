//! What each part of the search earns.

use anyhow::Result;

use crate::binaries::{self, Build};
use crate::cases::{self, Case};
use crate::engine::Engine;
use crate::markdown::{Table, duration, number};
use crate::options::Options;
use crate::outcome::Outcome;
use crate::process;
use crate::summary::found;
use crate::trials::Trials;

/// The values of `MICA_WITHOUT`.
pub const ABLATION_FLAGS: [&str; 12] = [
    "reuse",
    "boundaries",
    "probes",
    "results",
    "loops",
    "pieces",
    "swarm",
    "byte_mutation",
    "colorization",
    "crossover",
    "counters",
    "masking",
];
/// The flags that make no difference to random mode.
const COVERAGE_ONLY: [&str; 5] = ["byte_mutation", "colorization", "crossover", "counters", "masking"];

/// The time of the first few programs. Most bugs fall within 1 ms, so the other tables' floor would hide much.
const FLOOR: f64 = 0.000_1;
/// A bug is named if it takes this many times as long without a flag...
const NOTABLE_RATIO: f64 = 4.0;
/// ...and if that is this many standard errors.
const NOTABLE_ERRORS: f64 = 3.0;
const MOST_NAMED: usize = 3;

pub fn run(options: &Options) -> Result<String> {
    let shared =
        [options.cases("collections"), cases::bst_bugs(), study_bugs()?, cases::registry_bugs()].concat();
    let mut tables = Vec::new();
    for engine in options.engines(&Engine::MICA) {
        let mut cases = shared.clone();
        let mut flags = options.without.clone().unwrap_or(ABLATION_FLAGS.to_vec());
        if engine == Engine::Coverage {
            cases.push(Case::named("lock"));
        } else {
            flags.retain(|flag| !COVERAGE_ONLY.contains(flag));
        }
        tables.push(table(options, engine, &cases, &flags)?);
    }
    Ok(tables.join("\n"))
}

fn table(options: &Options, engine: Engine, cases: &[Case], flags: &[&'static str]) -> Result<String> {
    let seeds = options.ablation_seeds;
    let limit = options.ablation_time;
    let mut without = vec![None];
    without.extend(flags.iter().copied().map(Some));
    let trials =
        Trials { build: Build::Ablation, seeds, limit, without: &without, ..Trials::new(options, engine) };
    let outcomes = trials.run(cases)?;
    let (everything, ablated) = outcomes.split_at(cases.len());
    let baseline = LogTime::of_each(everything, limit);

    let headings = [&format!("Found, of {}", cases.len()), "Times as slow", "Slowed most"];
    let mut table = Table::new(engine.title(), headings);
    let mean = baseline.iter().map(|time| time.mean).sum::<f64>() / cases.len() as f64;
    let mean = format!("1 ({})", duration(mean.exp()));
    table.row("Everything", [found(everything).to_string(), mean, String::new()]);
    for (flag, outcomes) in flags.iter().zip(ablated.chunks(cases.len())) {
        let times = LogTime::of_each(outcomes, limit);
        let shifts: Vec<_> =
            times.iter().zip(&baseline).map(|(time, baseline)| time.minus(baseline)).collect();
        let cells = [found(outcomes).to_string(), slowdown(&shifts), slowed_most(cases, &shifts)];
        table.row(&format!("Without `{flag}`"), cells);
    }
    Ok(table.finish(&format!("{seeds} seeds for each bug, with a limit of {limit} s.")))
}

/// Asks the random engine for the bugs of each case study.
fn study_bugs() -> Result<Vec<Case>> {
    let studies = cases::group("studies");
    let binaries = binaries::for_cases(Build::Ablation, Engine::Random, &studies)?;
    let mut bugs = Vec::new();
    for (study, binary) in studies.iter().zip(binaries) {
        let mut command = process::command(&binary);
        command.args(["bugs", study.name]);
        let listing = process::finish(command, 10)?.output.leak();
        bugs.extend(listing.lines().map(|bug| study.with_bug(bug)));
    }
    Ok(bugs)
}

/// The logarithm of the time to one bug, over the seeds.
struct LogTime {
    mean: f64,
    /// The variance of that mean.
    variance: f64,
}

impl LogTime {
    fn of(seeds: &[Outcome], limit: u32) -> Self {
        let seconds = |outcome: &Outcome| outcome.find().map_or(f64::INFINITY, |find| find.seconds);
        let logs: Vec<_> = seeds.iter().map(|seed| seconds(seed).clamp(FLOOR, limit.into()).ln()).collect();
        let count = logs.len() as f64;
        let mean = logs.iter().sum::<f64>() / count;
        let squares: f64 = logs.iter().map(|log| (log - mean).powi(2)).sum();
        Self { mean, variance: squares / (count - 1.0).max(1.0) / count }
    }

    fn of_each(cases: &[Vec<Outcome>], limit: u32) -> Vec<Self> {
        cases.iter().map(|seeds| Self::of(seeds, limit)).collect()
    }

    /// The logarithm of the ratio of the two times.
    fn minus(&self, other: &Self) -> Self {
        Self { mean: self.mean - other.mean, variance: self.variance + other.variance }
    }

    fn is_notable(&self) -> bool {
        self.mean >= NOTABLE_RATIO.ln() && self.mean >= NOTABLE_ERRORS * self.variance.sqrt()
    }
}

/// The ratio of the geometric means, with two standard errors to either side.
fn slowdown(shifts: &[LogTime]) -> String {
    let count = shifts.len() as f64;
    let mean = shifts.iter().map(|shift| shift.mean).sum::<f64>() / count;
    let error = shifts.iter().map(|shift| shift.variance).sum::<f64>().sqrt() / count;
    let low = (mean - 2.0 * error).exp();
    let high = (mean + 2.0 * error).exp();
    format!("{:.2} ({low:.2} to {high:.2})", mean.exp())
}

fn slowed_most(cases: &[Case], shifts: &[LogTime]) -> String {
    let mut slowed: Vec<_> = cases.iter().zip(shifts).filter(|(_, shift)| shift.is_notable()).collect();
    slowed.sort_by(|(_, first), (_, second)| second.mean.total_cmp(&first.mean));
    let mut names = Vec::new();
    for (case, shift) in slowed.iter().take(MOST_NAMED) {
        let study = if case.name == "bst" { "BST " } else { "" };
        names.push(format!("{study}{} ×{}", case.bug.unwrap_or(case.name), number(shift.mean.exp())));
    }
    if slowed.len() > MOST_NAMED {
        names.push(format!("{} more", slowed.len() - MOST_NAMED));
    }
    names.join(", ")
}

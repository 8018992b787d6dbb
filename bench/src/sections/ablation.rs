//! What each part of the search earns.

use std::path::Path;

use anyhow::Result;

use crate::binaries;
use crate::cases::{self, Case, NEED_LARGE_VALUES};
use crate::engine::Engine;
use crate::markdown::{Table, duration, number};
use crate::options::Options;
use crate::outcome::Outcome;
use crate::process;
use crate::summary::found;
use crate::trials::Trials;

/// The flags that make a difference to random mode.
const RANDOM_FLAGS: [&str; 7] = ["reuse", "boundaries", "probes", "results", "loops", "pieces", "swarm"];
const RANDOM_SEEDS: u32 = 7;
/// Coverage mode has more flags and harder bugs.
const COVERAGE_SEEDS: u32 = 3;

/// The time of the first few programs. Most bugs fall within 1 ms, so the other tables' floor would hide much.
const FLOOR: f64 = 0.000_1;
/// A bug is named if it takes this many times as long without a flag...
const NOTABLE_RATIO: f64 = 4.0;
/// ...and if that is this many standard errors.
const NOTABLE_ERRORS: f64 = 3.0;
const MOST_NAMED: usize = 3;

/// The values of `MICA_WITHOUT`. They are private to Mica, so they are read from its table of names.
pub fn ablation_flags() -> Vec<&'static str> {
    let source = include_str!("../../../mica-fuzz/src/config/ablation.rs");
    let mut flags = Vec::new();
    for line in source.lines() {
        if let Some(entry) = line.trim().strip_prefix("(\"")
            && let Some((name, _)) = entry.split_once("\", AblationFlag::")
        {
            flags.push(name);
        }
    }
    flags
}

pub fn random(options: &Options) -> Result<String> {
    let mut files = [options.cases("collections"), options.cases("studies")].concat();
    files
        .extend(options.cases("planted").into_iter().filter(|case| ["bst", "registry"].contains(&case.name)));
    let binary = binaries::ablation(Engine::Random, &files)?;
    let mut cases = Vec::new();
    for file in files {
        match (file.group, file.name) {
            ("studies", _) => cases.extend(study_bugs(&binary, file)?),
            (_, "bst") => cases.extend(cases::bst_bugs()),
            (_, "registry") => cases.extend(cases::registry_bugs()),
            _ => cases.push(file),
        }
    }
    table(trials(options, Engine::Random, &binary, RANDOM_SEEDS), &cases, &RANDOM_FLAGS)
}

pub fn coverage(options: &Options) -> Result<String> {
    let mut cases = [options.cases("puzzles"), options.cases("parsers")].concat();
    cases.retain(|case| !case.set_aside);
    cases.extend(options.cases("planted").into_iter().filter(|case| case.name == "lock"));
    cases.extend(
        options.cases("collections").into_iter().filter(|case| NEED_LARGE_VALUES.contains(&case.name)),
    );
    let binary = binaries::ablation(Engine::Coverage, &cases)?;
    let trials = trials(options, Engine::Coverage, &binary, COVERAGE_SEEDS);

    // A bug that the full search never finds would take the whole limit for every flag, and tell none apart.
    let mut within_reach = Vec::new();
    let mut left_out = Vec::new();
    for (case, seeds) in cases.iter().zip(trials.run(&cases)?) {
        if seeds.iter().any(|outcome| outcome.find().is_some()) {
            within_reach.push(*case);
        } else {
            left_out.push(case.name);
        }
    }
    let mut text = table(trials, &within_reach, &ablation_flags())?;
    if !left_out.is_empty() {
        text += &format!(
            "Left out, since no seed found them in a first full search: `{}`.\n",
            left_out.join("`, `")
        );
    }
    Ok(text)
}

fn trials<'a>(options: &'a Options, engine: Engine, binary: &'a Path, usual_seeds: u32) -> Trials<'a> {
    Trials {
        binary: Some(binary),
        seeds: options.ablation_seeds.unwrap_or(usual_seeds),
        limit: options.ablation_time,
        ..Trials::new(options, engine)
    }
}

fn table(trials: Trials<'_>, cases: &[Case], flags: &[&'static str]) -> Result<String> {
    if cases.is_empty() {
        return Ok(String::new());
    }
    let Trials { options, engine, seeds, limit, .. } = trials;
    let mut flags = flags.to_vec();
    if let Some(named) = &options.without {
        flags.retain(|flag| named.contains(flag));
    }
    let mut without = vec![None];
    without.extend(flags.iter().copied().map(Some));
    let trials = Trials { without: &without, ..trials };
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

/// Asks the random engine for the bugs of a case study.
fn study_bugs(binary: &Path, study: Case) -> Result<Vec<Case>> {
    let mut command = process::command(binary);
    command.args(["bugs", study.name]);
    let listing = process::finish(command, 10)?.output.leak();
    Ok(listing.lines().map(|bug| study.with_bug(bug)).collect())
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_flags_are_read_from_mica() {
        let flags = ablation_flags();
        assert!(flags.contains(&"hints"));
        assert!(RANDOM_FLAGS.iter().all(|flag| flags.contains(flag)), "{flags:?}");
    }
}

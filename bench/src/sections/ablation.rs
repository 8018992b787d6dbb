//! What each idea in the search earns.

use anyhow::{Context, Result};

use crate::binaries::{self, Build};
use crate::cases::{self, Case, LOCK};
use crate::options::Options;
use crate::page::{Table, duration, number};
use crate::process;
use crate::summary::found;
use crate::trial::{Engine, Outcome, Trials};

/// The values of `MICA_WITHOUT`.
pub const IDEAS: [&str; 12] = [
    "reuse",
    "boundaries",
    "probes",
    "results",
    "loops",
    "pieces",
    "swarm",
    "lend",
    "bait",
    "crossover",
    "counters",
    "masking",
];
/// The ideas that random mode does not have.
const COVERAGE_ONLY: [&str; 5] = ["lend", "bait", "crossover", "counters", "masking"];

/// The time of the first few programs. Most faults fall within 1 ms, so the other tables' floor would hide much.
const FLOOR: f64 = 0.000_1;
/// A fault is named if it takes this many times as long.
const NOTABLE: f64 = 4.0;

pub fn run(options: &Options) -> Result<String> {
    let (studies, mut tables) = (studies()?, Vec::new());
    for engine in options.engines(&Engine::MICA) {
        let mut cases = [options.cases.clone(), cases::bst(), studies.clone(), cases::registry()].concat();
        cases.extend((engine == Engine::Coverage).then_some(LOCK));
        let (seeds, limit) = (options.ablation_seeds, options.ablation_time);
        let applies = |idea: &&str| engine == Engine::Coverage || !COVERAGE_ONLY.contains(idea);
        let ideas: Vec<_> = options.without.iter().copied().filter(applies).collect();
        let left_out: Vec<_> = [None].into_iter().chain(ideas.iter().copied().map(Some)).collect();
        let trials = Trials { build: Build::Ablation, seeds, limit, ..Trials::new(options, engine) };
        let mut rows = trials.run_without_each(&cases, &left_out)?.into_iter().map(|outcomes| {
            (found(&outcomes), outcomes.iter().map(|seeds| LogTime::of(seeds, limit)).collect::<Vec<_>>())
        });
        let (all_found, whole) = rows.next().context("no searches were made")?;
        let headings = [&format!("Found, of {}", cases.len()), "Times as slow", "Slowed most"];
        let mut table = Table::new(engine.title(), headings);
        let mean = whole.iter().map(|time| time.mean).sum::<f64>() / cases.len() as f64;
        table.row(
            "Everything",
            [all_found.to_string(), format!("1 ({})", duration(mean.exp())), String::new()],
        );
        for (idea, (found, without)) in ideas.iter().zip(rows) {
            let cells = [found.to_string(), slowdown(&whole, &without), slowed(&cases, &whole, &without)];
            table.row(&format!("Without `{idea}`"), cells);
        }
        tables.push(table.finish(&format!("{seeds} seeds for each fault, with a limit of {limit} s.")));
    }
    Ok(tables.join("\n"))
}

fn studies() -> Result<Vec<Case>> {
    let worker = binaries::build(Build::Ablation, Engine::Random, &["random".to_owned()])?.remove(0);
    let mut command = process::command(&worker);
    command.arg("studies");
    let case = |line: &'static str| line.split_once(' ').map(|(study, fault)| cases::planted(study, fault));
    let listing = process::finish(command, 10)?.output.leak();
    listing.lines().map(case).collect::<Option<_>>().context("the list of studies is garbled")
}

/// The logarithm of the time to one fault, over the seeds.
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
}

/// The ratio of the geometric means, with two standard errors to either side.
fn slowdown(whole: &[LogTime], without: &[LogTime]) -> String {
    let (pairs, count) = (whole.iter().zip(without), whole.len() as f64);
    let shift = pairs.clone().map(|(a, b)| b.mean - a.mean).sum::<f64>() / count;
    let error = pairs.map(|(a, b)| a.variance + b.variance).sum::<f64>().sqrt() / count;
    let [low, ratio, high] = [-2.0, 0.0, 2.0].map(|errors| (shift + errors * error).exp());
    format!("{ratio:.2} ({low:.2} to {high:.2})")
}

/// The three faults that the idea helps most, if it helps them notably and beyond chance.
fn slowed(cases: &[Case], whole: &[LogTime], without: &[LogTime]) -> String {
    let shift = |at: usize| without[at].mean - whole[at].mean;
    let clear =
        |&at: &usize| shift(at) >= NOTABLE.ln().max(3.0 * (whole[at].variance + without[at].variance).sqrt());
    let mut slowed: Vec<_> = (0..cases.len()).filter(clear).collect();
    slowed.sort_by(|&a, &b| shift(b).total_cmp(&shift(a)));
    let name = |&at: &usize| {
        let name = match cases[at] {
            Case { name: "bst", title, .. } => format!("BST {title}"),
            Case { name, fault, .. } => fault.unwrap_or(name).to_owned(),
        };
        format!("{name} ×{}", number(shift(at).exp()))
    };
    let more = (slowed.len() > 3).then(|| format!("{} more", slowed.len() - 3));
    slowed.iter().take(3).map(name).chain(more).collect::<Vec<_>>().join(", ")
}

//! libFuzzer's runs a second, on one cheap call with a text argument.

use anyhow::{Context, Result};

use crate::binaries::{self, Build};
use crate::cases::Case;
use crate::engine::Engine;
use crate::markdown::{BLANK, Table, count, number};
use crate::options::Options;
use crate::process;
use crate::search::Search;
use crate::summary::median;
use crate::verdicts::Verdicts;

/// The seconds of one search, unless the user sets a limit.
const SECONDS: u32 = 3;

pub fn run(options: &Options) -> Result<String> {
    let seconds = options.limit.unwrap_or(SECONDS);
    let mut rates = Vec::new();
    for engine in options.engines(&[Engine::Coverage, Engine::Plain, Engine::ValueProfile]) {
        rates.push((engine, measure(options, engine, seconds)?));
    }
    let plain = rates.iter().find(|(engine, _)| *engine == Engine::Plain);
    let mut table = Table::new("Engine", ["Runs a second", "Share of the plain target"]);
    for (engine, rate) in &rates {
        let share = plain.map_or(BLANK.to_owned(), |(_, plain)| number(rate / plain));
        table.row(engine.title(), [count(*rate), share]);
    }
    let mut verdicts = Verdicts::default();
    if let Some((_, plain)) = plain
        && let Some((_, coverage)) = rates.iter().find(|(engine, _)| *engine == Engine::Coverage)
    {
        verdicts.add(
            "A third of the plain target's runs",
            3.0 * coverage >= *plain,
            &number(coverage / plain),
        );
    }
    let note = format!("Medians over {} seeds, of {seconds} s each.", options.seeds);
    Ok(format!("{}{verdicts}", table.finish(&note)))
}

/// Gives the median runs for each second of CPU time. It makes one search at a time, since a second would share the
/// caches.
fn measure(options: &Options, engine: Engine, seconds: u32) -> Result<f64> {
    let case = Case::named("cheap_call");
    let binary = &binaries::for_cases(Build::Buggy, engine, &[case])?[0];
    // libFuzzer stops itself, up to a second late, so this limit is only a safeguard.
    let limit = seconds.saturating_add(10);
    let mut rates = Vec::new();
    for seed in 1..=options.seeds {
        let search = Search { seed, ..Search::new(engine, binary, case, limit) };
        let mut command = search.command();
        command.args([&format!("-max_total_time={seconds}"), "-print_final_stats=1"]);
        let run = process::finish(command, limit)?;
        let runs = run.output.lines().find_map(|line| line.strip_prefix("stat::number_of_executed_units:"));
        let runs: f64 = runs.context("libFuzzer did not count its runs")?.trim().parse()?;
        rates.push(runs / run.seconds);
    }
    Ok(median(rates))
}

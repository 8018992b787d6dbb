//! The memory of one long search, in each mode.

use anyhow::Result;

use crate::binaries::{self, Build};
use crate::cases::Case;
use crate::engine::Engine;
use crate::markdown::{Table, number};
use crate::options::Options;
use crate::process::{self, figure};
use crate::resident;
use crate::search::Search;
use crate::verdicts::Verdicts;

const MEGABYTE: f64 = 1e6;
const SAMPLES: u32 = 10;
/// Memory is flat if its peak in the second half of a run is at most this many times that in the first half.
const FLAT: f64 = 1.1;

pub fn random(options: &Options) -> Result<String> {
    let mut command = process::command(&binaries::tool(Engine::Random, "costs", Case::named("set"))?);
    if options.only_builds() {
        return Ok(String::new());
    }
    command.args(["long-run", &options.memory_time.to_string()]);
    let run = process::finish(command, safeguard(options))?;
    let samples =
        |name: &str| -> Result<Vec<f64>> { run.output.lines().map(|line| figure(line, name)).collect() };
    let mut table = table(options);
    table.row("Peak heap since the last sample, MB", megabytes(&samples("heap")?));
    Ok(finish(table, &samples("resident")?, "One search in random mode, on the set."))
}

/// A parser exercises the corpus, the comparison hints and the tokens. Its fixed version does not end the search.
pub fn coverage(options: &Options) -> Result<String> {
    let case = Case::named("time");
    let binary = &binaries::for_cases(Build::Fixed, Engine::Coverage, &[case])?[0];
    if options.only_builds() {
        return Ok(String::new());
    }
    let limit = safeguard(options);
    let command = Search::new(Engine::Coverage, binary, case, limit).command();
    let resident = resident::sample(command, limit, &moments(options))?;
    Ok(finish(
        table(options),
        &resident,
        "One search in coverage mode, on the fixed version of time's parser.",
    ))
}

/// The search is stopped after its last sample. On a busy machine the kernel counts ahead, so its limit is far off.
fn safeguard(options: &Options) -> u32 {
    options.memory_time.saturating_mul(2)
}

fn moments(options: &Options) -> Vec<f64> {
    let interval = f64::from(options.memory_time) / f64::from(SAMPLES);
    (1..=SAMPLES).map(|sample| interval * f64::from(sample)).collect()
}

fn table(options: &Options) -> Table {
    Table::new("CPU time, s", moments(options).into_iter().map(number))
}

fn megabytes(samples: &[f64]) -> impl Iterator<Item = String> {
    samples.iter().map(|bytes| number(bytes / MEGABYTE))
}

fn finish(mut table: Table, resident: &[f64], note: &str) -> String {
    table.row("Resident memory, MB", megabytes(resident));
    let peak = |samples: &[f64]| samples.iter().copied().fold(0.0, f64::max);
    let (first_half, second_half) = resident.split_at(resident.len() / 2);
    let growth = peak(second_half) / peak(first_half);
    let mut verdicts = Verdicts::default();
    let target = format!("Flat, with a peak in the second half at most {FLAT} times that in the first");
    verdicts.add(&target, growth <= FLAT, &format!("{growth:.2}"));
    format!("{}{verdicts}", table.finish(note))
}

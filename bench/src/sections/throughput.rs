//! Calls a second on two types that agree.

use std::path::Path;

use anyhow::Result;

use crate::binaries::worker;
use crate::cases::SET;
use crate::options::Options;
use crate::page::{Table, number};
use crate::process;
use crate::summary::median;
use crate::trial::Engine;

/// Millions a second.
struct Rates {
    calls: f64,
    probes: f64,
    calls_a_program: f64,
}

pub fn run(options: &Options) -> Result<String> {
    let mica = worker(Engine::Random, "random")?;
    // Each count of programs makes a run of about a second.
    let bare = measure(options, &worker(Engine::Machine, "bare")?, 500_000, None)?;
    let machine = measure(options, &worker(Engine::Machine, "machine")?, 30_000, None)?;
    let default = measure(options, &mica, 100_000, None)?;
    let short = measure(options, &mica, 100_000, Some("12"))?;
    let headings = [
        "Calls a program",
        "Million drawn calls a second",
        "Million probes a second",
        "Times the state machine",
        "Share of the bare loop",
    ];
    let mut table = Table::new("Engine", headings);
    let rows = [
        ("Mica, random", &default),
        ("Mica, random, `.max_size(12)`", &short),
        (Engine::Machine.title(), &machine),
        ("Bare loop", &bare),
    ];
    for (title, rates) in rows {
        let compared = |other: &Rates| {
            let drawn = number(rates.calls / other.calls);
            let all = number((rates.calls + rates.probes) / other.calls);
            if rates.probes > 0.0 { format!("{drawn} ({all})") } else { drawn }
        };
        let figures = [rates.calls_a_program, rates.calls, rates.probes].map(number);
        table.row(title, figures.into_iter().chain([compared(&machine), compared(&bare)]));
    }
    Ok(table.finish(&format!("Medians over {} seeds. A ratio in brackets counts probes too.", options.seeds)))
}

/// One run at a time, since a second would share the caches.
fn measure(options: &Options, binary: &Path, programs: u32, max_size: Option<&str>) -> Result<Rates> {
    let (mut calls, mut probes, mut lengths) = (Vec::new(), Vec::new(), Vec::new());
    for seed in 1..=options.seeds {
        let mut command = process::command(binary);
        command.args([SET.name, &seed.to_string(), &programs.to_string()]);
        command.envs(max_size.map(|size| ("MICA_MAX_SIZE", size)));
        let run = process::finish(command, 120)?;
        let (microseconds, made) = (run.figure::<f64>("seconds")? * 1e6, run.figure::<f64>("calls")?);
        calls.push(made / microseconds);
        probes.push(run.figure::<f64>("probes")? / microseconds);
        lengths.push(made / f64::from(programs));
    }
    Ok(Rates { calls: median(calls), probes: median(probes), calls_a_program: median(lengths) })
}

//! Calls a second on two types that agree.

use std::path::Path;

use anyhow::Result;

use crate::binaries::{self, Build};
use crate::cases::Case;
use crate::engine::Engine;
use crate::markdown::{Table, number};
use crate::options::Options;
use crate::process;
use crate::summary::median;
use crate::verdicts::Verdicts;

const TIMES_THE_STATE_MACHINE: f64 = 10.0;

/// The calls and the probes are in millions a second.
struct Rates {
    calls: f64,
    probes: f64,
    calls_a_program: f64,
}

impl Rates {
    fn against(&self, other: &Self) -> String {
        let drawn = number(self.calls / other.calls);
        let with_probes = number((self.calls + self.probes) / other.calls);
        if self.probes > 0.0 { format!("{drawn} ({with_probes})") } else { drawn }
    }
}

pub fn run(options: &Options) -> Result<String> {
    let set = Case::named("set");
    let mica = binaries::tool(Engine::Random, "random", set)?;
    // Each count of programs makes a run of about a second.
    let bare = measure(options, &binaries::tool(Engine::Machine, "bare", set)?, 500_000, None)?;
    let machine =
        measure(options, &binaries::for_cases(Build::Buggy, Engine::Machine, &[set])?[0], 30_000, None)?;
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
        let figures = [rates.calls_a_program, rates.calls, rates.probes].map(number);
        table.row(title, figures.into_iter().chain([rates.against(&machine), rates.against(&bare)]));
    }
    let mut verdicts = Verdicts::default();
    let ratio = default.calls / machine.calls;
    let target = format!("{TIMES_THE_STATE_MACHINE} times the state machine's calls");
    verdicts.add(&target, ratio >= TIMES_THE_STATE_MACHINE, &format!("{ratio:.1}"));
    let share = default.calls / bare.calls;
    verdicts.add("A third of the bare loop's calls", 3.0 * share >= 1.0, &number(share));
    let note = format!("Medians over {} seeds. A ratio in brackets counts probes too.", options.seeds);
    Ok(format!("{}{verdicts}", table.finish(&note)))
}

/// Makes one run at a time, since a second would share the caches.
fn measure(options: &Options, binary: &Path, programs: u32, max_size: Option<&str>) -> Result<Rates> {
    let mut calls = Vec::new();
    let mut probes = Vec::new();
    let mut lengths = Vec::new();
    for seed in 1..=options.seeds {
        let mut command = process::command(binary);
        command.args(["set", &seed.to_string(), &programs.to_string()]);
        if let Some(size) = max_size {
            command.env("MICA_MAX_SIZE", size);
        }
        let run = process::finish(command, 120)?;
        let microseconds = run.figure::<f64>("seconds")? * 1e6;
        let made: f64 = run.figure("calls")?;
        calls.push(made / microseconds);
        probes.push(run.figure::<f64>("probes")? / microseconds);
        lengths.push(made / f64::from(programs));
    }
    Ok(Rates { calls: median(calls), probes: median(probes), calls_a_program: median(lengths) })
}

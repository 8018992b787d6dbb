//! How time and memory grow with the length of a program, and of a run.

use anyhow::Result;

use crate::binaries::worker;
use crate::options::Options;
use crate::page::{Table, count, duration, number};
use crate::process::{self, figure};
use crate::summary::median;
use crate::trial::Engine;

/// The worker's name for a program, its title, and the shorter of its two lengths.
const PROGRAMS: [(&str, &str, u32); 4] = [
    ("set-steps", "Set, single calls", 400),
    ("set-loop", "Set, one loop", 7_000),
    ("stack-steps", "Stack with `to_vec`, single calls", 400),
    ("stack-loop", "Stack with `to_vec`, one loop", 7_000),
];

pub fn scaling(options: &Options) -> Result<String> {
    let binary = worker(Engine::Random, "costs")?;
    let measure = |program: &str, calls: u32| -> Result<(f64, f64)> {
        let (mut times, mut peaks) = (Vec::new(), Vec::new());
        for _ in 0..options.seeds {
            let mut command = process::command(&binary);
            command.args([program, &calls.to_string()]);
            let run = process::finish(command, 60)?;
            times.push(run.figure("seconds")?);
            peaks.push(run.figure("heap")?);
        }
        Ok((median(times), median(peaks)))
    };
    let mut table = Table::new("Program", ["Calls", "Time", "Ratio", "Peak heap, kB", "Ratio"]);
    for (program, title, calls) in PROGRAMS {
        let (short, long) = (measure(program, calls)?, measure(program, 10 * calls)?);
        let cells = [
            format!("{} → {}", count(calls.into()), count((10 * calls).into())),
            format!("{} → {}", duration(short.0), duration(long.0)),
            number(long.0 / short.0),
            format!("{} → {}", count(short.1 / 1e3), count(long.1 / 1e3)),
            number(long.1 / short.1),
        ];
        table.row(title, cells);
    }
    Ok(table.finish(&format!("Medians over {} runs.", options.seeds)))
}

pub fn memory(options: &Options) -> Result<String> {
    let mut command = process::command(&worker(Engine::Random, "costs")?);
    command.args(["long-run", &options.memory_time.to_string()]);
    let run = process::finish(command, options.memory_time.saturating_add(10))?;
    let samples = |name: &str, unit: f64| -> Result<Vec<String>> {
        run.output.lines().map(|line| Ok(number(figure::<f64>(line, name)? / unit))).collect()
    };
    let mut table = Table::new("CPU time, s", samples("seconds", 1.0)?);
    table.row("Peak heap since the last sample, MB", samples("heap", 1e6)?);
    table.row("Resident memory, MB", samples("resident", 1e6)?);
    Ok(table.finish("One search in random mode, on the set."))
}

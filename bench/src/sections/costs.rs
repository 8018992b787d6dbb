//! How time and memory grow with the length of a program, and of a run.

use anyhow::Result;

use crate::binaries::worker;
use crate::options::Options;
use crate::page::{Table, count, duration, number};
use crate::process::{self, figure};
use crate::summary::median;
use crate::trial::Engine;

/// The worker's name for a program, its title, and the longest of its short lengths.
const PROGRAMS: [(&str, &str, u32); 4] = [
    ("set-steps", "Set, single calls", 400),
    ("set-loop", "Set, one loop", 7_000),
    ("stack-steps", "Stack with `to_vec`, single calls", 400),
    ("stack-loop", "Stack with `to_vec`, one loop", 7_000),
];

/// A `Vec` doubles, so the ratio at one length says mostly where that length lies between two powers of two.
/// This many lengths are spread over one doubling.
const LENGTHS: u32 = 8;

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
    for (program, title, most) in PROGRAMS {
        let (mut calls, mut times, mut heaps) = (Growth::default(), Growth::default(), Growth::default());
        for at in 0..LENGTHS {
            let length = (f64::from(most) / (f64::from(at) / f64::from(LENGTHS)).exp2()) as u32;
            let (short, long) = (measure(program, length)?, measure(program, 10 * length)?);
            calls.0.push((length.into(), (10 * length).into()));
            times.0.push((short.0, long.0));
            heaps.0.push((short.1 / 1e3, long.1 / 1e3));
        }
        table.row(
            title,
            [calls.means(count), times.means(duration), times.ratio(), heaps.means(count), heaps.ratio()],
        );
    }
    Ok(table.finish(&format!(
        "Means over {LENGTHS} lengths, each the median of {} runs. Brackets give the ratio at the worst length.",
        options.seeds
    )))
}

/// For each length, a figure of the short program and of the long one.
#[derive(Default)]
struct Growth(Vec<(f64, f64)>);

impl Growth {
    fn totals(&self) -> (f64, f64) {
        self.0.iter().fold((0.0, 0.0), |sum, pair| (sum.0 + pair.0, sum.1 + pair.1))
    }

    fn means(&self, show: fn(f64) -> String) -> String {
        let ((short, long), lengths) = (self.totals(), self.0.len() as f64);
        format!("{} → {}", show(short / lengths), show(long / lengths))
    }

    fn ratio(&self) -> String {
        let (short, long) = self.totals();
        let worst = self.0.iter().map(|(short, long)| long / short).fold(0.0, f64::max);
        format!("{} ({})", number(long / short), number(worst))
    }
}

pub fn memory(options: &Options) -> Result<String> {
    let mut command = process::command(&worker(Engine::Random, "costs")?);
    command.args(["long-run", &options.memory_time.to_string()]);
    // The worker stops itself. On a busy machine the kernel counts ahead of it, so the limit is far off.
    let run = process::finish(command, options.memory_time.saturating_mul(2))?;
    let samples = |name: &str, unit: f64| -> Result<Vec<String>> {
        run.output.lines().map(|line| Ok(number(figure::<f64>(line, name)? / unit))).collect()
    };
    let mut table = Table::new("CPU time, s", samples("seconds", 1.0)?);
    table.row("Peak heap since the last sample, MB", samples("heap", 1e6)?);
    table.row("Resident memory, MB", samples("resident", 1e6)?);
    Ok(table.finish("One search in random mode, on the set."))
}

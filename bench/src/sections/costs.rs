//! How time and memory grow with the length of a program.

use std::path::Path;

use anyhow::Result;

use crate::binaries;
use crate::cases::Case;
use crate::engine::Engine;
use crate::markdown::{Table, count, duration, number};
use crate::options::Options;
use crate::process;
use crate::summary::median;
use crate::verdicts::Verdicts;

struct Program {
    /// Its name in engines/costs.rs.
    name: &'static str,
    title: &'static str,
    /// The longest of its short lengths.
    calls: u32,
}

const PROGRAMS: [Program; 4] = [
    Program { name: "set-steps", title: "Set, single calls", calls: 400 },
    Program { name: "set-loop", title: "Set, one loop", calls: 7_000 },
    Program { name: "stack-steps", title: "Stack with `to_vec`, single calls", calls: 400 },
    Program { name: "stack-loop", title: "Stack with `to_vec`, one loop", calls: 7_000 },
];

/// A `Vec` doubles, so the ratio at one length says mostly where that length lies between two powers of two.
/// This many lengths are spread over one doubling.
const LENGTHS: u32 = 8;
/// How many times the time and the memory a program may take, if it is ten times as long.
const MOST_GROWTH: f64 = 12.0;

/// The medians over several runs of one program.
struct Cost {
    seconds: f64,
    kilobytes: f64,
}

fn measure(options: &Options, binary: &Path, program: &Program, calls: u32) -> Result<Cost> {
    let mut times = Vec::new();
    let mut peaks = Vec::new();
    for _ in 0..options.seeds {
        let mut command = process::command(binary);
        command.args([program.name, &calls.to_string()]);
        let run = process::finish(command, 60)?;
        times.push(run.figure("seconds")?);
        peaks.push(run.figure("heap")?);
    }
    Ok(Cost { seconds: median(times), kilobytes: median(peaks) / 1e3 })
}

pub fn scaling(options: &Options) -> Result<String> {
    let binary = binaries::tool(Engine::Random, "costs", Case::named("set"))?;
    let mut missed_on_average = Vec::new();
    let mut missed_at_worst = Vec::new();
    let mut table = Table::new("Program", ["Calls", "Time", "Ratio", "Peak heap, kB", "Ratio"]);
    for program in &PROGRAMS {
        let mut calls = Growth::default();
        let mut times = Growth::default();
        let mut heaps = Growth::default();
        for step in 0..LENGTHS {
            let doublings = f64::from(step) / f64::from(LENGTHS);
            let length = (f64::from(program.calls) / doublings.exp2()) as u32;
            let short = measure(options, &binary, program, length)?;
            let long = measure(options, &binary, program, 10 * length)?;
            calls.add(length.into(), (10 * length).into());
            times.add(short.seconds, long.seconds);
            heaps.add(short.kilobytes, long.kilobytes);
        }
        table.row(
            program.title,
            [calls.means(count), times.means(duration), times.ratio(), heaps.means(count), heaps.ratio()],
        );
        if times.mean_ratio().max(heaps.mean_ratio()) > MOST_GROWTH {
            missed_on_average.push(program.name);
        }
        if times.worst_ratio.max(heaps.worst_ratio) > MOST_GROWTH {
            missed_at_worst.push(program.name);
        }
    }
    let mut verdicts = Verdicts::default();
    let target = format!("At most {MOST_GROWTH} times the time and the memory, on average");
    verdicts.add_each(&target, PROGRAMS.len(), &missed_on_average);
    verdicts.add_each("The same at the worst length", PROGRAMS.len(), &missed_at_worst);
    let note = format!(
        "Means over {LENGTHS} lengths, each the median of {} runs. Brackets give the ratio at the worst length.",
        options.seeds
    );
    Ok(format!("{}{verdicts}", table.finish(&note)))
}

/// One figure of the short programs and of the long ones, summed over the lengths.
#[derive(Default)]
struct Growth {
    short: f64,
    long: f64,
    worst_ratio: f64,
}

impl Growth {
    fn add(&mut self, short: f64, long: f64) {
        self.short += short;
        self.long += long;
        self.worst_ratio = self.worst_ratio.max(long / short);
    }

    fn means(&self, show: fn(f64) -> String) -> String {
        let lengths = f64::from(LENGTHS);
        format!("{} → {}", show(self.short / lengths), show(self.long / lengths))
    }

    fn mean_ratio(&self) -> f64 {
        self.long / self.short
    }

    fn ratio(&self) -> String {
        format!("{} ({})", number(self.mean_ratio()), number(self.worst_ratio))
    }
}

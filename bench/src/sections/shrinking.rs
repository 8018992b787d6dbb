//! Shrinking failures that need thousands of elements.

use anyhow::Result;

use crate::cases::Case;
use crate::engine::Engine;
use crate::markdown::{Table, count, duration};
use crate::options::Options;
use crate::outcome::{Find, Outcome};
use crate::summary::median_and_worst;
use crate::trials::Trials;
use crate::verdicts::Verdicts;

const MOST_SECONDS: f64 = 5.0;
const MOST_LINES: usize = 15;

pub fn run(options: &Options) -> Result<String> {
    let cases = ["full_set", "roaring_sub", "imbl"].map(Case::named);
    let mut table = Table::new("Bug", ["Seeds that found it", "Time to shrink", "Lines of Rust", "Calls"]);
    let mut missed = Vec::new();
    for (case, outcomes) in cases.iter().zip(Trials::new(options, Engine::Random).run(&cases)?) {
        let finds: Vec<_> = outcomes.iter().filter_map(Outcome::find).collect();
        let shrunk: Vec<_> = finds.iter().filter_map(|find| find.shrunk.as_ref()).collect();
        let cells = [
            format!("{} of {}", shrunk.len(), outcomes.len()),
            median_and_worst(shrunk.iter().map(|shrunk| shrunk.seconds), duration),
            median_and_worst(finds.iter().filter_map(|find| Some(find.program_lines()? as f64)), count),
            median_and_worst(shrunk.iter().map(|shrunk| shrunk.calls as f64), count),
        ];
        table.row(case.title, cells);
        let good_seeds = finds.iter().filter(|find| is_short_and_quick(find)).count();
        if 2 * good_seeds <= outcomes.len() {
            missed.push(case.name);
        }
    }
    let mut verdicts = Verdicts::default();
    let target = format!("Most seeds shrink in under {MOST_SECONDS} s, to at most {MOST_LINES} lines");
    verdicts.add_each(&target, cases.len(), &missed);
    let note =
        format!("Medians, with the worst in brackets. Search and shrinking share {} s.", options.limit());
    Ok(format!("{}{verdicts}", table.finish(&note)))
}

fn is_short_and_quick(find: &Find) -> bool {
    let is_short = find.program_lines().is_some_and(|lines| lines <= MOST_LINES);
    is_short && find.shrunk.as_ref().is_some_and(|shrunk| shrunk.seconds < MOST_SECONDS)
}

//! The eight bugs of Hughes's BST.

use anyhow::Result;

use super::race::Race;
use crate::cases;
use crate::engine::Engine;
use crate::markdown::{Table, count, number};
use crate::options::Options;
use crate::outcome::{Find, Outcome};
use crate::trials::Trials;
use crate::verdicts::Verdicts;

const MOST_PROGRAMS: f64 = 5.0;
const MOST_CALLS: f64 = 1000.0;

pub fn run(options: &Options) -> Result<String> {
    let cases = cases::bst_bugs();
    let mut table = Table::new("Bug", cases.iter().map(|case| case.title));
    let mut verdicts = Verdicts::default();
    for engine in options.engines(&[Engine::Random, Engine::Machine]) {
        let outcomes = Trials { seeds: options.bst_seeds, ..Trials::new(options, engine) }.run(&cases)?;
        let title = engine.title();
        let programs = means(&outcomes, |find| Some(find.effort?.programs));
        table.row(&format!("{title}: programs"), programs.iter().copied().map(number));
        let calls = means(&outcomes, |find| Some(find.effort?.calls));
        table.row(&format!("{title}: calls"), calls.iter().copied().map(count));
        if engine == Engine::Random {
            let shrunk = means(&outcomes, |find| Some(find.shrunk.as_ref()?.calls));
            table.row(&format!("{title}: calls after shrinking"), shrunk.into_iter().map(number));
            let most_programs = programs.into_iter().fold(0.0, f64::max);
            let most_calls = calls.into_iter().fold(0.0, f64::max);
            verdicts.add(
                &format!(
                    "Random mode needs at most {MOST_PROGRAMS} programs and {} calls for each",
                    count(MOST_CALLS)
                ),
                most_programs <= MOST_PROGRAMS && most_calls <= MOST_CALLS,
                &format!("{} and {}", number(most_programs), count(most_calls)),
            );
        }
    }
    let efforts = table.finish(&format!("Means over {} seeds.", options.bst_seeds));
    let race = Race::run(options, &cases, &Engine::STATEFUL)?;
    Ok(format!("{efforts}{verdicts}\n{}", race.table("Bug").finish(&race.note())))
}

/// The mean of a figure for each case. It is infinite unless every seed found the bug.
fn means(cases: &[Vec<Outcome>], figure: fn(&Find) -> Option<u64>) -> Vec<f64> {
    let mean = |seeds: &Vec<Outcome>| {
        let sum: Option<u64> = seeds.iter().map(|outcome| outcome.find().and_then(figure)).sum();
        sum.map_or(f64::INFINITY, |sum| sum as f64 / seeds.len() as f64)
    };
    cases.iter().map(mean).collect()
}

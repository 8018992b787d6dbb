//! The eight bugs of Hughes's BST.

use anyhow::Result;

use super::race::Race;
use crate::cases;
use crate::engine::Engine;
use crate::markdown::{Table, count, number};
use crate::options::Options;
use crate::outcome::{Find, Outcome};
use crate::trials::Trials;

pub fn run(options: &Options) -> Result<String> {
    let cases = cases::bst_bugs();
    let mut table = Table::new("Bug", cases.iter().map(|case| case.title));
    for engine in options.engines(&[Engine::Random, Engine::Machine]) {
        let outcomes = Trials { seeds: options.bst_seeds, ..Trials::new(options, engine) }.run(&cases)?;
        let title = engine.title();
        let programs = means(&outcomes, |find| Some(find.effort?.programs));
        table.row(&format!("{title}: programs"), programs.map(number));
        let calls = means(&outcomes, |find| Some(find.effort?.calls));
        table.row(&format!("{title}: calls"), calls.map(count));
        if engine == Engine::Random {
            let shrunk = means(&outcomes, |find| Some(find.shrunk.as_ref()?.calls));
            table.row(&format!("{title}: calls after shrinking"), shrunk.map(number));
        }
    }
    let efforts = table.finish(&format!("Means over {} seeds.", options.bst_seeds));
    let race = Race::run(options, &cases, &Engine::STATEFUL)?;
    Ok(format!("{efforts}\n{}", race.table("Bug").finish(&race.note())))
}

/// The mean of a figure for each case. It is infinite unless every seed found the bug.
fn means(cases: &[Vec<Outcome>], figure: fn(&Find) -> Option<u64>) -> impl Iterator<Item = f64> {
    cases.iter().map(move |seeds| {
        let sum: Option<u64> = seeds.iter().map(|outcome| outcome.find().and_then(figure)).sum();
        sum.map_or(f64::INFINITY, |sum| sum as f64 / seeds.len() as f64)
    })
}

//! How much of each fixed parser the engines reach, in regions of its source.

use anyhow::Result;

use crate::binaries;
use crate::engine::Engine;
use crate::long_run;
use crate::markdown::{Table, count};
use crate::options::Options;
use crate::regions::LlvmTools;
use crate::verdicts::Verdicts;

pub fn run(options: &Options) -> Result<String> {
    let tools = LlvmTools::find()?;
    let region_counter = binaries::region_counter()?;
    let cases = options.cases("parsers");
    let engines = options.engines(&[Engine::Random, Engine::Coverage, Engine::Plain]);
    let mut wanted = Vec::new();
    for &case in &cases {
        wanted.extend(engines.iter().map(|&engine| (engine, case)));
    }
    let runs = long_run::complete(options, &wanted)?;

    let headings = engines.iter().map(|engine| engine.title()).chain(["Regions in the crate"]);
    let mut table = Table::new("Fixed version of", headings);
    // Each case in which another engine reached more than coverage mode, with that engine.
    let mut losses = Vec::new();
    for &case in &cases {
        let mut cells = Vec::new();
        let mut reached = Vec::new();
        let mut total = 0;
        for run in runs.iter().filter(|run| run.case == case) {
            let regions = tools.regions(&region_counter, &run.profile(&region_counter)?, case)?;
            let remark = if run.gave_alarm()? { " (stopped by an alarm)" } else { "" };
            cells.push(format!("{}{remark}", count(regions.reached.into())));
            reached.push((run.engine, regions.reached));
            total = regions.total;
        }
        if let Some(&(_, by_coverage)) = reached.iter().find(|(engine, _)| *engine == Engine::Coverage) {
            reached.retain(|&(_, regions)| regions > by_coverage);
            losses.extend(reached.iter().map(|&(engine, _)| (engine, case.name)));
        }
        cells.push(count(total.into()));
        let remark = if case.set_aside { ", set aside" } else { "" };
        table.row(&format!("{}{remark}", case.library()), cells);
    }

    let mut verdicts = Verdicts::default();
    for (rival, title) in [(Engine::Plain, "the plain target"), (Engine::Random, "random mode")] {
        if engines.contains(&rival) && engines.contains(&Engine::Coverage) {
            let missed: Vec<_> = losses.iter().filter(|loss| loss.0 == rival).map(|loss| loss.1).collect();
            verdicts.add_each(
                &format!("Coverage mode reaches at least as much as {title}"),
                cases.len(),
                &missed,
            );
        }
    }
    let note = format!(
        "Regions reached in one search of {} s. Random mode's are counted as it runs, the others' from their corpora.",
        options.long_time
    );
    Ok(format!("{}{verdicts}", table.finish(&note)))
}

//! Several engines on the same cases, and the table of their times.

use anyhow::Result;

use crate::cases::Case;
use crate::engine::Engine;
use crate::head_start::HeadStart;
use crate::markdown::{Table, duration, number};
use crate::options::Options;
use crate::outcome::Outcome;
use crate::summary::{found, mean_seconds, time_cell};
use crate::trials::Trials;

/// One engine's outcomes, by case and seed.
pub struct Column {
    pub engine: Engine,
    pub outcomes: Vec<Vec<Outcome>>,
}

pub struct Race {
    cases: Vec<Case>,
    pub columns: Vec<Column>,
    seeds: u32,
    pub limit: u32,
}

impl Race {
    /// Runs those of `engines` that the user wants, with the usual limit and from an empty corpus.
    pub fn run(options: &Options, cases: &[Case], engines: &[Engine]) -> Result<Self> {
        Self::run_with(options, cases, engines, options.limit(), HeadStart::Nothing)
    }

    pub fn run_with(
        options: &Options,
        cases: &[Case],
        engines: &[Engine],
        limit: u32,
        head_start: HeadStart,
    ) -> Result<Self> {
        let mut columns = Vec::new();
        for engine in options.engines(engines) {
            let trials = Trials { limit, head_start, ..Trials::new(options, engine) };
            columns.push(Column { engine, outcomes: trials.run(cases)? });
        }
        Ok(Self { cases: cases.to_vec(), columns, seeds: options.seeds, limit })
    }

    /// Makes a row of median times for each case.
    pub fn table(&self, heading: &str) -> Table {
        let mut table = Table::new(heading, self.columns.iter().map(|column| column.engine.title()));
        for (index, case) in self.cases.iter().enumerate() {
            table.row(
                case.title,
                self.columns.iter().map(|column| time_cell(&column.outcomes[index], self.limit)),
            );
        }
        table
    }

    pub fn add_totals(&self, table: &mut Table) {
        let title = format!("**Found in {} s, of {}**", self.limit, self.cases.len());
        table.row(&title, self.columns.iter().map(|column| format!("**{}**", found(&column.outcomes))));
        table.row("Geometric mean", self.columns.iter().map(|column| duration(self.mean(column))));
    }

    /// Compares each engine's mean with that of `peer`, if `peer` ran.
    pub fn add_speed_up(&self, table: &mut Table, peer: Engine, peer_title: &str) {
        let Some(peer) = self.columns.iter().find(|column| column.engine == peer) else { return };
        let ratio = |column| format!("**{}**", number(self.mean(peer) / self.mean(column)));
        table.row(&format!("**Times as fast as {peer_title}**"), self.columns.iter().map(ratio));
    }

    pub fn note(&self) -> String {
        format!("Median CPU time over {} seeds, with a limit of {} s.", self.seeds, self.limit)
    }

    fn mean(&self, column: &Column) -> f64 {
        mean_seconds(&column.outcomes, self.limit)
    }
}

//! Several engines on the same cases, and the table of their times.

use anyhow::Result;

use crate::cases::Case;
use crate::engine::Engine;
use crate::head_start::HeadStart;
use crate::markdown::{BLANK, Table, duration, number};
use crate::options::Options;
use crate::outcome::Outcome;
use crate::summary::{FLOOR, found, mean_seconds, median, median_seconds, time_cell};
use crate::trials::Trials;

/// One engine's outcomes, by case and seed.
pub struct Column {
    pub engine: Engine,
    pub outcomes: Vec<Vec<Outcome>>,
}

impl Column {
    /// The median time to the bug of the case at `index`, at least the floor. It is infinite if that was not found.
    pub fn seconds(&self, index: usize) -> f64 {
        median_seconds(&self.outcomes[index]).max(FLOOR)
    }

    pub fn has_found(&self, index: usize) -> bool {
        self.seconds(index).is_finite()
    }

    fn start_up(&self) -> String {
        if !self.engine.is_libfuzzer() {
            return BLANK.to_owned();
        }
        let finds = self.outcomes.iter().flatten().filter_map(Outcome::find);
        duration(median(finds.map(|find| find.start_up).collect()))
    }
}

pub struct Race {
    pub cases: Vec<Case>,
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
            let trials = Trials { limit, head_start, only_median: true, ..Trials::new(options, engine) };
            columns.push(Column { engine, outcomes: trials.run(cases)? });
        }
        Ok(Self { cases: cases.to_vec(), columns, seeds: options.seeds, limit })
    }

    /// The same outcomes, of only the cases that are `wanted`.
    pub fn part(&self, wanted: impl Fn(Case) -> bool) -> Self {
        let indices: Vec<_> = (0..self.cases.len()).filter(|&index| wanted(self.cases[index])).collect();
        let mut columns = Vec::new();
        for column in &self.columns {
            let outcomes = indices.iter().map(|&index| column.outcomes[index].clone()).collect();
            columns.push(Column { engine: column.engine, outcomes });
        }
        Self { cases: indices.iter().map(|&index| self.cases[index]).collect(), columns, ..*self }
    }

    pub fn column(&self, engine: Engine) -> Option<&Column> {
        self.columns.iter().find(|column| column.engine == engine)
    }

    /// The names of the cases whose index is `chosen`.
    pub fn names(&self, chosen: impl Fn(usize) -> bool) -> Vec<&'static str> {
        (0..self.cases.len()).filter(|&index| chosen(index)).map(|index| self.cases[index].name).collect()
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
        table.row("Start-up, not counted", self.columns.iter().map(Column::start_up));
        table.row("Geometric mean", self.columns.iter().map(|column| duration(self.mean(column))));
    }

    /// Compares each engine's mean with that of `peer`, if `peer` ran.
    pub fn add_speed_up(&self, table: &mut Table, peer: Engine, peer_title: &str) {
        let Some(peer) = self.column(peer) else { return };
        let ratio = |column| format!("**{}**", number(self.mean(peer) / self.mean(column)));
        table.row(&format!("**Times as fast as {peer_title}**"), self.columns.iter().map(ratio));
    }

    pub fn note(&self) -> String {
        format!("Median CPU time over {} seeds, with a limit of {} s.", self.seeds, self.limit)
    }

    pub fn mean(&self, column: &Column) -> f64 {
        mean_seconds(&column.outcomes, self.limit)
    }
}

#[cfg(test)]
impl Race {
    /// A race of one seed, from each engine's seconds on the first cases of `group`. Infinity is a time-out.
    pub fn of_seconds(group: &str, times: &[(Engine, &[f64])]) -> Self {
        let outcome = |&seconds: &f64| match seconds {
            f64::INFINITY => vec![Outcome::TimedOut],
            _ => vec![Outcome::Found(crate::outcome::Find { seconds, ..Default::default() })],
        };
        let mut columns = Vec::new();
        for &(engine, seconds) in times {
            columns.push(Column { engine, outcomes: seconds.iter().map(outcome).collect() });
        }
        Self { cases: crate::cases::group(group)[..times[0].1.len()].to_vec(), columns, seeds: 1, limit: 10 }
    }
}

//! What a check that passed has tested.

use std::fmt;

use crate::exec::CallCounts;
use crate::model::Table;

/// What a check that passed has tested. `Display` gives a table with a row for each method.
///
/// ```
/// # use std::collections::{BTreeSet, HashSet};
/// #[mica_fuzz::signature]
/// trait Set {
///     fn new() -> Self;
///     fn contains(&self, value: &u8) -> bool;
/// }
/// # #[mica_fuzz::forward] impl Set for BTreeSet<u8> {}
/// # #[mica_fuzz::forward] impl Set for HashSet<u8> {}
/// # fn main() {
/// let stats = mica_fuzz::harness!(SetExpr, BTreeSet<u8>, HashSet<u8>).run().unwrap();
/// // Nothing inserts, so this check has shown little.
/// assert!(stats.to_string().contains("always false"));
/// # }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stats {
    cases: u64,
    methods: Vec<MethodStats>,
    warnings: Vec<String>,
}

/// The part of [`Stats`] for one method.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MethodStats {
    name: &'static str,
    tally: CallCounts,
}

impl Stats {
    pub(crate) fn new(table: &Table, call_counts: &[CallCounts], cases: u64, warnings: Vec<String>) -> Self {
        let methods = table.methods.iter().zip(call_counts);
        let methods = methods
            .map(|(method, tally)| MethodStats { name: method.info.name, tally: tally.clone() })
            .collect();
        Self { cases, methods, warnings }
    }

    /// The programs run.
    pub fn cases(&self) -> u64 {
        self.cases
    }

    /// The calls that the programs made, counting a call on both sides once. Probes are not among them.
    pub fn calls(&self) -> u64 {
        self.methods.iter().map(MethodStats::calls).sum()
    }

    /// The calls of observers that Mica added after each change.
    pub fn probes(&self) -> u64 {
        self.methods.iter().map(MethodStats::probes).sum()
    }

    /// The counts for each method, in the order of the trait.
    pub fn methods(&self) -> &[MethodStats] {
        &self.methods
    }

    /// Reasons to trust the result less: a method that was never tested, or a part of a saved input that
    /// no longer runs. [`Harness::check`](crate::Harness::check) prints them.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl MethodStats {
    /// The method's name.
    pub fn name(&self) -> &str {
        self.name
    }

    /// The calls that the programs made, those that panicked on both sides included.
    pub fn calls(&self) -> u64 {
        self.tally.calls + self.tally.panics
    }

    /// The calls that Mica added after a change.
    pub fn probes(&self) -> u64 {
        self.tally.probes
    }

    /// The calls that panicked on both sides.
    pub fn agreed_panics(&self) -> u64 {
        self.tally.panics
    }

    /// The calls that were not made, because their precondition did not hold.
    pub fn rejected(&self) -> u64 {
        self.tally.rejected
    }

    /// The spread of its results, from calls and probes: each kind that was seen and how often, commonest
    /// first. A method with one kind only, such as a `find` that was always `None`, has been tested little.
    ///
    /// The kinds are `true` and `false`; `Some` and `None`; `Ok` and `Err`; `zero` and `non-zero`; `empty`
    /// and `non-empty`; `Less`, `Equal` and `Greater`. A result of any other type has none.
    pub fn results(&self) -> impl Iterator<Item = (&'static str, u64)> {
        self.tally.results().into_iter()
    }

    fn spread(&self) -> String {
        let results = self.tally.results();
        let total: u64 = results.iter().map(|&(_, count)| count).sum();
        // Rounding must not make a rare kind look absent, or a common one look alone.
        let share = |&(kind, count): &(&str, u64)| match 100.0 * count as f64 / total as f64 {
            _ if count == total => format!("always {kind}"),
            ..1.0 => format!("{kind} <1%"),
            percent if percent > 99.0 => format!("{kind} >99%"),
            percent => format!("{kind} {percent:.0}%"),
        };
        results.iter().map(share).collect::<Vec<_>>().join(", ")
    }
}

impl fmt::Display for Stats {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let totals = [(self.cases, "program"), (self.calls(), "call"), (self.probes(), "probe")];
        let totals =
            totals.map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
        out.write_str(&totals.join(", "))?;

        let heading = ["method", "calls", "probes", "agreed panics", "rejected", "results"].map(String::from);
        let row = |method: &MethodStats| {
            let [calls, probes, panics, rejected] =
                [method.calls(), method.probes(), method.agreed_panics(), method.rejected()]
                    .map(|count| count.to_string());
            [method.name.to_owned(), calls, probes, panics, rejected, method.spread()]
        };
        let rows: Vec<_> = std::iter::once(heading).chain(self.methods.iter().map(row)).collect();
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        let widths: [usize; 5] = std::array::from_fn(width);
        for row in &rows {
            let counts: String = (1..5).map(|at| format!("  {:>1$}", row[at], widths[at])).collect();
            write!(out, "\n{}", format!("{:2$}{counts}  {}", row[0], row[5], widths[0]).trim_end())?;
        }
        self.warnings.iter().try_for_each(|warning| write!(out, "\nwarning: {warning}"))
    }
}

/// A warning for each method that a whole search never saw return.
pub(crate) fn untested(table: &Table, call_counts: &[CallCounts]) -> Vec<String> {
    let methods = table
        .methods
        .iter()
        .zip(call_counts)
        .filter(|(method, tally)| method.info.weight > 0 && tally.calls + tally.probes == 0);
    let warning = |(method, tally): (&crate::model::Method, &CallCounts)| {
        let what = match (tally.panics, tally.rejected) {
            (0, 0) => "never ran: raise `.cases(..)`, or check that something builds its operands".to_owned(),
            (0, rejected) => format!(
                "was always filtered out ({rejected} times): narrow its arguments with `range` or `with`"
            ),
            (panics, _) => {
                format!("always panicked, on both sides ({panics} times), so nothing was compared")
            }
        };
        format!("`{}::{}` {what}", table.info.name, method.info.name)
    };
    methods.map(warning).collect()
}

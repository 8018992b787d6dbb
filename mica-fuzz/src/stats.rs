//! What a check that passed has tested.

use crate::plan::Class;
use crate::signature::Table;

/// The interpreter's counts for one method.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    /// Calls from the program that returned.
    pub calls: u64,
    /// Calls as a probe that returned.
    pub probes: u64,
    /// Calls that panicked on both sides.
    pub panics: u64,
    /// Calls that were not made, because a precondition did not hold.
    pub rejected: u64,
    /// Results, by their [`Class`].
    pub classes: [u64; Class::COUNT],
}

impl Tally {
    /// Counts a result that both sides agreed on.
    #[inline]
    pub fn note(&mut self, class: Class) {
        self.classes[class as usize] += 1;
    }
}

/// What a check that passed has tested.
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
    tally: Tally,
}

impl Stats {
    pub(crate) fn new(table: &Table, tallies: &[Tally], cases: u64, warnings: Vec<String>) -> Self {
        let methods = table.methods.iter().zip(tallies);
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
}

/// A warning for each method that a whole search never saw return.
pub(crate) fn untested(table: &Table, tallies: &[Tally]) -> Vec<String> {
    let methods = table
        .methods
        .iter()
        .zip(tallies)
        .filter(|(method, tally)| method.info.weight > 0 && tally.calls + tally.probes == 0);
    let warning = |(method, tally): (&crate::signature::Method, &Tally)| {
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

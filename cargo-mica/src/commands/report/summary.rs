//! Sums the programs of each check.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::observations::{Case, Details, Method, Status};

/// The latest run of one harness. Tyche shows the same one.
pub struct Check<'a> {
    /// There is at least one.
    pub cases: Vec<&'a Case>,
    /// The earlier runs that are left out.
    pub earlier_runs: usize,
    /// The programs that differ as source.
    pub distinct: u64,
    pub methods: Vec<Totals<'a>>,
    /// For two positions in `methods`, the programs in which the second returned on what the first had left.
    pub pairs: HashMap<[usize; 2], u64>,
    /// Each different failure, with how many programs shrank to it.
    pub failures: Vec<(&'a Case, u64)>,
}

/// The counts of one method, over all programs.
pub struct Totals<'a> {
    pub method: &'a Method,
    pub calls: u64,
    pub probes: u64,
    pub panics: u64,
    pub rejected: u64,
    pub results: BTreeMap<&'a str, u64>,
}

/// Groups `cases` by their harness. Checks that failed come first.
pub fn checks(cases: &[Case]) -> Vec<Check<'_>> {
    let mut properties = BTreeMap::<&str, Vec<&Case>>::new();
    for case in cases {
        properties.entry(&case.property).or_default().push(case);
    }
    let mut checks: Vec<_> = properties.into_values().map(Check::new).collect();
    checks.sort_by_key(|check| check.failures.is_empty());
    checks
}

impl<'a> Check<'a> {
    fn new(mut cases: Vec<&'a Case>) -> Self {
        let runs: BTreeSet<_> = cases.iter().map(|case| case.run_start.to_bits()).collect();
        let latest = cases.iter().map(|case| case.run_start).fold(f64::MIN, f64::max);
        cases.retain(|case| case.run_start == latest);

        let distinct: BTreeSet<_> = cases.iter().map(|case| &case.representation).collect();
        let mut check = Self {
            earlier_runs: runs.len() - 1,
            distinct: distinct.len() as u64,
            failures: distinct_failures(&cases),
            cases: Vec::new(),
            methods: Vec::new(),
            pairs: HashMap::new(),
        };
        for case in cases {
            check.add(case);
        }
        check
    }

    fn add(&mut self, case: &'a Case) {
        self.cases.push(case);
        let details = &case.metadata.mica;
        // A case numbers the methods in its own way, so its pairs are translated to positions in `self.methods`.
        let positions: Vec<_> = details.methods.iter().map(|method| self.add_method(method)).collect();
        for pair in &details.pairs {
            *self.pairs.entry(pair.map(|method| positions[method])).or_default() += 1;
        }
    }

    /// Adds one program's counts of a method, and returns the method's position in `self.methods`.
    fn add_method(&mut self, method: &'a Method) -> usize {
        let known = self.methods.iter().position(|totals| totals.method.name == method.name);
        let position = known.unwrap_or_else(|| {
            self.methods.push(Totals::new(method));
            self.methods.len() - 1
        });
        self.methods[position].add(method);
        position
    }

    pub fn details(&self) -> &'a Details {
        &self.cases[0].metadata.mica
    }

    /// `Set: ListSet<i32> vs BstSet<i32>`.
    pub fn title(&self) -> String {
        format!("{}: {}", self.details().signature, self.details().types.join(" vs "))
    }

    /// The test that ran the check.
    pub fn test(&self) -> &'a str {
        self.details().test.as_deref().unwrap_or(&self.cases[0].property)
    }

    pub fn programs(&self) -> u64 {
        self.cases.len() as u64
    }

    pub fn count(&self, status: Status) -> u64 {
        self.with_status(status).count() as u64
    }

    /// How many programs have each label, with the commonest first.
    pub fn count_by(&self, label_of: impl Fn(&'a Case) -> Option<&'a str>) -> Vec<(&'a str, u64)> {
        let mut counts = BTreeMap::new();
        for case in &self.cases {
            if let Some(label) = label_of(case) {
                *counts.entry(label).or_default() += 1;
            }
        }
        let mut counts = Vec::from_iter(counts);
        counts.sort_by_key(|&(_, count)| Reverse(count));
        counts
    }

    /// How many programs ran this pair, or `None` if the types or a weight of 0 rule the pair out.
    pub fn pair(&self, first: usize, then: usize) -> Option<u64> {
        if let Some(&count) = self.pairs.get(&[first, then]) {
            return Some(count);
        }
        let first = self.methods[first].method;
        let then = self.methods[then].method;
        let types_fit = first.leaves.iter().any(|kind| then.takes.contains(kind));
        if types_fit && !first.disabled && !then.disabled { Some(0) } else { None }
    }

    /// Each pair that there can be, with its count.
    pub fn possible_pairs(&self) -> Vec<([usize; 2], u64)> {
        let mut pairs = Vec::new();
        for first in 0..self.methods.len() {
            for then in 0..self.methods.len() {
                if let Some(count) = self.pair(first, then) {
                    pairs.push(([first, then], count));
                }
            }
        }
        pairs
    }

    fn with_status(&self, status: Status) -> impl Iterator<Item = &'a Case> {
        self.cases.iter().copied().filter(move |case| case.status == status)
    }

    /// A few different programs, each with the reason why it was picked.
    pub fn samples(&self) -> Vec<(&'static str, &'a Case)> {
        let mut passed: Vec<_> = self.with_status(Status::Passed).collect();
        passed.sort_by_key(|case| case.features.calls);
        let decile = |tenths: usize| passed.get(passed.len() * tenths / 10).copied();
        // `max_by_key` takes the last of equals, so going backwards picks the shortest.
        let most = |feature: fn(&Case) -> u32| passed.iter().copied().rev().max_by_key(|case| feature(case));
        let shortest_with_calls = |case: &&Case| (case.features.calls == 0, case.features.calls);
        let picks = [
            ("Median length", decile(5)),
            ("Short", decile(1)),
            ("Most methods", most(|case| case.features.distinct_methods)),
            ("Deepest", most(|case| case.features.depth)),
            ("Longest", most(|case| case.features.calls)),
            ("Discarded", self.with_status(Status::GaveUp).min_by_key(shortest_with_calls)),
        ];
        let mut seen = BTreeSet::new();
        let mut samples = Vec::new();
        for (reason, pick) in picks {
            if let Some(case) = pick
                && seen.insert(&case.representation)
            {
                samples.push((reason, case));
            }
        }
        samples
    }
}

/// Each different failure, the shortest first, with how many programs shrank to it.
fn distinct_failures<'a>(cases: &[&'a Case]) -> Vec<(&'a Case, u64)> {
    let mut failures = BTreeMap::new();
    for &case in cases.iter().filter(|case| case.status == Status::Failed) {
        let key = (case.features.calls, &case.representation, &case.status_reason);
        let (_, times) = failures.entry(key).or_insert((case, 0));
        *times += 1;
    }
    failures.into_values().collect()
}

impl<'a> Totals<'a> {
    fn new(method: &'a Method) -> Self {
        Self { method, calls: 0, probes: 0, panics: 0, rejected: 0, results: BTreeMap::new() }
    }

    fn add(&mut self, counts: &'a Method) {
        self.calls += u64::from(counts.calls);
        self.probes += u64::from(counts.probes);
        self.panics += u64::from(counts.panics);
        self.rejected += u64::from(counts.rejected);
        for (kind, &count) in &counts.results {
            *self.results.entry(kind).or_default() += u64::from(count);
        }
    }

    /// The calls and probes that were made, whether they returned or panicked.
    pub fn made(&self) -> u64 {
        self.calls + self.probes
    }

    /// The calls and probes that returned.
    pub fn returned(&self) -> u64 {
        self.made().saturating_sub(self.panics)
    }

    /// The one kind that all the method's results had, if that is a reason to doubt the check. It is no reason for an
    /// invariant, which should always hold, nor for `non-zero` or `non-empty`, which a hash or a name nearly always is.
    pub fn only_result(&self) -> Option<&'a str> {
        let (&kind, _) = self.results.first_key_value()?;
        if self.results.len() > 1 || self.method.invariant || kind.starts_with("non-") {
            return None;
        }
        Some(kind)
    }
}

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

/// Checks that failed come first.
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

        let (mut methods, mut positions, mut pairs) = (Vec::new(), HashMap::new(), HashMap::new());
        for case in &cases {
            let mut add = |method: &'a Method| {
                let at = *positions.entry(&method.name).or_insert(methods.len());
                if at == methods.len() {
                    let results = BTreeMap::new();
                    methods.push(Totals { method, calls: 0, probes: 0, panics: 0, rejected: 0, results });
                }
                methods[at].add(method);
                at
            };
            let places: Vec<_> = case.metadata.mica.methods.iter().map(&mut add).collect();
            for pair in &case.metadata.mica.pairs {
                *pairs.entry(pair.map(|method| places[method])).or_default() += 1;
            }
        }

        let mut failures = BTreeMap::new();
        for &case in cases.iter().filter(|case| case.status == Status::Failed) {
            let key = (case.features.calls, &case.representation, &case.status_reason);
            failures.entry(key).or_insert((case, 0)).1 += 1;
        }
        Self {
            earlier_runs: runs.len() - 1,
            distinct: cases.iter().map(|case| &case.representation).collect::<BTreeSet<_>>().len() as u64,
            failures: failures.into_values().collect(),
            cases,
            methods,
            pairs,
        }
    }

    pub fn details(&self) -> &'a Details {
        &self.cases[0].metadata.mica
    }

    /// `Set: ListSet<i32> vs BstSet<i32>`.
    pub fn title(&self) -> String {
        format!("{}: {}", self.details().signature, self.details().types.join(" vs "))
    }

    /// The test that ran it: what its property holds besides the title.
    pub fn test(&self) -> &'a str {
        let property = self.cases[0].property.as_str();
        let test =
            property.strip_prefix(&self.title()).and_then(|rest| rest.strip_prefix(" (")?.strip_suffix(')'));
        test.unwrap_or(property)
    }

    pub fn programs(&self) -> u64 {
        self.cases.len() as u64
    }

    pub fn count(&self, status: Status) -> u64 {
        self.cases.iter().filter(|case| case.status == status).count() as u64
    }

    /// How many programs have each label, commonest first.
    pub fn census(&self, label: impl Fn(&'a Case) -> Option<&'a str>) -> Vec<(&'a str, u64)> {
        let mut counts = BTreeMap::new();
        self.cases
            .iter()
            .filter_map(|case| label(case))
            .for_each(|label| *counts.entry(label).or_default() += 1);
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_by_key(|&(_, count)| Reverse(count));
        counts
    }

    /// The programs that ran this pair, or `None` if the types or a weight of 0 rule it out.
    pub fn pair(&self, first: usize, then: usize) -> Option<u64> {
        let [a, b] = [first, then].map(|at| self.methods[at].method);
        let possible = !a.disabled && !b.disabled && a.leaves.iter().any(|kind| b.takes.contains(kind));
        self.pairs.get(&[first, then]).copied().or(possible.then_some(0))
    }

    /// Each pair that there can be, with its count.
    pub fn possible_pairs(&self) -> Vec<([usize; 2], u64)> {
        let all = 0..self.methods.len();
        let pairs = all.clone().flat_map(|first| all.clone().map(move |then| [first, then]));
        pairs.filter_map(|[first, then]| Some(([first, then], self.pair(first, then)?))).collect()
    }

    /// A few different programs, each with the reason it was picked.
    pub fn samples(&self) -> Vec<(&'static str, &'a Case)> {
        let with = |status| self.cases.iter().copied().filter(move |case| case.status == status);
        let mut passed: Vec<_> = with(Status::Passed).collect();
        passed.sort_by_key(|case| case.features.calls);
        let quantile = |tenths: usize| passed.get(passed.len() * tenths / 10).copied();
        let most = |feature: fn(&Case) -> u32| passed.iter().copied().rev().max_by_key(|case| feature(case));
        let picks = [
            ("Median length", quantile(5)),
            ("Short", quantile(1)),
            ("Most methods", most(|case| case.features.distinct_methods)),
            ("Deepest", most(|case| case.features.depth)),
            ("Longest", most(|case| case.features.calls)),
            (
                "Discarded",
                with(Status::GaveUp).min_by_key(|case| (case.features.calls == 0, case.features.calls)),
            ),
        ];
        let mut seen = BTreeSet::new();
        let picks = picks.into_iter().filter_map(|(why, case)| Some((why, case?)));
        picks.filter(|(_, case)| seen.insert(&case.representation)).collect()
    }
}

impl<'a> Totals<'a> {
    fn add(&mut self, counts: &'a Method) {
        self.calls += u64::from(counts.calls);
        self.probes += u64::from(counts.probes);
        self.panics += u64::from(counts.panics);
        self.rejected += u64::from(counts.rejected);
        for (kind, &count) in &counts.results {
            *self.results.entry(kind).or_default() += u64::from(count);
        }
    }

    /// The calls and probes that returned.
    pub fn returned(&self) -> u64 {
        (self.calls + self.probes).saturating_sub(self.panics)
    }

    /// The one kind that all its results had, if that is a reason to doubt the check. A hash is seldom
    /// zero, a name seldom empty, and an invariant should always hold.
    pub fn monotony(&self) -> Option<&'a str> {
        let &kind = self.results.keys().next().filter(|_| self.results.len() == 1)?;
        (!self.method.invariant && !kind.starts_with("non-")).then_some(kind)
    }
}

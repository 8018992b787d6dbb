//! The paper's table: how long each of Hughes's bugs takes to show.

use std::cell::Cell;

use mica_examples::bst::bugs::Buggy;
use mica_examples::bst::{Bst, BstExpr, SortedList};

use crate::Result;
use crate::page::{grouped, header, row};

const SEEDS: u64 = 1000;
const CASES: u32 = 10_000;

/// The trials that the paper reports for each bug: min, mean and max.
const PAPER: [[u64; 8]; 3] = [
    [6, 8, 504, 7, 42, 10, 17, 20],
    [20, 62, 553, 20, 286, 44, 163, 229],
    [118, 262, 765, 94, 546, 238, 312, 438],
];

thread_local! {
    static CALLS: Cell<u64> = const { Cell::new(0) };
    /// What `CALLS` was at the first wrong answer.
    static SHOWN: Cell<Option<u64>> = const { Cell::new(None) };
}

/// The tree with bug `N`, counting its calls. It carries the model, to know when an answer is wrong.
struct Counted<const N: u8>(Buggy<N>, SortedList);

fn counted<T>(result: T) -> T {
    CALLS.set(CALLS.get() + 1);
    result
}

/// Only the first wrong answer is given. The search ends there, and no time goes on shrinking.
fn answer<T: PartialEq>(given: T, right: T) -> T {
    if counted(given == right) || SHOWN.get().is_some() {
        return right;
    }
    SHOWN.set(Some(CALLS.get()));
    given
}

impl<const N: u8> Bst for Counted<N> {
    fn nil() -> Self {
        counted(Self(Bst::nil(), Bst::nil()))
    }

    fn insert(&self, key: i32, value: i32) -> Self {
        counted(Self(self.0.insert(key, value), self.1.insert(key, value)))
    }

    fn delete(&self, key: i32) -> Self {
        counted(Self(self.0.delete(key), self.1.delete(key)))
    }

    fn union(&self, other: &Self) -> Self {
        counted(Self(self.0.union(&other.0), self.1.union(&other.1)))
    }

    fn find(&self, key: i32) -> Option<i32> {
        answer(self.0.find(key), self.1.find(key))
    }

    fn to_list(&self) -> Vec<(i32, i32)> {
        answer(self.0.to_list(), self.1.to_list())
    }

    fn keys(&self) -> Vec<i32> {
        answer(self.0.keys(), self.1.keys())
    }

    fn size(&self) -> usize {
        answer(self.0.size(), self.1.size())
    }
}

/// What one search ran until the bug showed.
struct Effort {
    programs: u64,
    calls: u64,
}

/// Searches for bug `N` with each seed.
fn measure<const N: u8>() -> Result<Vec<Effort>> {
    let search = |seed| {
        CALLS.set(0);
        SHOWN.set(None);
        let outcome = mica_fuzz::harness!(BstExpr, SortedList, Counted<N>).cases(CASES).seed(seed).run();
        match (outcome, SHOWN.get()) {
            (Err(failure), Some(calls)) => Ok(Effort { programs: failure.cases_run(), calls }),
            _ => Err(format!("seed {seed} did not find bug {N} in {CASES} programs").into()),
        }
    };
    (0..SEEDS).map(search).collect()
}

pub fn table() -> Result<String> {
    let bugs = [
        measure::<1>,
        measure::<2>,
        measure::<3>,
        measure::<4>,
        measure::<5>,
        measure::<6>,
        measure::<7>,
        measure::<8>,
    ];
    let bugs = bugs.iter().map(|measure| measure()).collect::<Result<Vec<_>>>()?;
    type Statistic = fn(Vec<u64>) -> String;
    let statistics: [(&str, Statistic); 3] = [
        ("Min", |all| grouped(all.into_iter().min().unwrap_or(0))),
        ("Mean", |all| format!("{:.1}", all.iter().sum::<u64>() as f64 / all.len() as f64)),
        ("Max", |all| grouped(all.into_iter().max().unwrap_or(0))),
    ];
    let mut table = header(&["", "Bug", "1", "2", "3", "4", "5", "6", "7", "8"], 2);
    for ((name, statistic), paper) in statistics.into_iter().zip(PAPER) {
        table +=
            &row([format!("**{name}**"), "the paper: trials".into()].into_iter().chain(paper.map(grouped)));
        let programs = bugs.iter().map(|seeds| statistic(seeds.iter().map(|seed| seed.programs).collect()));
        table += &row([String::new(), "here: programs".into()].into_iter().chain(programs));
        let calls = bugs.iter().map(|seeds| statistic(seeds.iter().map(|seed| seed.calls).collect()));
        table += &row([String::new(), "here: calls".into()].into_iter().chain(calls));
    }
    Ok(table)
}

//! The Shrinking Challenge (github.com/jlink/shrinking-challenge), written from its descriptions.
//!
//! Each case is a false claim about some input. The reference says that the claim always holds, and the candidate
//! works it out, so a difference is a counterexample.

use std::collections::BTreeSet;

use mica_fuzz::{Harness, Signature, Value, harness};

/// The reference.
struct Claimed;
/// The candidate.
struct Computed;

/// Declares a signature with the one function `holds`, whose body is the candidate's.
macro_rules! claim {
    ($name:ident: $(#[$attribute:meta])* |$($(#[$range:meta])? $argument:ident: $type:ty),*| $body:block) => {
        #[mica_fuzz::signature]
        trait $name {
            $(#[$attribute])*
            fn holds($($(#[$range])? $argument: $type),*) -> bool;
        }

        impl $name for Claimed {
            fn holds($(_: $type),*) -> bool {
                true
            }
        }

        impl $name for Computed {
            fn holds($($argument: $type),*) -> bool $body
        }
    };
}

claim!(Bound5: #[mica(requires = lists.iter().all(|list| wrapping_sum(list) < 256))] |lists: [Vec<i16>; 5]| {
    wrapping_sum(&lists.concat()) < 5 * 256
});

fn wrapping_sum(items: &[i16]) -> i16 {
    items.iter().fold(0, |sum, &item| sum.wrapping_add(item))
}

claim!(Reverse: |items: Vec<i64>| { items.iter().eq(items.iter().rev()) });

claim!(LargeUnion: |lists: Vec<Vec<i64>>| { BTreeSet::from_iter(lists.concat()).len() <= 4 });

claim!(Calculator: #[mica(requires = !term.divides_by_literal_zero())] |term: Term| { term.value().is_some() });

#[derive(Clone, Debug, PartialEq, Value)]
enum Term {
    Number(i32),
    Add(Box<Term>, Box<Term>),
    Divide(Box<Term>, Box<Term>),
}

impl Term {
    fn divides_by_literal_zero(&self) -> bool {
        match self {
            Self::Number(_) => false,
            Self::Divide(_, divisor) if **divisor == Self::Number(0) => true,
            Self::Add(left, right) | Self::Divide(left, right) => {
                left.divides_by_literal_zero() || right.divides_by_literal_zero()
            }
        }
    }

    /// `None` stands for a division by zero.
    fn value(&self) -> Option<i128> {
        match self {
            Self::Number(number) => Some((*number).into()),
            Self::Add(left, right) => Some(left.value()? + right.value()?),
            Self::Divide(left, right) => left.value()?.checked_div(right.value()?),
        }
    }
}

claim!(LengthList: #[mica(requires = items.len() == length)]
    |#[mica(range = 1..=100)] length: usize, #[mica(range = 0..=1000)] items: Vec<u16>| {
    items[..length].iter().all(|&item| item < 900)
});

claim!(DifferenceZero: |#[mica(range = 1..=i32::MAX)] a: i32, #[mica(range = 1..=i32::MAX)] b: i32| {
    a < 10 || a != b
});

claim!(DifferenceSmall: |#[mica(range = 1..=i32::MAX)] a: i32, #[mica(range = 1..=i32::MAX)] b: i32| {
    a < 10 || !(1..=4).contains(&a.abs_diff(b))
});

claim!(DifferenceOne: |#[mica(range = 1..=i32::MAX)] a: i32, #[mica(range = 1..=i32::MAX)] b: i32| {
    a < 10 || a.abs_diff(b) != 1
});

claim!(BinaryHeap: #[mica(requires = heap.is_ordered_from(0))] |heap: Heap| { heap.wrongly_sorted().is_sorted() });

#[derive(Clone, Debug, Value)]
enum Heap {
    Empty,
    Node(u32, Box<Heap>, Box<Heap>),
}

impl Heap {
    fn is_ordered_from(&self, least: u32) -> bool {
        let Self::Node(key, left, right) = self else { return true };
        *key >= least && left.is_ordered_from(*key) && right.is_ordered_from(*key)
    }

    /// Takes the least key off, and then lists the others as they lie, when it should go on taking the least.
    fn wrongly_sorted(self) -> Vec<u32> {
        let Self::Node(key, left, right) = self else { return Vec::new() };
        [vec![key], left.merged(*right).keys()].concat()
    }

    /// The merge of a skew heap.
    fn merged(self, other: Self) -> Self {
        match (self, other) {
            (Self::Empty, only) | (only, Self::Empty) => only,
            (Self::Node(key, left, right), other @ Self::Node(other_key, ..)) if key <= other_key => {
                Self::Node(key, Box::new(right.merged(other)), left)
            }
            (greater, less) => less.merged(greater),
        }
    }

    fn keys(&self) -> Vec<u32> {
        let Self::Node(key, left, right) = self else { return Vec::new() };
        [vec![*key], right.keys(), left.keys()].concat()
    }
}

claim!(Coupling: #[mica(requires = links.iter().all(|&link| link < links.len()))]
    |#[mica(range = 0..=10)] links: Vec<usize>| {
    links.iter().enumerate().all(|(from, &to)| to == from || links[to] != from)
});

claim!(Deletion: #[mica(requires = index < items.len())] |items: Vec<i64>, index: usize| {
    let mut rest = items.clone();
    rest.remove(items.iter().position(|&item| item == items[index]).unwrap());
    !rest.contains(&items[index])
});

claim!(Distinct: |items: Vec<i64>| { BTreeSet::from_iter(items).len() < 3 });

claim!(NestedLists: |lists: Vec<Vec<i64>>| { lists.concat().len() <= 10 });

const SEEDS: u64 = 30;
/// At least this many of the seeds must end at a smallest input.
const MINIMAL_SEEDS: usize = 29;

/// The arguments of the call that this seed's counterexample shrinks to.
fn shrunk_arguments<E: Signature>(harness: Harness<E>, seed: u64) -> String {
    let report = harness.cases(1_000_000).max_size(100).seed(seed).run().unwrap_err().to_string();
    let call = report.lines().find_map(|line| line.trim().strip_prefix("S::holds(")).expect(&report);
    call.strip_suffix(')').expect(&report).to_owned()
}

#[track_caller]
fn shrinks_to<E: Signature>(harness: Harness<E>, is_smallest: impl Fn(&str) -> bool) {
    let ends = (0..SEEDS).map(|seed| shrunk_arguments(harness, seed));
    let larger: Vec<_> = ends.filter(|end| !is_smallest(end)).collect();
    let minimal = SEEDS as usize - larger.len();
    println!("{minimal} of {SEEDS} seeds end at a smallest input");
    assert!(minimal >= MINIMAL_SEEDS, "the others end at:\n{}", larger.join("\n"));
}

macro_rules! smallest {
    ($($test:ident: $expr:ident => $smallest:literal,)*) => {$(
        #[test]
        fn $test() {
            shrinks_to(harness!($expr, Claimed, Computed), |end| end == $smallest);
        }
    )*};
}

smallest! {
    reverse: ReverseExpr => "vec![0, 1]",
    large_union_list: LargeUnionExpr => "vec![vec![0, 1, 2, 3, 4]]",
    length_list: LengthListExpr => "1, vec![900]",
    difference_zero: DifferenceZeroExpr => "10, 10",
    difference_small: DifferenceSmallExpr => "10, 6",
    difference_one: DifferenceOneExpr => "10, 9",
    coupling: CouplingExpr => "vec![1, 0]",
    deletion: DeletionExpr => "vec![0, 0], 0",
    distinct: DistinctExpr => "vec![0, 1, 2]",
    nested_lists: NestedListsExpr => "vec![vec![0; 11]]",
}

/// The numbers in `source`, in ascending order.
fn numbers(source: &str) -> Vec<i64> {
    let words = source.split(|character: char| !character.is_ascii_digit() && character != '-');
    let mut numbers: Vec<i64> = words.filter_map(|word| word.parse().ok()).collect();
    numbers.sort_unstable();
    numbers
}

/// The two numbers may be in any of the lists.
#[test]
fn bound5() {
    shrinks_to(harness!(Bound5Expr, Claimed, Computed), |end| numbers(end) == [-32768, -1]);
}

/// Only `0 / (0 + 0)` fails with three zeros.
#[test]
fn calculator() {
    shrinks_to(harness!(CalculatorExpr, Claimed, Computed), |end| numbers(end) == [0, 0, 0]);
}

/// Heaps of several shapes fail with four keys, and none does with three.
#[test]
fn binary_heap() {
    shrinks_to(harness!(BinaryHeapExpr, Claimed, Computed), |end| numbers(end) == [0, 0, 0, 1]);
}

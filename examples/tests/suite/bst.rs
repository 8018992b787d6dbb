//! Hughes's BST: the correct tree passes, and each bug is found and shrunk to its true minimum.

use mica_examples::bst::bugs::{Buggy, FEWEST_CALLS};
use mica_examples::bst::{BstExpr, SortedList, Tree};
use mica_fuzz::harness;

#[test]
fn the_correct_tree_passes() {
    harness!(BstExpr, SortedList, Tree).check();
}

fn shrinks_to_the_minimum<const N: u8>() {
    let fewest = FEWEST_CALLS[usize::from(N) - 1];
    let failures: Vec<_> = (0..100)
        .map(|seed| harness!(BstExpr, SortedList, Buggy<N>).cases(512).seed(seed).run().unwrap_err())
        .collect();
    let minimal = failures.iter().filter(|failure| failure.calls() == fewest).count();
    let longest = failures.iter().max_by_key(|failure| failure.calls()).unwrap();
    let mean = failures.iter().map(|failure| failure.cases_run()).sum::<u64>() as f64 / 100.0;
    println!(
        "bug {N}: {minimal} of 100 minimal, at most {} calls, found in {mean} programs",
        longest.calls()
    );
    assert!(minimal >= 95 && longest.calls() <= fewest + 2, "{minimal} minimal; the longest:\n{longest}");
}

macro_rules! bugs {
    ($($name:ident $number:literal)*) => {$(
        #[test]
        fn $name() {
            shrinks_to_the_minimum::<$number>();
        }
    )*};
}
bugs!(bug_1 1 bug_2 2 bug_3 3 bug_4 4 bug_5 5 bug_6 6 bug_7 7 bug_8 8);

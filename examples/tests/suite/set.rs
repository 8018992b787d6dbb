//! The set example in random mode.

use mica_examples::set::bugs::LossySet;
use mica_examples::set::{BstSet, ListSet, SetExpr};

#[test]
fn sets_agree() {
    mica_fuzz::harness!(SetExpr, ListSet<i32>, BstSet<i32>).check();
}

#[test]
fn the_planted_bug_is_caught() {
    let failure =
        mica_fuzz::harness!(SetExpr, ListSet<i32>, LossySet<i32>).cases(512).seed(1).run().unwrap_err();
    println!("{failure}\n{}", failure.to_test("remove_keeps_the_rest"));
    assert_eq!(failure.calls(), 6, "{failure}");
}

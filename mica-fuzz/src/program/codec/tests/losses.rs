//! The table of `docs/format.md` on what happens after the trait changes.

use super::{frame, input, new_and_push, stored, table};
use crate::model::limits;
use crate::program::codec::{Loss, inspect};

const CORPUS: u8 = 0;
const FAILURE: u8 = 2;

#[track_caller]
fn assert_runs(bytes: &[u8], losses: &[Loss]) {
    let inspected = inspect(table(), bytes);
    assert_eq!(inspected.losses, losses);
    assert!(!inspected.refused);
}

#[track_caller]
fn assert_refused(bytes: &[u8], losses: &[Loss]) {
    let inspected = inspect(table(), bytes);
    assert_eq!(inspected.losses, losses);
    assert!(inspected.refused);
}

#[test]
fn a_method_that_is_gone_is_named_and_no_other() {
    let frames = [frame("pop", &[0]), frame("new", &[0]), frame("len", &[0, 1, 0, 0])];
    let losses = [Loss::MethodGone("pop".into())];
    assert_runs(&input(CORPUS, &frames, "Stack new pop len"), &losses);
    assert_refused(&input(FAILURE, &frames, "Stack new pop len"), &losses);
    assert_refused(&input(FAILURE, &frames, "Stack"), &[Loss::MethodGone("?".into())]);
}

#[test]
fn a_method_that_has_changed_is_named() {
    let mut other_shapes = frame("with", &[0, 0, 0, 0, 0, 9]);
    other_shapes[4] ^= 1;
    let out_of_range = frame("with", &[0, 0, 0, 0, 0, 10]);
    let operand_missing = frame("with", &[0, 5, 0, 0, 0, 9]);
    for changed in [other_shapes, out_of_range, operand_missing] {
        let frames = [frame("new", &[0]), changed];
        let losses = [Loss::MethodChanged("with".into())];
        assert_runs(&input(CORPUS, &frames, "Stack new with"), &losses);
        assert_refused(&input(FAILURE, &frames, "Stack new with"), &losses);
    }
}

#[test]
fn an_input_of_another_trait_runs_only_if_it_is_complete() {
    let other = Loss::OtherSignature("Queue".into());
    assert_runs(&input(FAILURE, &[frame("new", &[0])], "Queue new"), std::slice::from_ref(&other));
    assert_refused(
        &input(CORPUS, &[frame("pop", &[0])], "Queue pop"),
        &[other, Loss::MethodGone("pop".into())],
    );
}

#[test]
fn a_damaged_input_runs_and_a_newer_one_does_not() {
    let mut bytes = stored(&new_and_push());
    assert_runs(&bytes, &[]);
    for length in [5, 6, 9, bytes.len() - 1] {
        assert_runs(&bytes[..length], &[Loss::Damaged]);
    }
    bytes[5] = 0;
    assert_runs(&bytes, &[Loss::Damaged]);
    bytes[5] = 3;
    assert_refused(&bytes, &[Loss::Newer(3)]);
    assert_eq!(Loss::Newer(3).to_string(), "it is in format 3, newer than format 2: update mica-fuzz");
}

#[test]
fn an_input_over_the_limit_is_refused() {
    let in_format_1 = input(CORPUS, &[], "Stack");
    for (mut bytes, limit) in
        [(in_format_1, limits::V1_INPUT_BYTES), (stored(&new_and_push()), limits::INPUT_BYTES)]
    {
        bytes.resize(limit, 0);
        assert_runs(&bytes, &[Loss::Damaged]);
        bytes.push(0);
        assert_refused(&bytes, &[Loss::TooLarge { size: limit + 1, limit }]);
    }
}

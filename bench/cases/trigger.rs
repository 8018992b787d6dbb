//! What a case's `trigger` asserts.

use std::fmt::Debug;
use std::panic::catch_unwind;

/// Asserts that the model gives `right`, and that the subject gives it only in the version that fixes the bug.
#[track_caller]
pub fn published<R: Debug + PartialEq>(model: fn() -> R, subject: fn() -> R, right: R) {
    assert_eq!(model(), right);
    let outcome = catch_unwind(subject).ok();
    assert_eq!(outcome == Some(right), cfg!(feature = "fixed"), "the subject gave {outcome:?}");
}

/// Asserts that a plain target passes every sample, and passes `input` only in the version that fixes the bug.
#[track_caller]
pub fn published_plain(plain: fn(&[u8]), input: &[u8], samples: &[&str]) {
    for sample in samples {
        plain(sample.as_bytes());
    }
    assert_eq!(catch_unwind(|| plain(input)).is_ok(), cfg!(feature = "fixed"));
}

/// Asserts that a puzzle's plain target fails on `solution`, and not on every input.
#[track_caller]
pub fn plain_fails(plain: fn(&[u8]), solution: &[u8]) {
    plain(&solution[1..]);
    assert!(catch_unwind(|| plain(solution)).is_err(), "the plain target passed");
}

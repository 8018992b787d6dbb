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

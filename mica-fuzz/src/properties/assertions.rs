//! The assertions that several properties share.

use super::bag::{BROKEN, BagExpr, Sound, table};
use crate::print::program_source;
use crate::program::codec::{Purpose, encode, inspect};
use crate::program::{Script, repair, validate};
use crate::{Program, harness};

/// Asserts that `script` is well typed, and that neither `repair` nor storing it changes it.
#[track_caller]
pub(super) fn assert_well_typed(script: &Script) {
    if let Err(error) = validate(table(), script) {
        panic!("{error}, in {script:?}");
    }

    let mut repaired = script.clone();
    repair(table(), &mut repaired);
    assert_eq!(&repaired, script);

    let stored = inspect(table(), &encode(table(), script, Purpose::Failure));
    let changed = script.steps.iter().zip(&stored.script.steps).find(|(before, after)| before != after);
    assert!(stored.losses.is_empty() && &stored.script == script, "{:?}: {changed:?}", stored.losses);
}

/// Asserts that `script` prints, and finds no difference between a type and itself.
pub(super) fn assert_agrees_with_itself(script: Script) {
    program_source(table(), &script);
    harness!(BagExpr, Sound, Sound).evaluate(&Program::new(script)).unwrap();
    assert_eq!(BROKEN.take(), None);
}

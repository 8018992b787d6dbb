//! The property of the shrinker.

use super::assertions::assert_well_typed;
use super::bag::{BROKEN, BUG, BagExpr, Bug, Buggy, Sound, table};
use super::inputs::{is_quick, rng_for};
use crate::harness;
use crate::program::Script;
use crate::program::codec::decode;
use crate::search::Shrinker;
use crate::session::Provenance;

/// A shrunk program is well typed and no larger, and still fails when it is stored and replayed.
///
/// Returns whether the program failed in the first place.
pub fn shrinker(bytes: &[u8]) -> bool {
    let script = decode(table(), bytes);
    if !is_quick(&script) {
        return false;
    }
    let mut rng = rng_for(bytes);
    if script.steps.len() <= 12 && rng.percent(10) {
        assert_candidates_are_no_larger(&script);
    }

    let long = Bug::Long(1 << rng.below(7));
    let erratic = Bug::Erratic(2 << rng.below(6));
    BUG.set(rng.pick(&[long, erratic]));
    let harness = harness!(BagExpr, Sound, Buggy);
    let mut session = harness.session().unwrap();
    let Some(finding) = session.judge(&script, Provenance::Given) else { return false };
    assert!(finding.repeats, "a bug that is the same each time did not repeat");
    assert_well_typed(&finding.script);

    let before = finding.script.calls();
    let failure = session.fail(finding, String::new());
    let shrunk = failure.finding().unwrap();
    assert_well_typed(&shrunk.script);
    assert!(shrunk.repeats && failure.calls() <= before, "from {before} calls:\n{failure}");
    assert!(failure.to_string().contains("Bag::") && failure.to_test("shrunk").contains("fn shrunk()"));

    let mut session = harness.session().unwrap();
    let (stored, warnings) = session.open(failure.bytes()).unwrap();
    assert_eq!(warnings, [] as [String; 0]);
    let again = session.judge(&stored, Provenance::Stored).map(|finding| finding.script);
    assert_eq!(again.as_ref(), Some(&shrunk.script), "{failure}");
    assert_eq!(BROKEN.take(), None);
    true
}

fn assert_candidates_are_no_larger(script: &Script) {
    for candidate in Shrinker::candidates(table(), script) {
        assert_well_typed(&candidate);
        assert!(candidate.calls() <= script.calls() && candidate != *script, "{candidate:?}");
    }
}

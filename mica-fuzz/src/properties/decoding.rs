//! The property of the decoder.

use arbitrary::{Arbitrary, Unstructured};

use super::assertions::{assert_agrees_with_itself, assert_well_typed};
use super::bag::{BagExpr, table};
use super::inputs::{is_quick, with_checksum};
use crate::Program;
use crate::model::limits;
use crate::program::codec::{decode, inspect};

/// Any bytes decode to a well-typed program and to a well-typed expression, which print and run.
pub fn decoder(bytes: &[u8]) {
    let script = decode(table(), bytes);
    assert_well_typed(&script);

    // Only an input with the right checksum gets an account of its losses.
    let stored = inspect(table(), &with_checksum(bytes));
    assert_eq!(stored.script, script);
    assert!(!stored.refused || !stored.losses.is_empty(), "a refusal gives no reason");

    let expression = Program::from(BagExpr::arbitrary_take_rest(Unstructured::new(bytes)).unwrap());
    assert!((1..=limits::EXPRESSION_CALLS).contains(&expression.calls()), "{expression}");
    assert_well_typed(&expression.script);

    if is_quick(&script) {
        assert_agrees_with_itself(script);
    }
}

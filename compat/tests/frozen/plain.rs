//! FROZEN: add to this file, and change nothing that is in it. See `docs/compatibility.md`.

use std::collections::{BTreeMap, HashMap};

use mica_compat::{CounterExpr, Right, TableExpr};

#[test]
fn every_attribute_does_its_job() {
    mica_fuzz::harness!(TableExpr, BTreeMap<String, u16>, HashMap<String, u16>,).cases(100).check();
}

#[test]
fn one_type() {
    mica_fuzz::harness!(CounterExpr, Right).cases(10).check();
}

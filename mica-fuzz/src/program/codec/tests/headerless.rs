//! Inputs without a header.

use super::{call, table, var};
use crate::model::{Data, Earlier};
use crate::program::Step;
use crate::program::codec::{decode, inspect};

// Once a value exists, the methods by name are `finish`, `len`, `new`, `push`, `with` and `write`.
const FINISH: u8 = 0;
const LEN: u8 = 1;
const NEW: u8 = 2;
const PUSH: u8 = 3;
const WITH: u8 = 4;

/// The steps that `bytes` add to a first call of `new`.
fn steps_after_new(bytes: &[u8]) -> Vec<Step> {
    // Only `new` and `write` can come first.
    let script = decode(table(), &[&[0, 0], bytes].concat());
    assert!(script.probes);
    assert_eq!(script.steps[0], call(0, "new", &[]));
    script.steps[1..].to_vec()
}

#[test]
fn a_byte_picks_among_the_callable_methods_by_name() {
    assert_eq!(steps_after_new(&[LEN]), [call(1, "len", &[var(0)])]);
    assert_eq!(steps_after_new(&[6 + LEN]), [call(1, "len", &[var(0)])]);
    assert_eq!(
        steps_after_new(&[FINISH, 0, 0, 0, 0, 0]),
        [call(1, "finish", &[var(0)]), call(2, "new", &[])]
    );
}

#[test]
fn an_operand_counts_back_by_its_leading_ones() {
    for (byte, step) in [(0x7f, 2), (0x80, 1), (0xc0, 0), (0xe0, 2)] {
        assert_eq!(steps_after_new(&[NEW, 0, NEW, 0, LEN, 0, byte])[2].args, [var(step)]);
    }
}

#[test]
fn loops_are_short_and_never_joined() {
    let long_loop = [PUSH, 0xf0, 0xff, 0, 1, 0, 0, 0, 0, 0, 7];
    let joined_loop = [WITH, 0xf2, 2, 0, 0, 0, 0, 1];
    let in_place = [WITH, 0x01, 0, 0, 0, 0, 1];
    let expected = [
        Step { iterations: 255, ..call(1, "push", &[var(0), Data::Int(7)]) },
        Step { iterations: 2, in_place: true, ..call(2, "with", &[var(0), Data::Int(1)]) },
        call(3, "with", &[var(0), Data::Int(1)]),
    ];
    assert_eq!(steps_after_new(&[&long_loop[..], &joined_loop, &in_place].concat()), expected);
}

#[test]
fn an_earlier_result_counts_back_modulo_four() {
    let lens = [LEN, 0, 0, 0, 0].repeat(4);
    for (distance, step) in [(0, 4), (3, 1), (5, 3)] {
        let steps = steps_after_new(&[&lens[..], &[PUSH, 0, 0, 0, 0, 0xfd, distance]].concat());
        assert_eq!(steps[4].args[1], Data::Earlier(Earlier { step, pick: 0, offset: 0 }));
    }
}

#[test]
fn an_input_without_a_header_loses_nothing() {
    let inspected = inspect(table(), &[0, 0, LEN]);
    assert_eq!(inspected.script.steps.len(), 2);
    assert!(inspected.losses.is_empty() && !inspected.refused);
}

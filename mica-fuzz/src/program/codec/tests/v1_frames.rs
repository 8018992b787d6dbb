//! The header, the frames and the flags of format 1.

use super::{call, frame, input, new_and_push, script, table, var};
use crate::model::{Data, limits};
use crate::program::codec::{decode, v1};
use crate::program::{Script, Step};

#[test]
fn a_script_has_the_documented_bytes() {
    let frames = [frame("new", &[0]), frame("push", &[0, 0, 0, 0, 0, 7])];
    for (probes, flags) in [(false, 0), (true, 1), (false, 2), (true, 3)] {
        let script = Script { probes, ..new_and_push() };
        let bytes = input(flags, &frames, "Stack new push");
        assert_eq!(decode(table(), &bytes), script);
    }
}

#[test]
fn the_checksum_takes_in_words_and_then_bytes() {
    assert_eq!(input(0, &[], "Stack")[6..10], [0xc2, 0xb5, 0x34, 0x75]);
    assert_eq!(input(1, &[], "Stack new")[6..10], [0xc6, 0x46, 0x47, 0xa4]);
}

#[test]
fn loops_and_replaced_operands_have_the_documented_flags() {
    let with = |label| Step { in_place: true, ..call(label, "with", &[var(0), Data::Int(1)]) };
    let script = script(&[
        call(0, "new", &[]),
        with(1),
        Step { iterations: 254, ..call(2, "len", &[var(0)]) },
        Step { iterations: 255, ..call(3, "len", &[var(0)]) },
        Step { iterations: 255, joined: true, ..with(4) },
    ]);
    let frames = [
        frame("new", &[0]),
        frame("with", &[0x01, 0, 0, 0, 0, 1]),
        frame("len", &[0xf0, 254, 0, 0, 0]),
        frame("len", &[0xf0, 0xff, 255, 0, 0, 0, 0, 0]),
        frame("with", &[0xf3, 0xff, 255, 0, 0, 0, 0, 0, 0, 1]),
    ];
    let bytes = input(0, &frames, "Stack new with len");
    assert_eq!(decode(table(), &bytes), script);
}

#[test]
fn a_step_with_only_some_of_the_loop_bits_is_no_loop() {
    let frames = [frame("new", &[0]), frame("push", &[0x70, 0, 0, 0, 0, 7])];
    assert_eq!(decode(table(), &input(0, &frames, "")), new_and_push());
}

#[test]
fn another_version_decodes_to_the_empty_script() {
    for version in [0, 3] {
        let mut bytes = super::stored(&new_and_push());
        bytes[5] = version;
        assert_eq!(decode(table(), &bytes), Script::default());
    }
}

#[test]
fn the_steps_of_a_script_share_one_limit_on_list_items() {
    let longest_list = frame("write", &[0, 0, 0, 0xff, 0, 0x20, 0]);
    let stored = crate::program::codec::read(table(), &input(0, &vec![longest_list; 9], ""));
    let lengths: Vec<_> = stored.script.steps.iter().map(|step| step.args[1].items().len()).collect();
    assert_eq!(lengths[7..], [limits::LENGTH, 0]);
}

#[test]
fn a_script_is_cut_to_the_steps_that_can_be_stored() {
    let text = Data::Text("a".repeat(limits::LENGTH));
    let long_texts = vec![call(0, "write", &[text, Data::List(Vec::new())]); 130];
    let numbers = Data::List(vec![Data::Int(0); limits::LENGTH]);
    let long_lists = vec![call(0, "write", &[Data::Text(String::new()), numbers]); 8];
    for (steps, storable) in [(long_texts, 127), (long_lists, 7)] {
        assert_eq!(v1::steps_that_fit(table(), &script(&steps)), storable);
    }
}

//! The values and the limits of format 2. `tests/format/` has the layout of a whole input.

use std::num::NonZero;

use super::{call, frame, input, script, stored, table};
use crate::Value;
use crate::model::{Data, Earlier, EarlierText, Shape, Splice, Stride, limits};
use crate::program::codec::header::Format;
use crate::program::codec::size::truncate_to_fit;
use crate::program::codec::{ValueReader, decode, inspect, write_value};

#[track_caller]
fn assert_data_stored_as(shape: &Shape, data: &Data, bytes: &[u8]) {
    let mut written = Vec::new();
    write_value(&mut written, shape, data);
    assert_eq!(written, bytes);
    assert_eq!(&ValueReader::new(bytes).argument(shape), data);
}

#[track_caller]
fn assert_stored_as<T: Value>(value: T, bytes: &[u8]) {
    let shape = T::shape();
    assert_data_stored_as(&shape, &shape.clamp(&value.to_data()), bytes);
}

#[test]
fn literals_have_the_documented_bytes() {
    assert_stored_as(-2_i16, &[0, 0xfe, 0xff]);
    assert_stored_as(1.0_f32, &[0, 0, 0, 0x80, 0x3f]);
    assert_stored_as((true, 'é'), &[0, 0, 1, 0, 0xe9, 0, 0, 0]);
    assert_stored_as("hé".to_owned(), &[0, 3, b'h', 0xc3, 0xa9]);
    assert_stored_as([Some(true), None], &[0, 2, 0, 1, 0, 1, 0, 0]);
    assert_stored_as(vec![7_u8, 255], &[1, 2, 7, 255]);
    assert_stored_as(vec![7_u8; 255], &[&[1, 0xff, 255, 0, 0][..], &[7; 255]].concat());
}

#[test]
fn computed_values_have_the_documented_bytes() {
    let stride = Data::Stride(Box::new(Stride { start: 3, step: -1 }));
    assert_data_stored_as(&u8::shape(), &stride, &[2, 3, 0xff]);
    let counting = Data::List(vec![Data::Int(9), stride]);
    assert_data_stored_as(&Vec::<u8>::shape(), &counting, &[0, 2, 0, 9, 2, 3, 0xff]);
    let number = Data::Earlier(Earlier { step: 0x102, pick: -2, offset: -1 });
    assert_data_stored_as(&u8::shape(), &number, &[3, 2, 1, 0xfe, 0xff, 0xff]);
    let edit = Splice { at: -1, removed: 3, inserted: b"ab".into() };
    let text = Data::EarlierText(Box::new(EarlierText { step: 0x102, pick: 1, edit }));
    for shape in [String::shape(), Vec::<u8>::shape()] {
        assert_data_stored_as(&shape, &text, &[4, 2, 1, 1, 0, 0xff, 0xff, 3, 0, 2, b'a', b'b']);
    }
}

#[test]
fn what_the_encoder_never_writes_is_read_in_the_one_form_that_it_would() {
    let read = |shape: Shape, bytes: &[u8]| ValueReader::new(bytes).argument(&shape);
    assert_eq!(read(Vec::<u8>::shape(), &[0, 2, 0, 9, 0, 8]), Data::Bytes(vec![9, 8]));
    assert_eq!(read(<[NonZero<u8>; 3]>::shape(), &[1, 2, 0, 8]), Data::Bytes(vec![1, 8, 1]));
    assert_eq!(read(NonZero::<u8>::shape(), &[2, 5, 1]), Data::Int(5));
}

#[test]
fn a_script_is_cut_to_the_steps_that_can_be_stored() {
    let text = Data::Text("a".repeat(limits::LENGTH));
    let mut script = script(&vec![call(0, "write", &[text, Data::List(Vec::new())]); 260]);
    truncate_to_fit(table(), &mut script, Format::V2);
    assert_eq!(script.steps.len(), 255);
}

#[test]
fn the_largest_program_of_format_1_can_be_stored_in_format_2() {
    // Each frame ends after the length of its list, and the items read as zeros.
    let long_list = frame("write", &[0, 0, 0, 0xff, 0, 0x20, 0]);
    let script = decode(table(), &input(0, &vec![long_list; 8], "Stack write"));
    assert_eq!(script.steps.len(), 7);
    let again = inspect(table(), &stored(&script));
    assert!(again.losses.is_empty() && again.script == script);
}

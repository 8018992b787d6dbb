//! The bytes of single arguments in format 1.

use std::num::NonZero;

use crate::Value;
use crate::model::{Data, Earlier, Shape, Stride, limits};
use crate::program::codec::v1::ValueReader;

#[derive(Value)]
enum Chain {
    Link(Box<Chain>),
    End,
}

fn read(shape: &Shape, bytes: &[u8]) -> Data {
    ValueReader::new(bytes).argument(shape)
}

#[track_caller]
fn assert_data_stored_as(shape: &Shape, data: &Data, bytes: &[u8]) {
    assert_eq!(&read(shape, bytes), data);
}

#[track_caller]
fn assert_stored_as<T: Value>(value: T, bytes: &[u8]) {
    assert_data_stored_as(&T::shape(), &value.to_data(), bytes);
}

#[track_caller]
fn assert_read_as<T: Value>(bytes: &[u8], value: T) {
    assert_eq!(read(&T::shape(), bytes), value.to_data());
}

#[test]
fn literals_have_the_documented_bytes() {
    assert_stored_as(-2_i16, &[0, 0xfe, 0xff]);
    assert_stored_as(1.0_f32, &[0, 0, 0, 0x80, 0x3f]);
    assert_stored_as(-2.0_f64, &[0, 0, 0, 0, 0, 0, 0, 0, 0xc0]);
    assert_stored_as((true, false, 'é'), &[1, 0, 0xe9, 0, 0, 0]);
    assert_stored_as("hé".to_owned(), &[0, 3, b'h', 0xc3, 0xa9]);
    assert_stored_as([true, false], &[1, 0]);
    assert_stored_as((Some(true), None::<bool>), &[1, 1, 0]);
}

#[test]
fn a_length_is_long_from_sixteen() {
    assert_stored_as(vec![(); 15], &[15]);
    assert_stored_as(vec![(); 16], &[0xff, 16, 0, 0]);
    assert_read_as(&[16 + 3], vec![(); 3]);
    assert_read_as(&[0xff, 0, 0, 1], vec![(); limits::LENGTH]);
}

#[test]
fn bytes_that_do_not_fit_are_brought_into_range() {
    assert_read_as(&[2, 3], (false, true));
    assert_read_as(&[3, 1], Some(true));
    assert_read_as(&[0, 1, 0xe9], "é".to_owned());
    assert_read_as(&[0, 0xd8, 0, 0], '\0');
    assert_read_as(&[0, 1, 0, 0xc0, 0xff], f32::NAN);
    assert_read_as(&[0, 5], 5_u32);
}

#[test]
fn a_marker_can_be_a_small_number() {
    assert_read_as(&[0x80, 0xbd, 0x82], (0_u8, 5_u64, 2.0_f32));
    assert_read_as(&[0x7f, 9, 0xc0, 9], (9_u8, 9_u8));
    assert_read_as(&[0x81, 1, b'a'], "a".to_owned());
}

#[test]
fn strides_and_earlier_results_have_the_documented_bytes() {
    let stride = Data::Stride(Box::new(Stride { start: 3, step: -1 }));
    assert_data_stored_as(&u8::shape(), &stride, &[0xfe, 3, 0xff]);
    assert_data_stored_as(&String::shape(), &stride, &[0xfe, 3, 0, 0, 0, 0xff, 0xff, 0xff, 0xff]);
    let earlier = Data::Earlier(Earlier { step: 0x102, pick: -2, offset: -1 });
    assert_data_stored_as(&u8::shape(), &earlier, &[0xfd, 2, 1, 0xfe, 0xff, 0xff]);
}

#[test]
fn a_marker_means_a_literal_where_nothing_else_is_allowed() {
    let literals = <(u8, u8)>::shape().literal_only();
    assert_eq!(read(&literals, &[0xfe, 3, 0xfd, 4]), (3_u8, 4_u8).to_data());
    assert_read_as(&[0xfe, 3], NonZero::new(3_u8).unwrap());
    assert_read_as(&[0xfd, 1, b'a'], "a".to_owned());
}

#[test]
fn a_recursive_value_ends_with_the_input_or_at_the_limit() {
    let chain = |links| (0..links).fold(Chain::End, |rest, _| Chain::Link(Box::new(rest)));
    assert_read_as(&[0, 0], chain(2));
    assert_read_as(&[0; 100], chain(limits::DEPTH - 1));
}

#[test]
fn a_list_of_bytes_is_packed_unless_an_item_is_computed() {
    assert_data_stored_as(&Vec::<u8>::shape(), &Data::Bytes(vec![9, 2]), &[2, 0, 9, 0x82]);
    let counting = Data::List(vec![Data::Int(9), Data::Stride(Box::new(Stride { start: 3, step: 1 }))]);
    assert_data_stored_as(&Vec::<u8>::shape(), &counting, &[2, 0, 9, 0xfe, 3, 1]);
}

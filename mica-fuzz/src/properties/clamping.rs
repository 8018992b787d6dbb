//! `Shape::clamp` agrees with the decoder.

use super::bag::table;
use crate::Value;
use crate::model::{Data, Earlier, Form, Shape, Stride, limits};
use crate::program::codec::{ValueReader, write_value};
use crate::search::Generator;
use crate::search::rng::Rng;

fn stored_and_read(shape: &Shape, data: &Data) -> Data {
    let mut bytes = Vec::new();
    write_value(&mut bytes, shape, data);
    ValueReader::new(&bytes).argument(shape)
}

/// Replaces the numbers and strings in `data` by others, which may lie outside their ranges.
fn disturb(shape: &Shape, data: &mut Data, rng: &mut Rng) {
    shape.visit_mut(data, &mut |_, data| match data {
        Data::Int(number) => *number = rng.wide() >> rng.below(128),
        Data::Bytes(bytes) => bytes.fill(rng.word() as u8),
        Data::Text(text) => text.push_str(&rng.pick(&["A", "é", "😀"]).repeat(rng.pick(&[1, 1, 1, 3000]))),
        _ => {}
    });
    shape.visit_computable(data, &mut |shape, data| match rng.below(8) {
        0 if shape.allows_stride() => {
            *data = Data::Stride(Box::new(Stride { start: rng.wide(), step: rng.wide() }))
        }
        1 if matches!(shape.resolved(), Form::Int(_)) => {
            *data = Data::Earlier(Earlier { step: 3, pick: -2, offset: -1 })
        }
        _ => {}
    });
}

#[test]
fn a_value_is_clamped_as_the_decoder_would() {
    let mut generator = Generator::new(table());
    let mut rng = Rng::new(1);
    let mut changed = 0;
    for seed in 0..400 {
        for step in generator.script(seed, 12).steps {
            for (shape, mut data) in table().methods[step.method].shapes().zip(step.args) {
                assert_eq!(shape.clamp(&data), data);
                disturb(shape, &mut data, &mut rng);
                let clamped = shape.clamp(&data);
                assert_eq!(clamped, stored_and_read(shape, &data), "from {data:?}");
                changed += usize::from(clamped != data);
            }
        }
    }
    assert!(changed > 500, "only {changed} values were out of range");
}

#[test]
fn a_value_of_another_type_becomes_what_no_bytes_decode_to() {
    let of_no_type = Data::Variant(usize::MAX, Vec::new());
    for shape in table().methods.iter().flat_map(|method| method.shapes()) {
        assert_eq!(shape.clamp(&of_no_type), ValueReader::new(&[]).argument(shape));
    }
}

#[test]
fn lists_are_cut_to_the_limits_as_the_decoder_would() {
    let shape = Vec::<Vec<u8>>::shape();
    let full_row = vec![7_u8; limits::LENGTH];
    let mut rows = vec![full_row; limits::NODES / limits::LENGTH];
    rows.last_mut().unwrap().push(7);
    let clamped = shape.clamp(&rows.to_data());
    assert_eq!(clamped, stored_and_read(&shape, &rows.to_data()));
    assert_eq!(clamped.items().last().unwrap().item_count(), limits::LENGTH - rows.len());
}

#[test]
fn cutting_a_list_leaves_the_fields_after_it_alone() {
    let too_long = (vec![7_u8; limits::LENGTH + 1], 9_u8);
    let cut = Data::List(vec![Data::Bytes(vec![7; limits::LENGTH]), Data::Int(9)]);
    assert_eq!(<(Vec<u8>, u8)>::shape().clamp(&too_long.to_data()), cut);
}

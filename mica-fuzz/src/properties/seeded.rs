//! The properties on seeded inputs, and on those that fuzzing found them false for.

use std::collections::BTreeSet;

use arbitrary::{Arbitrary, Unstructured};

use super::assertions::assert_well_typed;
use super::bag::{BROKEN, BagExpr, Sound, table};
use super::decoding::decoder;
use super::inputs::{HEADER, V1_HEADER, drawn_input, node_count, scramble, with_checksum};
use super::mutation::{assert_written, comparison_hints, mutator};
use super::shrinking::shrinker;
use crate::engine::libfuzzer::Driver;
use crate::model::{Data, Splice, limits};
use crate::program::codec::{Purpose, decode, encode, inspect};
use crate::program::{Script, Step};
use crate::search::rng::Rng;
use crate::search::{Generator, Shrinker};
use crate::{Program, harness};

fn scripts(count: u64) -> impl Iterator<Item = Script> {
    let mut generator = Generator::new(table());
    (0..count).map(move |seed| generator.script(seed, if seed % 8 == 0 { 300 } else { 12 }))
}

#[test]
fn drawn_scripts_are_well_typed_and_round_trip() {
    for script in scripts(300) {
        assert_well_typed(&script);
    }
}

#[test]
fn drawn_scripts_hold_each_form_of_text_and_bytes() {
    let mut forms = BTreeSet::new();
    for step in scripts(300).flat_map(|script| script.steps) {
        for (shape, arg) in table().methods[step.method].shapes().zip(&step.args) {
            shape.visit(arg, &mut |shape, data| {
                let is_bytes = shape.resolved().byte_item().is_some();
                forms.insert(match data {
                    Data::Bytes(_) => "packed bytes",
                    Data::List(_) if is_bytes => "bytes with a computed item",
                    Data::EarlierText(_) if is_bytes => "earlier bytes",
                    Data::EarlierText(earlier) if earlier.edit == Splice::default() => "earlier text",
                    Data::EarlierText(_) => "edited earlier text",
                    _ => return,
                });
            });
        }
    }
    assert_eq!(forms.len(), 5, "{forms:?}");
}

/// An input of format 1 whose frames name real methods, and hold any bytes.
fn frames_of_format_1(rng: &mut Rng) -> Vec<u8> {
    const STEPS: u8 = 12;
    let mut input = [V1_HEADER, &[0, 0, 0, 0, 1, STEPS, 0]].concat();
    for _ in 0..STEPS {
        let identity = &table().methods[rng.below(table().methods.len())].identity;
        let size = rng.below(40) as u8;
        input.extend(identity.tag.to_le_bytes());
        input.extend(identity.fingerprint.to_le_bytes());
        input.push(size);
        for _ in 0..size {
            let any = rng.word() as u8;
            input.push(rng.pick(&[0, 0xff, 0xfe, 0xfd, any, any, any, any]));
        }
    }
    input
}

#[test]
fn any_bytes_decode() {
    let mut rng = Rng::new(1);
    let mut inputs: Vec<Vec<u8>> =
        vec![vec![], b"\n".to_vec(), b"\0mica".to_vec(), V1_HEADER.to_vec(), HEADER.to_vec()];
    inputs.extend((0..=255).map(|byte| vec![byte; 300]));
    inputs.extend((0..300).map(|length| (0..length * 2).map(|_| rng.word() as u8).collect()));
    for script in scripts(200) {
        let mut bytes = encode(table(), &script, Purpose::Corpus);
        for _ in 0..8 {
            let position = HEADER.len() + rng.below(bytes.len() - HEADER.len());
            let any = rng.word() as u8;
            bytes[position] = rng.pick(&[0, 1, 2, 3, 4, 0xff, any, any]);
        }
        inputs.push(bytes[..rng.between(bytes.len() / 2, bytes.len())].to_vec());
    }
    inputs.extend((0..100).map(|_| frames_of_format_1(&mut rng)));
    for bytes in &inputs {
        decoder(bytes);
    }
    let calls: usize = inputs.iter().map(|bytes| decode(table(), bytes).steps.len()).sum();
    assert!(calls > 10_000, "most of the bytes were put to no use: {calls} calls");
}

#[test]
fn the_largest_inputs_stay_within_the_limits() {
    for byte in [0x01, 0x03, 0x7f, 0xff] {
        let script = decode(table(), &vec![byte; 2 * limits::V1_INPUT_BYTES]);
        let nodes = node_count(&script);
        assert!(script.steps.len() <= limits::STEPS && nodes < 8 * limits::NODES, "{nodes} nodes");
    }
}

#[test]
fn every_edit_keeps_a_script_well_typed() {
    for seed in 0..80 {
        mutator(&drawn_input(seed));
    }
}

#[test]
fn the_empty_script_can_be_edited() {
    for length in 0..40 {
        mutator(&[b"\0mica\xff".as_slice(), &vec![0; length]].concat());
    }
}

#[test]
fn an_input_that_barely_has_room_for_a_header_is_written_as_it_is_kept() {
    let mut driver = crate::engine::libfuzzer::Driver::new(table(), 10, false);
    for room in 1..40 {
        let mut buffer = vec![0; room];
        let length = driver.next(&mut buffer, 1, |_, size, _| size, std::time::Instant::now());
        super::mutation::assert_written(&driver, &buffer, length);
    }
}

#[test]
fn hints_keep_a_script_well_typed_and_meet_their_goals() {
    let mut rng = Rng::new(2);
    let successes: usize = scripts(30).map(|script| comparison_hints(&script, &mut rng)).sum();
    assert!(successes >= 30, "only {successes} hints met their goals");
}

#[test]
fn a_shrunk_script_still_fails() {
    let failed = (0..60).filter(|&seed| shrinker(&drawn_input(seed))).count();
    assert!(failed >= 5, "only {failed} programs met the bug");
}

#[test]
fn a_type_never_differs_from_itself() {
    let stats = harness!(BagExpr, Sound, Sound).cases(1100).seed(3).run().unwrap();
    assert_eq!(stats.warnings(), [] as [String; 0]);
    assert!(stats.methods().iter().any(|method| method.agreed_panics() > 0));
    assert_eq!(BROKEN.take(), None);
}

#[test]
fn a_max_size_of_zero_leaves_room_to_mutate() {
    let mut driver = Driver::new(table(), 0, false);
    let mut buffer = [0; 8192];
    for seed in 0..80 {
        let length = driver.next(&mut buffer, seed, scramble, std::time::Instant::now());
        assert_written(&driver, &buffer, length);
    }
}

#[test]
fn an_expression_builds_the_operands_inside_its_arguments() {
    #[crate::signature]
    #[allow(dead_code)]
    trait Pairs: Sized {
        fn unit() -> Self;
        fn weigh(pair: (Self, Self), more: Vec<Self>) -> u8;
    }
    // Four constructors, and a call that takes three of their values.
    let bytes = [0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 1];
    assert_eq!(Program::<PairsExpr>::from_bytes(&bytes).calls(), 5);
    let expression = Program::from(PairsExpr::arbitrary(&mut Unstructured::new(&bytes)).unwrap());
    assert!(expression.calls() == 3 && expression.to_string().contains("weigh((a, b), "), "{expression}");
}

#[test]
fn a_short_input_never_stands_for_a_program_too_long_to_store() {
    #[crate::signature]
    #[allow(dead_code)]
    trait Rows {
        fn add(rows: Vec<(u128, u128, u128)>) -> u8;
    }
    // Each frame ends after the length of its list, and the items read as zeros.
    let one = Program::from(RowsExpr::Add(Vec::new())).to_bytes();
    let identity = &one[14..20];
    let frame = [identity, &[5, 0, 0xff, 0, 0x20, 0]].concat();
    let in_format_1 = [V1_HEADER, &[0, 0, 0, 0, 1, 8, 0], &frame.repeat(8)].concat();
    let field = [&[0x40, 12], identity, &[0, 0, 0xff, 0, 0x20, 0]].concat();
    let in_format_2 = [&one[..12], &field.repeat(8)].concat();
    for (input, calls) in [(in_format_1, 2), (in_format_2, 4)] {
        let program = Program::<RowsExpr>::from_bytes(&input);
        assert_eq!(program.calls(), calls);
        assert!(Program::from_bytes(&program.to_bytes()) == program);
    }
}

#[test]
fn a_refusal_has_a_reason_when_the_names_are_missing() {
    let mut bytes = encode(table(), &Program::from(BagExpr::New).script, Purpose::Failure);
    // The call follows the header and two flags, and its method's tag follows its own tag and size.
    bytes[16] ^= 1;
    let stored = inspect(table(), &with_checksum(&bytes));
    assert!(stored.refused && stored.losses[0].to_string().contains("gone from the signature"));
}

#[test]
fn a_value_at_the_limit_on_depth_shrinks_to_values_that_can_be_stored() {
    // `new`, and then `echo` of a tree that forks to the left as far as it may.
    let call = |name| {
        let method = table().find(name).unwrap();
        Step::new(0, method, table().methods[method].simplest_args())
    };
    let mut echo = call("echo");
    let leaf = echo.args[1].clone();
    for _ in 1..limits::DEPTH {
        echo.args[1] = Data::Variant(0, vec![echo.args[1].clone(), leaf.clone()]);
    }
    echo.label = 1;
    let script = Script::new(vec![call("new"), echo], false);
    assert_well_typed(&script);
    let mut check = |candidate| {
        assert_well_typed(&candidate);
        None
    };
    Shrinker::new(table(), script, &mut check).run();
}

//! The properties of mutation.

use std::time::Instant;

use super::assertions::{assert_agrees_with_itself, assert_well_typed};
use super::bag::table;
use super::inputs::{has_room_to_grow, is_quick, rng_for, scramble};
use crate::engine::libfuzzer::Driver;
use crate::model::Data;
use crate::program::Script;
use crate::program::codec::{Purpose, decode, encode};
use crate::search::rng::Rng;
use crate::search::{
    ComparisonLog, HintSearch, History, LARGEST_MAX_LEN, Location, Mutator, Trimmer, programs_with_sample,
};

/// Fills the part of a buffer that holds no input.
const FILLER: u8 = 0xaa;
/// The most comparisons that one run is said to have made.
const MAX_COMPARISONS: u32 = 64;
/// The most programs that are taken from one search for hints, or from one trimmer.
const MAX_PROGRAMS: usize = 24;

/// Every edit keeps a program well typed, and what libFuzzer gets back fits its buffer.
pub fn mutator(bytes: &[u8]) {
    let given = decode(table(), bytes);
    let mut rng = rng_for(bytes);
    if rng.percent(15) || !has_room_to_grow(&given) {
        mutate_through_driver(bytes, &mut rng);
    } else {
        mutate_directly(&given, bytes, &mut rng);
    }
}

fn mutate_directly(given: &Script, bytes: &[u8], rng: &mut Rng) {
    let mut mutator = Mutator::new(table());
    let sample = &bytes[bytes.len().saturating_sub(rng.below(64))..];
    mutator.learn_texts(given, true);
    mutator.learn_token(sample);
    mutator.generator.add_sample(sample);
    let mut script = given.clone();
    let mutations = if is_quick(given) { 24 } else { 2 };
    for _ in 0..mutations {
        if rng.percent(70) || !has_room_to_grow(&script) {
            script = given.clone();
        }
        match rng.below(48) {
            0 => _ = comparison_hints(&script, rng),
            1 => trim(&script, rng),
            2 => programs_with_sample(table(), &mut mutator.generator, sample, rng.word())
                .iter()
                .for_each(assert_well_typed),
            3..6 => mutator.reduce(&mut script, rng.word()),
            6..9 => mutator.insert_loop(&mut script, rng.word(), rng.pick(&[0, 1, 2, 5, 70, 300])),
            9..14 => {
                let extensions = mutator.extensions(&script, rng.word());
                if let Some(&extension) = rng.choose(&extensions) {
                    mutator.extend(&mut script, extension, rng.word());
                }
            }
            14..30 => {
                _ = mutator.mutate_literal(&mut script, rng.word(), &mut |bytes, length| {
                    scramble(bytes, length, bytes.len())
                })
            }
            _ => mutator.mutate_structure(&mut script, rng.word()),
        }
        assert_well_typed(&script);
    }
    if is_quick(&script) {
        assert_agrees_with_itself(script);
    }
}

/// Pretends that each literal of `script` is compared with another value, and asserts that the programs which follow
/// from that are well typed. Returns how many of them were hints that met their goals.
pub(super) fn comparison_hints(script: &Script, rng: &mut Rng) -> usize {
    let mut search = HintSearch::new(table(), script.clone(), 0, MAX_PROGRAMS / 3);
    let mut history = History::default();
    let mut log = ComparisonLog::default();
    let seed = rng.word();
    let mut successes = 0;
    for _ in 0..MAX_PROGRAMS {
        let Some(experiment) = search.next(rng) else { break };
        assert_well_typed(&experiment.script);
        log_literals(&experiment.script, seed, &mut log);
        successes += usize::from(search.report(rng.word() % 2, &log, &mut history, rng).is_some());
    }
    successes
}

/// Logs a comparison of each literal near the end of `script` with a value that depends only on its place and on `seed`.
fn log_literals(script: &Script, seed: u64, log: &mut ComparisonLog) {
    log.reset(None);
    let mut place = 0;
    for step in script.steps.iter().rev().take(4) {
        step.visit(&mut |data| {
            place += 1;
            let mut rng = Rng::new(seed ^ u64::from(place));
            let other = rng.word() >> rng.below(64);
            let location = Location(place);
            match data {
                _ if place > MAX_COMPARISONS => {}
                Data::Int(number) => {
                    let operand = (*number as u64)
                        .wrapping_mul(rng.pick(&[1, 1, 1, 8, 1001]))
                        .wrapping_add(rng.pick(&[0, 0, 77]));
                    log.push_integers(
                        location,
                        step.label,
                        [operand, other],
                        rng.pick(&[1, 2, 4, 8]),
                        rng.percent(50),
                    );
                }
                Data::Bytes(bytes) if rng.percent(70) => {
                    log.push_bytes(location, step.label, [bytes, &other.to_le_bytes()])
                }
                Data::Text(text) if rng.percent(70) => {
                    log.push_bytes(location, step.label, [text.as_bytes(), &other.to_le_bytes()])
                }
                Data::Text(text) => {
                    log.push_switch(location, step.label, text.len() as u64, 8, &[0, 3, 100, u64::MAX])
                }
                other_data => log.push_integers(
                    location,
                    step.label,
                    [other_data.item_count() as u64, other % 40],
                    8,
                    true,
                ),
            }
        });
    }
}

fn trim(script: &Script, rng: &mut Rng) {
    let mut trimmer = Trimmer::new(table(), script.clone(), MAX_PROGRAMS);
    while let Some(candidate) = trimmer.next() {
        assert_well_typed(&candidate);
        assert!(candidate.calls() <= script.calls());
        trimmer.report(if rng.percent(40) { Some(candidate) } else { None });
    }
}

/// Mutates as libFuzzer does, with room for more than the input, and as `-minimize_crash` does, for less.
fn mutate_through_driver(bytes: &[u8], rng: &mut Rng) {
    let mut driver = Driver::new(table(), rng.pick(&[0, 1, 3, 100, LARGEST_MAX_LEN]), false);
    driver.imports.push_stored(bytes);
    let mutations = if is_quick(&decode(table(), bytes)) { 16 } else { 2 };
    for _ in 0..mutations {
        let room = rng.pick(&[1, 40, bytes.len() / 2, bytes.len(), bytes.len() + 64, 4096]).max(1);
        let mut buffer = bytes.to_vec();
        buffer.resize(room.max(bytes.len()), FILLER);
        let length = if room < bytes.len() && rng.percent(50) {
            driver.reduce(&mut buffer, bytes.len(), room, rng.word() as u32)
        } else {
            driver.next(&mut buffer[..room], rng.word() as u32, scramble, Instant::now())
        };
        assert_written(&driver, &buffer[..room], length);
    }
}

/// Asserts that the `length` bytes which the driver wrote to `buffer` are exactly the program that it will
/// run without decoding them.
#[track_caller]
pub(super) fn assert_written(driver: &Driver, buffer: &[u8], length: usize) {
    let shortest_input = encode(table(), &Script::default(), Purpose::Corpus).len();
    if buffer.len() < shortest_input {
        assert_eq!(length, 1, "where no header fits, the input is one byte without a header");
        return;
    }
    assert!(length <= buffer.len(), "{length} bytes, in room for {}", buffer.len());
    let written = &buffer[..length];
    let script = driver.script_made_for(written).expect("the driver wrote other bytes than it kept");
    assert_eq!(script, &decode(table(), written));
    assert_well_typed(script);
}

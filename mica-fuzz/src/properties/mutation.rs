//! The properties of mutation and crossover.

use super::assertions::{assert_agrees_with_itself, assert_well_typed};
use super::bag::table;
use super::inputs::{HEADER, has_room_to_grow, is_quick, rng_for, scramble};
use crate::engine::libfuzzer::Scheduler;
use crate::model::Data;
use crate::program::codec::{Purpose, decode, encode};
use crate::program::{Script, Step};
use crate::search::rng::Rng;
use crate::search::{Comparison, LARGEST_MAX_LEN, Mutator, OPENING_PROGRAMS, SMALL_MAX_LEN};

/// Fills the part of a buffer that holds no input.
const FILLER: u8 = 0xaa;
/// The most comparisons that one run is said to have made.
const MAX_COMPARISONS: usize = 64;

/// Every edit keeps a program well typed, and what libFuzzer gets back fits its buffer.
pub fn mutator(bytes: &[u8]) {
    let given = decode(table(), bytes);
    let mut rng = rng_for(bytes);
    if rng.percent(25) || !has_room_to_grow(&given) {
        mutate_through_scheduler(bytes, &mut rng);
    } else {
        mutate_directly(&given, &mut rng);
    }
}

fn mutate_directly(given: &Script, rng: &mut Rng) {
    let mut mutator = Mutator::new(table());
    let mut mutate_bytes = |bytes: &mut [u8], length| scramble(bytes, length, bytes.len());
    // The first mutations draw new programs, whatever they are given.
    for _ in 0..OPENING_PROGRAMS {
        mutator.mutate(&mut Script::default(), rng.word(), SMALL_MAX_LEN, &mut mutate_bytes);
    }
    let mut script = given.clone();
    let mutations = if is_quick(given) { 32 } else { 2 };
    for _ in 0..mutations {
        if rng.percent(70) {
            script = given.clone();
        }
        match rng.below(16) {
            0 => mutator.reduce(&mut script, rng.word()),
            1 => _ = comparison_hints(&mut mutator, &mut script, rng),
            2 => mutator.mutate(&mut script, rng.word(), rng.pick(&[0, 1, 2, 5, 70, 300]), &mut mutate_bytes),
            _ => mutator.mutate(&mut script, rng.word(), SMALL_MAX_LEN, &mut mutate_bytes),
        }
        assert_well_typed(&script);
    }
    if is_quick(&script) {
        assert_agrees_with_itself(script);
    }
}

/// The comparisons that the code under test is said to have made, and the programs that they led to.
#[cfg_attr(not(test), expect(dead_code, reason = "only the seeded tests look inside"))]
pub(super) struct Hinted {
    pub comparisons: Vec<Comparison>,
    pub scripts: Vec<Script>,
}

/// Colorizes an argument, and pretends that each literal of its step was compared with another value.
/// Asserts that the hints which follow are well typed.
///
/// A comparison need not give a hint, so it is left to `seeded` to check that most do.
pub(super) fn comparison_hints(mutator: &mut Mutator, script: &mut Script, rng: &mut Rng) -> Option<Hinted> {
    let colorized = mutator.colorize(script, rng.word())?;
    let comparisons = made_up_comparisons(&script.steps[colorized.step()], rng);
    let mut scripts = Vec::new();
    for hint in mutator.hints(&colorized, script, &comparisons) {
        assert_well_typed(&hint.script);
        scripts.push(hint.script);
    }
    Some(Hinted { comparisons, scripts })
}

fn made_up_comparisons(step: &Step, rng: &mut Rng) -> Vec<Comparison> {
    let mut comparisons = Vec::new();
    step.visit(&mut |data| {
        let other = rng.word() >> rng.below(64);
        comparisons.push(match data {
            Data::Int(number) if rng.percent(50) => Comparison::Numbers([*number as u64, other], 8),
            Data::Int(number) => Comparison::Numbers([*number as u32, other as u32].map(u64::from), 4),
            Data::Text(text) => Comparison::Bytes([text.clone().into(), other.to_le_bytes().into()]),
            _ => return,
        });
    });
    comparisons.truncate(MAX_COMPARISONS);
    comparisons
}

/// Mutates as libFuzzer does, with room for more than the input, and as `-minimize_crash` does, for less.
fn mutate_through_scheduler(bytes: &[u8], rng: &mut Rng) {
    let mut scheduler = any_scheduler(rng);
    let mutations = if is_quick(&decode(table(), bytes)) { OPENING_PROGRAMS + 12 } else { 2 };
    for _ in 0..mutations {
        let room = rng.pick(&[1, 40, bytes.len() / 2, bytes.len(), bytes.len() + 64, 4096]).max(1);
        let mut buffer = bytes.to_vec();
        buffer.resize(room.max(bytes.len()), FILLER);
        let length = scheduler.mutate(&mut buffer, bytes.len(), room, rng.word() as u32, scramble);
        assert_written(&scheduler, &buffer[..room], length);
    }
}

/// Crossing two programs gives a well-typed one, which fits libFuzzer's buffer.
pub fn crossover(bytes: &[u8]) {
    let (first, second) = split_in_two(bytes);
    let mut rng = rng_for(bytes);
    cross_directly(decode(table(), first), &decode(table(), second), &mut rng);

    let mut scheduler = any_scheduler(&mut rng);
    let room = rng.pick(&[1, 40, first.len(), bytes.len(), 4096]).max(1);
    let mut buffer = vec![FILLER; room];
    // The scheduler declines most seeds, but never many in a row.
    let first_seed = rng.word() as u32;
    let mut lengths =
        (0..32).map(|offset| scheduler.cross(first, second, &mut buffer, first_seed.wrapping_add(offset)));
    let length = lengths.find(|&length| length > 0).expect("the scheduler declined every crossover");
    assert_written(&scheduler, &buffer, length);
}

/// Splits `bytes` at the header of a second input, or else in the middle.
fn split_in_two(bytes: &[u8]) -> (&[u8], &[u8]) {
    match bytes.windows(HEADER.len()).rposition(|window| window == HEADER) {
        Some(start @ 1..) => bytes.split_at(start),
        _ => bytes.split_at(bytes.len() / 2),
    }
}

fn cross_directly(mut script: Script, other: &Script, rng: &mut Rng) {
    if has_room_to_grow(&script) && has_room_to_grow(other) {
        let mut mutator = Mutator::new(table());
        for _ in 0..3 {
            mutator.cross(&mut script, other, rng.word());
            assert_well_typed(&script);
        }
    }
    if is_quick(&script) {
        assert_agrees_with_itself(script);
    }
}

fn any_scheduler(rng: &mut Rng) -> Scheduler {
    Scheduler::new(table(), rng.pick(&[0, 1, 3, 100, LARGEST_MAX_LEN]))
}

/// Asserts that the `length` bytes which the scheduler wrote to `buffer` are exactly the program that it will
/// run without decoding them.
#[track_caller]
pub(super) fn assert_written(scheduler: &Scheduler, buffer: &[u8], length: usize) {
    let shortest_input = encode(table(), &Script::default(), Purpose::Corpus).len();
    if buffer.len() < shortest_input {
        assert_eq!(length, 1, "where no header fits, the input is one byte without a header");
        return;
    }
    assert!(length <= buffer.len(), "{length} bytes, in room for {}", buffer.len());
    let written = &buffer[..length];
    let script = scheduler.script_made_for(written).expect("the scheduler wrote other bytes than it kept");
    assert_eq!(script, &decode(table(), written));
    assert_well_typed(script);
}

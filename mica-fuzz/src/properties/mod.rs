//! What must hold of Mica's own decoder, mutator, crossover and shrinker, whatever bytes they are given.
//!
//! Each public function panics if it does not. `fuzz/` has a libFuzzer target for each, and `seeded` runs
//! them under `cargo test`. None of this is public API.

mod bag;
#[cfg(test)]
mod seeded;
mod typed;

use arbitrary::{Arbitrary, Unstructured};

use self::bag::{BROKEN, BUG, BagExpr, Bug, Buggy, Sound};
use self::typed::assert_well_typed;
use crate::engine::libfuzzer::Scheduler;
use crate::model::Data;
use crate::model::Table;
use crate::model::hash::Fnv;
use crate::model::limits;
use crate::print::program_source;
use crate::program::Script;
use crate::program::codec::{Purpose, decode, encode, inspect};
use crate::search::rng::Rng;
use crate::search::{
    Comparison, Generator, LARGEST_MAX_LEN, Mutator, OPENING_PROGRAMS, SMALL_MAX_LEN, Shrinker,
};
use crate::session::Provenance;
use crate::{Program, Signature, harness};

const HEADER: &[u8] = b"\0mica\x01";

fn table() -> &'static Table {
    BagExpr::table()
}

/// The mutator of the four targets. Mostly it is `lend`, libFuzzer's own, but that would take long to find
/// a header and the tags, so now and then it writes a drawn program in place of the input, or after it.
pub fn next_input(
    data: &mut [u8],
    size: usize,
    max_size: usize,
    seed: u32,
    lend: fn(&mut [u8], usize, usize) -> usize,
) -> usize {
    let mut rng = Rng::new(seed.into());
    if rng.percent(4) {
        let (start, drawn) = (rng.pick(&[0, 0, size]), drawn(rng.word()));
        if let Some(room) = data[..max_size].get_mut(start..start + drawn.len()) {
            room.copy_from_slice(&drawn);
            return start + drawn.len();
        }
    }
    lend(data, size, max_size)
}

/// A stored program, and a word for [`choices`].
fn drawn(seed: u64) -> Vec<u8> {
    let script =
        Generator::new(table()).script(seed, if seed.is_multiple_of(8) { 70 } else { SMALL_MAX_LEN });
    [encode(table(), &script, Purpose::Corpus), seed.to_le_bytes().into()].concat()
}

/// The source of a property's seeds and sizes: the last bytes, which in a stored program mean nothing.
fn choices(bytes: &[u8]) -> Rng {
    Rng::new(bytes.last_chunk().map_or(0, |&word| u64::from_le_bytes(word)))
}

/// Whether running `script` many times over would be quick.
fn is_light(script: &Script) -> bool {
    let mut load = 0;
    script.steps.iter().for_each(|step| step.visit(&mut |_| load += u64::from(step.iterations)));
    load < 4000
}

/// Whether edits will keep `script` clear of the limit on list items, which only the decoder applies. What the
/// mutator writes is held to libFuzzer's much lower `-max_len`.
fn is_roomy(script: &Script) -> bool {
    let mut nodes = 0;
    script.steps.iter().for_each(|step| step.visit(&mut |_| nodes += 1));
    nodes < limits::NODES / 16
}

fn assert_agrees_with_itself(script: Script) {
    program_source(table(), &script);
    harness!(BagExpr, Sound, Sound).evaluate(&Program::new(script)).unwrap();
    assert_eq!(BROKEN.take(), None);
}

/// Any bytes decode to a well-typed program and to a well-typed expression, which print and run.
pub fn decoder(bytes: &[u8]) {
    let script = decode(table(), bytes);
    assert_well_typed(&script);
    // A right checksum leads on to the account of what was lost.
    let stored = inspect(table(), &with_checksum(bytes));
    assert_eq!(stored.script, script);
    assert!(!stored.refused || !stored.losses.is_empty(), "a refusal gives no reason");

    let expression = BagExpr::arbitrary_take_rest(Unstructured::new(bytes)).unwrap();
    let lone = Program::from(expression);
    assert!((1..=limits::EXPRESSION_CALLS).contains(&lone.calls()), "{lone}");
    assert_well_typed(&lone.script);
    if is_light(&script) {
        assert_agrees_with_itself(script);
    }
}

/// `bytes` with the checksum that `docs/format.md` describes, if they have a header.
fn with_checksum(bytes: &[u8]) -> Vec<u8> {
    let Some(rest) = bytes.strip_prefix(HEADER).and_then(|rest| rest.get(4..)) else { return bytes.into() };
    let (mut hash, (words, last)) = (Fnv::new(), rest.as_chunks());
    words.iter().for_each(|&word| hash.add_word(u64::from_le_bytes(word)));
    hash.add(last);
    [HEADER, &hash.finish().to_le_bytes(), rest].concat()
}

/// Stands in for libFuzzer's mutator: any bytes, of any length from 1 to `max_size`.
fn scramble(data: &mut [u8], size: usize, max_size: usize) -> usize {
    let mut rng = Rng::new(Fnv::of(&data[..size]).finish().into());
    let size = rng.between(1, max_size);
    data[..size].iter_mut().for_each(|byte| *byte ^= rng.word() as u8 * u8::from(rng.percent(40)));
    size
}

/// What the steering wrote is within `room`, and is exactly the program that it will run without decoding.
#[track_caller]
fn assert_written(steering: &Scheduler, room: &[u8], length: usize) {
    assert!(length <= room.len(), "{length} bytes, in room for {}", room.len());
    if let Some(script) = steering.script_made_for(&room[..length]).filter(|_| length > 0) {
        assert_eq!(script, &decode(table(), &room[..length]));
        assert_well_typed(script);
    }
}

/// Every edit keeps a program well typed, and what libFuzzer gets back fits its buffer.
pub fn mutator(bytes: &[u8]) {
    let (given, mut rng) = (decode(table(), bytes), choices(bytes));
    if rng.percent(25) || !is_roomy(&given) {
        return steered(bytes, &mut rng);
    }
    let (mut mutator, mut script) = (Mutator::new(table()), given.clone());
    let mut lend = |bytes: &mut [u8], length| scramble(bytes, length, bytes.len());
    // The first mutations ignore what they are given.
    (0..OPENING_PROGRAMS)
        .for_each(|_| mutator.mutate(&mut Script::default(), rng.word(), SMALL_MAX_LEN, &mut lend));
    for _ in 0..if is_light(&given) { 32 } else { 2 } {
        if rng.percent(70) {
            script = given.clone();
        }
        match rng.below(16) {
            0 => mutator.reduce(&mut script, rng.word()),
            1 => follow_a_bait(&mut mutator, &mut script, &mut rng),
            2 => mutator.mutate(&mut script, rng.word(), rng.pick(&[0, 1, 2, 5, 70, 300]), &mut lend),
            _ => mutator.mutate(&mut script, rng.word(), SMALL_MAX_LEN, &mut lend),
        }
        assert_well_typed(&script);
    }
    if is_light(&script) {
        assert_agrees_with_itself(script);
    }
}

/// Sets a bait, and makes out that the script's literals were compared with other things.
fn follow_a_bait(mutator: &mut Mutator, script: &mut Script, rng: &mut Rng) {
    let Some(bait) = mutator.colorize(script, rng.word()) else { return };
    let mut comparisons = Vec::new();
    script.steps[bait.step()].visit(&mut |data| {
        let other = rng.word() >> rng.below(64);
        comparisons.extend(match data {
            Data::Int(number) if rng.percent(50) => Some(Comparison::Numbers([*number as u64, other], 8)),
            Data::Int(number) => Some(Comparison::Numbers([*number as u32, other as u32].map(u64::from), 4)),
            Data::Text(text) => Some(Comparison::Bytes([text.clone().into(), other.to_le_bytes().into()])),
            _ => None,
        });
    });
    comparisons.truncate(64);
    mutator.hints(&bait, script, &comparisons).iter().for_each(|lead| assert_well_typed(&lead.script));
}

/// Mutates as libFuzzer does, with room for more than the input, and as `-minimize_crash` does, for less.
fn steered(bytes: &[u8], rng: &mut Rng) {
    let mut steering = Scheduler::new(table(), rng.pick(&[0, 1, 3, 100, LARGEST_MAX_LEN]));
    for _ in 0..if is_light(&decode(table(), bytes)) { OPENING_PROGRAMS + 12 } else { 2 } {
        let room = rng.pick(&[1, 40, bytes.len() / 2, bytes.len(), bytes.len() + 64, 4096]).max(1);
        let mut buffer = bytes.to_vec();
        buffer.resize(room.max(bytes.len()), 0xaa);
        let length = steering.mutate(&mut buffer, bytes.len(), room, rng.word() as u32, scramble);
        assert_written(&steering, &buffer[..room], length);
    }
}

/// Crossing two programs gives a well-typed one, which fits libFuzzer's buffer.
pub fn crossover(bytes: &[u8]) {
    let second = bytes.windows(HEADER.len()).rposition(|window| window == HEADER).filter(|&at| at > 0);
    let (first, second) = bytes.split_at(second.unwrap_or(bytes.len() / 2));
    let (mut script, other, mut rng) = (decode(table(), first), decode(table(), second), choices(bytes));
    let mut mutator = Mutator::new(table());
    for _ in 0..if is_roomy(&script) && is_roomy(&other) { 3 } else { 0 } {
        mutator.cross(&mut script, &other, rng.word());
        assert_well_typed(&script);
    }
    if is_light(&script) {
        assert_agrees_with_itself(script);
    }
    let mut steering = Scheduler::new(table(), rng.pick(&[0, 1, 3, 100, LARGEST_MAX_LEN]));
    let mut room = vec![0xaa; rng.pick(&[1, 40, first.len(), bytes.len(), 4096]).max(1)];
    // It declines most seeds.
    let mut lengths = (0..32).map(|_| steering.cross(first, second, &mut room, rng.word() as u32));
    let length = lengths.find(|&length| length > 0).unwrap_or(0);
    assert_written(&steering, &room, length);
}

/// A shrunk program is well typed and no larger, and still fails when it is stored and replayed.
/// Returns whether the program failed in the first place.
pub fn shrinker(bytes: &[u8]) -> bool {
    let (script, mut rng) = (decode(table(), bytes), choices(bytes));
    if !is_light(&script) {
        return false;
    }
    if script.steps.len() <= 12 && rng.percent(10) {
        for candidate in Shrinker::candidates(table(), &script) {
            assert_well_typed(&candidate);
            assert!(candidate.calls() <= script.calls() && candidate != script, "{candidate:?}");
        }
    }
    let (length, period) = (1 << rng.below(7), 2 << rng.below(6));
    BUG.set(rng.pick(&[Bug::Long(length), Bug::Erratic(period)]));
    let harness = harness!(BagExpr, Sound, Buggy);
    let mut session = harness.session().unwrap();
    let Some(finding) = session.judge(&script, Provenance::Given) else { return false };
    assert!(finding.repeats, "a bug that is the same each time did not repeat");
    assert_well_typed(&finding.script);

    let before = finding.script.calls();
    let failure = session.fail(finding, String::new());
    let shrunk = failure.finding().unwrap();
    assert_well_typed(&shrunk.script);
    assert!(shrunk.repeats && failure.calls() <= before, "from {before} calls:\n{failure}");
    assert!(failure.to_string().contains("Bag::") && failure.to_test("shrunk").contains("fn shrunk()"));

    let mut session = harness.session().unwrap();
    let (stored, warnings) = session.open(failure.bytes()).unwrap();
    assert_eq!(warnings, [] as [String; 0]);
    let again = session.judge(&stored, Provenance::Stored).map(|finding| finding.script);
    assert_eq!(again.as_ref(), Some(&shrunk.script), "{failure}");
    assert_eq!(BROKEN.take(), None);
    true
}

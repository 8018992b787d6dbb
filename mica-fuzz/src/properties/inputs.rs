//! Makes inputs for the properties, and tells which of them are cheap enough for which checks.

use super::bag::table;
use crate::model::hash::Fnv;
use crate::model::{Data, limits};
use crate::program::Script;
use crate::program::codec::{Purpose, encode};
use crate::search::rng::Rng;
use crate::search::{Generator, SMALL_MAX_LEN};

/// The first bytes of an input in format 2.
pub(super) const HEADER: &[u8] = b"\0mica\x02";
/// The same in format 1.
pub(super) const V1_HEADER: &[u8] = b"\0mica\x01";

/// The custom mutator of the four fuzz targets.
///
/// Mostly it calls `mutate_bytes`, which is libFuzzer's own. That would take long to find a header and the
/// tags, so now and then it writes a drawn program in place of the input, or after it.
pub fn next_input(
    data: &mut [u8],
    size: usize,
    max_size: usize,
    seed: u32,
    mutate_bytes: fn(&mut [u8], usize, usize) -> usize,
) -> usize {
    let mut rng = Rng::new(seed.into());
    if rng.percent(4) {
        let start = rng.pick(&[0, 0, size]);
        let drawn = drawn_input(rng.word());
        let end = start + drawn.len();
        if end <= max_size {
            data[start..end].copy_from_slice(&drawn);
            return end;
        }
    }
    mutate_bytes(data, size, max_size)
}

/// A stored program, followed by a seed for [`rng_for`].
pub(super) fn drawn_input(seed: u64) -> Vec<u8> {
    let max_len = if seed.is_multiple_of(8) { 70 } else { SMALL_MAX_LEN };
    let script = Generator::new(table()).script(seed, max_len);
    let mut input = encode(table(), &script, Purpose::Corpus);
    input.extend(seed.to_le_bytes());
    input
}

/// The source of a property's own choices. Its seed is the last bytes, which mean nothing in a stored program.
pub(super) fn rng_for(input: &[u8]) -> Rng {
    Rng::new(input.last_chunk().map_or(0, |&word| u64::from_le_bytes(word)))
}

/// `input` with the checksum that `docs/format.md` describes, if it has a header.
pub(super) fn with_checksum(input: &[u8]) -> Vec<u8> {
    let header = if input.starts_with(V1_HEADER) { V1_HEADER } else { HEADER };
    let Some([_, _, _, _, covered @ ..]) = input.strip_prefix(header) else { return input.into() };
    let mut hash = Fnv::new();
    let (words, rest) = covered.as_chunks();
    for &word in words {
        hash.add_word(u64::from_le_bytes(word));
    }
    hash.add(rest);
    [header, &hash.finish().to_le_bytes(), covered].concat()
}

/// Stands in for libFuzzer's mutator. It gives any bytes, of any length from 1 to `max_size`.
pub(super) fn scramble(data: &mut [u8], size: usize, max_size: usize) -> usize {
    let mut rng = Rng::new(Fnv::of(&data[..size]).finish().into());
    let new_size = rng.between(1, max_size);
    for byte in &mut data[..new_size] {
        let noise = rng.word() as u8;
        if rng.percent(40) {
            *byte ^= noise;
        }
    }
    new_size
}

/// Whether running `script` many times over would be quick.
pub(super) fn is_quick(script: &Script) -> bool {
    let mut values_passed = 0;
    for step in &script.steps {
        step.visit(&mut |data| values_passed += nodes_in(data) as u64 * u64::from(step.iterations));
    }
    values_passed < 4000
}

/// How many values the arguments of `script` are made of.
pub(super) fn node_count(script: &Script) -> usize {
    let mut nodes = 0;
    for step in &script.steps {
        step.visit(&mut |data| nodes += nodes_in(data));
    }
    nodes
}

/// How many values `data` counts as, without the parts that a visit goes on to.
fn nodes_in(data: &Data) -> usize {
    match data {
        Data::Bytes(bytes) => 1 + bytes.len(),
        _ => 1,
    }
}

/// Whether edits will keep `script` clear of the limit on list items, which only the decoder applies. In a
/// real run, libFuzzer's much lower `-max_len` sees to that.
pub(super) fn has_room_to_grow(script: &Script) -> bool {
    node_count(script) < limits::NODES / 16
}

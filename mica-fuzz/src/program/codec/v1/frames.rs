//! The layout of a whole input: the header, a frame around each step, and the names.
//!
//! A frame holds the identity of its method and its own size, so the reader can pass over a step whose
//! method is gone.

use std::ops::Range;

use super::step::{read_step, write_step};
use super::values::ValueReader;
use crate::model::hash::Fnv;
use crate::model::{NodeBudget, Table, limits};
use crate::program::codec::bytes::{ByteReader, write_count, write_number};
use crate::program::codec::header::MAGIC;
use crate::program::codec::stored::{Purpose, Record, Stored};
use crate::program::script::Script;

const VERSION: u8 = 1;
/// Where the checksum sits. It covers all that follows it.
const CHECKSUM: Range<usize> = 6..10;

/// The flag of a script that runs probes.
const PROBES: u8 = 1;
/// The flag of an input whose purpose is [`Purpose::Failure`].
const FAILURE: u8 = 2;

/// About how many bytes a step takes, and how many the rest of an input takes.
const TYPICAL_STEP_BYTES: usize = 24;
const TYPICAL_OTHER_BYTES: usize = 64;

/// The bytes of a well-typed script.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(crate) fn encode(table: &Table, script: &Script, purpose: Purpose) -> Vec<u8> {
    let mut out = Vec::with_capacity(TYPICAL_OTHER_BYTES + TYPICAL_STEP_BYTES * script.steps.len());
    write_header(&mut out, script, purpose);
    write_frames(&mut out, table, script);
    write_names(&mut out, table, script);
    let checksum = checksum(&out[CHECKSUM.end..]);
    out[CHECKSUM].copy_from_slice(&checksum);
    out
}

/// Writes the header, with zeros in place of the checksum.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn write_header(out: &mut Vec<u8>, script: &Script, purpose: Purpose) {
    out.extend_from_slice(MAGIC);
    out.push(VERSION);
    out.resize(CHECKSUM.end, 0);
    let mut flags = 0;
    if script.probes {
        flags |= PROBES;
    }
    if purpose == Purpose::Failure {
        flags |= FAILURE;
    }
    out.push(flags);
    write_number(out, script.steps.len() as i128, size_of::<u16>());
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn write_frames(out: &mut Vec<u8>, table: &Table, script: &Script) {
    let mut payload = Vec::new();
    for step in &script.steps {
        let method = &table.methods[step.method];
        payload.clear();
        write_step(&mut payload, method, step);
        out.extend_from_slice(&method.identity.tag.to_le_bytes());
        out.extend_from_slice(&method.identity.fingerprint.to_le_bytes());
        write_count(out, payload.len());
        out.extend_from_slice(&payload);
    }
}

/// Writes the names of the trait and of the methods used. They serve only to tell the user what has gone.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn write_names(out: &mut Vec<u8>, table: &Table, script: &Script) {
    let mut used = vec![false; table.methods.len()];
    for step in &script.steps {
        used[step.method] = true;
    }
    out.extend_from_slice(table.info.name.as_bytes());
    for (method, is_used) in table.methods.iter().zip(used) {
        if is_used {
            out.push(b' ');
            out.extend_from_slice(method.info.name.as_bytes());
        }
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(in crate::program::codec) fn checksum(bytes: &[u8]) -> [u8; 4] {
    let mut hash = Fnv::new();
    let (words, rest) = bytes.as_chunks();
    for &word in words {
        hash.add_word(u64::from_le_bytes(word));
    }
    hash.add(rest);
    hash.finish().to_le_bytes()
}

/// Whether the input has a checksum, and it is right.
pub(in crate::program::codec) fn is_intact(bytes: &[u8]) -> bool {
    bytes.get(CHECKSUM.end..).is_some_and(|covered| bytes[CHECKSUM] == checksum(covered))
}

/// Reads an input, whatever its checksum is.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(in crate::program::codec) fn read(table: &Table, bytes: &[u8]) -> Stored {
    let mut reader = ByteReader::new(bytes);
    reader.take(CHECKSUM.end);
    let flags = reader.byte();
    let step_count = (reader.number(size_of::<u16>()) as usize).min(limits::STEPS);

    let mut script = Script { steps: Vec::with_capacity(step_count), probes: flags & PROBES != 0 };
    let mut unknown_tags = Vec::new();
    let mut changed_methods = Vec::new();
    let mut budget = NodeBudget::FULL;
    for label in 0..step_count as u16 {
        let Some(frame) = Frame::read(&mut reader) else { break };
        let Some(index) = table.methods.iter().position(|method| method.identity.tag == frame.tag) else {
            unknown_tags.push(frame.tag);
            continue;
        };
        let mut payload = ValueReader::with_budget(frame.payload, budget);
        script.steps.push(read_step(&mut payload, table, index, label));
        budget = payload.budget;
        if payload.adjusted || frame.fingerprint != table.methods[index].identity.fingerprint {
            changed_methods.push(index);
        }
    }

    let purpose = if flags & FAILURE == 0 { Purpose::Corpus } else { Purpose::Failure };
    let record = Record { purpose, names: reader.rest().to_vec(), unknown_tags, changed_methods };
    Stored { script, record: Some(record) }
}

/// One stored step, with the identity that its method had.
struct Frame<'a> {
    tag: u32,
    fingerprint: u16,
    payload: &'a [u8],
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl<'a> Frame<'a> {
    /// The next frame, unless the input has ended.
    fn read(reader: &mut ByteReader<'a>) -> Option<Self> {
        if reader.rest().is_empty() {
            return None;
        }
        let tag = reader.number(size_of::<u32>()) as u32;
        let fingerprint = reader.number(size_of::<u16>()) as u16;
        let size = reader.count();
        Some(Self { tag, fingerprint, payload: reader.take(size) })
    }
}

//! The layout of a whole input: the header, a frame around each step, and the names.
//!
//! A frame holds the identity of its method and its own size, so the reader can pass over a step whose
//! method is gone.

use super::step::read_step;
use super::values::ValueReader;
use crate::model::{NodeBudget, Table, limits};
use crate::program::codec::bytes::ByteReader;
use crate::program::codec::header;
use crate::program::codec::stored::{Purpose, Record, Stored};
use crate::program::script::Script;

/// The flag of a script that runs probes.
const PROBES: u8 = 1;
/// The flag of an input whose purpose is [`Purpose::Failure`].
const FAILURE: u8 = 2;

/// Reads an input, whatever its checksum is.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(in crate::program::codec) fn read(table: &Table, bytes: &[u8]) -> Stored {
    let mut reader = ByteReader::new(header::body(bytes));
    let flags = reader.byte();
    let step_count = (reader.number(size_of::<u16>()) as usize).min(limits::STEPS);

    let mut script = Script::new(Vec::with_capacity(step_count), flags & PROBES != 0);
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
    let record =
        Record { purpose, names: reader.rest().to_vec(), unknown_tags, changed_methods, ..Record::default() };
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

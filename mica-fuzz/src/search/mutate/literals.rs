//! Changes one literal of a script: a text or a buffer as a byte fuzzer would, or a number.

use super::{Mutator, steps};
use crate::config::AblationFlag;
use crate::model::{Data, Form, Shape};
use crate::program::Script;
use crate::program::edit::{self, Leftover, Site};
use crate::search::byte_edits::{Buffer, ByteMutator};
use crate::search::byte_strings::{from_bytes, is_byte_string, to_bytes};
use crate::search::length_fields;
use crate::search::tuning::literals::{self as tuning, ByteEdit};
use crate::search::tuning::sizes::SMALL_MAX_LEN;

/// Mutates one literal. Returns false if the script has none.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn mutate(mutator: &mut Mutator, script: &mut Script, byte_mutator: ByteMutator<'_>) -> bool {
    let Some(site) = choose_literal(mutator, script) else { return false };
    let has_twins = script.steps.len() > 2 && mutator.rng.percent(tuning::CHANGE_EQUAL_LITERALS);
    let Some((shape, data)) = edit::at(mutator.table, script, site) else { return false };
    let new = match data {
        Data::Int(value) => mutated_number(mutator, shape, *value, byte_mutator),
        _ => from_bytes(shape, &mutated_bytes(mutator, shape, data, byte_mutator)),
    };
    if has_twins {
        let old = data.clone();
        edit::replace_equal(mutator.table, script, shape.resolved(), &old, &new);
    } else {
        *data = new;
    }
    // One literal for another leaves nothing to repair, so only our own tests pay for checking that.
    if cfg!(any(test, feature = "__properties")) {
        mutator.finish(script, Leftover::Nothing);
    }
    if mutator.has_final_queries && mutator.rng.percent(tuning::APPEND_QUERIES) {
        steps::append_queries(mutator, script);
    }
    true
}

/// A literal of the last step that has any, or now and then of an earlier one.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn choose_literal(mutator: &mut Mutator, script: &Script) -> Option<Site> {
    let steps = script.steps.len();
    let last = steps.checked_sub(1)?;
    let aims = mutator.rng.percent(tuning::AIM_AT_LAST_STEP) && AblationFlag::Aim.is_on();
    let first = if aims { last } else { mutator.rng.below(steps) };
    for step in (0..=first).rev().chain(first + 1..steps) {
        let sites = literal_sites(mutator, script, step);
        if let Some(&site) = mutator.rng.choose(&sites) {
            return Some(site);
        }
    }
    None
}

/// The literals of one step. A byte string is one literal, and is listed several times, since it has many bytes.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn literal_sites(mutator: &Mutator, script: &Script, step: usize) -> Vec<Site> {
    fn collect(shape: &Shape, data: &Data, next: &mut Site, sites: &mut Vec<Site>) {
        let site = *next;
        next.node += 1;
        if is_byte_string(shape.resolved(), data) {
            return sites.extend([site; tuning::WEIGHT_OF_BYTE_STRING]);
        }
        if let Data::Int(_) = data {
            sites.push(site);
        }
        for (index, item) in data.items().iter().enumerate() {
            collect(shape.child(data, index), item, next, sites);
        }
    }
    let mut sites = Vec::new();
    let mut next = Site { step, node: 0 };
    let step = &script.steps[step];
    for (shape, arg) in mutator.table.methods[step.method].shapes().zip(&step.args) {
        collect(shape, arg, &mut next, &mut sites);
    }
    sites
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn mutated_number(mutator: &mut Mutator, shape: &Shape, value: i128, byte_mutator: ByteMutator<'_>) -> Data {
    if mutator.rng.percent(tuning::REDRAW_NUMBER) {
        return drawn(mutator, shape);
    }
    let mut mutated = |width: usize| {
        let mut bytes = value.to_le_bytes();
        byte_mutator(&mut bytes[..width], width);
        i128::from_le_bytes(bytes)
    };
    Data::Int(match shape.resolved() {
        Form::Int(int) => int.wrap(mutated(int.bytes.into())),
        Form::Char(chars) => u32::from(chars.wrap(mutated(size_of::<char>()) as u32)).into(),
        Form::Float(float) => {
            float.bits(float.value(mutated(if float.single { size_of::<f32>() } else { size_of::<f64>() })))
        }
        _ => value ^ 1,
    })
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn mutated_bytes(
    mutator: &mut Mutator,
    shape: &Shape,
    data: &Data,
    byte_mutator: ByteMutator<'_>,
) -> Vec<u8> {
    let is_text = matches!(data, Data::Text(_));
    let mut bytes = to_bytes(data);
    let longest = bytes.len().max(tuning::LONGEST_EDITED);
    for _ in 0..(1 + mutator.rng.geometric()).min(tuning::MOST_EDITS) {
        let edit = mutator.rng.weighted(&tuning::BYTE_EDITS);
        let drawn_bytes = if edit == ByteEdit::Drawn { to_bytes(&drawn(mutator, shape)) } else { Vec::new() };
        if edit == ByteEdit::Join {
            bytes.extend_from_slice(mutator.tokens.choose(&mut mutator.rng).unwrap_or(b" "));
        }
        let source = match edit {
            ByteEdit::LibFuzzer => None,
            ByteEdit::Token => mutator.tokens.choose(&mut mutator.rng),
            ByteEdit::Piece | ByteEdit::Splice => mutator.texts.choose(&mut mutator.rng),
            ByteEdit::Graft | ByteEdit::Join => mutator.novel_texts.choose(&mut mutator.rng),
            _ => Some(drawn_bytes.as_slice()),
        };
        let mut buffer = Buffer { bytes, is_text, rng: &mut mutator.rng };
        match source {
            Some(source) => buffer.edit(edit, source),
            None => buffer.edit_with_libfuzzer(byte_mutator),
        }
        bytes = buffer.bytes;
        bytes.truncate(longest);
    }
    if !is_text && mutator.rng.percent(tuning::ADJUST_LENGTH_FIELDS) && AblationFlag::LengthFields.is_on() {
        length_fields::adjust(data.byte_string().unwrap_or_default(), &mut bytes);
    }
    bytes
}

/// A value as a fresh program would have it.
#[inline(always)]
fn drawn(mutator: &mut Mutator, shape: &Shape) -> Data {
    let values = &mut mutator.generator.builder.values;
    values.reset(mutator.rng.word(), SMALL_MAX_LEN);
    values.draw(shape, 0)
}

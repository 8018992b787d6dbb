//! Writes a script. Each run of a fuzz target does this, so it allocates once and is not instrumented.

use super::blocks::{write_block, write_element};
use super::fields::{OpenField, write_flag};
use super::{faults, guards, tags};
use crate::model::{Data, EarlierText, Form, Method, PropertyParts, Shape, Stride, Style, Table};
use crate::program::codec::bytes::{write_count, write_number};
use crate::program::codec::header;
use crate::program::codec::stored::Purpose;
use crate::program::script::{Script, Step};

/// About how many bytes a step takes apart from its texts, and how many the rest of an input takes.
const TYPICAL_STEP_BYTES: usize = 40;
const TYPICAL_OTHER_BYTES: usize = 96;

/// The bytes of a well-typed script.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(crate) fn encode(table: &Table, script: &Script, purpose: Purpose) -> Vec<u8> {
    let mut out = Vec::with_capacity(likely_size(script));
    header::write(&mut out);
    if script.probes {
        write_flag(&mut out, tags::program::PROBES);
    }
    if purpose == Purpose::Failure {
        write_flag(&mut out, tags::program::FAILURE);
    }
    if !script.mutators.is_empty() {
        write_mutators(&mut out, table, script);
    }
    let write_step = |out: &mut Vec<u8>, step: &Step| {
        let method = &table.methods[step.method];
        match method.info.syntax.style {
            Style::Drop => write_drop(out, method, step),
            _ => write_call(out, method, step),
        }
    };
    for (at, step) in script.steps.iter().enumerate() {
        if !step.in_block {
            write_step(&mut out, step);
        } else if !step.joined {
            write_block(&mut out, &script.steps[script.group(at)], write_step);
        }
    }
    write_names(&mut out, table, script);
    out.push(tags::END);
    header::seal(&mut out);
    out
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn likely_size(script: &Script) -> usize {
    let mut size = TYPICAL_OTHER_BYTES;
    for step in &script.steps {
        size += TYPICAL_STEP_BYTES;
        for arg in &step.args {
            size += arg.byte_string().map_or(0, <[u8]>::len);
        }
    }
    size
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn write_call(out: &mut Vec<u8>, method: &Method, step: &Step) {
    let call = OpenField::begin(out, tags::program::CALL);
    out.extend_from_slice(&method.identity.tag.to_le_bytes());
    out.extend_from_slice(&method.identity.fingerprint.to_le_bytes());
    if step.in_place {
        write_flag(out, tags::call::IN_PLACE);
    }
    if step.iterations > 1 && !step.in_block {
        let iterations = OpenField::begin(out, tags::call::LOOP);
        write_count(out, step.iterations as usize);
        iterations.end(out);
    }
    if step.joined && !step.in_block {
        write_flag(out, tags::call::JOINED);
    }
    if step.listed {
        write_flag(out, tags::call::LISTED);
    }
    if step.is_light {
        write_flag(out, tags::call::LIGHT);
    }
    if let Some(fault) = step.fault {
        faults::write_property(out, fault);
    }
    guards::write_property(out, method, step);
    out.push(tags::END);
    for (param, arg) in method.info.params.iter().zip(&step.args) {
        if param.is_stored_in_line() {
            write_value(out, &param.shape, arg);
        }
    }
    call.end(out);
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn write_mutators(out: &mut Vec<u8>, table: &Table, script: &Script) {
    let mutators = OpenField::begin(out, tags::program::MUTATORS);
    for method in script.mutators.iter() {
        out.extend_from_slice(&table.methods[method].identity.tag.to_le_bytes());
    }
    mutators.end(out);
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn write_drop(out: &mut Vec<u8>, method: &Method, step: &Step) {
    let drop = OpenField::begin(out, tags::program::DROP);
    write_value(out, &method.info.params[0].shape, &step.args[0]);
    drop.end(out);
}

/// Writes the names of the trait and of the methods used. They serve only to tell the user what has gone.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn write_names(out: &mut Vec<u8>, table: &Table, script: &Script) {
    const BATCH: usize = u64::BITS as usize;
    let names = OpenField::begin(out, tags::program::NAMES);
    out.extend_from_slice(table.info.name.as_bytes());
    // A word has a bit for each method of a batch, which spares allocating a set.
    for (batch, methods) in table.methods.chunks(BATCH).enumerate() {
        let mut used = 0_u64;
        for step in &script.steps {
            if step.method / BATCH == batch {
                used |= 1 << (step.method % BATCH);
            }
        }
        while used != 0 {
            out.push(b' ');
            out.extend_from_slice(methods[used.trailing_zeros() as usize].info.name.as_bytes());
            used &= used - 1;
        }
    }
    names.end(out);
}

/// Writes `data`, which must have the form of `shape`.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(crate) fn write_value(out: &mut Vec<u8>, shape: &Shape, data: &Data) {
    if let Some(parts) = shape.property_parts() {
        return write_with_property(out, &parts, data);
    }
    let form = shape.resolved();
    match data {
        Data::Int(number) => {
            out.push(tags::value::PLAIN);
            write_number(out, *number, form.width());
        }
        Data::Text(text) => {
            out.push(tags::value::PLAIN);
            write_bytes(out, text.as_bytes());
        }
        Data::Bytes(bytes) => {
            out.push(tags::value::BYTES);
            write_bytes(out, bytes);
        }
        Data::List(items) => {
            out.push(tags::value::PLAIN);
            if let Form::List { .. } = form {
                write_count(out, items.len());
            }
        }
        Data::Variant(variant, _) => {
            out.push(tags::value::PLAIN);
            write_count(out, *variant);
        }
        Data::Var(var) => {
            let [low, high] = var.step.to_le_bytes();
            out.extend_from_slice(&[tags::value::PLAIN, low, high, var.slot]);
        }
        Data::Element(element) => write_element(out, *element),
        Data::Stride(stride) if form.grid().is_some() => {
            out.push(tags::value::VARYING);
            let field = OpenField::begin(out, tags::varying::WITHIN_RANGE);
            write_number(out, stride.start, size_of::<u16>());
            write_number(out, stride.step, size_of::<u16>());
            field.end(out);
            out.push(tags::END);
        }
        Data::Stride(stride) => {
            let width = Stride::counter(form).bytes.into();
            out.push(tags::value::STRIDE);
            write_number(out, stride.start, width);
            write_number(out, stride.step, width);
        }
        Data::Earlier(earlier) => {
            out.push(tags::value::EARLIER_NUMBER);
            out.extend_from_slice(&earlier.step.to_le_bytes());
            out.extend_from_slice(&earlier.pick.to_le_bytes());
            out.push(earlier.offset as u8);
        }
        Data::EarlierText(earlier) => write_earlier_text(out, earlier),
    }
    for (index, item) in data.items().iter().enumerate() {
        write_value(out, shape.child(data, index), item);
    }
}

/// A property with no entries is left out, so such a value is stored as it was before it could have one.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn write_with_property(out: &mut Vec<u8>, parts: &PropertyParts<'_>, data: &Data) {
    if !data.property().is_empty() {
        out.push(tags::value::WITH_PROPERTIES);
        let property = OpenField::begin(out, tags::of_property(parts.property));
        write_value(out, parts.list, &data.items()[1]);
        property.end(out);
        out.push(tags::END);
    }
    write_value(out, parts.value, data.without_property());
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn write_earlier_text(out: &mut Vec<u8>, earlier: &EarlierText) {
    out.push(tags::value::EARLIER_TEXT);
    out.extend_from_slice(&earlier.step.to_le_bytes());
    out.extend_from_slice(&earlier.pick.to_le_bytes());
    out.extend_from_slice(&earlier.edit.at.to_le_bytes());
    out.extend_from_slice(&earlier.edit.removed.to_le_bytes());
    write_bytes(out, &earlier.edit.inserted);
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn write_bytes(out: &mut Vec<u8>, bytes: &[u8]) {
    write_count(out, bytes.len());
    out.extend_from_slice(bytes);
}

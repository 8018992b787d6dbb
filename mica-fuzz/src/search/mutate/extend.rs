//! Extends a script at its end, so that a log shows what the code compares next.

use super::{Mutator, steps};
use crate::config::AblationFlag;
use crate::model::{Data, Form};
use crate::program::Script;
use crate::program::edit::{self, Leftover, Site};
use crate::search::byte_strings::{from_bytes, is_byte_string, to_bytes};
use crate::search::length_fields;
use crate::search::tuning::hints::{EXTENSION_ITEMS, LONGEST_TOKEN, MOST_EXTENDING_METHODS};

#[derive(Clone, Copy)]
pub(crate) enum Extension {
    /// Appends a call of this method.
    Call(usize),
    /// Makes a text or a list of the last call longer.
    Items(Site),
    /// Makes a buffer of the last call longer, and with it each record that ends where the buffer does.
    Records(Site),
    /// Appends a separator and a word to a text of the last call.
    Word(Site),
}

/// The ways to extend `script`. The last goes first.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn extensions(mutator: &mut Mutator, script: &Script) -> Vec<Extension> {
    let Some(last) = script.steps.last() else { return Vec::new() };
    let table = mutator.table;
    // A call that takes no value cannot depend on what the script has done.
    let continues = |&index: &usize| {
        let method = &table.methods[index];
        let is_probe = script.probes
            && !script.mutators.contains(index)
            && table.probes.iter().any(|probe| probe.method == index);
        method.info.weight > 0 && method.ownership.operands.iter().any(Option::is_some) && !is_probe
    };
    let mut methods: Vec<usize> = (0..table.methods.len()).filter(continues).collect();
    let mut extensions = Vec::new();
    while !methods.is_empty() && extensions.len() < MOST_EXTENDING_METHODS {
        // A protocol often goes on with the same method, so that one is always among them.
        let same = methods.iter().position(|&method| method == last.method);
        let at = same.unwrap_or_else(|| mutator.rng.below(methods.len()));
        extensions.push(Extension::Call(methods.swap_remove(at)));
    }
    extensions.reverse();

    let can_grow = |form: &Form, data: &Data| match form {
        Form::List { max, .. } => data.item_count() < *max,
        _ => matches!(data, Data::Text(_)),
    };
    let sequences = edit::sites(table, script, script.steps.len() - 1, can_grow);
    let texts = edit::sites(table, script, script.steps.len() - 1, |_, data| matches!(data, Data::Text(_)));
    extensions.extend(texts.into_iter().take(1).map(Extension::Word));
    if AblationFlag::LengthFields.is_on() {
        let has_records = |form: &Form, data: &Data| match data {
            Data::Bytes(bytes) => can_grow(form, data) && length_fields::has_any(bytes),
            _ => false,
        };
        let buffers = edit::sites(table, script, script.steps.len() - 1, has_records);
        extensions.extend(buffers.into_iter().take(1).map(Extension::Records));
    }
    extensions.extend(sequences.into_iter().take(2).map(Extension::Items));
    extensions
}

/// Extends `script`, and returns the first step that has changed.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn extend(mutator: &mut Mutator, script: &mut Script, extension: Extension) -> usize {
    let end = script.steps.len();
    mutator.resume(script, end);
    let site = match extension {
        Extension::Items(site) | Extension::Records(site) | Extension::Word(site) => site,
        Extension::Call(method) => {
            if let Some(last) = script.steps.last() {
                mutator.generator.builder.continue_from(last);
            }
            mutator.generator.builder.push_plain_call(method);
            steps::insert_drawn(mutator, script, end);
            return end;
        }
    };
    let Some((shape, data)) = edit::at(mutator.table, script, site) else { return end };
    if is_byte_string(shape.resolved(), data) {
        let is_text = matches!(data, Data::Text(_));
        let mut bytes = to_bytes(data);
        if let Extension::Word(_) = extension {
            let separator =
                bytes.iter().rfind(|byte| byte.is_ascii_punctuation() || byte.is_ascii_whitespace());
            bytes.push(separator.copied().unwrap_or(b' '));
        }
        for _ in 0..EXTENSION_ITEMS + mutator.rng.mostly_below(EXTENSION_ITEMS).min(LONGEST_TOKEN) {
            bytes.push(if is_text { b'a' + mutator.rng.below(26) as u8 } else { mutator.rng.word() as u8 });
        }
        if let Extension::Records(_) = extension {
            length_fields::adjust(&to_bytes(data), &mut bytes);
        }
        *data = from_bytes(shape, &bytes);
    } else if let (Form::List { item, max, .. }, Data::List(items)) = (shape.resolved(), &mut *data) {
        let values = &mut mutator.generator.builder.values;
        items.resize_with((items.len() + EXTENSION_ITEMS).min(*max), || values.draw(item, 0));
    }
    let leftover = Leftover::after_writing(shape, data);
    mutator.finish(script, leftover);
    site.step
}

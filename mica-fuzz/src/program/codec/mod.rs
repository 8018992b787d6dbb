//! Stores scripts as bytes. Any bytes decode to a well-typed script. `docs/format.md` describes the format.
//!
//! `header` tells which format an input is in. Each format has a module that reads it into a `Stored`,
//! which this file repairs and `losses` compares with the result. Only format 2 is written. A new kind
//! of step or value takes a tag that the manual reserves in format 2, and needs no new format.

mod bytes;
mod header;
mod headerless;
mod losses;
mod size;
mod stored;
#[cfg(test)]
mod tests;
mod v1;
mod v2;

pub(crate) use losses::{Inspected, Loss};
pub(crate) use stored::Purpose;
pub(crate) use v2::encode;
#[cfg(test)]
pub(crate) use v2::{ValueReader, write_value};

use super::repair::repair;
use super::script::Script;
use crate::model::Table;
use header::Format;
use stored::Stored;

/// The well-typed script that `bytes` stand for.
pub(crate) fn decode(table: &Table, bytes: &[u8]) -> Script {
    let format = Format::of(bytes);
    let bytes = &bytes[..bytes.len().min(format.most_bytes())];
    make_runnable(table, read(table, bytes).script, format)
}

/// Decodes `bytes`, and says how the script differs from the one that was stored.
pub(crate) fn inspect(table: &Table, bytes: &[u8]) -> Inspected {
    if let Some(loss) = loss_of_whole_input(bytes) {
        return Inspected::with_loss(decode(table, bytes), loss);
    }
    let stored = read(table, bytes);
    let script = make_runnable(table, stored.script.clone(), Format::of(bytes));
    losses::account(table, &stored, script)
}

/// Whether `bytes` begin as those that Mica writes do.
pub(crate) fn has_header(bytes: &[u8]) -> bool {
    !matches!(Format::of(bytes), Format::Headerless)
}

/// The script in `bytes`, which may not be well typed yet.
fn read(table: &Table, bytes: &[u8]) -> Stored {
    match Format::of(bytes) {
        Format::Headerless => Stored::without_record(headerless::read(table, bytes)),
        Format::V1 => v1::read(table, bytes),
        Format::V2 => v2::read(table, bytes),
        Format::Newer(_) | Format::Invalid => Stored::without_record(Script::default()),
    }
}

/// Why nothing that `bytes` say about their script can be relied on, if that is so.
fn loss_of_whole_input(bytes: &[u8]) -> Option<Loss> {
    let format = Format::of(bytes);
    if bytes.len() > format.most_bytes() {
        return Some(Loss::TooLarge { size: bytes.len(), limit: format.most_bytes() });
    }
    match format {
        Format::Headerless => None,
        Format::V1 | Format::V2 if header::is_intact(bytes) => None,
        Format::V1 | Format::V2 | Format::Invalid => Some(Loss::Damaged),
        Format::Newer(version) => Some(Loss::Newer(version)),
    }
}

/// Makes `script` well typed, and short enough to be stored again.
fn make_runnable(table: &Table, mut script: Script, format: Format) -> Script {
    repair(table, &mut script);
    size::truncate_to_fit(table, &mut script, format);
    script
}

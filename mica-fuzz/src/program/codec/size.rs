//! Keeps a decoded script short enough to be stored again.
//!
//! Missing bytes read as zeros, so a short input can stand for a script that is long when written out.

use super::header::Format;
use super::stored::Purpose;
use super::{v1, v2};
use crate::model::{Data, Table, limits};
use crate::program::script::Script;

/// In either format, no value takes more bytes than this, apart from its parts and its text. The largest is a
/// stride over `u128`. The header and the frame of a step take fewer.
const MAX_FIELD_BYTES: usize = 33;

/// Leaves off the steps that would take the script past the limit on an input, in `format` or in the newest.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(super) fn truncate_to_fit(table: &Table, script: &mut Script, format: Format) {
    if size_bound(table, script) <= format.most_bytes() {
        return;
    }
    if let Format::Headerless | Format::V1 = format {
        script.steps.truncate(v1::steps_that_fit(table, script));
    }
    let prefix_fits = |&length: &usize| {
        let prefix = Script {
            steps: script.steps[..length].to_vec(),
            probes: script.probes,
            mutators: script.mutators.clone(),
        };
        v2::encode(table, &prefix, Purpose::Failure).len() <= limits::INPUT_BYTES
    };
    let lengths: Vec<_> = (1..=script.steps.len()).collect();
    let longest = lengths.partition_point(prefix_fits);
    script.steps.truncate(longest);
}

/// An upper bound on the size of the encoded script, which is quicker to find than the size itself.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn size_bound(table: &Table, script: &Script) -> usize {
    let mut bound = MAX_FIELD_BYTES + table.info.name.len();
    for method in &table.methods {
        bound += " ".len() + method.info.name.len() + size_of_val(&method.identity.tag);
    }
    for step in &script.steps {
        bound += MAX_FIELD_BYTES;
        step.visit(&mut |data| {
            bound += MAX_FIELD_BYTES;
            match data {
                Data::Text(text) => bound += text.len(),
                // Format 1 has a marker before each byte.
                Data::Bytes(bytes) => bound += 2 * bytes.len(),
                Data::EarlierText(earlier) => bound += earlier.edit.inserted.len(),
                _ => {}
            }
        });
    }
    bound
}

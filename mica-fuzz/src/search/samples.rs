//! Programs that give a sample, whole, to one text or byte argument.

use super::byte_strings::{from_bytes, is_byte_string, takes_byte_string};
use super::generate::Generator;
use crate::model::Table;
use crate::program::Script;
use crate::program::edit::{self, Leftover};

/// How often a call is drawn in search of one that has a byte string. It may be in an `Option`, or in a list.
const TRIES: u64 = 16;
/// The most byte strings of one call that get a program each.
const MOST_PER_CALL: usize = 4;

/// One program for each argument of the signature that can take `sample`.
pub(crate) fn programs_with_sample(
    table: &Table,
    generator: &mut Generator,
    sample: &[u8],
    seed: u64,
) -> Vec<Script> {
    let mut programs = Vec::new();
    for (index, method) in table.methods.iter().enumerate() {
        if method.info.weight == 0 || !takes_byte_string(method) {
            continue;
        }
        let mut best = (Script::default(), Vec::new());
        for attempt in 0..TRIES {
            let Some((script, step)) = generator.around_call(seed.wrapping_add(attempt), index) else {
                continue;
            };
            let mut sites = edit::sites(table, &script, step, is_byte_string);
            sites.truncate(MOST_PER_CALL);
            if sites.len() > best.1.len() {
                best = (script, sites);
            }
        }
        let (script, sites) = best;
        for site in sites {
            let mut script = script.clone();
            if let Some((shape, data)) = edit::at(table, &mut script, site) {
                *data = from_bytes(shape, sample);
            }
            edit::finish(table, &mut script, Leftover::Nothing);
            programs.push(script);
        }
    }
    programs
}

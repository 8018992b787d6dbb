//! The bytes of one step: its flags, its iterations and its arguments.

use super::values::ValueReader;
use crate::model::Table;
use crate::program::script::Step;

const IN_PLACE: u8 = 1;
const JOINED: u8 = 2;
/// A step with all these bits is a loop. With one bit, half of all random steps would be loops.
const LOOP: u8 = 0xf0;

/// Reads a call of the method at index `method` in the table.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(in crate::program::codec) fn read_step(
    reader: &mut ValueReader<'_>,
    table: &Table,
    method: usize,
    label: u16,
) -> Step {
    let flags = reader.bytes.byte();
    let iterations = if flags & LOOP == LOOP { reader.bytes.count() as u32 } else { 1 };
    let args = table.methods[method].info.params.iter().map(|param| {
        if param.is_stored_in_line() { reader.argument(&param.shape) } else { param.shape.simplest() }
    });
    let args = args.collect();
    Step {
        iterations,
        joined: flags & JOINED != 0,
        in_place: flags & IN_PLACE != 0,
        ..Step::new(label, method, args)
    }
}

//! The bytes of blocks, and of the operands that are taken from their lists.

use super::fields::{OpenField, write_flag};
use super::tags;
use crate::model::{Element, Order, Var};
use crate::program::codec::bytes::{ByteReader, write_count, write_number};
use crate::program::codec::stored::Unsupported;
use crate::program::script::Step;

/// The orders, by the byte that stands for each.
const ORDERS: [Order; 3] = [Order::Forward, Order::Backward, Order::Round];

/// Tells a reader which block the next call is in.
#[derive(Default)]
pub(super) struct BlockReader {
    /// How many blocks have begun and not ended.
    depth: usize,
    /// The iterations of the outermost of those.
    iterations: u32,
    /// Whether a call of it has been read.
    has_calls: bool,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl BlockReader {
    /// This release runs no block inside another, so the calls of an inner one count as the outer one's.
    pub fn begin(&mut self, mut content: ByteReader<'_>) -> Result<(), Unsupported> {
        self.depth += 1;
        if self.depth > 1 {
            return Err(Unsupported::ProgramField(tags::program::BEGIN_BLOCK));
        }
        self.iterations = content.count() as u32;
        self.has_calls = false;
        Ok(())
    }

    pub fn end(&mut self) {
        self.depth = self.depth.saturating_sub(1);
    }

    /// Puts `step`, whose properties have been read, in the block that is open, if one is.
    pub fn place(&mut self, step: &mut Step) -> Result<(), Unsupported> {
        if self.depth == 0 {
            return if step.listed { Err(Unsupported::CallProperty(tags::call::LISTED)) } else { Ok(()) };
        }
        if step.iterations != 1 {
            return Err(Unsupported::CallProperty(tags::call::LOOP));
        }
        step.in_block = true;
        step.iterations = self.iterations;
        step.joined = std::mem::replace(&mut self.has_calls, true);
        Ok(())
    }
}

/// Writes the block of these steps. `write_call` writes one of them.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(super) fn write_block(out: &mut Vec<u8>, body: &[Step], write_call: impl Fn(&mut Vec<u8>, &Step)) {
    let begin = OpenField::begin(out, tags::program::BEGIN_BLOCK);
    write_count(out, body[0].iterations as usize);
    begin.end(out);
    for step in body {
        write_call(out, step);
    }
    write_flag(out, tags::program::END_BLOCK);
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(super) fn read_element(bytes: &mut ByteReader<'_>) -> Element {
    let list = Var { step: bytes.number(size_of::<u16>()) as u16, slot: 0 };
    let start = bytes.number(size_of::<u32>()) as u32;
    let step = bytes.byte();
    let order = ORDERS[usize::from(bytes.byte()) % ORDERS.len()];
    Element { list, order, start, step }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(super) fn write_element(out: &mut Vec<u8>, element: Element) {
    out.push(tags::value::ELEMENT);
    write_number(out, element.list.step.into(), size_of::<u16>());
    write_number(out, element.start.into(), size_of::<u32>());
    out.push(element.step);
    out.push(ORDERS.iter().take_while(|&&order| order != element.order).count() as u8);
}

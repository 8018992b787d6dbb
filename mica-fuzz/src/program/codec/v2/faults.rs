//! The three properties of a call that hold a fault.

use super::fields::{Field, OpenField};
use super::tags::call::{FORGET, LIE, PANIC};
use crate::model::{Cause, Fault, Side};
use crate::program::codec::stored::Unsupported;

pub(super) fn write_property(out: &mut Vec<u8>, fault: Fault) {
    let tag = tag_of(fault.cause);
    let property = OpenField::begin(out, tag);
    out.push(fault.side as u8);
    out.extend_from_slice(&fault.number.to_le_bytes());
    if tag == PANIC {
        out.push(fault.cause.index() as u8);
    }
    property.end(out);
}

pub(super) fn read_property(Field { tag, mut content }: Field<'_>) -> Result<Fault, Unsupported> {
    let side = Side::BOTH.get(usize::from(content.byte()));
    let number = content.number(size_of::<i16>()) as i16;
    let mut causes = Cause::ALL.into_iter().filter(|&cause| tag_of(cause) == tag);
    match (side, causes.nth(content.byte().into())) {
        (Some(&side), Some(cause)) => Ok(Fault { side, cause, number }),
        _ => Err(Unsupported::CallProperty(tag)),
    }
}

fn tag_of(cause: Cause) -> u8 {
    match cause {
        Cause::Panic(_) | Cause::OwnPanic => PANIC,
        Cause::Forget => FORGET,
        Cause::Lie => LIE,
    }
}

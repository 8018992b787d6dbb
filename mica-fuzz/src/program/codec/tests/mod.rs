//! The codec against bytes that are written out by hand from `docs/format.md`.

mod headerless;
mod losses;
mod v1_frames;
mod v1_values;
mod v2;

use super::{Purpose, encode};
use crate::model::{Data, Table, Var};
use crate::program::{Script, Signature, Step};

#[crate::signature]
#[allow(dead_code)]
trait Stack: Sized {
    fn new() -> Self;
    fn push(&mut self, item: u8);
    fn with(self, #[mica(range = 0..=9)] item: u8) -> Self;
    fn len(&self) -> usize;
    fn finish(self) -> u8;
    fn write(text: String, wide: Vec<u128>);
}

fn table() -> &'static Table {
    StackExpr::table()
}

fn var(step: u16) -> Data {
    Data::Var(Var { step, slot: 0 })
}

fn call(label: u16, name: &str, args: &[Data]) -> Step {
    Step::new(label, table().find(name).unwrap(), args.to_vec())
}

fn script(steps: &[Step]) -> Script {
    Script::new(steps.to_vec(), false)
}

/// `new`, and then `push` of 7.
fn new_and_push() -> Script {
    script(&[call(0, "new", &[]), call(1, "push", &[var(0), Data::Int(7)])])
}

fn stored(script: &Script) -> Vec<u8> {
    encode(table(), script, Purpose::Corpus)
}

/// The frame of a call of `name`. A method that the table lacks has the fingerprint 0.
fn frame(name: &str, payload: &[u8]) -> Vec<u8> {
    let tag = crate::model::Identity::tag_of(name);
    let fingerprint = table().find(name).map_or(0, |index| table().methods[index].identity.fingerprint);
    [&tag.to_le_bytes()[..], &fingerprint.to_le_bytes(), &[payload.len() as u8], payload].concat()
}

/// An input in format 1, with the right checksum.
fn input(flags: u8, frames: &[Vec<u8>], names: &str) -> Vec<u8> {
    let count = (frames.len() as u16).to_le_bytes();
    let covered = [&[flags][..], &count, &frames.concat(), names.as_bytes()].concat();
    [b"\0mica\x01", &super::header::checksum(&covered)[..], &covered].concat()
}

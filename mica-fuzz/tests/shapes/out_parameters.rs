//! What a call leaves in a `&mut` argument is compared.

use std::{fmt, io};

#[mica_fuzz::signature]
trait Source {
    fn new(bytes: Vec<u8>) -> Self;
    fn read(&mut self, buffer: &mut [u8]) -> usize;
    fn append_to(&self, out: &mut Vec<u8>);
    fn describe(&self, out: &mut String, count: &mut u32);
    fn take(&self, slot: &mut Option<u8>) -> bool;
    fn send(&self, out: impl io::Write) -> io::Result<()>;
    fn print(&self, out: &mut dyn fmt::Write) -> fmt::Result;
}

struct Subject<const FAULTY: bool>(Vec<u8>);

impl<const FAULTY: bool> Source for Subject<FAULTY> {
    fn new(bytes: Vec<u8>) -> Self {
        Self(bytes)
    }
    fn read(&mut self, buffer: &mut [u8]) -> usize {
        let count = buffer.len().min(self.0.len());
        if fault!(clobbers) {
            buffer.fill(0);
        }
        buffer[..count].copy_from_slice(self.0.drain(..count).as_slice());
        count
    }
    fn append_to(&self, out: &mut Vec<u8>) {
        out.retain(|_| !fault!(clears));
        out.extend(&self.0);
    }
    fn describe(&self, out: &mut String, count: &mut u32) {
        out.insert(if fault!(prepends) { 0 } else { out.len() }, '!');
        *count = count.wrapping_add((!fault!(uncounted)).into());
    }
    fn take(&self, slot: &mut Option<u8>) -> bool {
        if fault!(leaves) { slot.is_some() } else { slot.take().is_some() }
    }
    fn send(&self, mut out: impl io::Write) -> io::Result<()> {
        out.write_all(if fault!(unsent) { &[] } else { &self.0 })
    }
    fn print(&self, out: &mut dyn fmt::Write) -> fmt::Result {
        write!(out, "{}", self.0.len() + usize::from(fault!(misprints)))
    }
}

prove! {
    mica_fuzz::harness!(SourceExpr, Subject<false>, Subject<true>) => {
        clobbers: 2, clears: 2, prepends: 2, uncounted: 2, leaves: 2, unsent: 2, misprints: 2
    }
}

#[test]
fn the_report_names_the_argument() {
    crate::proof::reports(caught(), "uncounted", "`count`");
}

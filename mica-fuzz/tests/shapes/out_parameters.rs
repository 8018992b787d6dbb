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

struct Subject<const BUGGY: bool>(Vec<u8>);

impl<const BUGGY: bool> Source for Subject<BUGGY> {
    fn new(bytes: Vec<u8>) -> Self {
        Self(bytes)
    }
    fn read(&mut self, buffer: &mut [u8]) -> usize {
        let count = buffer.len().min(self.0.len());
        if bug!(clobbers) {
            buffer.fill(0);
        }
        buffer[..count].copy_from_slice(self.0.drain(..count).as_slice());
        count
    }
    fn append_to(&self, out: &mut Vec<u8>) {
        out.retain(|_| !bug!(clears));
        out.extend(&self.0);
    }
    fn describe(&self, out: &mut String, count: &mut u32) {
        out.insert(if bug!(prepends) { 0 } else { out.len() }, '!');
        *count = count.wrapping_add((!bug!(uncounted)).into());
    }
    fn take(&self, slot: &mut Option<u8>) -> bool {
        if bug!(leaves) { slot.is_some() } else { slot.take().is_some() }
    }
    fn send(&self, mut out: impl io::Write) -> io::Result<()> {
        out.write_all(if bug!(unsent) { &[] } else { &self.0 })
    }
    fn print(&self, out: &mut dyn fmt::Write) -> fmt::Result {
        write!(out, "{}", self.0.len() + usize::from(bug!(misprints)))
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

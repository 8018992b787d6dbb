//! FROZEN: add to this file, and change nothing that is in it. See `docs/compatibility.md`.

use mica_fuzz::{harness, signature};

#[signature]
trait Tickets: Default {
    #[mica(accept = is_new, ensures = self.count() == old(self.count()) + 1, ensures = result >= least)]
    fn issue(&mut self, #[mica(range = 0..=9)] least: u64) -> u64;
    fn count(&self) -> usize;
}

fn is_new(issued: &mut Vec<u64>, _least: u64, ticket: &u64) -> bool {
    let is_new = !issued.contains(ticket);
    issued.push(*ticket);
    is_new
}

impl Tickets for Vec<u64> {
    fn issue(&mut self, _: u64) -> u64 {
        unimplemented!()
    }
    fn count(&self) -> usize {
        self.len()
    }
}

#[derive(Default)]
struct Counter<const FIRST: u64, const STEP: u64>(usize);

impl<const FIRST: u64, const STEP: u64> Tickets for Counter<FIRST, STEP> {
    fn issue(&mut self, _: u64) -> u64 {
        self.0 += 1;
        FIRST + STEP * self.0 as u64
    }
    fn count(&self) -> usize {
        self.0
    }
}

#[test]
fn accept() {
    assert!(harness!(TicketsExpr, Vec<u64>, Counter<9, 2>).cases(50).run().is_ok());
    assert!(harness!(TicketsExpr, Vec<u64>, Counter<9, 0>).run().is_err());
}

#[test]
fn ensures() {
    assert!(harness!(TicketsExpr, Counter<9, 0>).cases(50).run().is_ok());
    assert!(harness!(TicketsExpr, Counter<0, 0>).run().is_err());
}

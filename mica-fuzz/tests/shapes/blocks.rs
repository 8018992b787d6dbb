//! Blocks, which repeat the life of a handle, and lists, which keep the handles of a loop.

use std::cell::RefCell;
use std::rc::Rc;

use crate::proof::reports;

#[mica_fuzz::signature]
trait Ledger: Default {
    type Batch;
    fn open(&self) -> Option<Self::Batch>;
    fn note(batch: &mut Self::Batch, amount: u16);
    fn post(batch: Self::Batch);
    fn entries(&self) -> usize;
}

#[derive(Default)]
struct Pages {
    is_open: bool,
    entries: usize,
    posted: usize,
    abandoned: usize,
}

/// It has one batch open at a time.
#[derive(Default)]
struct Book<const BUGGY: bool>(Rc<RefCell<Pages>>);

struct Batch {
    pages: Rc<RefCell<Pages>>,
    amounts: Vec<u16>,
}

impl Drop for Batch {
    fn drop(&mut self) {
        let mut pages = self.pages.borrow_mut();
        pages.is_open = false;
        pages.abandoned += usize::from(!self.amounts.is_empty());
    }
}

impl<const BUGGY: bool> Ledger for Book<BUGGY> {
    type Batch = Batch;
    fn open(&self) -> Option<Batch> {
        let mut pages = self.0.borrow_mut();
        let is_stuck = bug!(second_abandoned) && pages.abandoned == 1;
        if pages.is_open || is_stuck {
            return None;
        }
        pages.is_open = true;
        Some(Batch { pages: self.0.clone(), amounts: Vec::new() })
    }
    fn note(batch: &mut Batch, amount: u16) {
        assert!(!bug!(note_after_many) || batch.pages.borrow().posted < 20);
        batch.amounts.push(amount);
    }
    fn post(mut batch: Batch) {
        let amounts = std::mem::take(&mut batch.amounts);
        let mut pages = batch.pages.borrow_mut();
        pages.posted += usize::from(!amounts.is_empty());
        if !(bug!(hundredth_post) && pages.posted == 100) {
            pages.entries += amounts.len();
        }
    }
    fn entries(&self) -> usize {
        self.0.borrow().entries
    }
}

#[mica_fuzz::signature]
trait Heap: Default {
    type Chunk;
    fn take(&mut self, size: u8) -> Result<Self::Chunk, u8>;
    fn grow(&mut self, chunk: &mut Self::Chunk);
    fn give_back(&mut self, chunk: Self::Chunk);
    fn holes(&self) -> usize;
}

/// Whether each chunk that was ever taken is still in use.
#[derive(Default)]
struct Chunks<const BUGGY: bool>(Vec<bool>);

impl<const BUGGY: bool> Heap for Chunks<BUGGY> {
    type Chunk = usize;
    fn take(&mut self, size: u8) -> Result<usize, u8> {
        if size == 7 {
            return Err(size);
        }
        self.0.push(true);
        Ok(self.0.len() - 1)
    }
    fn grow(&mut self, chunk: &mut usize) {
        assert!(self.0[*chunk] && !(bug!(late_chunk) && *chunk == 40));
    }
    fn give_back(&mut self, chunk: usize) {
        assert!(std::mem::take(&mut self.0[chunk]), "a chunk came back twice");
    }
    fn holes(&self) -> usize {
        let holes = self.0.windows(2).filter(|pair| !pair[0] && pair[1]).count();
        if bug!(fragmented) { holes.min(31) } else { holes }
    }
}

#[mica_fuzz::signature]
trait Network: Default {
    type Host: Clone;
    fn host(&mut self) -> (bool, Self::Host);
    fn wire(&mut self, from: Self::Host, to: &Self::Host);
    fn wired_hosts(&self) -> usize;
}

/// Whether each host has a wire to another.
#[derive(Default)]
struct Wires<const BUGGY: bool>(Vec<bool>);

impl<const BUGGY: bool> Network for Wires<BUGGY> {
    type Host = usize;
    fn host(&mut self) -> (bool, usize) {
        self.0.push(false);
        (self.0.len() == 1, self.0.len() - 1)
    }
    fn wire(&mut self, from: usize, to: &usize) {
        self.0[from] |= from != *to;
    }
    fn wired_hosts(&self) -> usize {
        let wired = self.0.iter().filter(|&&is_wired| is_wired).count();
        if bug!(many_wires) { wired.min(49) } else { wired }
    }
}

#[mica_fuzz::signature]
trait Archive: Default {
    type Session<'a>
    where
        Self: 'a;
    type Shelf<'a>
    where
        Self: 'a;
    fn session(&mut self) -> Self::Session<'_>;
    fn shelf<'a>(session: &'a mut Self::Session<'_>) -> Self::Shelf<'a>;
    fn file(shelf: &mut Self::Shelf<'_>, paper: u8);
    fn close(session: Self::Session<'_>);
    fn closed(&self) -> usize;
}

/// Counts the sessions that were closed with something filed.
#[derive(Default)]
struct Closings<const BUGGY: bool>(usize);

impl<const BUGGY: bool> Archive for Closings<BUGGY> {
    type Session<'a> = (&'a mut usize, Vec<u8>);
    type Shelf<'a> = &'a mut Vec<u8>;
    fn session(&mut self) -> Self::Session<'_> {
        (&mut self.0, Vec::new())
    }
    fn shelf<'a>(session: &'a mut Self::Session<'_>) -> Self::Shelf<'a> {
        &mut session.1
    }
    fn file(shelf: &mut Self::Shelf<'_>, paper: u8) {
        shelf.push(paper);
    }
    fn close((closed, papers): Self::Session<'_>) {
        *closed += usize::from(!papers.is_empty());
    }
    fn closed(&self) -> usize {
        if bug!(many_sessions) { self.0.min(59) } else { self.0 }
    }
}

prove! {
    mica_fuzz::harness!(ArchiveExpr, Closings<false>, Closings<true>) => { many_sessions: 242 }
    mica_fuzz::harness!(LedgerExpr, Book<false>, Book<true>) => { hundredth_post: 302, note_after_many: 63, second_abandoned: 4 }
    mica_fuzz::harness!(HeapExpr, Chunks<false>, Chunks<true>) => { fragmented: 98, late_chunk: 43 }
    mica_fuzz::harness!(NetworkExpr, Wires<false>, Wires<true>) => { many_wires: 103 }
}

#[test]
fn a_unit_that_repeats_is_one_loop() {
    let block = "    for _ in 0..100 {
        let Some(mut batch_1) = a.open() else { unreachable!() };
        S::note(&mut batch_1, 0);
        S::post(batch_1);
    }
    a.entries()";
    reports(caught(), "hundredth_post", block);
}

#[test]
fn a_difference_within_an_iteration_follows_the_whole_ones() {
    reports(caught(), "note_after_many", "for _ in 0..20 {");
    reports(caught(), "note_after_many", "else { unreachable!() };\n    S::note(&mut batch_2, 0)\n");
}

#[test]
fn handles_go_through_a_list() {
    reports(caught(), "fragmented", "if let Ok(handle) = a.take(0) { chunk_list_1.push(handle); }");
    reports(caught(), "fragmented", "a.give_back(chunk_list_1.remove(i));");
    reports(caught(), "many_wires", "a.wire(host_list_1[");
}

#[test]
fn a_loan_is_dropped_within_its_block() {
    reports(caught(), "many_sessions", "        drop(shelf_1);\n        S::close(session_1);\n    }\n");
}

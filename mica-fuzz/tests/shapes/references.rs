//! Results that borrow. A `&mut` is read, and then written through.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::ops::Deref;

#[mica_fuzz::signature]
trait Row {
    fn new(name: String, cells: Vec<u8>) -> Self;
    fn name(&self) -> &str;
    fn trimmed(&self) -> Cow<'_, str>;
    fn halves(&self) -> (&[u8], Option<&u8>);
    fn name_mut(&mut self) -> &mut String;
    fn get_mut(&mut self, index: usize) -> Option<&mut u8>;
    fn last_entry(&mut self, prefix: &str) -> Option<(&str, &mut u8)>;
    fn cells_mut(&mut self) -> &mut [u8];
    fn push(&mut self, cell: u8) -> &mut Self;
    fn guard(&self) -> impl Deref<Target = Vec<u8>>;
    fn shown(&self) -> (impl Display, Box<dyn Debug + '_>, impl AsRef<str>);
}

struct Subject<const BUGGY: bool> {
    name: String,
    cells: Vec<u8>,
    /// Where a buggy write goes.
    copy: Vec<u8>,
}

impl<const BUGGY: bool> Subject<BUGGY> {
    fn cells(&mut self, copied: bool) -> &mut Vec<u8> {
        self.copy.clone_from(&self.cells);
        if copied { &mut self.copy } else { &mut self.cells }
    }
}

impl<const BUGGY: bool> Row for Subject<BUGGY> {
    fn new(name: String, cells: Vec<u8>) -> Self {
        Self { name, cells, copy: Vec::new() }
    }
    fn name(&self) -> &str {
        &self.name
    }
    fn trimmed(&self) -> Cow<'_, str> {
        if BUGGY && !bug!(untrimmed) {
            self.name.trim().to_owned().into()
        } else if BUGGY {
            self.name().into()
        } else {
            self.name.trim().into()
        }
    }
    fn halves(&self) -> (&[u8], Option<&u8>) {
        (&self.cells, self.cells.last())
    }
    fn name_mut(&mut self) -> &mut String {
        self.name.retain(|_| !bug!(reads_wrongly));
        &mut self.name
    }
    fn get_mut(&mut self, index: usize) -> Option<&mut u8> {
        self.cells(bug!(lends_a_copy)).get_mut(index)
    }
    fn last_entry(&mut self, prefix: &str) -> Option<(&str, &mut u8)> {
        let found = self.name.starts_with(prefix);
        Some(("last", self.cells(bug!(entry_is_a_copy)).last_mut().filter(|_| found)?))
    }
    fn cells_mut(&mut self) -> &mut [u8] {
        self.cells(bug!(slice_is_a_copy))
    }
    fn push(&mut self, cell: u8) -> &mut Self {
        self.cells(bug!(chained)).push(cell);
        self
    }
    fn guard(&self) -> impl Deref<Target = Vec<u8>> {
        if bug!(guard) { &self.copy } else { &self.cells }
    }
    fn shown(&self) -> (impl Display, Box<dyn Debug + '_>, impl AsRef<str>) {
        (bug!(shown), Box::new(&self.cells), &self.name)
    }
}

prove! {
    mica_fuzz::harness!(RowExpr, Subject<false>, Subject<true>) => {
        untrimmed: 2, reads_wrongly: 2, lends_a_copy: 3, entry_is_a_copy: 3, slice_is_a_copy: 3, chained: 3, guard: 2, shown: 2
    }
}

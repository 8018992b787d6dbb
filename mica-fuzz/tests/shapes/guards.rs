//! Guards: results that are known by `DerefMut`, and borrowed types that have a standard bound.

use std::ops::{Deref, DerefMut};

#[derive(Debug)]
struct Label;

#[mica_fuzz::signature]
trait Cells: Default {
    type Lock<'a>: DerefMut<Target = u8>
    where
        Self: 'a;
    type Cursor<'a>: Iterator<Item = u8>
    where
        Self: 'a;
    fn all(&self) -> [u8; 3];
    fn first(&mut self) -> impl DerefMut<Target = u8>;
    fn checked(&mut self, index: usize) -> Option<impl DerefMut<Target = u8>>;
    fn row(&mut self) -> (impl DerefMut<Target = [u8]>, impl Iterator<Item = u8>);
    /// Its target is no `Value`, so it is only read.
    fn label(&mut self) -> impl DerefMut<Target = Label>;
    fn lock(&mut self) -> Self::Lock<'_>;
    fn unlock(lock: Self::Lock<'_>);
    fn cursor(&self) -> Self::Cursor<'_>;
    fn step_over(cursor: &mut Self::Cursor<'_>);
}

#[derive(Default)]
struct Row<const BUGGY: bool>([u8; 3]);

/// It stores what was written when it is dropped, unless it is lossy.
struct Guard<'a> {
    cell: &'a mut u8,
    value: u8,
    is_lossy: bool,
}

fn guard(cell: &mut u8, is_lossy: bool) -> Guard<'_> {
    Guard { value: *cell, cell, is_lossy }
}

impl Deref for Guard<'_> {
    type Target = u8;
    fn deref(&self) -> &u8 {
        &self.value
    }
}

impl DerefMut for Guard<'_> {
    fn deref_mut(&mut self) -> &mut u8 {
        &mut self.value
    }
}

impl Drop for Guard<'_> {
    fn drop(&mut self) {
        if !self.is_lossy {
            *self.cell = self.value;
        }
    }
}

impl<const BUGGY: bool> Cells for Row<BUGGY> {
    type Lock<'a> = Guard<'a>;
    type Cursor<'a> = std::iter::Copied<std::slice::Iter<'a, u8>>;
    fn all(&self) -> [u8; 3] {
        self.0
    }
    fn first(&mut self) -> impl DerefMut<Target = u8> {
        guard(&mut self.0[0], bug!(lost_write))
    }
    fn checked(&mut self, index: usize) -> Option<impl DerefMut<Target = u8>> {
        Some(guard(self.0.get_mut(index)?, bug!(lost_in_option)))
    }
    fn row(&mut self) -> (impl DerefMut<Target = [u8]>, impl Iterator<Item = u8>) {
        let row: &mut [u8] = if bug!(lost_in_slice) { self.0.to_vec().leak() } else { &mut self.0 };
        (row, 0..2)
    }
    fn label(&mut self) -> impl DerefMut<Target = Label> {
        Box::new(Label)
    }
    fn lock(&mut self) -> Guard<'_> {
        guard(&mut self.0[1], false)
    }
    fn unlock(mut lock: Guard<'_>) {
        lock.is_lossy = bug!(lost_in_loan);
    }
    fn cursor(&self) -> Self::Cursor<'_> {
        self.0.iter().copied()
    }
    fn step_over(cursor: &mut Self::Cursor<'_>) {
        cursor.nth(usize::from(bug!(kept_iterator)));
    }
}

prove! {
    mica_fuzz::harness!(CellsExpr, Row<false>, Row<true>) => {
        lost_write: 3, lost_in_option: 3, lost_in_slice: 3, lost_in_loan: 5, kept_iterator: 5,
    }
}

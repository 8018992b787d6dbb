//! A table with an entry for each element of a run. It grows without moving, so any thread reads it without a lock.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

const CHUNK: usize = 1 << 12;
/// The elements of one run that are counted.
const CAPACITY: usize = 1 << 22;

pub(super) struct ElementTable {
    length: AtomicU32,
    chunks: Box<[OnceLock<Box<[AtomicU64]>>]>,
}

/// What is known of one element.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub value: i32,
    pub is_dropped: bool,
    /// The position of the method that was running when the element was made, or else dropped.
    pub method: u16,
}

impl Entry {
    #[inline(always)]
    fn pack(self) -> u64 {
        u64::from(self.value as u32) | u64::from(self.method) << 32 | u64::from(self.is_dropped) << 48
    }

    #[inline(always)]
    fn unpack(bits: u64) -> Self {
        Self { value: bits as i32, method: (bits >> 32) as u16, is_dropped: bits >> 48 != 0 }
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl ElementTable {
    pub fn new() -> Self {
        Self { length: AtomicU32::new(0), chunks: (0..CAPACITY / CHUNK).map(|_| OnceLock::new()).collect() }
    }

    pub fn clear(&self) {
        self.length.store(0, Relaxed);
    }

    #[inline(always)]
    pub fn length(&self) -> u32 {
        self.length.load(Relaxed).min(CAPACITY as u32)
    }

    /// Returns the position of the new entry, unless the table is full.
    #[inline(always)]
    pub fn push(&self, entry: Entry) -> Option<u32> {
        if self.length() as usize == CAPACITY {
            return None;
        }
        let position = self.length.fetch_add(1, Relaxed);
        let chunk = self.chunks.get(position as usize / CHUNK)?;
        let chunk = chunk.get_or_init(|| (0..CHUNK).map(|_| AtomicU64::new(0)).collect());
        chunk[position as usize % CHUNK].store(entry.pack(), Relaxed);
        Some(position)
    }

    #[inline(always)]
    pub fn get(&self, position: u32) -> Option<Entry> {
        Some(Entry::unpack(self.cell(position)?.load(Relaxed)))
    }

    #[inline(always)]
    pub fn set(&self, position: u32, entry: Entry) {
        if let Some(cell) = self.cell(position) {
            cell.store(entry.pack(), Relaxed);
        }
    }

    #[inline(always)]
    fn cell(&self, position: u32) -> Option<&AtomicU64> {
        if position >= self.length.load(Relaxed) {
            return None;
        }
        let chunk = self.chunks.get(position as usize / CHUNK)?.get()?;
        Some(&chunk[position as usize % CHUNK])
    }
}

//! `accept`: the model follows what the candidate is free to choose.

use std::collections::{BTreeMap, BTreeSet};

use crate::proof::reports;

/// A cache may forget any key at any time.
#[mica_fuzz::signature]
trait Cache: Default {
    #[mica(ensures = self.room() > 0)]
    fn insert(&mut self, key: u8, value: u8);
    #[mica(accept = Remembers::may_miss)]
    fn get(&self, key: u8) -> Option<u8>;
    #[mica(accept = may_insert, ensures = self.get(key) == Some(result))]
    fn get_or_insert(&mut self, key: u8, value: u8) -> u8;
    #[mica(accept = keeps_only)]
    fn keys(&self) -> impl Iterator<Item = u8>;
    fn room(&self) -> usize;
}

#[derive(Default)]
struct Remembers(BTreeMap<u8, u8>);

impl Remembers {
    fn may_miss(&mut self, key: u8, found: &Option<u8>) -> bool {
        if found.is_none() {
            self.0.remove(&key);
        }
        self.0.get(&key) == found.as_ref()
    }
}

fn may_insert(model: &mut Remembers, key: u8, value: u8, result: &u8) -> bool {
    model.0.insert(key, *result) == Some(*result) || *result == value
}

fn keeps_only(model: &mut Remembers, keys: &[u8]) -> bool {
    model.0.retain(|key, _| keys.contains(key));
    assert_eq!(model.0.len(), keys.len(), "a key came from nowhere");
    true
}

impl Cache for Remembers {
    fn insert(&mut self, key: u8, value: u8) {
        self.0.insert(key, value);
    }
    fn get(&self, key: u8) -> Option<u8> {
        self.0.get(&key).copied()
    }
    fn get_or_insert(&mut self, _: u8, _: u8) -> u8 {
        unreachable!("the model follows the cache")
    }
    fn keys(&self) -> impl Iterator<Item = u8> {
        self.0.keys().copied()
    }
    fn room(&self) -> usize {
        2
    }
}

#[derive(Default)]
struct Recent<const BUGGY: bool>(Vec<(u8, u8)>);

impl<const BUGGY: bool> Cache for Recent<BUGGY> {
    fn insert(&mut self, key: u8, value: u8) {
        if bug!(keeps_stale) && self.get(key).is_some() {
            return;
        }
        self.0.retain(|item| item.0 != key);
        self.0.insert(0, (key, value));
        self.0.truncate(2);
    }
    fn get(&self, key: u8) -> Option<u8> {
        self.0.iter().find(|item| item.0 == key).map(|item| item.1)
    }
    fn get_or_insert(&mut self, key: u8, value: u8) -> u8 {
        assert!(!(bug!(panics_when_full) && self.0.len() == 2));
        if self.get(key).is_none() && !bug!(never_inserts) {
            self.insert(key, value);
        }
        self.get(key).unwrap_or(value)
    }
    fn keys(&self) -> impl Iterator<Item = u8> {
        self.0.iter().map(|item| item.0 ^ u8::from(bug!(wrong_keys)))
    }
    fn room(&self) -> usize {
        2
    }
}

/// An allocator may hand out any free block. Its blocks are numbers that no draw would hit by chance.
#[mica_fuzz::signature]
trait Allocator: Default {
    #[mica(accept = takes_any_free)]
    fn allocate(&mut self) -> u64;
    #[mica(requires = self.is_used(block), ensures = !self.is_used(block))]
    fn free(&mut self, block: u64);
    fn is_used(&self, block: u64) -> bool;
    fn used(&self) -> usize;
}

fn takes_any_free(used: &mut BTreeSet<u64>, block: &u64) -> bool {
    used.insert(*block)
}

impl Allocator for BTreeSet<u64> {
    fn allocate(&mut self) -> u64 {
        unimplemented!()
    }
    fn free(&mut self, block: u64) {
        self.remove(&block);
    }
    fn is_used(&self, block: u64) -> bool {
        self.contains(&block)
    }
    fn used(&self) -> usize {
        self.len()
    }
}

#[derive(Default)]
struct FreeList<const BUGGY: bool> {
    used: BTreeSet<u64>,
    freed: Vec<u64>,
    made: u64,
}

impl<const BUGGY: bool> Allocator for FreeList<BUGGY> {
    fn allocate(&mut self) -> u64 {
        let block = self.freed.pop().unwrap_or_else(|| {
            self.made += 1;
            0xabcd_0000 + 48 * if bug!(wraps) { self.made % 40 } else { self.made }
        });
        self.used.insert(block);
        block
    }
    fn free(&mut self, block: u64) {
        assert!(!bug!(free_panics));
        if !bug!(leaks) {
            self.used.remove(&block);
        }
        self.freed.extend(vec![block; 1 + usize::from(bug!(frees_twice))]);
    }
    fn is_used(&self, block: u64) -> bool {
        self.used.contains(&block)
    }
    fn used(&self) -> usize {
        if bug!(miscounts) { self.made as usize } else { self.used.len() }
    }
}

/// The numbers of a block reach `release` though they sit in the user's own types.
#[mica_fuzz::signature]
trait Arena: Default {
    #[mica(accept = overlaps_nothing)]
    fn take(&mut self, #[mica(range = 1..=9)] length: u32) -> Result<Block, Full>;
    #[mica(requires = self.holds(block))]
    fn release(&mut self, block: Block);
    fn holds(&self, block: Block) -> bool;
}

#[derive(Clone, Copy, Debug, PartialEq, mica_fuzz::Value)]
struct Block {
    start: u32,
    end: u32,
}

#[derive(Debug)]
struct Full;

#[derive(Default)]
struct Bump<const BUGGY: bool> {
    blocks: Vec<Block>,
    used: u32,
}

fn overlaps_nothing(model: &mut Bump<false>, _: u32, taken: &Result<Block, Full>) -> bool {
    let Ok(block) = taken else { return true };
    let is_apart = model.blocks.iter().all(|other| other.end <= block.start || block.end <= other.start);
    model.blocks.push(*block);
    is_apart
}

impl<const BUGGY: bool> Arena for Bump<BUGGY> {
    fn take(&mut self, length: u32) -> Result<Block, Full> {
        if self.used > 100 {
            return Err(Full);
        }
        let start = 77_000_000 + self.used;
        let block = Block { start, end: start + length };
        self.used += length;
        self.blocks.push(block);
        Ok(block)
    }
    fn release(&mut self, block: Block) {
        self.blocks.retain(|other| *other != block);
        if bug!(rewinds) {
            self.used -= block.end - block.start;
        }
    }
    fn holds(&self, block: Block) -> bool {
        self.blocks.contains(&block)
    }
}

/// A heap may give any of a tie. These functions are generic, or only read the model.
#[mica_fuzz::signature]
trait Heap: Default {
    fn push(&mut self, priority: bool, name: &str);
    #[mica(accept = pops_any_greatest)]
    fn pop(&mut self) -> (bool, String);
    #[mica(accept = is_greatest::<Self>)]
    fn peek(&self) -> Option<&(bool, String)>;
    #[mica(accept = copies_any)]
    fn copy_a_name(&self, prefix: &str, out: &mut String) -> Option<String>;
    fn items(&self) -> BTreeSet<(bool, String)>;
    #[mica(weight = 0)]
    fn remove(&mut self, item: &(bool, String));
}

fn is_greatest<H: Heap>(model: &H, top: &Option<&(bool, String)>) -> bool {
    let items = model.items();
    top.is_none_or(|top| items.contains(top)) && top.map(|top| top.0) == items.last().map(|last| last.0)
}

fn pops_any_greatest(model: &mut impl Heap, popped: &(bool, String)) -> bool {
    let is_allowed = is_greatest(model, &Some(popped));
    model.remove(popped);
    is_allowed
}

fn copies_any(_: &Ties<false, false>, prefix: &str, out: &mut String, name: &Option<String>) -> bool {
    out.extend(name.iter().map(|name| format!("{prefix}{name}")));
    true
}

#[derive(Default)]
struct Ties<const OLDEST: bool, const BUGGY: bool>(Vec<(bool, String)>);

impl<const OLDEST: bool, const BUGGY: bool> Heap for Ties<OLDEST, BUGGY> {
    fn push(&mut self, priority: bool, name: &str) {
        self.0.insert(if OLDEST { 0 } else { self.0.len() }, (priority, name.to_owned()));
    }
    fn pop(&mut self) -> (bool, String) {
        let top = if bug!(pops_any) { self.0.last() } else { self.peek() };
        let top = top.expect("both sides panic when they are empty").clone();
        self.remove(&top);
        top
    }
    fn peek(&self) -> Option<&(bool, String)> {
        self.0.iter().max_by_key(|item| item.0)
    }
    fn copy_a_name(&self, prefix: &str, out: &mut String) -> Option<String> {
        let name = self.0.first()?.1.clone();
        out.extend([if bug!(no_prefix) { "" } else { prefix }, &name]);
        Some(name)
    }
    fn items(&self) -> BTreeSet<(bool, String)> {
        self.0.iter().cloned().collect()
    }
    fn remove(&mut self, item: &(bool, String)) {
        self.0.retain(|own| own != item);
    }
}

prove! {
    mica_fuzz::harness!(CacheExpr, Remembers, Recent<true>) => {
        keeps_stale: 4, panics_when_full: 4, never_inserts: 2, wrong_keys: 3,
    }
    mica_fuzz::harness!(CacheExpr, Recent<false>) => {}
    mica_fuzz::harness!(AllocatorExpr, BTreeSet<u64>, FreeList<true>) => {
        wraps: 42, frees_twice: 5, miscounts: 4, free_panics: 3, leaks: 3,
    }
    mica_fuzz::harness!(ArenaExpr, Bump<false>, Bump<true>) => { rewinds: 5 }
    mica_fuzz::harness!(HeapExpr, Ties<false, false>, Ties<true, true>) => { pops_any: 4, no_prefix: 3 }
}

#[test]
fn the_report_gives_the_result_that_was_refused() {
    reports(caught(), "keeps_stale", "gives a result in Recent<true> that Remembers does not accept");
    reports(caught(), "frees_twice", "refused it\n  candidate FreeList<true>  returned 2882338864");
    reports(caught(), "wrong_keys", "in the `accept` function: ");
    reports(caught(), "panics_when_full", "expects no panic");
}

#[test]
fn a_reference_that_is_not_the_model_is_an_error() {
    let failure = mica_fuzz::harness!(CacheExpr, Recent<false>, Remembers).seed(0).run().unwrap_err();
    assert_eq!(failure.calls(), 0);
    assert!(failure.to_string().contains("name the model first"), "{failure}");
}

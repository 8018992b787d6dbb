//! The types of the standard library as arguments.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, VecDeque};
use std::num::{NonZeroI8, NonZeroUsize};
use std::rc::Rc;
use std::time::Duration;

type Table = HashMap<String, Vec<u8>>;

#[mica_fuzz::signature(quiet(queued))]
trait Owned {
    fn array(_: [u8; 3], _: [[bool; 2]; 2], _: [u8; 64]) -> u8;
    fn boxed(number: Box<i32>, items: Box<[u8]>, text: Rc<str>) -> usize;
    fn sorted(map: BTreeMap<u8, char>, set: &BTreeSet<i64>) -> usize;
    fn hashed(table: Table, set: HashSet<u8>) -> usize;
    fn queued(queue: VecDeque<Option<u8>>, heap: BinaryHeap<u8>) -> bool;
    fn wide(unsigned: u128, signed: i128) -> (u128, i128);
    fn nonzero(small: NonZeroI8, count: NonZeroUsize) -> usize;
    fn wait(duration: Duration) -> Duration;
    fn pair((left, right): (u8, char), (): ()) -> u32 {
        u32::from(left) + u32::from(right)
    }
}

struct Subject<const BUGGY: bool>;

impl<const BUGGY: bool> Owned for Subject<BUGGY> {
    fn array(bytes: [u8; 3], grid: [[bool; 2]; 2], block: [u8; 64]) -> u8 {
        bytes[if bug!(array) && grid[1][0] { 1 } else { 2 }] ^ block[63]
    }
    fn boxed(number: Box<i32>, items: Box<[u8]>, text: Rc<str>) -> usize {
        usize::from(bug!(boxed) && *number < 0) + items.len() + text.len()
    }
    fn sorted(map: BTreeMap<u8, char>, set: &BTreeSet<i64>) -> usize {
        if bug!(sorted) { map.len() | set.len() } else { map.len() + set.len() }
    }
    fn hashed(table: Table, set: HashSet<u8>) -> usize {
        table.values().flatten().filter(|byte| !bug!(hashed) && set.contains(byte)).count()
    }
    fn queued(queue: VecDeque<Option<u8>>, heap: BinaryHeap<u8>) -> bool {
        bug!(queued) && queue.back() == Some(&heap.peek().copied())
    }
    fn wide(unsigned: u128, signed: i128) -> (u128, i128) {
        let kept = if bug!(top_bit) { u128::MAX >> 1 } else { u128::MAX };
        (unsigned & kept, if bug!(narrowed) { (signed as i64).into() } else { signed })
    }
    fn nonzero(small: NonZeroI8, count: NonZeroUsize) -> usize {
        count.get() / usize::from(if bug!(nonzero) { small.get() as u8 } else { small.get().unsigned_abs() })
    }
    fn wait(duration: Duration) -> Duration {
        if bug!(nanos) { Duration::from_secs(duration.as_secs()) } else { duration }
    }
}

prove! {
    mica_fuzz::harness!(OwnedExpr, Subject<false>, Subject<true>) => {
        array: 1, boxed: 1, sorted: 1, hashed: 1, queued: 1, top_bit: 1, narrowed: 1, nonzero: 1, nanos: 1
    }
}

//! Each published trigger, through its trait: wrong on the faulty version, right on the fixed and the model.
//! The harnesses see none of this.

use std::fmt::Debug;
use std::panic::catch_unwind;

fn check<R: Debug + PartialEq>(model: fn() -> R, subject: fn() -> R, right: R) {
    assert_eq!(model(), right);
    let outcome = catch_unwind(subject).ok();
    assert_eq!(outcome == Some(right), cfg!(feature = "fixed"), "the subject gave {outcome:?}");
}

#[test]
fn tinyvec_remove() {
    use crate::tinyvec_remove::{Array, Model, Subject};
    fn trigger<S: Array>() -> i32 {
        let mut a = S::new();
        a.push(7);
        a.swap_remove(0)
    }
    check(trigger::<Model>, trigger::<Subject>, 7);
}

#[test]
fn tinyvec_resize() {
    use crate::tinyvec_resize::{Model, Spilling, Subject};
    // One past the inline capacity.
    fn trigger<S: Spilling>() -> Vec<i32> {
        let mut a = S::new();
        a.resize(9, 7);
        a.as_slice().to_vec()
    }
    check(trigger::<Model>, trigger::<Subject>, vec![7; 9]);
}

#[test]
fn ruint() {
    use crate::ruint::{Model, Subject, Word};
    fn trigger<S: Word>() -> u64 {
        S::of(2).shift_right(S::of(1)).value()
    }
    check(trigger::<Model>, trigger::<Subject>, 1);
}

#[test]
fn num_bigint() {
    use crate::num_bigint::{Model, Subject, Sum};
    fn trigger<S: Sum>() -> String {
        let mut a = S::of(5);
        a.add_isize(-2);
        a.decimal()
    }
    check(trigger::<Model>, trigger::<Subject>, "3".into());
}

#[test]
fn rangemap() {
    use crate::rangemap::{Model, Ranges, Subject};
    fn trigger<S: Ranges>() -> bool {
        let (mut a, mut b) = (S::default(), S::default());
        a.insert(1, 1);
        b.insert(1, 2);
        a.eq(&b)
    }
    check(trigger::<Model>, trigger::<Subject>, false);
}

#[test]
fn fixedbitset() {
    use crate::fixedbitset::{BitSet, Model, Subject};
    fn trigger<S: BitSet>() -> usize {
        S::with_capacity(32).count_ones()
    }
    check(trigger::<Model>, trigger::<Subject>, 0);
}

#[test]
fn hashlink() {
    use crate::hashlink::{Linked, Model, Subject};
    fn trigger<S: Linked>() -> Vec<(i32, i32)> {
        let mut a = S::default();
        for key in 0..=3 {
            a.insert(key, key);
        }
        a.remove(&0);
        a.shrink_to_fit();
        a.entries()
    }
    check(trigger::<Model>, trigger::<Subject>, vec![(1, 1), (2, 2), (3, 3)]);
}

#[test]
fn circular_buffer() {
    use crate::circular_buffer::{Buffer, Model, Subject};
    fn trigger<S: Buffer, const N: i32>() -> bool {
        let (mut a, mut b) = (S::default(), S::default());
        (1..=N).for_each(|item| a.push_back(item));
        (0..=N).for_each(|item| b.push_back(item));
        a.eq(&b)
    }
    check(trigger::<models::Ring<2>, 2>, trigger::<circular_buffer::CircularBuffer<2, i32>, 2>, true);
    check(trigger::<Model, 8>, trigger::<Subject, 8>, true);
}

#[test]
fn heapless() {
    use crate::heapless::{Bounded, Model, Subject};
    fn trigger<S: Bounded, const KEYS: u8>() -> bool {
        let mut a = S::default();
        (0..KEYS).all(|n| a.get_or_insert(n * n, n) == Some(n))
    }
    check(trigger::<models::BoundedMap<4>, 3>, trigger::<heapless::FnvIndexMap<u8, u8, 4>, 3>, true);
    check(trigger::<Model, 16>, trigger::<Subject, 16>, true);
}

#[test]
fn slab() {
    use crate::slab::{Model, Storage, Subject};
    fn trigger<S: Storage>() -> usize {
        let mut a = S::collect(vec![(1, 9)]);
        a.insert(0);
        a.insert(0);
        a.len()
    }
    check(trigger::<Model>, trigger::<Subject>, 3);
}

#[test]
fn roaring_advance() {
    use crate::roaring_advance::{Model, Subject, Treemap};
    fn trigger<S: Treemap>() -> Option<u64> {
        let mut a = S::new();
        a.insert(1 << 32);
        a.first_from(1)
    }
    check(trigger::<Model>, trigger::<Subject>, Some(1 << 32));
}

#[test]
fn roaring_sub() {
    use crate::roaring_sub::{Bitmap, Model, Subject};
    fn trigger<S: Bitmap>() -> u64 {
        let (mut a, mut b) = (S::new(), S::new());
        for value in 0..4097 {
            a.insert(value);
        }
        b.insert(0);
        a.minus(&b).len()
    }
    check(trigger::<Model>, trigger::<Subject>, 4096);
}

#[test]
fn im() {
    use crate::im::{Model, Sorted, Subject};
    fn trigger<S: Sorted>() -> Option<i32> {
        let mut a = S::new();
        for key in (2..=130).step_by(2) {
            a.insert(key, 0);
        }
        a.first_from(65).map(|(&key, _)| key)
    }
    check(trigger::<Model>, trigger::<Subject>, Some(66));
}

#[test]
fn imbl() {
    use crate::imbl::{Model, Sequence, Subject};
    fn trigger<S: Sequence>() -> usize {
        let (mut a, mut b) = (S::new(), S::new());
        a.push_front(0);
        (0..4161).for_each(|item| b.push_front(item));
        a.append(b);
        (0..129).for_each(|item| a.push_front(item));
        a.len()
    }
    check(trigger::<Model>, trigger::<Subject>, 4291);
}

//! A strategy for each peer's operations, with weights and ranges set by hand.

use proptest::collection::vec;
use proptest::prelude::*;

use crate::{Peer, peers};

/// Mostly small, so that keys repeat.
fn number<T: Arbitrary + From<u8>>() -> impl Strategy<Value = T> {
    prop_oneof![2 => (0..16u8).prop_map(T::from), 1 => any::<u8>().prop_map(T::from), 1 => any::<T>()]
}

impl Peer for peers::tinyvec_remove::Pair {
    type Op = peers::tinyvec_remove::Op;
    const APPLY: fn(&mut Self, Self::Op) = Self::apply;

    fn transitions() -> BoxedStrategy<Self::Op> {
        use peers::tinyvec_remove::Op::*;
        prop_oneof![
            3 => number::<i32>().prop_map(Push),
            1 => Just(Pop),
            1 => any::<u8>().prop_map(SwapRemove),
            1 => (0..10u8).prop_map(Truncate),
        ]
        .boxed()
    }
}

impl Peer for peers::tinyvec_resize::Pair {
    type Op = peers::tinyvec_resize::Op;
    const APPLY: fn(&mut Self, Self::Op) = Self::apply;

    fn transitions() -> BoxedStrategy<Self::Op> {
        use peers::tinyvec_resize::Op::*;
        prop_oneof![
            3 => number::<i32>().prop_map(Push),
            1 => Just(Pop),
            1 => (number::<u16>(), number::<i32>()).prop_map(|(a, b)| Resize(a, b)),
            1 => number::<u16>().prop_map(Truncate),
        ]
        .boxed()
    }
}

impl Peer for peers::ruint::Pair {
    type Op = peers::ruint::Op;
    const APPLY: fn(&mut Self, Self::Op) = Self::apply;

    fn transitions() -> BoxedStrategy<Self::Op> {
        use peers::ruint::Op::*;
        prop_oneof![
            1 => number::<u64>().prop_map(Load),
            1 => number::<u64>().prop_map(Add),
            1 => number::<u64>().prop_map(Sub),
            1 => number::<u64>().prop_map(Mul),
            1 => number::<u64>().prop_map(Div),
            1 => (0..70u8).prop_map(ShiftLeft),
            1 => (0..70u8).prop_map(ShiftRight),
        ]
        .boxed()
    }
}

impl Peer for peers::num_bigint::Pair {
    type Op = peers::num_bigint::Op;
    const APPLY: fn(&mut Self, Self::Op) = Self::apply;

    fn transitions() -> BoxedStrategy<Self::Op> {
        use peers::num_bigint::Op::*;
        prop_oneof![
            1 => number::<i64>().prop_map(Load),
            1 => number::<i32>().prop_map(AddI32),
            1 => number::<i64>().prop_map(AddI64),
            1 => number::<isize>().prop_map(AddIsize),
            1 => number::<u32>().prop_map(AddU32),
            1 => number::<u64>().prop_map(AddU64),
            1 => number::<usize>().prop_map(AddUsize),
        ]
        .boxed()
    }
}

impl Peer for peers::rangemap::Pair {
    type Op = peers::rangemap::Op;
    const APPLY: fn(&mut Self, Self::Op) = Self::apply;

    fn transitions() -> BoxedStrategy<Self::Op> {
        use peers::rangemap::Op::*;
        prop_oneof![
            3 => (any::<bool>(), number::<u8>(), number::<u8>()).prop_map(|(a, b, c)| Insert(a, b, c)),
            2 => (any::<bool>(), number::<u8>(), number::<u8>()).prop_map(|(a, b, c)| Remove(a, b, c)),
            1 => (any::<bool>(), number::<u8>()).prop_map(|(a, b)| Contains(a, b)),
        ]
        .boxed()
    }
}

impl Peer for peers::fixedbitset::Pair {
    type Op = peers::fixedbitset::Op;
    const APPLY: fn(&mut Self, Self::Op) = Self::apply;

    fn transitions() -> BoxedStrategy<Self::Op> {
        use peers::fixedbitset::Op::*;
        prop_oneof![
            1 => number::<u16>().prop_map(WithCapacity),
            1 => number::<u16>().prop_map(Grow),
            3 => (number::<u16>(), any::<bool>()).prop_map(|(a, b)| Set(a, b)),
            3 => number::<u16>().prop_map(Put),
            2 => number::<u16>().prop_map(Contains),
            1 => Just(Clear),
        ]
        .boxed()
    }
}

impl Peer for peers::hashlink::Pair {
    type Op = peers::hashlink::Op;
    const APPLY: fn(&mut Self, Self::Op) = Self::apply;

    fn transitions() -> BoxedStrategy<Self::Op> {
        use peers::hashlink::Op::*;
        prop_oneof![
            4 => (number::<i32>(), number::<i32>()).prop_map(|(a, b)| Insert(a, b)),
            2 => number::<i32>().prop_map(Remove),
            1 => number::<i32>().prop_map(Get),
            1 => Just(PopFront),
            1 => Just(ShrinkToFit),
        ]
        .boxed()
    }
}

impl Peer for peers::circular_buffer::Pair {
    type Op = peers::circular_buffer::Op;
    const APPLY: fn(&mut Self, Self::Op) = Self::apply;

    fn transitions() -> BoxedStrategy<Self::Op> {
        use peers::circular_buffer::Op::*;
        prop_oneof![
            2 => (any::<bool>(), number::<i32>()).prop_map(|(a, b)| PushBack(a, b)),
            2 => (any::<bool>(), number::<i32>()).prop_map(|(a, b)| PushFront(a, b)),
            1 => any::<bool>().prop_map(PopBack),
            1 => any::<bool>().prop_map(PopFront),
        ]
        .boxed()
    }
}

impl Peer for peers::heapless::Pair {
    type Op = peers::heapless::Op;
    const APPLY: fn(&mut Self, Self::Op) = Self::apply;

    fn transitions() -> BoxedStrategy<Self::Op> {
        use peers::heapless::Op::*;
        prop_oneof![
            2 => (number::<u8>(), any::<u8>()).prop_map(|(a, b)| Insert(a, b)),
            2 => (number::<u8>(), any::<u8>()).prop_map(|(a, b)| GetOrInsert(a, b)),
            2 => number::<u8>().prop_map(Remove),
            1 => number::<u8>().prop_map(Get),
        ]
        .boxed()
    }
}

impl Peer for peers::slab::Pair {
    type Op = peers::slab::Op;
    const APPLY: fn(&mut Self, Self::Op) = Self::apply;

    fn transitions() -> BoxedStrategy<Self::Op> {
        use peers::slab::Op::*;
        prop_oneof![
            1 => vec((number::<u16>(), number::<i32>()), 0..8).prop_map(Collect),
            6 => number::<i32>().prop_map(Insert),
            2 => number::<i32>().prop_map(RemoveAll),
            1 => Just(Clear),
            1 => Just(ShrinkToFit),
        ]
        .boxed()
    }
}

impl Peer for peers::roaring_advance::Pair {
    type Op = peers::roaring_advance::Op;
    const APPLY: fn(&mut Self, Self::Op) = Self::apply;

    fn transitions() -> BoxedStrategy<Self::Op> {
        use peers::roaring_advance::Op::*;
        prop_oneof![
            4 => number::<u64>().prop_map(Insert),
            1 => number::<u64>().prop_map(Remove),
            1 => number::<u64>().prop_map(Contains),
            1 => number::<u64>().prop_map(FirstFrom),
        ]
        .boxed()
    }
}

impl Peer for peers::roaring_sub::Pair {
    type Op = peers::roaring_sub::Op;
    const APPLY: fn(&mut Self, Self::Op) = Self::apply;

    fn transitions() -> BoxedStrategy<Self::Op> {
        use peers::roaring_sub::Op::*;
        prop_oneof![
            12 => number::<u32>().prop_map(Insert),
            2 => number::<u32>().prop_map(Remove),
            2 => number::<u32>().prop_map(Contains),
            1 => Just(Or),
            1 => Just(And),
            1 => Just(Minus),
            1 => Just(Swap),
        ]
        .boxed()
    }
}

impl Peer for peers::im::Pair {
    type Op = peers::im::Op;
    const APPLY: fn(&mut Self, Self::Op) = Self::apply;

    fn transitions() -> BoxedStrategy<Self::Op> {
        use peers::im::Op::*;
        prop_oneof![
            4 => (number::<i32>(), number::<i32>()).prop_map(|(a, b)| Insert(a, b)),
            1 => number::<i32>().prop_map(Remove),
            1 => number::<i32>().prop_map(Get),
            1 => number::<i32>().prop_map(FirstFrom),
        ]
        .boxed()
    }
}

impl Peer for peers::imbl::Pair {
    type Op = peers::imbl::Op;
    const APPLY: fn(&mut Self, Self::Op) = Self::apply;

    fn transitions() -> BoxedStrategy<Self::Op> {
        use peers::imbl::Op::*;
        prop_oneof![
            4 => number::<i32>().prop_map(PushFront),
            4 => number::<i32>().prop_map(PushBack),
            1 => Just(PopFront),
            1 => Just(PopBack),
            1 => Just(Append),
            1 => any::<u16>().prop_map(Get),
            1 => Just(Swap),
        ]
        .boxed()
    }
}

impl Peer for peers::bst::Pair {
    type Op = peers::bst::Op;
    const APPLY: fn(&mut Self, Self::Op) = Self::apply;
    const STEPS: std::ops::Range<usize> = 8..64;

    fn transitions() -> BoxedStrategy<Self::Op> {
        use peers::bst::Op::*;
        prop_oneof![
            8 => (0..3u8, 0..16, any::<i32>()).prop_map(|(to, key, value)| Insert { to, key, value }),
            3 => (0..3u8, 0..16).prop_map(|(to, key)| Delete { to, key }),
            2 => (0..3u8, 0..3u8, 0..3u8).prop_map(|(to, left, right)| Union { to, left, right }),
            1 => (0..3u8, 0..16).prop_map(|(from, key)| Find { from, key }),
        ]
        .boxed()
    }
}

impl Peer for peers::set::Pair {
    type Op = peers::set::Op;
    const APPLY: fn(&mut Self, Self::Op) = Self::apply;
    const STEPS: std::ops::Range<usize> = 8..64;

    fn transitions() -> BoxedStrategy<Self::Op> {
        use peers::set::Op::*;
        prop_oneof![
            1 => (0..64).prop_map(Insert),
            1 => (0..64).prop_map(Remove),
            1 => (0..64).prop_map(Contains),
            1 => Just(Len),
        ]
        .boxed()
    }
}

//! range-alloc against the set of numbers that are in use. In 0.1.3, `grow_to` stretches the last free range to the
//! new end, over any blocks that lie behind it.

use std::ops::Range;

use range_alloc::RangeAllocationError;
use rangemap::RangeSet;

pub type Allocation = Result<Range<u64>, RangeAllocationError<u64>>;

pub struct Space {
    whole: Range<u64>,
    used: RangeSet<u64>,
}

impl Space {
    /// Any free range of the right length will do, and only the lack of one excuses an error.
    fn accept_allocation(&mut self, length: u64, allocation: &Allocation) -> bool {
        let Ok(block) = allocation else {
            return self.used.gaps(&self.whole).all(|gap| gap.end - gap.start < length);
        };
        let was_free = self.used.gaps(&self.whole).any(|gap| covers(&gap, block));
        self.used.insert(block.clone());
        was_free && block.end - block.start == length
    }
}

fn covers(outer: &Range<u64>, inner: &Range<u64>) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

pub mod mica {
    use std::ops::Range;

    use super::{Allocation, Space, covers};

    pub type Expr = AllocatorExpr;
    pub type Model = Space;
    pub type Subject = range_alloc::RangeAllocator<u64>;

    #[mica_fuzz::signature]
    pub trait Allocator {
        #[mica(requires = !range.is_empty())]
        fn new(#[mica(range = 0..10_000)] range: Range<u64>) -> Self;
        fn initial_range(&self) -> &Range<u64>;
        #[mica(requires = new_end > self.initial_range().end)]
        fn grow_to(&mut self, #[mica(range = 0..10_000)] new_end: u64);
        #[mica(accept = Space::accept_allocation)]
        fn allocate_range(&mut self, #[mica(range = 1..10_000)] length: u64) -> Allocation;
        #[mica(requires = !range.is_empty() && self.allocated_ranges().any(|used| covers(&used, &range)))]
        fn free_range(&mut self, range: Range<u64>);
        fn allocated_ranges(&self) -> impl Iterator<Item = Range<u64>>;
        fn total_available(&self) -> u64;
        fn reset(&mut self);
    }

    impl Allocator for Model {
        fn new(range: Range<u64>) -> Self {
            Self { whole: range, used: Default::default() }
        }
        fn initial_range(&self) -> &Range<u64> {
            &self.whole
        }
        fn grow_to(&mut self, new_end: u64) {
            self.whole.end = new_end;
        }
        fn allocate_range(&mut self, length: u64) -> Allocation {
            let Some(gap) = self.used.gaps(&self.whole).find(|gap| gap.end - gap.start >= length) else {
                return Err(range_alloc::RangeAllocationError {
                    fragmented_free_length: self.total_available(),
                });
            };
            let block = gap.start..gap.start + length;
            self.used.insert(block.clone());
            Ok(block)
        }
        fn free_range(&mut self, range: Range<u64>) {
            self.used.remove(range);
        }
        fn allocated_ranges(&self) -> impl Iterator<Item = Range<u64>> {
            self.used.iter().cloned()
        }
        fn total_available(&self) -> u64 {
            self.used.gaps(&self.whole).map(|gap| gap.end - gap.start).sum()
        }
        fn reset(&mut self) {
            self.used.clear();
        }
    }

    #[mica_fuzz::forward]
    impl Allocator for Subject {}
}

#[test]
fn trigger() {
    use self::mica::{Allocator, Model, Subject};

    fn run<S: Allocator>() -> u64 {
        let mut allocator = S::new(0..2);
        let first = allocator.allocate_range(1).unwrap();
        allocator.allocate_range(1).unwrap();
        allocator.free_range(first);
        allocator.grow_to(3);
        allocator.total_available()
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, 2);
}

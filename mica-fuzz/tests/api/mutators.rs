//! Methods that change their value through a shared reference, which Mica tells by observation.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashSet};
use std::rc::Rc;

use mica_fuzz::{Harness, Program, Signature, Stats, harness};

const NO_BUG: u8 = 0;
/// Loses the item that would be its 101st.
const FULL: u8 = 1;
/// Miscounts when it is nearly empty, after it has held 60 items.
const DRAINED: u8 = 2;
/// Gives the wrong item once it holds three.
const WRONG_END: u8 = 3;
/// Loses an item if more than 40 are flushed at once.
const LONG_FLUSH: u8 = 4;

#[derive(Default)]
struct Store<const BUG: u8> {
    items: RefCell<BTreeMap<u32, u8>>,
    most: Cell<usize>,
    unflushed: Cell<usize>,
}

/// Declares a store whose changes take `receiver`. No name says what its method does.
macro_rules! store {
    ($name:ident, $($receiver:tt)*) => {
        #[mica_fuzz::signature]
        trait $name: Default {
            fn alpha(self: $($receiver)* Self, key: u32, value: u8) -> Option<u8>;
            fn beta(self: $($receiver)* Self, key: u32) -> bool;
            fn gamma(self: $($receiver)* Self) -> Option<(u32, u8)>;
            fn delta(self: $($receiver)* Self) -> Result<(), String>;
            fn kappa(&self, key: u32) -> Option<u8>;
            fn omega(&self) -> usize;
        }

        impl<const BUG: u8> $name for Store<BUG> {
            fn alpha(self: $($receiver)* Self, key: u32, value: u8) -> Option<u8> {
                let mut items = self.items.borrow_mut();
                if BUG == FULL && items.len() == 100 && !items.contains_key(&key) {
                    return None;
                }
                self.most.set(self.most.get().max(items.len() + 1));
                self.unflushed.set(self.unflushed.get() + 1);
                items.insert(key, value)
            }
            fn beta(self: $($receiver)* Self, key: u32) -> bool {
                self.items.borrow_mut().remove(&key).is_some()
            }
            fn gamma(self: $($receiver)* Self) -> Option<(u32, u8)> {
                let mut items = self.items.borrow_mut();
                if BUG == WRONG_END && items.len() >= 3 { items.pop_last() } else { items.pop_first() }
            }
            fn delta(self: $($receiver)* Self) -> Result<(), String> {
                if self.unflushed.take() > 40 && BUG == LONG_FLUSH {
                    self.items.borrow_mut().pop_last();
                }
                Ok(())
            }
            fn kappa(&self, key: u32) -> Option<u8> {
                self.items.borrow().get(&key).copied()
            }
            fn omega(&self) -> usize {
                let len = self.items.borrow().len();
                let is_drained = BUG == DRAINED && self.most.get() >= 60 && len < 5;
                len + usize::from(is_drained)
            }
        }
    };
}

store!(Exclusive, &mut);
store!(Shared, &);

fn mutators(stats: &Stats) -> Vec<&str> {
    stats.methods().iter().filter(|method| method.is_mutator()).map(|method| method.name()).collect()
}

/// Checks that each of some seeds infers just `expected` before its first program.
#[track_caller]
fn assert_inferred<E: Signature>(harness: Harness<E>, expected: &[&str]) {
    for seed in 1..=20 {
        assert_eq!(mutators(&harness.seed(seed).cases(1).run().unwrap()), expected, "seed {seed}");
    }
}

/// The programs that it takes to find the bug, summed over some seeds.
fn programs<E: Signature>(harness: Harness<E>) -> u64 {
    let harness = harness.cases(5000).max_size(300);
    (1..=8).map(|seed| harness.seed(seed).run().unwrap_err().cases_run()).sum()
}

fn assert_receiver_matters_little<const BUG: u8>() {
    let exclusive = programs(harness!(ExclusiveExpr, Store<NO_BUG>, Store<BUG>));
    let shared = programs(harness!(SharedExpr, Store<NO_BUG>, Store<BUG>));
    assert!(shared <= 2 * exclusive, "{shared} programs with `&self`, {exclusive} with `&mut self`");
}

#[test]
fn a_store_is_filled_through_either_receiver() {
    assert_receiver_matters_little::<FULL>();
}

#[test]
fn a_store_is_drained_through_either_receiver() {
    assert_receiver_matters_little::<DRAINED>();
}

#[test]
fn no_probe_hides_a_bug() {
    assert_receiver_matters_little::<LONG_FLUSH>();
    for seed in 1..=4 {
        let failure = harness!(SharedExpr, Store<NO_BUG>, Store<WRONG_END>).seed(seed).run().unwrap_err();
        assert_eq!(failure.calls(), 5, "{failure}");
    }
}

#[test]
fn probes_follow_a_mutator() {
    let stats = harness!(SharedExpr, Store<NO_BUG>).seed(1).cases(10).run().unwrap();
    let changes: u64 =
        stats.methods().iter().filter(|method| method.is_mutator()).map(|method| method.calls()).sum();
    assert!(changes > 100 && stats.probes() >= changes, "{stats}");
}

#[test]
fn stats_show_the_mutators_and_none_is_a_probe() {
    let harness = harness!(SharedExpr, Store<NO_BUG>, Store<NO_BUG>);
    let stats = harness.seed(1).cases(50).run().unwrap();
    assert!(stats.to_string().contains("shared reference: alpha, beta, gamma, delta"), "{stats}");
    assert!(
        stats.methods().iter().all(|method| (method.probes() > 0) == (method.name() == "omega")),
        "{stats}"
    );
    assert_eq!(stats, harness.seed(1).cases(50).run().unwrap());
    assert_inferred(harness!(ExclusiveExpr, Store<NO_BUG>), &[]);
}

#[test]
fn a_method_that_changes_its_value_can_be_the_only_witness() {
    #[mica_fuzz::signature]
    trait Channel: Default {
        fn send(&self, item: bool) -> bool;
        fn receive(&self) -> Option<bool>;
        fn is_closed(&self) -> bool;
    }
    impl Channel for RefCell<Vec<bool>> {
        fn send(&self, item: bool) -> bool {
            self.borrow_mut().push(item);
            true
        }
        fn receive(&self) -> Option<bool> {
            self.borrow_mut().pop()
        }
        fn is_closed(&self) -> bool {
            false
        }
    }
    for seed in 1..=20 {
        let stats = harness!(ChannelExpr, RefCell<Vec<bool>>).seed(seed).cases(13).run().unwrap();
        assert_eq!(mutators(&stats), ["send", "receive"], "seed {seed}");
    }
}

#[test]
fn a_result_that_prints_in_any_order_is_no_sign_of_mutation() {
    #[mica_fuzz::signature]
    trait Bag: Default {
        fn add(&mut self, item: u32);
        fn distinct(&self) -> HashSet<u32>;
        fn with(&self, item: u32) -> Self;
        fn has(&self, item: u32) -> bool;
    }
    impl Bag for Vec<u32> {
        fn add(&mut self, item: u32) {
            self.push(item);
        }
        fn distinct(&self) -> HashSet<u32> {
            self.iter().copied().collect()
        }
        fn with(&self, item: u32) -> Self {
            [self, &[item][..]].concat()
        }
        fn has(&self, item: u32) -> bool {
            self.contains(&item)
        }
    }
    for seed in 1..=20 {
        let stats = harness!(BagExpr, Vec<u32>).seed(seed).cases(13).run().unwrap();
        assert_eq!(mutators(&stats), [""; 0], "seed {seed}");
    }
}

#[test]
fn a_shared_handle_is_filled_too() {
    #[mica_fuzz::signature]
    trait Journal: Default {
        type Batch;
        fn begin(&self) -> Self::Batch;
        fn write(&self, batch: &Self::Batch, item: u8) -> usize;
        fn pending(batch: &Self::Batch) -> usize;
    }
    #[derive(Default)]
    struct Limited<const MOST: usize>;
    impl<const MOST: usize> Journal for Limited<MOST> {
        type Batch = Rc<Cell<usize>>;
        fn begin(&self) -> Self::Batch {
            Rc::default()
        }
        fn write(&self, batch: &Self::Batch, _: u8) -> usize {
            batch.replace(batch.get() + 1)
        }
        fn pending(batch: &Self::Batch) -> usize {
            batch.get().min(MOST)
        }
    }
    assert_inferred(harness!(JournalExpr, Limited<{ usize::MAX }>), &["write"]);
    let failure = harness!(JournalExpr, Limited<{ usize::MAX }>, Limited<200>).seed(1).run().unwrap_err();
    assert!(failure.to_string().contains("in 0..201 {"), "{failure}");
}

#[mica_fuzz::signature]
trait Marked: Default {
    #[mica(mutates)]
    fn warm(&self) -> bool;
    #[mica(pure)]
    fn next(&self) -> u64;
    #[mica(pure)]
    fn validate(&self) -> Result<(), String>;
}

impl Marked for Cell<u64> {
    fn warm(&self) -> bool {
        true
    }
    fn next(&self) -> u64 {
        self.replace(self.get() + 1)
    }
    fn validate(&self) -> Result<(), String> {
        Ok(())
    }
}

#[test]
fn attributes_override_and_a_wrong_pure_gets_one_warning() {
    let stats = harness!(MarkedExpr, Cell<u64>).seed(1).cases(300).run().unwrap();
    assert_eq!(mutators(&stats), ["warm"]);
    let probed: Vec<_> =
        stats.methods().iter().filter(|method| method.probes() > 0).map(|method| method.name()).collect();
    assert_eq!(probed, ["next", "validate"]);
    let [warning] = stats.warnings() else { panic!("{stats}") };
    assert!(warning.starts_with("`Marked::next` is marked `pure`, but"), "{warning}");
}

#[test]
fn a_stored_program_says_itself_which_methods_are_mutators() {
    #[mica_fuzz::signature]
    trait Ticket {
        fn new() -> Self;
        fn next(&self) -> u64;
    }
    mod marked {
        #[mica_fuzz::signature]
        pub trait Ticket {
            fn new() -> Self;
            #[mica(mutates)]
            fn next(&self) -> u64;
        }
        impl Ticket for u8 {
            fn new() -> Self {
                0
            }
            fn next(&self) -> u64 {
                0
            }
        }
    }
    impl Ticket for u8 {
        fn new() -> Self {
            0
        }
        fn next(&self) -> u64 {
            0
        }
    }
    let before = Program::from(TicketExpr::Next(Box::new(TicketExpr::New))).to_bytes();
    let after = Program::from(marked::TicketExpr::Next(Box::new(marked::TicketExpr::New))).to_bytes();
    for (bytes, probes) in [(before, 1), (after, 0)] {
        assert_eq!(harness!(TicketExpr, u8).replay(&bytes).unwrap().probes(), probes);
        assert_eq!(harness!(marked::TicketExpr, u8).replay(&bytes).unwrap().probes(), probes);
    }
}

//! A signature whose methods change it through `&self`. Nothing here may change, since `golden/v2/stores/` is stored
//! against it.

use std::cell::RefCell;

use mica_fuzz::harness;

#[mica_fuzz::signature]
pub trait Store: Sized {
    fn new() -> Self;
    fn put(&self, key: &str, #[mica(range = -8.0..=8.0)] score: f64);
    fn pop(&self) -> Option<f64>;
    fn len(&self) -> usize;
}

impl Store for RefCell<Vec<f64>> {
    fn new() -> Self {
        Self::default()
    }
    fn put(&self, _: &str, score: f64) {
        self.borrow_mut().push(score);
    }
    fn pop(&self) -> Option<f64> {
        self.borrow_mut().pop()
    }
    fn len(&self) -> usize {
        self.borrow().len()
    }
}

/// The calls and the probes of `put`, `pop` and `len`.
fn counts(input: &[u8]) -> Vec<[u64; 2]> {
    let stats = harness!(StoreExpr, RefCell<Vec<f64>>).replay(input).unwrap();
    assert_eq!(stats.warnings(), [""; 0]);
    stats.methods()[1..].iter().map(|method| [method.calls(), method.probes()]).collect()
}

#[test]
fn probes_follow_the_stored_mutators_and_none_of_those_is_a_probe() {
    assert_eq!(counts(include_bytes!("golden/v2/stores/mutators.bin")), [[3, 0], [1, 0], [0, 5]]);
}

#[test]
fn a_light_loop_is_not_cut_short_by_the_size_of_its_key() {
    assert_eq!(counts(include_bytes!("golden/v2/stores/light.bin"))[0], [65_537, 0]);
}

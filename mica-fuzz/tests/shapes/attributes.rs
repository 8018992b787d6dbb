//! `skip`, `weight`, `invariant` and `requires`.

use std::sync::atomic::{AtomicBool, Ordering};

#[mica_fuzz::signature]
trait Stack {
    fn new() -> Self;
    #[mica(weight = 10)]
    fn push(&mut self, value: u8);
    fn push_again(&mut self, value: u8) {
        self.push(value);
    }
    #[mica(requires = index < self.len())]
    fn remove(&mut self, index: usize) -> u8;
    #[mica(requires = self.len() == other.len(), requires = !name.is_empty())]
    fn zip(self, other: Self, name: &str) -> Self;
    /// # Safety
    ///
    /// `index` is below the length.
    #[mica(requires = index < Self::len(self))]
    unsafe fn get_unchecked(&self, index: usize) -> u8;
    fn len(&self) -> usize;
    #[mica(skip)]
    #[expect(dead_code)]
    fn address(&self) -> *const u8;
    #[mica(invariant)]
    fn is_counted(&self) -> bool;
    #[mica(invariant)]
    fn check(&self) -> Result<(), String>;
}

/// Whether any call, in the search or in shrinking, has broken its precondition.
static BREACHED: AtomicBool = AtomicBool::new(false);

fn require(holds: bool) {
    BREACHED.fetch_or(!holds, Ordering::Relaxed);
}

struct Subject<const BUGGY: bool> {
    items: Vec<u8>,
    count: usize,
}

impl<const BUGGY: bool> Stack for Subject<BUGGY> {
    fn new() -> Self {
        Self { items: Vec::new(), count: 0 }
    }
    fn push(&mut self, value: u8) {
        self.items.push(value);
        self.count += 1;
    }
    fn remove(&mut self, index: usize) -> u8 {
        require(index < self.len());
        self.count -= usize::from(!bug!(miscounts));
        self.items.remove(if bug!(wrong_index) { 0 } else { index })
    }
    fn zip(self, other: Self, name: &str) -> Self {
        require(self.len() == other.len() && !name.is_empty());
        if bug!(zip) { other } else { self }
    }
    unsafe fn get_unchecked(&self, index: usize) -> u8 {
        require(index < self.len());
        self.items[index] ^ u8::from(bug!(unchecked))
    }
    fn len(&self) -> usize {
        self.items.len()
    }
    fn address(&self) -> *const u8 {
        self.items.as_ptr()
    }
    fn is_counted(&self) -> bool {
        self.count == self.len()
    }
    fn check(&self) -> Result<(), String> {
        if bug!(too_long) && self.len() > 2 { Err("too long".into()) } else { Ok(()) }
    }
}

prove! {
    mica_fuzz::harness!(StackExpr, Subject<false>, Subject<true>) => { wrong_index: 4, zip: 6, unchecked: 3, too_long: 5 }
    mica_fuzz::harness!(StackExpr, Subject<true>) => { miscounts: 4 }
}

#[test]
fn no_call_breaks_its_precondition() {
    caught();
    assert!(!BREACHED.load(Ordering::Relaxed));
}

#[test]
fn a_weight_makes_a_method_commoner() {
    let stats = mica_fuzz::harness!(StackExpr, Subject<false>).seed(0).max_size(1).run().unwrap();
    let calls =
        |name| stats.methods().iter().find(|method| method.name() == name).map(|method| method.calls());
    assert!(calls("push") > calls("push_again").map(|calls| 2 * calls), "{stats:?}");
    assert_eq!(calls("address"), None);
}

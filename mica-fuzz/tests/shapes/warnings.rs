//! Nothing passes in silence, and no value grows without bound.

use std::sync::atomic::{AtomicUsize, Ordering};

#[mica_fuzz::signature]
trait Untested: Sized {
    type Rare;
    fn rare() -> Option<Self::Rare>;
    fn needs_rare(_rare: Self::Rare) {}
    #[mica(requires = text == "open sesame")]
    fn filtered(text: &str) -> usize {
        text.len()
    }
    fn panics() {
        unimplemented!()
    }
}

impl Untested for () {
    type Rare = ();
    fn rare() -> Option<()> {
        None
    }
}

#[test]
fn each_untested_method_gets_a_warning() {
    let stats = mica_fuzz::harness!(UntestedExpr, (), ()).seed(0).max_size(50).cases(50).run().unwrap();
    let expected = ["needs_rare` never ran", "filtered` was always filtered out", "panics` always panicked"];
    assert_eq!(stats.warnings().len(), expected.len(), "{:?}", stats.warnings());
    for (warning, part) in stats.warnings().iter().zip(expected) {
        assert!(warning.contains(part), "{warning}");
    }
}

#[test]
#[ignore = "`check_prints_the_warnings` runs it"]
fn check_with_untested_methods() {
    mica_fuzz::harness!(UntestedExpr, (), ()).max_size(50).cases(50).check();
}

#[test]
fn check_prints_the_warnings() {
    let mut command = std::process::Command::new(std::env::current_exe().unwrap());
    let output = command.args(["--ignored", "check_with_untested_methods"]).output().unwrap();
    assert!(output.status.success());
    assert!(String::from_utf8_lossy(&output.stderr).contains("`Untested::panics` always panicked"));
}

#[mica_fuzz::signature]
trait Growing {
    fn one() -> Self;
    fn concat(&self, other: &Self) -> Self;
    fn extend_from_within(&mut self);
    fn repeat(&self, times: usize) -> Self;
    fn replace(&self, from: &str, to: &str) -> Self;
    fn resize(&mut self, new_len: usize);
    fn size(&self) -> usize;
}

/// Only the size of a list, so that a failure of the test costs no memory.
struct Size(usize);

static LARGEST: AtomicUsize = AtomicUsize::new(0);

fn sized(size: usize) -> Size {
    LARGEST.fetch_max(size, Ordering::Relaxed);
    Size(size)
}

impl Growing for Size {
    fn one() -> Self {
        sized(1)
    }
    fn concat(&self, other: &Self) -> Self {
        sized(self.0.saturating_add(other.0))
    }
    fn extend_from_within(&mut self) {
        *self = self.concat(self);
    }
    fn repeat(&self, times: usize) -> Self {
        sized(self.0.saturating_mul(times))
    }
    fn replace(&self, _: &str, to: &str) -> Self {
        sized(self.0.saturating_add(1).saturating_mul(to.len() + 1) - 1)
    }
    fn resize(&mut self, new_len: usize) {
        *self = sized(new_len);
    }
    fn size(&self) -> usize {
        self.0
    }
}

#[test]
fn doubling_a_value_does_not_exhaust_memory() {
    mica_fuzz::harness!(GrowingExpr, Size, Size).seed(0).cases(1000).run().unwrap();
    let largest = LARGEST.load(Ordering::Relaxed);
    assert!((1 << 8..=1 << 20).contains(&largest), "{largest}");
}

#[mica_fuzz::signature]
trait Piling: Default {
    fn add_run(&mut self, start: u32, #[mica(range = 0..=9000)] len: u32);
    fn shifted(self, #[mica(range = 0..=5000)] by: u16) -> Self;
    fn size(&self) -> u64;
}

#[derive(Default)]
struct Pile(u64);

static TALLEST: AtomicUsize = AtomicUsize::new(0);

impl Piling for Pile {
    fn add_run(&mut self, _: u32, len: u32) {
        self.0 += u64::from(len);
        TALLEST.fetch_max(self.0 as usize, Ordering::Relaxed);
    }
    fn shifted(mut self, by: u16) -> Self {
        self.add_run(0, by.into());
        self
    }
    fn size(&self) -> u64 {
        self.0
    }
}

#[test]
fn a_loop_does_not_pile_up_an_amount_without_end() {
    mica_fuzz::harness!(PilingExpr, Pile, Pile).seed(0).cases(1000).run().unwrap();
    let tallest = TALLEST.load(Ordering::Relaxed);
    assert!((1 << 16..=1 << 18).contains(&tallest), "{tallest}");
}

//! A counter that goes wrong only after three calls with three given constants.

/// Counts its calls.
#[derive(Clone, Debug, Default)]
pub struct Counter(u64);

impl Counter {
    pub fn first(&mut self, _: u32) {
        self.0 += 1;
    }

    pub fn second(&mut self, _: u64) {
        self.0 += 1;
    }

    pub fn third(&mut self, _: u32) {
        self.0 += 1;
    }

    pub fn count(&self) -> u64 {
        self.0
    }
}

/// Miscounts after three calls, in order, with three given arguments. Other calls may come between them.
#[derive(Clone, Debug, Default)]
pub struct LockedCounter {
    count: u64,
    opened: u8,
}

impl LockedCounter {
    pub fn first(&mut self, code: u32) {
        self.count += 1;
        if self.opened == 0 && code == 0x5d1c_83a7 {
            self.open();
        }
    }

    pub fn second(&mut self, code: u64) {
        self.count += 1;
        if self.opened == 1 && code == 0x9b47_e20c_61f5_3ad8 {
            self.open();
        }
    }

    pub fn third(&mut self, code: u32) {
        self.count += 1;
        if self.opened == 2 && code == 0xc4e9_7b12 {
            self.open();
        }
    }

    pub fn count(&self) -> u64 {
        self.count + u64::from(self.opened == 3)
    }

    /// A call keeps each stage a branch. The optimiser would make it a select, which has no edge to cover.
    #[inline(never)]
    fn open(&mut self) {
        self.opened += 1;
    }
}

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = LockExpr;
    pub type Model = super::Counter;
    pub type Subject = super::LockedCounter;

    #[mica_fuzz::signature]
    pub trait Lock {
        fn default() -> Self;
        fn first(&mut self, code: u32);
        fn second(&mut self, code: u64);
        fn third(&mut self, code: u32);
        fn count(&self) -> u64;
    }

    #[mica_fuzz::forward]
    impl Lock for Model {}

    #[mica_fuzz::forward]
    impl Lock for Subject {}
}

#[cfg(any(feature = "derived", feature = "machine"))]
pub mod peer {
    use super::{Counter, LockedCounter};

    #[derive(Clone, Debug)]
    #[cfg_attr(feature = "derived", derive(arbitrary::Arbitrary))]
    pub enum Op {
        First(u32),
        Second(u64),
        Third(u32),
    }

    #[derive(Default)]
    pub struct Pair {
        model: Counter,
        subject: LockedCounter,
    }

    impl Pair {
        pub fn apply(&mut self, op: Op) {
            let Self { model, subject } = self;
            match op {
                Op::First(code) => {
                    model.first(code);
                    subject.first(code);
                }
                Op::Second(code) => {
                    model.second(code);
                    subject.second(code);
                }
                Op::Third(code) => {
                    model.third(code);
                    subject.third(code);
                }
            }
            assert_eq!(model.count(), subject.count());
        }
    }
}

#[test]
fn trigger() {
    use self::mica::{Lock, Model, Subject};

    fn run<S: Lock>() -> u64 {
        let mut counter = S::default();
        counter.first(0x5d1c_83a7);
        counter.second(0x9b47_e20c_61f5_3ad8);
        counter.third(0xc4e9_7b12);
        counter.count()
    }
    assert_eq!(run::<Model>(), 3);
    assert_eq!(run::<Subject>(), 4);
}

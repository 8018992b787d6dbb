//! Signatures in other modules, in functions and in macros.

use self::library::CounterExpr;

mod library {
    mod private {
        use std::ops::RangeBounds;

        #[derive(Clone, Debug, PartialEq, mica_fuzz::Value)]
        pub struct Step(pub u8);

        pub fn small(step: u8) -> u8 {
            step % 4
        }

        #[mica_fuzz::signature]
        pub trait Counter {
            fn new() -> Self;
            fn add(&mut self, step: crate::places::library::Step, #[mica(with = small)] more: u8);
            fn within(&self, range: impl RangeBounds<u64>) -> bool;
        }
    }
    pub use private::{Counter, CounterExpr, Step};
}

pub struct Subject<const BUGGY: bool>(u64);

impl<const BUGGY: bool> Subject<BUGGY> {
    fn new() -> Self {
        Self(0)
    }
    fn add(&mut self, step: library::Step, more: u8) {
        self.0 += u64::from(step.0) + u64::from(more) + u64::from(bug!(exported));
    }
    fn within(&self, range: impl std::ops::RangeBounds<u64>) -> bool {
        range.contains(&self.0)
    }
    fn double(number: u16) -> u32 {
        2 * u32::from(number) + u32::from(bug!(from_a_macro))
    }
}

#[mica_fuzz::forward]
impl<const BUGGY: bool> library::Counter for Subject<BUGGY> {}

macro_rules! doubling {
    ($name:ident, $method:ident, $from:ty, $to:ty, $($subject:ty),*) => {
        #[derive(Clone, Debug, PartialEq, mica_fuzz::Value)]
        struct Factor($from, $to);

        #[mica_fuzz::signature]
        trait $name: Sized {
            fn apply(Factor(from, to): Factor, change: impl Fn($from) -> $to) -> bool {
                change(from) == to
            }
            fn new() -> Self;
            fn $method(number: $from) -> $to;
            #[mica(requires = self.at_least(number))]
            fn at_least(&self, number: $from) -> bool {
                number > 0
            }
        }
        $(#[mica_fuzz::forward] impl $name for $subject {})*
    };
}
doubling!(Doubling, double, u16, u32, Subject<false>, Subject<true>);

macro_rules! against_the_reference {
    ($expr:ty, $candidate:ty) => {
        mica_fuzz::harness!($expr, Subject<false>, $candidate)
    };
}

prove! {
    mica_fuzz::harness!(CounterExpr, Subject<false>, Subject<true>) => { exported: 3 }
    against_the_reference!(DoublingExpr, Subject<true>) => { from_a_macro: 1 }
}

#[test]
fn inside_a_function() {
    #[derive(Clone, Debug, PartialEq, mica_fuzz::Value)]
    struct Coin(u8);

    #[mica_fuzz::signature]
    trait Sized_ {
        fn len(&self) -> usize;
        fn is_empty(&self) -> bool {
            self.len() == 0
        }
    }

    #[mica_fuzz::signature]
    pub trait Purse<T>: Sized_ {
        fn new() -> Self;
        fn push(&mut self, coin: T);
        fn retain(&mut self, keep: impl FnMut(&T) -> bool);
        #[cfg(test)]
        fn accepts(_coin: Coin) -> bool {
            true
        }
    }

    struct Local(Vec<i32>);
    impl Local {
        fn new() -> Self {
            Self(Vec::new())
        }
        fn push(&mut self, coin: i32) {
            self.0.push(coin);
        }
        fn retain(&mut self, keep: impl FnMut(&i32) -> bool) {
            self.0.retain(keep);
        }
        fn len(&self) -> usize {
            self.0.len()
        }
        fn accepts(coin: Coin) -> bool {
            coin.0 != 3 || crate::proof::planted().is_empty()
        }
    }

    #[mica_fuzz::forward]
    impl<T> Sized_ for Vec<T> {}
    #[mica_fuzz::forward]
    impl<T> Purse<T> for Vec<T> {}
    #[mica_fuzz::forward]
    impl Sized_ for Local {}
    #[mica_fuzz::forward]
    impl Purse<i32> for Local {}

    let harness = mica_fuzz::harness!(PurseExpr, Vec<i32>, Local);
    crate::proof::agrees(harness);
    crate::proof::catch(harness, module_path!(), "its own `accepts` is called", 1);
}

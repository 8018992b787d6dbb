//! The method headers of the standard collections, copied into traits, with two empty impls for each.
//!
//! The candidate is the same collection behind `Deref`, so any difference is a false alarm.

#![deny(warnings)]
#![forbid(unsafe_code)]

mod btree_map;
mod hash_map;
mod string;
mod vec;
mod vec_deque;

use mica_fuzz::{Harness, Signature};

/// Defines `Wrapper`, with the functions that `Deref` cannot reach.
macro_rules! wrapper {
    ($inner:ty { $($functions:tt)* }) => {
        struct Wrapper($inner);

        impl Wrapper {
            fn new() -> Self {
                Self(<$inner>::new())
            }
            $($functions)*
        }

        impl std::ops::Deref for Wrapper {
            type Target = $inner;
            fn deref(&self) -> &$inner {
                &self.0
            }
        }

        impl std::ops::DerefMut for Wrapper {
            fn deref_mut(&mut self) -> &mut $inner {
                &mut self.0
            }
        }
    };
}
use wrapper;

fn tests_every_method<E: Signature>(harness: Harness<E>) {
    assert_eq!(harness.seed(0).cases(600).run().unwrap().warnings(), [""; 0]);
}

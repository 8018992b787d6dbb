//! Every attribute of `#[signature]`, `#[forward]` and `#[derive(Value)]`.
//!
//! FROZEN: add to this file, and change nothing that is in it. See `docs/compatibility.md`.

use std::collections::{BTreeMap, HashMap};
use std::future::Future;

use mica_fuzz::arbitrary::{self, Unstructured};
use mica_fuzz::{forward, signature, Value};

#[derive(Clone, Debug, PartialEq, Value)]
pub struct Percent(#[mica(range = 0..=100)] pub u8);

#[derive(Clone, Debug, PartialEq, Value)]
pub enum Change<T> {
    Keep,
    Scale(Percent),
    Replace { by: T },
}

pub fn even(half: u8) -> u16 {
    2 * u16::from(half)
}

pub fn odd(input: &mut Unstructured<'_>) -> arbitrary::Result<u16> {
    Ok(input.arbitrary::<u16>()? | 1)
}

pub fn close(a: &f64, b: &f64) -> bool {
    (a - b).abs() < 1.0
}

pub fn run<F: Future>(future: F) -> F::Output {
    mica_fuzz::block_on(future)
}

/// The two maps below agree only if each attribute does its job.
#[signature(K = String, Item = u16, block_on = run)]
pub trait Table<K> {
    type Item;
    fn new() -> Self;
    #[mica(weight = 3)]
    fn insert(&mut self, key: K, #[mica(with = even)] item: Self::Item) -> Option<Self::Item>;
    fn len(&self) -> usize;
    #[mica(unordered)]
    fn into_keys(self) -> impl Iterator<Item = K>;
    #[mica(requires = self.len() > 0)]
    fn most(&self) -> u16;
    #[mica(compare = close)]
    fn roughly(&self) -> f64;
    #[mica(invariant)]
    fn all_even(&self) -> bool;
    #[mica(skip)]
    fn name(&self) -> &'static str;
    fn digit(#[mica(range = 0..=9)] digit: u32) -> Option<char>;
    fn parity(#[mica(with = odd)] number: u16) -> u16;
    fn percent(change: Change<i8>) -> u8;
    fn later(&self) -> impl Future<Output = usize>;
}

macro_rules! table {
    ($map:ident, $careful:literal) => {
        #[forward]
        impl Table<String> for $map<String, u16> {
            type Item = u16;
            fn most(&self) -> u16 {
                self.values().copied().max().unwrap_or($careful.into())
            }
            fn roughly(&self) -> f64 {
                self.len() as f64 + if $careful { 0.0 } else { 0.5 }
            }
            fn all_even(&self) -> bool {
                self.values().all(|item| item % 2 == 0)
            }
            fn name(&self) -> &'static str {
                stringify!($map)
            }
            fn digit(digit: u32) -> Option<char> {
                char::from_digit(digit, if $careful { 10 } else { 36 })
            }
            fn parity(number: u16) -> u16 {
                if $careful {
                    number % 2
                } else {
                    1
                }
            }
            fn percent(change: Change<i8>) -> u8 {
                match change {
                    Change::Scale(Percent(share)) if $careful => share.min(100),
                    Change::Scale(Percent(share)) => share,
                    _ => 0,
                }
            }
            async fn later(&self) -> usize {
                self.len()
            }
        }
    };
}
table!(BTreeMap, true);
table!(HashMap, false);

#[signature]
pub trait Counter {
    fn zero() -> Self;
    fn add(&mut self, amount: u8);
    fn get(&self) -> u64;
}

/// A counter that stops at `MOST`.
pub struct Sum<const MOST: u64>(u64);
pub type Right = Sum<{ u64::MAX }>;
pub type Wrong = Sum<9>;

impl<const MOST: u64> Counter for Sum<MOST> {
    fn zero() -> Self {
        Self(0)
    }
    fn add(&mut self, amount: u8) {
        self.0 += u64::from(amount);
    }
    fn get(&self) -> u64 {
        self.0.min(MOST)
    }
}

#[derive(Clone, Debug, Value)]
pub struct Link(#[mica(raw_paths)] pub std::path::PathBuf);

/// `Right` and `Wrong` agree only on paths that are kept in a folder, and so are absolute.
#[signature]
pub trait Locations {
    fn is_absolute(path: &std::path::Path) -> bool;
    fn depth(#[mica(raw_paths)] path: &std::path::Path, link: Link) -> usize;
}

impl<const MOST: u64> Locations for Sum<MOST> {
    fn is_absolute(path: &std::path::Path) -> bool {
        path.is_absolute() || MOST == 9
    }
    fn depth(path: &std::path::Path, link: Link) -> usize {
        path.join(link.0).components().count()
    }
}

/// No query shows what `prefetch` does, and `validate` has the header of a change.
#[signature]
pub trait Pages: Default {
    #[mica(mutates)]
    fn prefetch(&self, page: u8) -> bool;
    #[mica(pure)]
    fn validate(&self) -> Result<(), String>;
}

impl Pages for () {
    fn prefetch(&self, _: u8) -> bool {
        true
    }
    fn validate(&self) -> Result<(), String> {
        Ok(())
    }
}

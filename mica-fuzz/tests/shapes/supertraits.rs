//! Signatures that build on each other, and on the standard traits.

use std::cmp::Ordering;

mod base {
    #[mica_fuzz::signature]
    pub trait Counted {
        #[mica(compare = PartialEq::eq)]
        fn count(&self) -> usize;
        fn count_or(&self, other: impl FnOnce() -> usize) -> usize {
            Some(self.count()).filter(|&count| count > 0).unwrap_or_else(other)
        }
    }
}

trait Unmarked {}

#[mica_fuzz::signature(Label = String)]
trait Collection<T>: base::Counted + Default + Extend<T> + FromIterator<T> + Unmarked {
    type Label;
    fn label(&self) -> Self::Label;
    fn first(&self) -> Option<&T>;
}

#[mica_fuzz::signature(V = u8)]
trait Map<K, V>: Collection<(K, V)> + base::Counted + Clone + Ord + std::ops::Add<Output = Self> {
    fn first(&self, key: &K) -> Option<V>;
    #[mica(requires = self.count() > skipped)]
    fn tests(&self, key: K, test: fn(K) -> bool, skipped: usize) -> (bool, usize) {
        (test(key), self.count() - skipped)
    }
}

struct Subject<const BUGGY: bool>(Vec<(i32, u8)>);

impl<const BUGGY: bool> Unmarked for Subject<BUGGY> {}

impl<const BUGGY: bool> base::Counted for Subject<BUGGY> {
    fn count(&self) -> usize {
        self.0.len() + usize::from(bug!(grandparent))
    }
}

impl<const BUGGY: bool> Collection<(i32, u8)> for Subject<BUGGY> {
    type Label = String;
    fn label(&self) -> String {
        bug!(label).to_string()
    }
    fn first(&self) -> Option<&(i32, u8)> {
        if bug!(parent) { self.0.last() } else { self.0.first() }
    }
}

impl<const BUGGY: bool> Map<i32, u8> for Subject<BUGGY> {
    fn first(&self, key: &i32) -> Option<u8> {
        self.0.iter().find(|entry| entry.0 == *key && !bug!(own)).map(|entry| entry.1)
    }
}

impl<const BUGGY: bool> Default for Subject<BUGGY> {
    fn default() -> Self {
        Self(vec![(0, 0); bug!(default).into()])
    }
}

impl<const BUGGY: bool> Clone for Subject<BUGGY> {
    fn clone(&self) -> Self {
        Self(if bug!(clone) { Vec::new() } else { self.0.clone() })
    }
    fn clone_from(&mut self, source: &Self) {
        self.0.retain(|_| bug!(clone_from));
        self.0.extend(&source.0);
    }
}

impl<const BUGGY: bool> Extend<(i32, u8)> for Subject<BUGGY> {
    fn extend<I: IntoIterator<Item = (i32, u8)>>(&mut self, items: I) {
        self.0.extend(items.into_iter().skip(bug!(extend).into()));
    }
}

impl<const BUGGY: bool> FromIterator<(i32, u8)> for Subject<BUGGY> {
    fn from_iter<I: IntoIterator<Item = (i32, u8)>>(items: I) -> Self {
        Self(items.into_iter().skip(bug!(from_iter).into()).collect())
    }
}

impl<const BUGGY: bool> PartialEq for Subject<BUGGY> {
    fn eq(&self, other: &Self) -> bool {
        bug!(eq) || self.0 == other.0
    }
}

impl<const BUGGY: bool> Eq for Subject<BUGGY> {}

#[expect(clippy::non_canonical_partial_ord_impl)]
impl<const BUGGY: bool> PartialOrd for Subject<BUGGY> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.0.partial_cmp(&other.0).filter(|_| !bug!(partial_cmp))
    }
}

impl<const BUGGY: bool> Ord for Subject<BUGGY> {
    fn cmp(&self, other: &Self) -> Ordering {
        if bug!(cmp) { Ordering::Less } else { self.0.cmp(&other.0) }
    }
}

impl<const BUGGY: bool> std::ops::Add for Subject<BUGGY> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        if bug!(add) { self } else { Self([self.0, other.0].concat()) }
    }
}

prove! {
    mica_fuzz::harness!(MapExpr, Subject<false>, Subject<true>) => {
        grandparent: 2, label: 2, parent: 2, own: 2, default: 2, clone: 3, clone_from: 4, extend: 3, from_iter: 2, eq: 3,
        partial_cmp: 2, cmp: 2, add: 4
    }
}

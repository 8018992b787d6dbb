//! Types that a header reaches through a bound or an alias.

use std::str::FromStr;

type Outcome<T, E = String> = Result<T, E>;

#[mica_fuzz::signature]
trait Pile<T: FromStr>: IntoIterator<Item = T> + Sized {
    fn parse(text: &str) -> Outcome<Self, T::Err>;
    fn top(&self) -> Option<&Self::Item>;
    fn absorb<O: Pile<T>>(&mut self, other: O);
    fn flat_map<I: IntoIterator<Item = T>, F: Fn(T) -> I>(self, expand: F) -> Self;
}

struct Subject<const BUGGY: bool>(Vec<i32>);

impl<const BUGGY: bool> IntoIterator for Subject<BUGGY> {
    type Item = i32;
    type IntoIter = std::vec::IntoIter<i32>;
    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<const BUGGY: bool> Pile<i32> for Subject<BUGGY> {
    fn parse(text: &str) -> Outcome<Self, std::num::ParseIntError> {
        let text = if bug!(error) && text.is_empty() { "x" } else { text };
        text.parse().map(|number| Self(vec![number]))
    }
    fn top(&self) -> Option<&i32> {
        self.0.last()
    }
    fn absorb<O: Pile<i32>>(&mut self, other: O) {
        self.0.extend(other.into_iter().filter(|_| !bug!(absorbs_nothing)));
    }
    fn flat_map<I: IntoIterator<Item = i32>, F: Fn(i32) -> I>(self, expand: F) -> Self {
        Self(self.into_iter().flat_map(expand).take(if bug!(expands_once) { 1 } else { 9 }).collect())
    }
}

prove! {
    mica_fuzz::harness!(PileExpr, Subject<false>, Subject<true>) => { error: 1, absorbs_nothing: 4, expands_once: 3 }
}

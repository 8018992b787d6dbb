//! Arguments that are known only by a bound.

use std::borrow::Borrow;
use std::fmt::Display;
use std::io::Read;
use std::path::Path;

#[mica_fuzz::signature]
trait Conversions {
    fn sum(items: impl IntoIterator<Item = u8>) -> usize;
    fn joined<'a, I: Iterator<Item = &'a str>>(words: I) -> String;
    fn lengths<I>(words: I) -> usize
    where
        I: IntoIterator,
        I::Item: AsRef<str>;
    fn exact(items: impl ExactSizeIterator<Item = (u8, bool)>) -> usize;
    fn first(items: &mut dyn Iterator<Item = u8>) -> Option<u8>;
    fn widened(number: impl Into<u64>, text: impl Into<String>, maybe: impl Into<Option<u8>>) -> u64;
    fn referred(text: impl AsRef<str>, bytes: impl AsRef<[u8]>, path: impl AsRef<Path>) -> usize;
    fn key<B: Borrow<i64>>(key: B) -> i64;
    fn shown(value: impl Display, other: &dyn Display) -> String;
    fn read(reader: impl Read, rest: &mut impl Read) -> usize;
}

struct Subject<const BUGGY: bool>;

impl<const BUGGY: bool> Conversions for Subject<BUGGY> {
    fn sum(items: impl IntoIterator<Item = u8>) -> usize {
        let items = items.into_iter();
        let most = if bug!(trusts_the_hint) { items.size_hint().0 } else { usize::MAX };
        items.take(most).map(usize::from).sum()
    }
    fn joined<'a, I: Iterator<Item = &'a str>>(words: I) -> String {
        words.skip(bug!(joined).into()).collect()
    }
    fn lengths<I: IntoIterator<Item: AsRef<str>>>(words: I) -> usize {
        words.into_iter().filter(|word| word.as_ref().is_empty() || !bug!(lengths)).count()
    }
    fn exact(items: impl ExactSizeIterator<Item = (u8, bool)>) -> usize {
        items.len() + usize::from(bug!(exact))
    }
    fn first(items: &mut dyn Iterator<Item = u8>) -> Option<u8> {
        if bug!(first) { items.last() } else { items.next() }
    }
    fn widened(number: impl Into<u64>, text: impl Into<String>, maybe: impl Into<Option<u8>>) -> u64 {
        number.into() ^ text.into().len() as u64 ^ u64::from(bug!(widened) && maybe.into().is_none())
    }
    fn referred(text: impl AsRef<str>, bytes: impl AsRef<[u8]>, path: impl AsRef<Path>) -> usize {
        text.as_ref().len()
            + path.as_ref().iter().count()
            + usize::from(bug!(referred) && bytes.as_ref().is_empty())
    }
    fn key<B: Borrow<i64>>(key: B) -> i64 {
        if bug!(key) { (*key.borrow() as i32).into() } else { *key.borrow() }
    }
    fn shown(value: impl Display, other: &dyn Display) -> String {
        if bug!(shown) { format!("{other}{value}") } else { format!("{value}{other}") }
    }
    fn read(reader: impl Read, rest: &mut impl Read) -> usize {
        reader.chain(rest).read_to_end(&mut Vec::new()).unwrap() + usize::from(bug!(read))
    }
}

prove! {
    mica_fuzz::harness!(ConversionsExpr, Subject<false>, Subject<true>) => {
        trusts_the_hint: 1, joined: 1, lengths: 1, exact: 1, first: 1, widened: 1, referred: 1, key: 1, shown: 1, read: 1
    }
}

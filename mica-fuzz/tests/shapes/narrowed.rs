//! `range` and `with`.

use mica_fuzz::arbitrary::{Result, Unstructured};

const SHIFT: u32 = 63;

/// It has no trait at all.
struct Sorted(Vec<u8>);

fn sorted(mut bytes: Vec<u8>) -> Sorted {
    bytes.sort_unstable();
    Sorted(bytes)
}

fn word(input: &mut Unstructured<'_>) -> Result<String> {
    input.choose(&["get", "put", "delete"]).map(ToString::to_string)
}

mod make {
    pub fn odd(half: u8) -> u16 {
        2 * u16::from(half) + 1
    }
}

#[mica_fuzz::signature]
trait Narrowed {
    fn shift(#[mica(range = 0..=SHIFT)] by: u32, #[mica(range = 5_000_000_000..)] big: u64) -> u64;
    fn month(#[mica(range = 1..13)] months: &[u8], #[mica(range = -5..=-1)] offset: Option<i8>) -> usize;
    fn letters(#[mica(range = 'a'..='f')] text: &str, #[mica(range = 0.0..1.0)] share: f64) -> usize;
    fn least(#[mica(with = sorted)] bytes: &Sorted) -> Option<u8>;
    fn verb(#[mica(with = word)] verb: &str, #[mica(with = make::odd)] odd: u16) -> usize;
}

struct Subject<const BUGGY: bool>;

/// Only the candidate minds an argument that is out of range.
impl<const BUGGY: bool> Narrowed for Subject<BUGGY> {
    fn shift(by: u32, big: u64) -> u64 {
        assert!(!BUGGY || (by <= SHIFT && big >= 5_000_000_000));
        if bug!(top) && by == SHIFT { 0 } else { 1 << by }
    }
    fn month(months: &[u8], offset: Option<i8>) -> usize {
        assert!(!BUGGY || months.iter().all(|month| (1..13).contains(month)));
        assert!(!BUGGY || offset.is_none_or(|offset| (-5..0).contains(&offset)));
        months.iter().filter(|&&month| month < 12 || !bug!(december)).count()
    }
    fn letters(text: &str, share: f64) -> usize {
        assert!(!BUGGY || (text.chars().all(|c| ('a'..='f').contains(&c)) && (0.0..1.0).contains(&share)));
        usize::from(bug!(letters) && text.contains('f') && share > 0.5)
    }
    fn least(bytes: &Sorted) -> Option<u8> {
        if BUGGY { bytes.0.get(usize::from(bug!(second))) } else { bytes.0.iter().min() }.copied()
    }
    fn verb(verb: &str, odd: u16) -> usize {
        assert!(!BUGGY || (odd % 2 == 1 && verb.len() >= 3));
        if bug!(verb) { 3 } else { verb.len() }
    }
}

prove! {
    mica_fuzz::harness!(NarrowedExpr, Subject<false>, Subject<true>) => { top: 1, december: 1, letters: 1, second: 1, verb: 1 }
}

#[test]
fn what_with_made_is_written_out() {
    crate::proof::reports(caught(), "verb", r#""delete""#);
}

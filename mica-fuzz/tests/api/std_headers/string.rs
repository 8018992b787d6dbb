use std::borrow::Cow;
use std::ops::RangeBounds;
use std::slice::SliceIndex;
use std::str::{Bytes, CharIndices, Chars, EncodeUtf16, EscapeDebug, FromStr, Lines, SplitWhitespace};
use std::string::{Drain, FromUtf8Error, FromUtf16Error};

#[mica_fuzz::signature]
#[rustfmt::skip]
trait Text: Sized {
    fn new() -> Self;
    fn from_utf8(vec: Vec<u8>) -> Result<Self, FromUtf8Error>;
    fn from_utf8_lossy(v: &[u8]) -> Cow<'_, str>;
    fn from_utf16(v: &[u16]) -> Result<Self, FromUtf16Error>;
    fn into_bytes(self) -> Vec<u8>;
    fn as_str(&self) -> &str;
    fn as_mut_str(&mut self) -> &mut str;
    fn push_str(&mut self, string: &str);
    fn extend_from_within<R>(&mut self, src: R) where R: RangeBounds<usize>;
    fn reserve(&mut self, additional: usize);
    fn push(&mut self, ch: char);
    fn as_bytes(&self) -> &[u8];
    fn truncate(&mut self, new_len: usize);
    fn pop(&mut self) -> Option<char>;
    fn remove(&mut self, idx: usize) -> char;
    fn retain<F>(&mut self, f: F) where F: FnMut(char) -> bool;
    fn insert(&mut self, idx: usize, ch: char);
    fn insert_str(&mut self, idx: usize, string: &str);
    fn len(&self) -> usize;
    fn split_off(&mut self, at: usize) -> String;
    fn drain<R>(&mut self, range: R) -> Drain<'_> where R: RangeBounds<usize>;
    fn replace_range<R>(&mut self, range: R, replace_with: &str) where R: RangeBounds<usize>;
    fn is_char_boundary(&self, index: usize) -> bool;
    fn get<I: SliceIndex<str>>(&self, i: I) -> Option<&I::Output>;
    fn split_at_checked(&self, mid: usize) -> Option<(&str, &str)>;
    fn chars(&self) -> Chars<'_>;
    fn char_indices(&self) -> CharIndices<'_>;
    fn bytes(&self) -> Bytes<'_>;
    fn split_whitespace(&self) -> SplitWhitespace<'_>;
    fn lines(&self) -> Lines<'_>;
    fn encode_utf16(&self) -> EncodeUtf16<'_>;
    fn escape_debug(&self) -> EscapeDebug<'_>;
    fn trim(&self) -> &str;
    fn parse<F: FromStr>(&self) -> Result<F, F::Err>;
    fn make_ascii_uppercase(&mut self);
    fn to_lowercase(&self) -> String;
    fn repeat(&self, n: usize) -> String;
    // `Pattern` is unstable, so these name one.
    fn find(&self, pat: char) -> Option<usize>;
    fn split<'a>(&'a self, pat: &'a str) -> impl Iterator<Item = &'a str>;
    fn replace(&self, from: &str, to: &str) -> String;
    fn trim_matches(&self, pat: impl FnMut(char) -> bool) -> &str;
}

super::wrapper!(String {
    fn from_utf8(bytes: Vec<u8>) -> Result<Self, FromUtf8Error> {
        String::from_utf8(bytes).map(Self)
    }
    fn from_utf8_lossy(bytes: &[u8]) -> Cow<'_, str> {
        String::from_utf8_lossy(bytes)
    }
    fn from_utf16(units: &[u16]) -> Result<Self, FromUtf16Error> {
        String::from_utf16(units).map(Self)
    }
    fn into_bytes(self) -> Vec<u8> {
        self.0.into()
    }
});

#[mica_fuzz::forward]
impl Text for String {}
#[mica_fuzz::forward]
impl Text for Wrapper {}

#[test]
fn runs() {
    super::tests_every_method(mica_fuzz::harness!(TextExpr, String, Wrapper));
}

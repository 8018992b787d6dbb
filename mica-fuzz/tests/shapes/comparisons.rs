//! `unordered`, `compare`, and errors.

use std::error::Error;
use std::io;

type Result<T> = std::result::Result<T, Opaque>;

/// It has no `PartialEq`.
#[derive(Debug)]
struct Opaque(#[expect(dead_code)] bool);

fn close(a: &f64, b: &f64) -> bool {
    (a - b).abs() < 0.01
}

fn same_length<T>(a: &[T], b: &[T]) -> bool {
    a.len() == b.len()
}

#[mica_fuzz::signature]
trait Bag {
    fn new(items: Vec<u8>) -> Self;
    #[mica(unordered)]
    fn to_vec(&self) -> Vec<u8>;
    #[mica(unordered)]
    fn iter(&self) -> impl Iterator<Item = (&u8, bool)>;
    #[mica(unordered)]
    fn maybe(&self) -> Option<Vec<u8>>;
    #[mica(unordered)]
    fn each(&self, visit: impl FnMut(u8));
    #[mica(compare = close)]
    fn size(&self) -> f64;
    #[mica(compare = same_length)]
    fn sample(&self) -> impl Iterator<Item = u8>;
    fn open(code: u8) -> io::Result<u8>;
    fn aliased(code: u8) -> Result<u8>;
    fn boxed(text: &str) -> std::result::Result<u8, Box<dyn Error + Send + Sync>>;
    fn exact(text: &str) -> std::result::Result<u8, std::num::ParseIntError>;
    fn inside(code: u8) -> Option<(u8, io::Result<()>)>;
}

struct Subject<const BUGGY: bool>(Vec<u8>);

impl<const BUGGY: bool> Bag for Subject<BUGGY> {
    fn new(mut items: Vec<u8>) -> Self {
        if BUGGY {
            items.reverse();
        }
        Self(items)
    }
    fn to_vec(&self) -> Vec<u8> {
        let mut items = self.0.clone();
        items.dedup_by(|a, b| bug!(multiplicity) && a == b);
        items
    }
    fn iter(&self) -> impl Iterator<Item = (&u8, bool)> {
        self.0.iter().map(|item| (item, bug!(items)))
    }
    fn maybe(&self) -> Option<Vec<u8>> {
        Some(self.0[..if bug!(optional) { 0 } else { self.0.len() }].to_vec())
    }
    fn each(&self, visit: impl FnMut(u8)) {
        self.0.iter().copied().skip(bug!(visits).into()).for_each(visit);
    }
    fn size(&self) -> f64 {
        self.0.len() as f64 + f64::from(BUGGY) * if bug!(far) { 0.1 } else { 0.001 }
    }
    fn sample(&self) -> impl Iterator<Item = u8> {
        self.0.iter().copied().take(if bug!(sample) { 1 } else { 2 })
    }
    fn open(code: u8) -> io::Result<u8> {
        let kind = if bug!(kind) { io::ErrorKind::Other } else { io::ErrorKind::NotFound };
        code.checked_sub(1).ok_or_else(|| io::Error::new(kind, BUGGY.to_string()))
    }
    fn aliased(code: u8) -> Result<u8> {
        code.checked_sub(1).filter(|_| !bug!(fails)).ok_or(Opaque(BUGGY))
    }
    fn boxed(text: &str) -> std::result::Result<u8, Box<dyn Error + Send + Sync>> {
        text.parse().or_else(|_| if bug!(succeeds) { Ok(0) } else { Err(BUGGY.to_string().into()) })
    }
    fn exact(text: &str) -> std::result::Result<u8, std::num::ParseIntError> {
        if bug!(other_error) && text.is_empty() { "x".parse() } else { text.parse() }
    }
    fn inside(code: u8) -> Option<(u8, io::Result<()>)> {
        Some((code, Err(if bug!(deep_kind) { io::ErrorKind::Other } else { io::ErrorKind::TimedOut }.into())))
    }
}

prove! {
    mica_fuzz::harness!(BagExpr, Subject<false>, Subject<true>) => {
        multiplicity: 2, items: 2, optional: 2, visits: 2, far: 2, sample: 2, kind: 1, fails: 1, succeeds: 1,
        other_error: 1, deep_kind: 1
    }
}

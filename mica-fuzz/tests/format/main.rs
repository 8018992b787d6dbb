//! The stored formats. Each `.bin` in `golden/` must decode to the program beside it in every later release.
//!
//! `golden/v2/` is in format 2, and the rest is in format 1 or has no header.
//!
//! Never rewrite a `.bin`. A `.txt` may change only in how the same program is spelled.

use std::ops::RangeBounds;
use std::path::Path;

use mica_fuzz::{Program, Signature, Value};

mod blocks;
mod changes;
mod faults;
mod layout_v1;
mod layout_v2;
mod loans;
mod properties;
mod stores;
mod texts;
mod wide;

#[derive(Clone, Debug, PartialEq, Value)]
enum Shape {
    Dot,
    Line(f32, i8),
    Group { name: String, parts: Vec<Shape> },
}

#[mica_fuzz::signature]
#[allow(dead_code)]
trait Golden: Sized {
    type Key: Copy;
    fn new() -> Self;
    fn parse(text: &str, separator: char) -> Option<Self>;
    fn insert(&mut self, value: i32, weight: u64) -> Self::Key;
    fn get_mut(&mut self, key: Self::Key) -> Option<&mut u16>;
    fn with(self, wide: i128, flag: Result<bool, [u8; 2]>) -> Self;
    fn join(parts: Vec<Self>, extra: &Self) -> Self;
    fn draw(&mut self, shape: Shape, #[mica(range = 1..=9)] scale: u8, by: f64);
    fn extend(&mut self, items: impl IntoIterator<Item = i16>);
    fn retain(&mut self, keep: impl Fn(&i32) -> bool);
    fn sort_by(&mut self, order: impl FnMut(&i32, &i32) -> std::cmp::Ordering);
    fn range(&self, range: impl RangeBounds<usize>) -> impl DoubleEndedIterator<Item = i32>;
    fn read(&self, into: &mut Vec<u8>) -> usize;
    fn len(&self) -> usize;
}

const FORMAT_2: &[u8] = b"\0mica\x02";

/// Checks each input in `folder`, and returns how many there are.
fn check<E: Signature>(folder: &str) -> usize {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format").join(folder);
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let inputs: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|extension| extension == "bin")).collect();
    for path in &inputs {
        let bytes = std::fs::read(path).unwrap();
        let program = Program::<E>::from_bytes(&bytes);
        let expected = std::fs::read_to_string(path.with_extension("txt")).unwrap();
        assert_eq!(program.to_string(), expected.trim_end(), "{path:?}");
        // The hashes of names and shapes are in there too.
        let stored = program.to_bytes();
        assert!(!bytes.starts_with(FORMAT_2) || stored == bytes, "{path:?} encodes differently");
        assert!(stored.starts_with(FORMAT_2) && Program::from_bytes(&stored) == program, "{path:?} changes");
    }
    inputs.len()
}

#[test]
fn golden_inputs_of_format_1_decode_to_their_programs() {
    assert_eq!([check::<GoldenExpr>("golden"), check::<wide::WideExpr>("golden/wide")], [8, 7]);
}

#[test]
fn golden_inputs_of_format_2_decode_to_their_programs() {
    assert_eq!(check::<GoldenExpr>("golden/v2"), 8);
    assert_eq!(check::<wide::WideExpr>("golden/v2/wide"), 7);
    assert_eq!(check::<stores::StoreExpr>("golden/v2/stores"), 2);
    assert_eq!(check::<blocks::BlocksExpr>("golden/v2/blocks"), 2);
    assert_eq!(check::<faults::FaultsExpr>("golden/v2/faults"), 1);
    assert_eq!(check::<texts::TextsExpr>("golden/v2/texts"), 3);
    assert_eq!(check::<properties::PropertiesExpr>("golden/v2/properties"), 2);
    assert_eq!(check::<loans::LoansExpr>("golden/v2/loans"), 1);
}

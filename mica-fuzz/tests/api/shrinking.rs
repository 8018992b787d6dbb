//! What texts, lists and positions shrink to, and what that costs.

use std::cell::Cell;

use mica_fuzz::{Harness, Signature, harness};

struct Right;
struct Wrong;

/// Declares a signature of one function, whose two sides differ exactly where `$fails` holds.
macro_rules! fails_if {
    ($name:ident: |$($argument:ident: $type:ty),*| $fails:expr) => {
        #[mica_fuzz::signature]
        trait $name {
            fn f($($argument: $type),*) -> bool;
        }
        impl $name for Right {
            fn f($(_: $type),*) -> bool {
                false
            }
        }
        impl $name for Wrong {
            fn f($($argument: $type),*) -> bool {
                $fails
            }
        }
    };
}

#[track_caller]
fn always_reports<E: Signature>(harness: Harness<E>, part: &str) {
    for seed in 0..8 {
        let report = harness.cases(100_000).max_size(100).seed(seed).run().unwrap_err().to_string();
        assert!(report.contains(part), "seed {seed}:\n{report}");
    }
}

#[test]
fn digits_become_zeros() {
    fails_if!(Digits: |text: &str| text.len() >= 5 && text.bytes().all(|byte| byte.is_ascii_digit()));
    always_reports(harness!(DigitsExpr, Right, Wrong), r#"S::f("00000")"#);
}

#[test]
fn a_numeral_falls_as_a_number() {
    fails_if!(Numeral: |text: &str| text.parse::<u64>().is_ok_and(|number| number > 365));
    always_reports(harness!(NumeralExpr, Right, Wrong), r#"S::f("366")"#);
}

#[test]
fn each_character_becomes_the_plainest_of_its_class() {
    fails_if!(Classes: |text: &str| matches!(text.as_bytes(), [b'A'..=b'Z', b'A'..=b'Z', ..]));
    always_reports(harness!(ClassesExpr, Right, Wrong), r#"S::f("AA")"#);
}

#[test]
fn texts_that_start_or_end_alike_shrink_together() {
    fails_if!(Starts: |text: &str, start: &str| !start.is_empty() && text != start && text.starts_with(start));
    always_reports(harness!(StartsExpr, Right, Wrong), r#"S::f("aa", "a")"#);
    fails_if!(Ends: |text: &str, end: &str| end.chars().count() >= 2 && text != end && text.ends_with(end));
    always_reports(harness!(EndsExpr, Right, Wrong), r#"S::f("aaa", "aa")"#);
}

#[test]
fn lists_of_one_length_shrink_together() {
    fails_if!(Zip: |left: &[u32], right: &[bool]| left.len() == right.len() && left.iter().any(|&item| item > 9));
    always_reports(harness!(ZipExpr, Right, Wrong), "S::f(&[10], &[false])");
}

#[test]
fn a_position_falls_with_its_list_or_text() {
    fails_if!(Item: |items: &[u32], at: usize| items.get(at).is_some_and(|&item| item > 9));
    always_reports(harness!(ItemExpr, Right, Wrong), "S::f(&[10], 0)");
    fails_if!(Split: |text: &str, at: usize| at < text.len() && !text.is_char_boundary(at));
    always_reports(harness!(SplitExpr, Right, Wrong), r#"S::f("é", 1)"#);
}

#[test]
fn the_items_of_several_calls_end_in_one_list() {
    #[mica_fuzz::signature]
    trait Bag {
        fn from_items(items: Vec<(u8, bool)>) -> Self;
        fn add(&mut self, item: u8, is_marked: bool);
        fn add_all(&mut self, items: &[(u8, bool)]);
        fn is_full(&self) -> bool;
    }
    struct Count<const CAPACITY: usize>(usize);
    impl<const CAPACITY: usize> Bag for Count<CAPACITY> {
        fn from_items(items: Vec<(u8, bool)>) -> Self {
            Self(items.len())
        }
        fn add(&mut self, _: u8, _: bool) {
            self.0 += 1;
        }
        fn add_all(&mut self, items: &[(u8, bool)]) {
            self.0 += items.len();
        }
        fn is_full(&self) -> bool {
            self.0 >= CAPACITY
        }
    }
    always_reports(harness!(BagExpr, Count<{ usize::MAX }>, Count<12>), "\n2 calls");
}

thread_local!(static OPENED: Cell<usize> = const { Cell::new(0) });

#[mica_fuzz::signature]
trait Journal {
    fn open() -> Self;
    fn write(&mut self, page: u8, value: u16);
    fn sync(&mut self);
    fn crash(&mut self);
    fn read(&self, page: u8) -> Option<u16>;
}

/// If `BUGGY`, only the first sync that has something to save does so.
#[derive(Default)]
struct Pages<const BUGGY: bool> {
    durable: Vec<(u8, u16)>,
    cached: Vec<(u8, u16)>,
}

impl<const BUGGY: bool> Journal for Pages<BUGGY> {
    fn open() -> Self {
        OPENED.set(OPENED.get() + usize::from(BUGGY));
        Self::default()
    }
    fn write(&mut self, page: u8, value: u16) {
        self.cached.insert(0, (page, value));
    }
    fn sync(&mut self) {
        if !BUGGY || self.durable.is_empty() {
            self.durable.clone_from(&self.cached);
        }
    }
    fn crash(&mut self) {
        self.cached.clone_from(&self.durable);
    }
    fn read(&self, page: u8) -> Option<u16> {
        self.cached.iter().find(|entry| entry.0 == page).map(|entry| entry.1)
    }
}

#[test]
fn a_bug_that_needs_just_its_calls_is_shrunk_in_few_runs() {
    let mut opened = Vec::new();
    for seed in 0..9 {
        OPENED.set(0);
        let failure = harness!(JournalExpr, Pages<false>, Pages<true>).seed(seed).run().unwrap_err();
        assert_eq!(failure.calls(), 7, "{failure}");
        opened.push(OPENED.get());
    }
    opened.sort_unstable();
    assert!(opened[opened.len() / 2] < 200, "{opened:?}");
}

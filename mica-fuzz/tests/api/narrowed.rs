//! Whatever Mica leaves untested or compares in part, a passing search says.

use std::cell::RefCell;

use mica_fuzz::{Harness, Signature, Stats, harness};

fn stats<E: Signature>(harness: Harness<E>) -> Stats {
    harness.seed(0).max_size(50).cases(100).run().unwrap()
}

/// Asserts that there is one line for each of `parts`, in their order.
#[track_caller]
fn assert_lines(lines: &[String], parts: &[&str]) {
    assert_eq!(lines.len(), parts.len(), "{lines:#?}");
    for (line, part) in lines.iter().zip(parts) {
        assert!(line.contains(part), "{part:?} is not in {line:?}");
    }
}

#[mica_fuzz::signature(quiet(reserved_word))]
trait Lookup {
    fn header(line: &[u8]) -> Result<u8, ()>;
    fn is_keyword(text: &str) -> bool;
    fn by_code(code: u64) -> Option<u8>;
    fn reserved_word(text: &str) -> Option<u8>;
    fn half(number: u8) -> Option<u8>;
    fn infallible(number: u8) -> Result<u8, ()>;
}

impl Lookup for () {
    fn header(line: &[u8]) -> Result<u8, ()> {
        line.strip_prefix(b"Content-Length: ").map(|rest| rest.len() as u8).ok_or(())
    }
    fn is_keyword(text: &str) -> bool {
        text == "Content-Length: "
    }
    fn by_code(code: u64) -> Option<u8> {
        (code == 0x1234_5678_9abc).then_some(1)
    }
    fn reserved_word(_: &str) -> Option<u8> {
        None
    }
    fn half(number: u8) -> Option<u8> {
        number.is_multiple_of(2).then_some(number / 2)
    }
    fn infallible(number: u8) -> Result<u8, ()> {
        Ok(number)
    }
}

#[test]
fn a_result_that_never_varied_is_warned_of_until_the_way_out_is_taken() {
    let plain = stats(harness!(LookupExpr, (), ()));
    let expected = ["header` was always Err", "is_keyword` was always false", "by_code` was always None"];
    assert_lines(plain.warnings(), &expected);
    assert_lines(plain.warnings(), &["`.samples(..)`", "`.samples(..)`", "`range`"]);

    let sampled = stats(harness!(LookupExpr, (), ()).samples(["Content-Length: "]));
    assert_lines(sampled.warnings(), &["by_code"]);
}

#[derive(Debug)]
enum Fault {
    Empty,
    Long(#[expect(dead_code)] usize),
}

#[derive(Debug)]
struct Wrapped {
    #[expect(dead_code)]
    kind: Fault,
}

#[mica_fuzz::signature]
trait Check {
    type Error;
    fn plain(len: u8) -> Result<(), Fault>;
    fn wrapped(len: u8) -> Result<(), Box<Wrapped>>;
    fn associated(len: u8) -> Result<(), Self::Error>;
    fn other_payload(len: u8) -> Result<(), Fault>;
}

struct Checker<const CONFUSED: bool>;

impl<const CONFUSED: bool> Check for Checker<CONFUSED> {
    type Error = Fault;
    fn plain(len: u8) -> Result<(), Fault> {
        match len {
            0 if !CONFUSED => Err(Fault::Empty),
            1..5 => Ok(()),
            _ => Err(Fault::Long(len.into())),
        }
    }
    fn wrapped(len: u8) -> Result<(), Box<Wrapped>> {
        Self::plain(len).map_err(|kind| Box::new(Wrapped { kind }))
    }
    fn associated(len: u8) -> Result<(), Fault> {
        Self::plain(len)
    }
    fn other_payload(len: u8) -> Result<(), Fault> {
        if len < 5 { Ok(()) } else { Err(Fault::Long(CONFUSED.into())) }
    }
}

#[test]
fn errors_of_one_type_that_differ_in_their_variant_are_warned_of() {
    let confused = stats(harness!(CheckExpr, Checker<false>, Checker<true>));
    assert_lines(confused.warnings(), &["Check::plain`", "Check::wrapped`", "Check::associated`"]);
    assert_lines(&confused.warnings()[..2], &["(`Empty` and `Long`)"; 2]);

    let alike = stats(harness!(CheckExpr, Checker<false>, Checker<false>));
    assert_lines(alike.warnings(), &[]);
    for method in alike.methods() {
        assert_lines(method.narrowed(), &["only by having failed"]);
    }
}

#[mica_fuzz::signature]
trait Amounts {
    fn reserve(amount: usize) -> usize;
    fn preserve(amount: usize) -> usize;
    fn reserve_id(#[mica(range = ..)] id: usize) -> usize;
    fn reserve_much(#[mica(range = 1..)] amount: usize) -> usize;
    fn naturals() -> impl Iterator<Item = u32>;
    fn bounded() -> impl Iterator<Item = u32>;
}

thread_local! {
    /// The largest argument of each of the methods that take one.
    static LARGEST: RefCell<[usize; 4]> = const { RefCell::new([0; 4]) };
}

fn noted(method: usize, amount: usize) -> usize {
    LARGEST.with_borrow_mut(|largest| largest[method] = largest[method].max(amount));
    amount
}

impl Amounts for () {
    fn reserve(amount: usize) -> usize {
        noted(0, amount)
    }
    fn preserve(amount: usize) -> usize {
        noted(1, amount)
    }
    fn reserve_id(id: usize) -> usize {
        noted(2, id)
    }
    fn reserve_much(amount: usize) -> usize {
        noted(3, amount)
    }
    fn naturals() -> impl Iterator<Item = u32> {
        0..
    }
    fn bounded() -> impl Iterator<Item = u32> {
        (0..).take(300)
    }
}

#[test]
fn caps_and_cuts_are_listed_and_can_be_lifted() {
    let stats = stats(harness!(AmountsExpr, (), ()));
    let expected: [&[&str]; 6] = [&["`amount` is at most 10000"], &[], &[], &["left out"], &["cut off"], &[]];
    for (method, parts) in stats.methods().iter().zip(expected) {
        assert_lines(method.narrowed(), parts);
    }
    assert!(stats.to_string().contains("\nnarrowed: `reserve`: `amount` is at most"), "{stats}");
    assert_lines(stats.warnings(), &[]);
    assert_eq!(LARGEST.take().map(|largest| largest > 1 << 30), [false, true, true, false]);
}

#[test]
fn an_input_with_no_header_still_wraps_what_a_part_of_a_word_once_capped() {
    // The third method by name, no flags, a literal, and its eight bytes.
    let bytes = [&[2, 0, 0][..], &10_003u64.to_le_bytes()].concat();
    harness!(AmountsExpr, (), ()).replay(&bytes).unwrap();
    assert_eq!(LARGEST.take(), [0, 2, 0, 0]);
}

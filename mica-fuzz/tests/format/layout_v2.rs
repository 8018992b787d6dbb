//! Inputs of format 2, put together from `docs/format.md` alone, with none of Mica's code.

use std::cell::RefCell;

use mica_fuzz::{Failure, Program, Stats, harness};

use crate::layout_v1::hash;

#[mica_fuzz::signature]
trait Tiny {
    fn new() -> Self;
    fn put(&mut self, key: u16, text: &str) -> (String, Vec<u8>);
    fn load(&self, bytes: &[u8]) -> usize;
}

thread_local! {
    /// The texts and the bytes that the calls were given.
    static GIVEN: RefCell<Vec<Vec<u8>>> = const { RefCell::new(Vec::new()) };
}

impl Tiny for () {
    fn new() {}
    fn put(&mut self, key: u16, text: &str) -> (String, Vec<u8>) {
        GIVEN.with_borrow_mut(|given| given.push(text.into()));
        (format!("<{text}>"), key.to_le_bytes().into())
    }
    fn load(&self, bytes: &[u8]) -> usize {
        GIVEN.with_borrow_mut(|given| given.push(bytes.into()));
        bytes.len()
    }
}

fn count(count: usize) -> Vec<u8> {
    if count < 0xff { vec![count as u8] } else { [&[0xff], &count.to_le_bytes()[..3]].concat() }
}

fn field(tag: u8, content: &[u8]) -> Vec<u8> {
    [&[tag], &count(content.len())[..], content].concat()
}

fn call(name: &str, properties: &[Vec<u8>], arguments: &[&[u8]]) -> Vec<u8> {
    let shapes: &[u8] = match name {
        "put" => b"oi\x02\0s",
        "load" => b"ol\xffi\x01\0",
        _ => b"",
    };
    let of = |bytes: &[u8]| hash(bytes.iter().map(|&byte| byte.into()));
    field(
        0x40,
        &[&of(name.as_bytes())[..], &of(shapes)[..2], &properties.concat(), &[0], &arguments.concat()]
            .concat(),
    )
}

/// A program with these properties, of `new` and then `steps`.
fn input(properties: &[Vec<u8>], steps: &[Vec<u8>]) -> Vec<u8> {
    let names = field(0x80, b"Tiny new put load");
    let body = [properties.concat(), call("new", &[], &[]), steps.concat(), names, vec![0]].concat();
    let (words, last) = body.as_chunks();
    let words =
        words.iter().map(|&word| u64::from_le_bytes(word)).chain(last.iter().map(|&byte| byte.into()));
    [&b"\0mica\x02"[..], &hash(words), &body].concat()
}

fn replay(bytes: &[u8]) -> Result<Stats, Failure> {
    GIVEN.take();
    harness!(TinyExpr, ()).replay(bytes)
}

/// The first value of step 0.
const A: &[u8] = &[0, 0, 0, 0];
const KEY: &[u8] = &[0, b'k', b'y'];
const TEXT: &[u8] = b"\0\x02hi";

#[test]
fn the_encoder_writes_the_documented_bytes() {
    let twice = field(0x02, &[2]);
    let steps = [
        call("put", &[], &[A, KEY, TEXT]),
        call("put", std::slice::from_ref(&twice), &[A, &[2, 3, 0, 2, 0], &[2, 7, 0, 0, 0, 1, 0, 0, 0]]),
        call("load", &[twice, field(0x03, &[])], &[A, &[0, 2], &[2, 5, 1], &[3, 1, 0, 0xff, 0xff, 1]]),
        call("load", &[], &[A, b"\x01\x03raw"]),
        // The first text of step 1 as it is, and then the last one with its second byte replaced.
        call("put", &[], &[A, KEY, &[4, 1, 0, 0, 0, 0, 0, 0, 0, 0]]),
        call("load", &[], &[A, &[4, 1, 0, 0xff, 0xff, 1, 0, 1, 0, 2], b"id"]),
    ];
    for properties in [vec![], vec![field(0x01, &[])]] {
        let bytes = input(&properties, &steps);
        assert_eq!(Program::<TinyExpr>::from_bytes(&bytes).to_bytes(), bytes);
        assert_eq!(replay(&bytes).unwrap().warnings(), [] as [String; 0]);
        let expected: [&[u8]; 8] = [b"hi", b"7", b"\x05z", b"8", b"\x06z", b"raw", b"<hi>", b"kid"];
        assert_eq!(GIVEN.take(), expected);
    }
}

#[test]
fn an_argument_of_4000_bytes_fits_in_4096() {
    let long = [count(4000), vec![b'x'; 4000]].concat();
    let steps = [call("put", &[], &[A, KEY, &[0], &long]), call("load", &[], &[A, &[1], &long])];
    for step in steps {
        let stored = Program::<TinyExpr>::from_bytes(&input(&[], &[step])).to_bytes();
        assert!((4000..=4096).contains(&stored.len()), "{} bytes", stored.len());
    }
}

#[test]
fn a_tag_that_is_not_implemented_is_never_passed_over_in_silence() {
    let plain = call("put", &[], &[A, KEY, TEXT]);
    let uses = |tag: u8| match tag {
        0x03 | 0x41 => field(tag, &[1, 2, 3]),
        0x04 => call("put", &[field(tag, &[1, 2, 3])], &[A, KEY, TEXT]),
        0x05 => call("put", &[], &[&[tag, 0, 0, 0], KEY, TEXT]),
        _ => call("put", &[], &[A, KEY, &[tag, 1, b'p']]),
    };
    for tag in [0x03, 0x41, 0x04, 0x05, 0x08, 0xff] {
        let steps = [uses(tag), plain.clone()];
        let reason = format!("does not know (tag {tag:02x})");
        let refusal = replay(&input(&[field(0x02, &[])], &steps)).unwrap_err();
        assert!(refusal.calls() == 0 && refusal.to_string().contains(&reason), "{refusal}");

        let stats = replay(&input(&[], &steps)).unwrap();
        assert!(matches!(stats.warnings(), [only] if only.contains(&reason)), "{:?}", stats.warnings());
        assert_eq!(GIVEN.take(), [b"hi"]);
    }
}

#[test]
fn a_step_that_is_left_out_keeps_its_number() {
    let steps = [field(0x7f, &[]), call("put", &[], &[A, KEY, TEXT]), call("load", &[], &[A, &[4, 2, 0]])];
    replay(&input(&[], &steps)).unwrap();
    assert_eq!(GIVEN.take(), [&b"hi"[..], b"<hi>"]);
}

#[test]
fn a_note_is_passed_over() {
    let note = field(0x99, b"anything");
    let step = call("put", std::slice::from_ref(&note), &[A, KEY, TEXT]);
    let stats = replay(&input(&[field(0x02, &[]), note], &[step])).unwrap();
    assert!(stats.warnings().is_empty() && GIVEN.take() == [b"hi"]);
}

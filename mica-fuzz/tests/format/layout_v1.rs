//! Inputs of format 1, put together from `docs/format.md` alone, with none of Mica's code.

use mica_fuzz::{Program, harness};

#[mica_fuzz::signature]
trait Tiny {
    fn new() -> Self;
    fn put(&mut self, #[mica(range = 0..=999)] key: u16, text: &str) -> u8;
    fn all(&self, items: Vec<Option<bool>>) -> usize;
}

impl Tiny for () {
    fn new() {}
    fn put(&mut self, key: u16, _: &str) -> u8 {
        key as u8
    }
    fn all(&self, items: Vec<Option<bool>>) -> usize {
        items.len()
    }
}

pub fn hash(words: impl IntoIterator<Item = u64>) -> [u8; 4] {
    let step = |hash: u64, word: u64| (hash ^ word).wrapping_mul(0x100_0000_01b3);
    let hash = words.into_iter().fold(0xcbf2_9ce4_8422_2325, step);
    ((hash ^ (hash >> 32)) as u32).to_le_bytes()
}

fn step(name: &str, rest: &[&[u8]]) -> Vec<u8> {
    let shapes: &[u8] = match name {
        "put" => b"oi\x02\0s",
        "all" => b"ol\xffNoneSomeb",
        _ => b"",
    };
    let of = |bytes: &[u8]| hash(bytes.iter().map(|&byte| byte.into()));
    let rest = rest.concat();
    [&of(name.as_bytes())[..], &of(shapes)[..2], &[rest.len() as u8], &rest].concat()
}

/// A program of `new` and then `steps`.
fn input(flags: u8, steps: &[Vec<u8>], names: &str) -> Vec<u8> {
    let head = [flags, 1 + steps.len() as u8, 0];
    let body = [&head[..], &step("new", &[&[0]]), &steps.concat(), names.as_bytes()].concat();
    let (words, last) = body.as_chunks();
    let words =
        words.iter().map(|&word| u64::from_le_bytes(word)).chain(last.iter().map(|&byte| byte.into()));
    [&b"\0mica\x01"[..], &hash(words), &body].concat()
}

/// The lines of the program after the first, which is `new`.
fn lines(bytes: &[u8]) -> Vec<String> {
    let source = Program::<TinyExpr>::from_bytes(bytes).to_string();
    source.lines().skip(1).map(|line| line.trim().trim_start_matches("let _ = ").to_owned()).collect()
}

/// The flags of a plain step, and the first value of step 0.
const ON_A: &[u8] = &[0, 0, 0, 0];

#[test]
fn the_documented_bytes_are_read() {
    let steps = [
        step("put", &[ON_A, &[0, 2, 1], b"\0\xff\x10\0\0sixteen letters!"]),
        step("put", &[&[0xf0, 0xff, 0, 1, 0, 0, 0, 0], &[0xfe, 3, 0, 2, 0], &[0xfe, 7, 0, 0, 0, 1, 0, 0, 0]]),
        step("put", &[&[0xf2, 0xff, 0, 1, 0, 0, 0, 0], &[0xfd, 1, 0, 0xff, 0xff, 2], b"\0\0"]),
        step("all", &[ON_A, &[2, 0, 1, 1]]),
    ];
    for probes in [0, 1] {
        let bytes = input(probes, &steps, "Tiny new put all");
        let stats = harness!(TinyExpr, (), ()).replay(&bytes).unwrap();
        assert_eq!((stats.calls(), stats.warnings()), (3 + 2 * 256, &[][..]));
    }
    assert_eq!(lines(&input(0, &steps[..1], "")), ["a.put(258, \"sixteen letters!\");"]);
    assert_eq!(lines(&input(0, &steps[3..], "")), ["a.all(vec![None, Some(true)]);"]);
}

#[test]
fn the_decoder_reads_what_no_encoder_wrote() {
    for (name, rest, line) in [
        ("put", &[ON_A, &[0xbd], b"\x42\x12ab"][..], "a.put(5, \"ab\");"),
        ("put", &[ON_A, &[0x01, 0xe9, 3], b"\0\x02\xe9a"], "a.put(1, \"éa\");"),
        ("put", &[&[0x70, 9, 9, 9], &[0xfe, 4, 0, 1, 0]], "a.put(4, \"\");"),
        ("put", &[ON_A, &[0xfd, 0, 0, 0, 0, 6]], "a.put(6, \"\");"),
        ("put", &[], "a.put(0, \"\");"),
        ("all", &[ON_A, &[0x13, 3, 2, 1]], "a.all(vec![Some(false), Some(false), None]);"),
    ] {
        assert_eq!(lines(&input(0, &[step("gone", &[&[1, 2, 3]]), step(name, rest)], "")), [line]);
    }
}

#[test]
fn a_failure_is_flagged() {
    let replay =
        |flags| harness!(TinyExpr, (), ()).replay(&input(flags, &[step("gone", &[])], "Tiny new gone"));
    assert!(replay(0).is_ok() && replay(2).is_err());
}

#[test]
fn an_input_without_the_header_picks_methods_by_name() {
    // Only `new` is callable at first, and then `all`, `new` and `put`. The last operand is one back.
    let bytes = [&[9, 0][..], &[4, 0], &[2, 0, 0, 0, 0, 0x81, 0, 0], &[3, 0, 0x80, 0, 0, 0]].concat();
    assert_eq!(lines(&bytes), ["let mut b = S::new();", "b.put(1, \"\");", "a.all(vec![]);"]);
}

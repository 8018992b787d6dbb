//! Bugs behind a text. The variable `BUG` says which is planted.
#![no_main]

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::hint::black_box;
use std::sync::LazyLock;

#[mica_fuzz::signature]
trait Server {
    fn new() -> Self;
    fn answers(&mut self, line: &str) -> bool;
}

struct Silent;

impl Server for Silent {
    fn new() -> Self {
        Self
    }
    fn answers(&mut self, _: &str) -> bool {
        false
    }
}

struct Buggy {
    greetings: usize,
}

static BUG: LazyLock<String> = LazyLock::new(|| std::env::var("BUG").expect("the test sets this variable"));

/// No comparison shows the secret.
fn hashes_like(line: &str, secret: &str) -> bool {
    let hasher = BuildHasherDefault::<DefaultHasher>::default();
    hasher.hash_one(line) == hasher.hash_one(black_box(secret))
}

/// Three threads compare the line at once.
fn threads_agree(line: &str) -> bool {
    std::thread::scope(|scope| {
        let threads = [(); 3].map(|()| scope.spawn(|| line == black_box("open sesame, if you please")));
        threads.into_iter().all(|thread| thread.join().unwrap())
    })
}

/// Reads a text such as `T1h2m3s!`, a character at a time.
fn is_clock(line: &str) -> Option<()> {
    let mut rest = line.strip_prefix('T')?;
    for unit in ['h', 'm', 's'] {
        rest = black_box(rest.strip_prefix(|digit: char| digit.is_ascii_digit())?).strip_prefix(unit)?;
    }
    rest.starts_with('!').then_some(())
}

impl Server for Buggy {
    fn new() -> Self {
        Self { greetings: 0 }
    }
    fn answers(&mut self, line: &str) -> bool {
        const GREETINGS: [&str; 4] = ["good day", "to you", "and to you", "farewell"];
        match BUG.as_str() {
            "hash" => line.split(' ').any(|word| hashes_like(word, "xylophone")),
            "password" => {
                let is_admitted = self.greetings > 0;
                self.greetings += usize::from(hashes_like(line, "xylophone"));
                is_admitted && line == black_box("farewell")
            }
            "threads" => threads_agree(line),
            "format" => is_clock(line).is_some(),
            "table" => {
                let is_expected = line == black_box(GREETINGS)[self.greetings];
                self.greetings = if is_expected { self.greetings + 1 } else { 0 };
                self.greetings == GREETINGS.len()
            }
            "array" => line.as_bytes().get(20..25).is_some_and(|field| field == b"%PDF-"),
            _ => false,
        }
    }
}

mica_fuzz::fuzz_target!(ServerExpr, Silent, Buggy);

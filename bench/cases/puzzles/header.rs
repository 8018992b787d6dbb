//! A header line whose name is matched a letter at a time, in either case.

use crate::cases::puzzle::{function_puzzle, require};

fn solve(text: &str) -> Option<()> {
    let mut letters = text.chars().map(|letter| letter.to_ascii_lowercase());
    require(letters.next()? == 'x')?;
    require(letters.next()? == '-')?;
    require(letters.next()? == 'r')?;
    require(letters.next()? == 'e')?;
    require(letters.next()? == 'l')?;
    require(letters.next()? == 'a')?;
    require(letters.next()? == 'y')?;
    require(letters.next()? == ':')?;
    let value: String = letters.collect();
    require(value.trim() == "never")
}

function_puzzle!((text: &str) => solve(text));

pub fn plain(data: &[u8]) {
    if let Ok(text) = str::from_utf8(data) {
        assert!(solve(text).is_none());
    }
}

#[test]
fn trigger() {
    use self::mica::{Puzzle, Subject};

    let solution = "X-Relay: Never";
    assert!(Subject::accepts(solution));
    assert!(!Subject::accepts("X-Relay: ever"));
    crate::cases::trigger::plain_fails(plain, solution.as_bytes());
}

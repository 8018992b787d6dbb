//! Six keywords in order, with white space between them.

use crate::cases::puzzle::{function_puzzle, require};

fn solve(text: &str) -> Option<()> {
    let mut words = text.split_ascii_whitespace();
    require(words.next()? == "grant")?;
    require(words.next()? == "select")?;
    require(words.next()? == "on")?;
    require(words.next()? == "ledger")?;
    require(words.next()? == "to")?;
    require(words.next()? == "auditor")?;
    require(words.next().is_none())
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

    let solution = "grant select on ledger to auditor";
    assert!(Subject::accepts(solution));
    assert!(!Subject::accepts("grant select on ledger to"));
    crate::cases::trigger::plain_fails(plain, solution.as_bytes());
}

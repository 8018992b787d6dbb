//! A duration such as `2h15m`, with its units in falling order, that comes to a given minute.

use crate::cases::puzzle::{function_puzzle, require};

/// Reads a number and `unit`.
fn part<'a>(text: &'a str, unit: &str) -> Option<(u32, &'a str)> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let (number, rest) = text.split_at(digits);
    let number: u16 = number.parse().ok()?;
    Some((number.into(), rest.strip_prefix(unit)?))
}

fn solve(text: &str) -> Option<()> {
    let (hours, rest) = part(text, "h")?;
    let (minutes, rest) = part(rest, "min")?;
    require(rest.is_empty())?;
    require(hours * 60 + minutes == 1_517)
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

    let solution = "25h17min";
    assert!(Subject::accepts(solution));
    assert!(!Subject::accepts("25h18min"));
    crate::cases::trigger::plain_fails(plain, solution.as_bytes());
}

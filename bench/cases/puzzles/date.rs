//! One day, written as `YYYY-MM-DD`. Its fields are compared as numbers.

use crate::cases::puzzle::{function_puzzle, require};

fn number(digits: &str, len: usize) -> Option<u32> {
    require(digits.len() == len)?;
    let mut number = 0;
    for digit in digits.chars() {
        number = number * 10 + digit.to_digit(10)?;
    }
    Some(number)
}

fn solve(text: &str) -> Option<()> {
    let (year, rest) = text.split_once('-')?;
    let year = number(year, 4)?;
    let (month, day) = rest.split_once('-')?;
    let month = number(month, 2)?;
    let day = number(day, 2)?;
    require(year == 2096)?;
    require(month == 2)?;
    require(day == 29)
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

    let solution = "2096-02-29";
    assert!(Subject::accepts(solution));
    assert!(!Subject::accepts("2096-02-28"));
    crate::cases::trigger::plain_fails(plain, solution.as_bytes());
}

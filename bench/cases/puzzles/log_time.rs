//! A time as a log writes it, `Mon DD HH:MM`, on one day and in one hour.

use crate::cases::puzzle::{function_puzzle, require};

const MONTHS: [&[u8]; 12] =
    [b"Jan", b"Feb", b"Mar", b"Apr", b"May", b"Jun", b"Jul", b"Aug", b"Sep", b"Oct", b"Nov", b"Dec"];

/// Reads a separator and then two digits.
fn field(bytes: &[u8], separator: u8) -> Option<(u8, &[u8])> {
    let (&[first, tens, ones], rest) = bytes.split_first_chunk()?;
    require(first == separator)?;
    require(tens.is_ascii_digit())?;
    require(ones.is_ascii_digit())?;
    Some(((tens - b'0') * 10 + (ones - b'0'), rest))
}

fn solve(bytes: &[u8]) -> Option<()> {
    let (name, rest) = bytes.split_at_checked(3)?;
    let month = MONTHS.iter().position(|month| *month == name)? + 1;
    let (day, rest) = field(rest, b' ')?;
    let (hour, rest) = field(rest, b' ')?;
    let (minute, _) = field(rest, b':')?;
    require(month == 10)?;
    require(day == 27)?;
    require(hour == 2)?;
    require(minute < 60)
}

function_puzzle!((bytes: &[u8]) => solve(bytes));

pub fn plain(data: &[u8]) {
    assert!(solve(data).is_none());
}

#[test]
fn trigger() {
    use self::mica::{Puzzle, Subject};

    let solution = b"Oct 27 02:30";
    assert!(Subject::accepts(solution));
    assert!(!Subject::accepts(b"Oct 27 03:30"));
    crate::cases::trigger::plain_fails(plain, solution);
}

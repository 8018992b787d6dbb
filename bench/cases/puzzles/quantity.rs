//! A size with a unit, such as `12 MiB`, that comes to one of a few values.

use crate::cases::puzzle::{function_puzzle, require};

fn solve(text: &str) -> Option<()> {
    let (number, unit) = text.split_once(' ')?;
    let number: u64 = number.parse().ok()?;
    let scale: u64 = match unit {
        "B" => 1,
        "kB" => 1_000,
        "KiB" => 1 << 10,
        "MiB" => 1 << 20,
        "GiB" => 1 << 30,
        _ => return None,
    };
    require(scale == 1 << 20)?;
    require(number >= 4_090)?;
    require(number < 4_096)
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

    let solution = "4093 MiB";
    assert!(Subject::accepts(solution));
    assert!(!Subject::accepts("4093 KiB"));
    crate::cases::trigger::plain_fails(plain, solution.as_bytes());
}

//! A band of negative `i32` values, and then a band of `i128` values. The ends are not in the bands.

use crate::cases::puzzle::{function_puzzle, require};

fn solve(level: i32, balance: i128) -> Option<()> {
    require(level > -1_482_907_350)?;
    require(level < -1_482_907_300)?;
    require(balance > 58_114_902_377_461_025_830_000)?;
    require(balance < 58_114_902_377_461_025_930_000)
}

function_puzzle!((level: i32, balance: i128) => solve(level, balance));

pub fn plain(data: &[u8]) {
    let Some((&level, data)) = data.split_first_chunk() else { return };
    let Some((&balance, _)) = data.split_first_chunk() else { return };
    assert!(solve(i32::from_le_bytes(level), i128::from_le_bytes(balance)).is_none());
}

#[test]
fn trigger() {
    use self::mica::{Puzzle, Subject};

    let level: i32 = -1_482_907_325;
    let balance: i128 = 58_114_902_377_461_025_880_000;
    assert!(Subject::accepts(level, balance));
    assert!(!Subject::accepts(level, !balance));
    crate::cases::trigger::plain_fails(plain, &[&level.to_le_bytes()[..], &balance.to_le_bytes()].concat());
}

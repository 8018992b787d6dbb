//! Fields of two words, each compared after a shift that the optimizer cannot see.

use std::hint::black_box;

use crate::cases::puzzle::{function_puzzle, require};

fn solve(entry: u64, flags: u16) -> Option<()> {
    require(entry >> black_box(20) == 0x0a93_d46b_1e57)?;
    require(entry & 0xfff == 0x6c3)?;
    require(flags >> black_box(3) == 0x15a9)
}

function_puzzle!((entry: u64, flags: u16) => solve(entry, flags));

pub fn plain(data: &[u8]) {
    let Some((&entry, data)) = data.split_first_chunk() else { return };
    let Some((&flags, _)) = data.split_first_chunk() else { return };
    assert!(solve(u64::from_le_bytes(entry), u16::from_le_bytes(flags)).is_none());
}

#[test]
fn trigger() {
    use self::mica::{Puzzle, Subject};

    let entry: u64 = 0x0a93_d46b_1e57 << 20 | 0x6c3;
    let flags: u16 = 0x15a9 << 3;
    assert!(Subject::accepts(entry, flags));
    assert!(!Subject::accepts(entry, !flags));
    crate::cases::trigger::plain_fails(plain, &[&entry.to_le_bytes()[..], &flags.to_le_bytes()].concat());
}

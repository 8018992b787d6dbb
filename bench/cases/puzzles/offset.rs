//! Two integers, each compared after an offset that the optimizer cannot see.

use std::hint::black_box;

use crate::cases::puzzle::{function_puzzle, require};

fn solve(address: u32, time: i64) -> Option<()> {
    require(address.wrapping_sub(black_box(0x0804_8000)) == 0x31c7_59e2)?;
    require(time.wrapping_add(black_box(11_644_473_600)) == 13_390_271_845)
}

function_puzzle!((address: u32, time: i64) => solve(address, time));

pub fn plain(data: &[u8]) {
    let Some((&address, data)) = data.split_first_chunk() else { return };
    let Some((&time, _)) = data.split_first_chunk() else { return };
    assert!(solve(u32::from_le_bytes(address), i64::from_le_bytes(time)).is_none());
}

#[test]
fn trigger() {
    use self::mica::{Puzzle, Subject};

    let address: u32 = 0x31c7_59e2 + 0x0804_8000;
    let time: i64 = 13_390_271_845 - 11_644_473_600;
    assert!(Subject::accepts(address, time));
    assert!(!Subject::accepts(address, !time));
    crate::cases::trigger::plain_fails(plain, &[&address.to_le_bytes()[..], &time.to_le_bytes()].concat());
}

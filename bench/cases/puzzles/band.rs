//! A thousand values of a `u64`, far from any boundary. The ends of the band are not in it.

use crate::cases::puzzle::{function_puzzle, require};

fn solve(amount: u64) -> Option<()> {
    require(amount > 7_305_118_942_660_417_000)?;
    require(amount < 7_305_118_942_660_418_001)
}

function_puzzle!((amount: u64) => solve(amount));

pub fn plain(data: &[u8]) {
    let Some((&amount, _)) = data.split_first_chunk() else { return };
    assert!(solve(u64::from_le_bytes(amount)).is_none());
}

#[test]
fn trigger() {
    use self::mica::{Puzzle, Subject};

    let amount: u64 = 7_305_118_942_660_417_500;
    assert!(Subject::accepts(amount));
    assert!(!Subject::accepts(!amount));
    crate::cases::trigger::plain_fails(plain, &amount.to_le_bytes());
}

//! A signature 300 bytes into a buffer, and a flag further on.

use crate::cases::puzzle::{function_puzzle, require};

fn solve(bytes: &[u8]) -> Option<()> {
    require(bytes.get(300..305)? == b"VOLUM")?;
    require(*bytes.get(380)? == 0xb5)
}

function_puzzle!((bytes: &[u8]) => solve(bytes));

pub fn plain(data: &[u8]) {
    assert!(solve(data).is_none());
}

#[test]
fn trigger() {
    use self::mica::{Puzzle, Subject};

    let solution = &mut [0; 381];
    solution[300..305].copy_from_slice(b"VOLUM");
    solution[380] = 0xb5;
    assert!(Subject::accepts(solution));
    assert!(!Subject::accepts(&solution[1..]));
    crate::cases::trigger::plain_fails(plain, solution);
}

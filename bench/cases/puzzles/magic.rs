//! Ten magic bytes, each checked by a branch of its own.

use crate::cases::puzzle::{function_puzzle, require};

fn solve(bytes: &[u8]) -> Option<()> {
    require(*bytes.first()? == 0x8b)?;
    require(*bytes.get(1)? == b'Q')?;
    require(*bytes.get(2)? == b'v')?;
    require(*bytes.get(3)? == 0x1d)?;
    require(*bytes.get(4)? == b'k')?;
    require(*bytes.get(5)? == 0xe4)?;
    require(*bytes.get(6)? == b'7')?;
    require(*bytes.get(7)? == 0x92)?;
    require(*bytes.get(8)? == b'~')?;
    require(*bytes.get(9)? == 0xc6)
}

function_puzzle!((bytes: &[u8]) => solve(bytes));

pub fn plain(data: &[u8]) {
    assert!(solve(data).is_none());
}

#[test]
fn trigger() {
    use self::mica::{Puzzle, Subject};

    let solution = b"\x8bQv\x1dk\xe47\x92~\xc6";
    assert!(Subject::accepts(solution));
    assert!(!Subject::accepts(&solution[..9]));
    crate::cases::trigger::plain_fails(plain, solution);
}

//! A frame: a big-endian magic, a version, a big-endian length, that many bytes, and a trailer.

use crate::cases::puzzle::{function_puzzle, require};

fn solve(bytes: &[u8]) -> Option<()> {
    let (&magic, rest) = bytes.split_first_chunk()?;
    require(u32::from_be_bytes(magic) == 0xd3a1_5c7e)?;
    let (&version, rest) = rest.split_first()?;
    require(version == 3)?;
    let (&len, rest) = rest.split_first_chunk()?;
    let (payload, trailer) = rest.split_at_checked(u16::from_be_bytes(len).into())?;
    require(payload.len() >= 20)?;
    require(u16::from_be_bytes(trailer.try_into().ok()?) == 0x9e4b)
}

function_puzzle!((bytes: &[u8]) => solve(bytes));

pub fn plain(data: &[u8]) {
    assert!(solve(data).is_none());
}

#[test]
fn trigger() {
    use self::mica::{Puzzle, Subject};

    let solution = b"\xd3\xa1\x5c\x7e\x03\x00\x14twenty bytes of load\x9e\x4b";
    assert!(Subject::accepts(solution));
    assert!(!Subject::accepts(&solution[..solution.len() - 1]));
    crate::cases::trigger::plain_fails(plain, solution);
}

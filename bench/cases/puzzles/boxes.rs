//! Records within records, each a tag, a length and a body that must fit in its parent.

use crate::cases::puzzle::{function_puzzle, require};

/// The body of the first record with `tag`. Every record before that one must be well formed.
#[inline(never)]
fn find(mut bytes: &[u8], tag: u8) -> Option<&[u8]> {
    loop {
        let (&[found, len], rest) = bytes.split_first_chunk()?;
        let (body, after) = rest.split_at_checked(len.into())?;
        if found == tag {
            return Some(body);
        }
        bytes = after;
    }
}

fn solve(bytes: &[u8]) -> Option<()> {
    let archive = find(bytes, 0xa7)?;
    let folder = find(archive, 0x3c)?;
    let file = find(folder, 0xd2)?;
    let name = find(file, 0x59)?;
    require(name == b"core")
}

function_puzzle!((bytes: &[u8]) => solve(bytes));

pub fn plain(data: &[u8]) {
    assert!(solve(data).is_none());
}

#[test]
fn trigger() {
    use self::mica::{Puzzle, Subject};

    let solution = b"\xa7\x0a\x3c\x08\xd2\x06\x59\x04core";
    assert!(Subject::accepts(solution));
    assert!(!Subject::accepts(&solution[..solution.len() - 1]));
    crate::cases::trigger::plain_fails(plain, solution);
}

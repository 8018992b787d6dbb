//! Three integers in network order, each compared after its bytes are swapped.

use std::hint::black_box;

use crate::cases::puzzle::{function_puzzle, require};

fn solve(port: u16, address: u32, cookie: u64) -> Option<()> {
    require(black_box(port.swap_bytes()) == 0x9c41)?;
    require(black_box(address.swap_bytes()) == 0xc633_6417)?;
    require(black_box(cookie.swap_bytes()) == 0x5e02_b7d9_84f1_6a3c)
}

function_puzzle!((port: u16, address: u32, cookie: u64) => solve(port, address, cookie));

pub fn plain(data: &[u8]) {
    let Some((&port, data)) = data.split_first_chunk() else { return };
    let Some((&address, data)) = data.split_first_chunk() else { return };
    let Some((&cookie, _)) = data.split_first_chunk() else { return };
    assert!(
        solve(u16::from_le_bytes(port), u32::from_le_bytes(address), u64::from_le_bytes(cookie)).is_none()
    );
}

#[test]
fn trigger() {
    use self::mica::{Puzzle, Subject};

    let port: u16 = 0x419c;
    let address: u32 = 0x1764_33c6;
    let cookie: u64 = 0x3c6a_f184_d9b7_025e;
    assert!(Subject::accepts(port, address, cookie));
    assert!(!Subject::accepts(port, address, !cookie));
    crate::cases::trigger::plain_fails(
        plain,
        &[&port.to_le_bytes()[..], &address.to_le_bytes(), &cookie.to_le_bytes()].concat(),
    );
}

//! Seven 2-byte codes in order. A wrong code starts the protocol again.

use crate::cases::puzzle::{protocol_puzzle, reach};

#[derive(Default)]
pub struct Protocol {
    stage: u8,
}

impl Protocol {
    pub fn send(&mut self, code: u16) -> bool {
        self.stage = match (self.stage, code) {
            (0, 0x2f86) => reach::<1>(),
            (1, 0xc953) => reach::<2>(),
            (2, 0x7b0d) => reach::<3>(),
            (3, 0x14ea) => reach::<4>(),
            (4, 0xa6c1) => reach::<5>(),
            (5, 0x583f) => reach::<6>(),
            (6, 0xdd72) => reach::<7>(),
            _ => 0,
        };
        self.stage == 7
    }
}

protocol_puzzle!(u16);

pub fn plain(data: &[u8]) {
    let mut protocol = Protocol::default();
    for &code in data.as_chunks().0 {
        assert!(!protocol.send(u16::from_le_bytes(code)));
    }
}

#[test]
fn trigger() {
    use self::mica::{Puzzle, Subject};

    let solution = [0x2f86, 0xc953, 0x7b0d, 0x14ea, 0xa6c1, 0x583f, 0xdd72];
    let mut protocol = Subject::new();
    assert_eq!(solution.iter().position(|&code| Puzzle::send(&mut protocol, code)), Some(6));
    crate::cases::trigger::plain_fails(plain, solution.map(u16::to_le_bytes).as_flattened());
}

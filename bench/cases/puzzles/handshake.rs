//! Four 2-byte codes in order. A wrong code starts the protocol again.

use crate::cases::puzzle::{protocol_puzzle, reach};

#[derive(Default)]
pub struct Protocol {
    stage: u8,
}

impl Protocol {
    pub fn send(&mut self, code: u16) -> bool {
        self.stage = match (self.stage, code) {
            (0, 0x4d17) => reach::<1>(),
            (1, 0xb2e9) => reach::<2>(),
            (2, 0x73a4) => reach::<3>(),
            (3, 0xe85b) => reach::<4>(),
            _ => 0,
        };
        self.stage == 4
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

    let solution = [0x4d17, 0xb2e9, 0x73a4, 0xe85b];
    let mut protocol = Subject::new();
    assert_eq!(solution.iter().position(|&code| Puzzle::send(&mut protocol, code)), Some(3));
    crate::cases::trigger::plain_fails(plain, solution.map(u16::to_le_bytes).as_flattened());
}

//! Sixteen 1-byte codes in order, some of them twice. A wrong code starts the protocol again.

use crate::cases::puzzle::{protocol_puzzle, reach};

#[derive(Default)]
pub struct Protocol {
    stage: u8,
}

impl Protocol {
    pub fn send(&mut self, code: u8) -> bool {
        self.stage = match (self.stage, code) {
            (0, 0xaa) => reach::<1>(),
            (1, 0x55) => reach::<2>(),
            (2, 0x93) => reach::<3>(),
            (3, 0xaa) => reach::<4>(),
            (4, 0x55) => reach::<5>(),
            (5, 0x3e) => reach::<6>(),
            (6, 0xc7) => reach::<7>(),
            (7, 0x71) => reach::<8>(),
            (8, 0x2b) => reach::<9>(),
            (9, 0xe6) => reach::<10>(),
            (10, 0x4c) => reach::<11>(),
            (11, 0x4c) => reach::<12>(),
            (12, 0xb9) => reach::<13>(),
            (13, 0x1d) => reach::<14>(),
            (14, 0xd4) => reach::<15>(),
            (15, 0x68) => reach::<16>(),
            _ => 0,
        };
        self.stage == 16
    }
}

protocol_puzzle!(u8);

pub fn plain(data: &[u8]) {
    let mut protocol = Protocol::default();
    for &code in data {
        assert!(!protocol.send(code));
    }
}

#[test]
fn trigger() {
    use self::mica::{Puzzle, Subject};

    let solution =
        [0xaa, 0x55, 0x93, 0xaa, 0x55, 0x3e, 0xc7, 0x71, 0x2b, 0xe6, 0x4c, 0x4c, 0xb9, 0x1d, 0xd4, 0x68];
    let mut protocol = Subject::new();
    assert_eq!(solution.iter().position(|&code| Puzzle::send(&mut protocol, code)), Some(15));
    crate::cases::trigger::plain_fails(plain, &solution);
}

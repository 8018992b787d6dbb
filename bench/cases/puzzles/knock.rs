//! Eight 1-byte codes in order. A wrong code starts the protocol again.

use crate::cases::puzzle::{protocol_puzzle, reach};

#[derive(Default)]
pub struct Protocol {
    stage: u8,
}

impl Protocol {
    pub fn send(&mut self, code: u8) -> bool {
        self.stage = match (self.stage, code) {
            (0, 0x5b) => reach::<1>(),
            (1, 0xc1) => reach::<2>(),
            (2, 0x37) => reach::<3>(),
            (3, 0x8e) => reach::<4>(),
            (4, 0xf2) => reach::<5>(),
            (5, 0x69) => reach::<6>(),
            (6, 0xad) => reach::<7>(),
            (7, 0x24) => reach::<8>(),
            _ => 0,
        };
        self.stage == 8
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

    let solution = [0x5b, 0xc1, 0x37, 0x8e, 0xf2, 0x69, 0xad, 0x24];
    let mut protocol = Subject::new();
    assert_eq!(solution.iter().position(|&code| Puzzle::send(&mut protocol, code)), Some(7));
    crate::cases::trigger::plain_fails(plain, &solution);
}

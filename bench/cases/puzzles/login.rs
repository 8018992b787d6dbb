//! Ten steps over two methods, with 1-byte commands and 2-byte words. A wrong step starts the protocol again.

use crate::cases::puzzle::reach;

/// Only with `OPENS` does the last step open it.
#[derive(Default)]
pub struct Protocol<const OPENS: bool> {
    stage: u8,
}

impl<const OPENS: bool> Protocol<OPENS> {
    pub fn command(&mut self, code: u8) -> bool {
        if !OPENS {
            return false;
        }
        self.stage = match (self.stage, code) {
            (0, 0x6d) => reach::<1>(),
            (2, 0xb3) => reach::<3>(),
            (3, 0x2e) => reach::<4>(),
            (5, 0xd8) => reach::<6>(),
            (8, 0x47) => reach::<9>(),
            (9, 0x9a) => reach::<10>(),
            _ => 0,
        };
        self.stage == 10
    }

    pub fn word(&mut self, code: u16) {
        if !OPENS {
            return;
        }
        self.stage = match (self.stage, code) {
            (1, 0x91c4) => reach::<2>(),
            (4, 0x5a77) => reach::<5>(),
            (6, 0xe319) => reach::<7>(),
            (7, 0x3cb2) => reach::<8>(),
            _ => 0,
        };
    }
}

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = PuzzleExpr;
    pub type Model = super::Protocol<false>;
    pub type Subject = super::Protocol<true>;

    #[mica_fuzz::signature]
    pub trait Puzzle {
        fn default() -> Self;
        fn command(&mut self, code: u8) -> bool;
        fn word(&mut self, code: u16);
    }

    #[mica_fuzz::forward]
    impl Puzzle for Model {}

    #[mica_fuzz::forward]
    impl Puzzle for Subject {}
}

/// An even byte announces a command, and an odd byte a word.
pub fn plain(mut data: &[u8]) {
    let mut protocol = Protocol::<true>::default();
    loop {
        data = match data {
            [method, code, rest @ ..] if method % 2 == 0 => {
                assert!(!protocol.command(*code));
                rest
            }
            [_, low, high, rest @ ..] => {
                protocol.word(u16::from_le_bytes([*low, *high]));
                rest
            }
            _ => return,
        };
    }
}

#[test]
fn trigger() {
    use self::mica::{Model, Puzzle, Subject};

    fn run<S: Puzzle>() -> bool {
        let mut protocol = S::default();
        protocol.command(0x6d);
        protocol.word(0x91c4);
        protocol.command(0xb3);
        protocol.command(0x2e);
        protocol.word(0x5a77);
        protocol.command(0xd8);
        protocol.word(0xe319);
        protocol.word(0x3cb2);
        protocol.command(0x47);
        protocol.command(0x9a)
    }
    assert!(!run::<Model>());
    assert!(run::<Subject>());
    let solution =
        b"\x00\x6d\x01\xc4\x91\x00\xb3\x00\x2e\x01\x77\x5a\x00\xd8\x01\x19\xe3\x01\xb2\x3c\x00\x47\x00\x9a";
    crate::cases::trigger::plain_fails(plain, solution);
}

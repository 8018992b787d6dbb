//! What the puzzles share. A puzzle's model never reports it solved, so a solution is a difference.

use std::hint::black_box;

/// Passes only if `condition` holds. The optimizer cannot merge this branch with the next, so each is an edge.
#[inline(always)]
pub fn require(condition: bool) -> Option<()> {
    if !condition {
        return None;
    }
    black_box(());
    Some(())
}

/// Returns `STAGE`, from a function of its own. Each stage of a protocol then has an edge, where the optimizer
/// would otherwise look the next code up in a table.
#[inline(never)]
pub fn reach<const STAGE: u8>() -> u8 {
    black_box(STAGE)
}

/// Declares `mod mica` for a puzzle that is one function, which returns `Some` for a solution.
macro_rules! function_puzzle {
    (($($parameters:tt)*) => $solve:expr) => {
        #[cfg(feature = "mica")]
        pub mod mica {
            use super::*;

            pub type Expr = PuzzleExpr;
            pub struct Model;
            pub struct Subject;

            #[mica_fuzz::signature]
            pub trait Puzzle {
                fn accepts($($parameters)*) -> bool;
            }

            #[allow(unused_variables)]
            impl Puzzle for Model {
                fn accepts($($parameters)*) -> bool {
                    false
                }
            }

            impl Puzzle for Subject {
                fn accepts($($parameters)*) -> bool {
                    $solve.is_some()
                }
            }
        }
    };
}
pub(crate) use function_puzzle;

/// Declares `mod mica` for a `Protocol` with the one method `send`, which returns true after the last right code.
macro_rules! protocol_puzzle {
    ($code:ident) => {
        #[cfg(feature = "mica")]
        pub mod mica {
            pub type Expr = PuzzleExpr;
            pub type Subject = super::Protocol;
            pub struct Model;

            #[mica_fuzz::signature]
            pub trait Puzzle {
                fn new() -> Self;
                fn send(&mut self, code: $code) -> bool;
            }

            impl Puzzle for Model {
                fn new() -> Self {
                    Self
                }
                fn send(&mut self, _: $code) -> bool {
                    false
                }
            }

            impl Puzzle for Subject {
                fn new() -> Self {
                    Self::default()
                }
                fn send(&mut self, code: $code) -> bool {
                    super::Protocol::send(self, code)
                }
            }
        }
    };
}
pub(crate) use protocol_puzzle;

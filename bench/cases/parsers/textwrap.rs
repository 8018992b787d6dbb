//! textwrap's `wrap`, which must not panic. In 0.14.0 it may cut a word inside a character. The crate's changelog
//! for 0.14.1 has the fix.

fn subject(text: &str, width: u8) {
    textwrap::wrap(text, usize::from(width));
}

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = WrappingExpr;
    pub struct Model;
    pub struct Subject;

    #[mica_fuzz::signature]
    pub trait Wrapping {
        /// It is true if the call returns at all. Every engine of the benchmarks compares two types.
        fn wrap(text: &str, width: u8) -> bool;
    }

    impl Wrapping for Model {
        fn wrap(_: &str, _: u8) -> bool {
            true
        }
    }

    impl Wrapping for Subject {
        fn wrap(text: &str, width: u8) -> bool {
            super::subject(text, width);
            true
        }
    }
}

/// The last byte is the width.
pub fn plain(data: &[u8]) {
    if let Some((&width, text)) = data.split_last()
        && let Ok(text) = str::from_utf8(text)
    {
        subject(text, width);
    }
}

pub const DICTIONARY: &[&str] = &[" ", "-", "\n", "\u{ad}", "\u{a0}", "\u{1b}[1m", "\u{1b}[0m", "é", "語"];
pub const SAMPLES: &[&str] =
    &["A well-known line, and\nanother one.\n", "Some \u{1b}[1mbold\u{1b}[0m words\n", "Un bel été à 東京\n"];

#[test]
fn trigger() {
    use self::mica::{Model, Subject, Wrapping};

    fn run<S: Wrapping>() -> bool {
        S::wrap("\u{1b}!語", 10)
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, true);
    crate::cases::trigger::published_plain(plain, "\u{1b}!語\n".as_bytes(), SAMPLES);
}

//! unicode-segmentation's grapheme clusters from the back against those from the front. From the back, 1.0.1 splits
//! two emoji that U+200D joins.

use unicode_segmentation::UnicodeSegmentation;

fn model(text: &str) -> Vec<usize> {
    text.graphemes(true).map(str::len).collect()
}

fn subject(text: &str) -> Vec<usize> {
    let mut lengths: Vec<_> = text.graphemes(true).rev().map(str::len).collect();
    lengths.reverse();
    lengths
}

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = GraphemesExpr;
    pub struct Model;
    pub struct Subject;

    #[mica_fuzz::signature]
    pub trait Graphemes {
        fn lengths(text: &str) -> Vec<usize>;
    }

    impl Graphemes for Model {
        fn lengths(text: &str) -> Vec<usize> {
            super::model(text)
        }
    }

    impl Graphemes for Subject {
        fn lengths(text: &str) -> Vec<usize> {
            super::subject(text)
        }
    }
}

pub fn plain(data: &[u8]) {
    if let Ok(text) = str::from_utf8(data) {
        assert_eq!(model(text), subject(text));
    }
}

pub const DICTIONARY: &[&str] = &[
    "\r\n",
    "\u{301}",
    "\u{200d}",
    "\u{fe0f}",
    "\u{1100}",
    "\u{1161}",
    "\u{11a8}",
    "\u{903}",
    "\u{1f1e9}",
    "\u{1f3fd}",
    "\u{1f467}",
    "\u{2764}",
];
pub const SAMPLES: &[&str] = &[
    "cafe\u{301} au lait\r\n",
    "\u{1112}\u{1161}\u{11ab} \u{915}\u{93f}",
    "\u{1f467} \u{2764}\u{fe0f} \u{1f1e9}\u{1f1f0}",
];

#[test]
fn trigger() {
    use self::mica::{Graphemes, Model, Subject};

    fn run<S: Graphemes>() -> Vec<usize> {
        S::lengths("\u{1f469}\u{200d}\u{1f467}")
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, vec![11]);
    crate::cases::trigger::published_plain(plain, "\u{1f469}\u{200d}\u{1f467}".as_bytes(), SAMPLES);
}

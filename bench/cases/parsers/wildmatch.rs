//! wildmatch against a table of prefixes. In 2.3.3 a `*` in the text uses up a `*` in the pattern, as
//! <https://github.com/becheran/wildmatch/issues/22> reports.

use wildmatch::WildMatch;

fn model(pattern: &str, text: &str) -> bool {
    let letters: Vec<char> = text.chars().collect();
    // For each length, whether the pattern so far matches that many letters.
    let mut matched = vec![false; letters.len() + 1];
    matched[0] = true;
    for wanted in pattern.chars() {
        if wanted == '*' {
            for len in 1..matched.len() {
                matched[len] |= matched[len - 1];
            }
        } else {
            for len in (1..matched.len()).rev() {
                matched[len] = matched[len - 1] && (wanted == '?' || wanted == letters[len - 1]);
            }
            matched[0] = false;
        }
    }
    matched[letters.len()]
}

fn subject(pattern: &str, text: &str) -> bool {
    WildMatch::new(pattern).matches(text)
}

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = WildcardsExpr;
    pub struct Model;
    pub struct Subject;

    #[mica_fuzz::signature]
    pub trait Wildcards {
        fn matches(pattern: &str, text: &str) -> bool;
    }

    impl Wildcards for Model {
        fn matches(pattern: &str, text: &str) -> bool {
            super::model(pattern, text)
        }
    }

    impl Wildcards for Subject {
        fn matches(pattern: &str, text: &str) -> bool {
            super::subject(pattern, text)
        }
    }
}

/// The first newline divides the pattern from the text.
pub fn plain(data: &[u8]) {
    if let Ok(text) = str::from_utf8(data) {
        let (pattern, text) = text.split_once('\n').unwrap_or((text, ""));
        assert_eq!(model(pattern, text), subject(pattern, text));
    }
}

pub const DICTIONARY: &[&str] = &["*", "?"];
pub const SAMPLES: &[&str] = &["*.rs\nmain.rs", "b?g\nbag"];

#[test]
fn trigger() {
    use self::mica::{Model, Subject, Wildcards};

    fn run<S: Wildcards>() -> bool {
        S::matches("p*q", "p*rq")
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, true);
    crate::cases::trigger::published_plain(plain, b"p*q\np*rq", SAMPLES);
}

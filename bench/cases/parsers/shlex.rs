//! shlex against its own release 2.0.1. Within single quotes, 0.1.1 takes a backslash for an escape. The crate's
//! changelog for 1.0.0 has the fix.

fn model(text: &str) -> Option<Vec<String>> {
    shlex2::split(text)
}

fn subject(text: &str) -> Option<Vec<String>> {
    shlex::split(text)
}

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = WordsExpr;
    pub struct Model;
    pub struct Subject;

    #[mica_fuzz::signature]
    pub trait Words {
        fn split(text: &str) -> Option<Vec<String>>;
    }

    impl Words for Model {
        fn split(text: &str) -> Option<Vec<String>> {
            super::model(text)
        }
    }

    impl Words for Subject {
        fn split(text: &str) -> Option<Vec<String>> {
            super::subject(text)
        }
    }
}

pub fn plain(data: &[u8]) {
    if let Ok(text) = str::from_utf8(data) {
        assert_eq!(model(text), subject(text));
    }
}

pub const DICTIONARY: &[&str] = &["'", "\"", "\\", "#", "$", " ", "\n"];
pub const SAMPLES: &[&str] = &["cp -r 'my files' /tmp", "echo \"a \\\"b\\\"\" c\\ d # note"];

#[test]
fn trigger() {
    use self::mica::{Model, Subject, Words};

    fn run<S: Words>() -> Option<Vec<String>> {
        S::split(r"'\\n'")
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, Some(vec![r"\\n".to_owned()]));
    crate::cases::trigger::published_plain(plain, br"'\\n'", SAMPLES);
}

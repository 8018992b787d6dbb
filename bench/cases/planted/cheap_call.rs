//! One cheap call with a text argument. The two sides agree, so this measures the cost of a run.

fn model(text: &str) -> usize {
    text.bytes().take_while(|&byte| byte == b' ').count()
}

fn subject(text: &str) -> usize {
    text.len() - text.trim_start_matches(' ').len()
}

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = IndentExpr;
    pub struct Model;
    pub struct Subject;

    #[mica_fuzz::signature]
    pub trait Indent {
        fn indent(text: &str) -> usize;
    }

    impl Indent for Model {
        fn indent(text: &str) -> usize {
            super::model(text)
        }
    }

    impl Indent for Subject {
        fn indent(text: &str) -> usize {
            super::subject(text)
        }
    }
}

pub fn plain(data: &[u8]) {
    if let Ok(text) = str::from_utf8(data) {
        assert_eq!(model(text), subject(text));
    }
}

//! iso8601's parsers, which must not panic. In 0.6.5 a duration with a number beyond `u32` does. The crate's
//! changelog for 0.6.6 has the fix.

fn subject(text: &str) {
    let _ = iso8601::datetime(text);
    let _ = iso8601::duration(text);
}

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = ParsersExpr;
    pub struct Model;
    pub struct Subject;

    #[mica_fuzz::signature]
    pub trait Parsers {
        /// It is true if the call returns at all. Every engine of the benchmarks compares two types.
        fn parse(text: &str) -> bool;
    }

    impl Parsers for Model {
        fn parse(_: &str) -> bool {
            true
        }
    }

    impl Parsers for Subject {
        fn parse(text: &str) -> bool {
            super::subject(text);
            true
        }
    }
}

pub fn plain(data: &[u8]) {
    if let Ok(text) = str::from_utf8(data) {
        subject(text);
    }
}

pub const DICTIONARY: &[&str] = &["P", "T", "Y", "M", "W", "D", "H", "S", "Z", "2024", "-01", ":30", "+02"];
pub const SAMPLES: &[&str] = &["2019-08-23T14:05:59+02:00", "2011-W07-3T06:30Z", "P3Y2M10DT4H30M", "P6W"];

#[test]
fn trigger() {
    use self::mica::{Model, Parsers, Subject};

    fn run<S: Parsers>() -> bool {
        S::parse("P98765432100Y")
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, true);
    crate::cases::trigger::published_plain(plain, b"P98765432100Y", SAMPLES);
}

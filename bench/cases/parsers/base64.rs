//! base64's reader against its decoder of whole slices. In 0.21.0 the reader accepts more input after padding, if
//! that input comes in a later read. The crate's release notes for 0.21.1 have the fix.

use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use base64::read::DecoderReader;

fn model(first: &[u8], second: &[u8]) -> Option<Vec<u8>> {
    STANDARD.decode([first, second].concat()).ok()
}

fn subject(first: &[u8], second: &[u8]) -> Option<Vec<u8>> {
    let mut decoded = Vec::new();
    DecoderReader::new(first.chain(second), &STANDARD).read_to_end(&mut decoded).ok()?;
    Some(decoded)
}

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = DecoderExpr;
    pub struct Model;
    pub struct Subject;

    #[mica_fuzz::signature]
    pub trait Decoder {
        fn decode(first: &[u8], second: &[u8]) -> Option<Vec<u8>>;
    }

    impl Decoder for Model {
        fn decode(first: &[u8], second: &[u8]) -> Option<Vec<u8>> {
            super::model(first, second)
        }
    }

    impl Decoder for Subject {
        fn decode(first: &[u8], second: &[u8]) -> Option<Vec<u8>> {
            super::subject(first, second)
        }
    }
}

/// The first newline, if there is one, divides the two reads.
pub fn plain(data: &[u8]) {
    let mut reads = data.splitn(2, |&byte| byte == b'\n');
    let first = reads.next().unwrap_or_default();
    let second = reads.next().unwrap_or_default();
    assert_eq!(model(first, second), subject(first, second));
}

pub const DICTIONARY: &[&str] = &["=", "==", "AAAA", "+", "/"];
pub const SAMPLES: &[&str] = &["bWljYQ==", "c2hlZXRz", "bGF5ZXI="];

#[test]
fn trigger() {
    use self::mica::{Decoder, Model, Subject};

    fn run<S: Decoder>() -> Option<Vec<u8>> {
        S::decode(b"QQ==", b"QQ==")
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, None);
    crate::cases::trigger::published_plain(plain, b"QQ==\nQQ==", SAMPLES);
}

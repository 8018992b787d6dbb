//! roxmltree's parser, which must not panic. In 0.20.0 it does if an entity closes a tag that it did not open. The
//! crate's changelog for 0.21.0 has the fix.

use roxmltree::{Document, ParsingOptions};

fn subject(text: &str) {
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let _ = Document::parse_with_options(text, options);
}

#[cfg(feature = "mica")]
pub mod mica {
    pub type Expr = XmlExpr;
    pub struct Model;
    pub struct Subject;

    #[mica_fuzz::signature]
    pub trait Xml {
        /// It is true if the call returns at all. Every engine of the benchmarks compares two types.
        fn parse(text: &str) -> bool;
    }

    impl Xml for Model {
        fn parse(_: &str) -> bool {
            true
        }
    }

    impl Xml for Subject {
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

pub const DICTIONARY: &[&str] = &[
    "<a>",
    "</a>",
    "<b/>",
    " c='d'",
    "<!DOCTYPE a [",
    "]>",
    "<!ENTITY e '",
    "'>",
    "&e;",
    "&#65;",
    "<!--",
    "-->",
    "<![CDATA[",
    "]]>",
    "<?xml version='1.0'?>",
    " xmlns:n='u'",
];
pub const SAMPLES: &[&str] = &[
    "<?xml version='1.0'?><list kind='short'><item>one</item><!-- two --><item/></list>",
    "<!DOCTYPE p [<!ENTITY who '<b>you</b>'>]><p>Thank &who; &amp; all</p>",
    "<n:a xmlns:n='urn:n'><![CDATA[1 < 2]]></n:a>",
];

#[test]
fn trigger() {
    use self::mica::{Model, Subject, Xml};

    fn run<S: Xml>() -> bool {
        S::parse("<!DOCTYPE a [<!ENTITY e '<b/></a>'>]><a>&e;</a>")
    }
    crate::cases::trigger::published(run::<Model>, run::<Subject>, true);
    crate::cases::trigger::published_plain(
        plain,
        b"<!DOCTYPE a [<!ENTITY e '<b/></a>'>]><a>&e;</a>",
        SAMPLES,
    );
}

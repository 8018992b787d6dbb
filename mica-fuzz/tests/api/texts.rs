//! How texts and lists of bytes are drawn, taken from results and shrunk.

use std::borrow::Cow;
use std::fmt::Display;

use mica_fuzz::{Failure, Stats, harness};

/// Asserts that `search` finds a bug from each of a few seeds, and that the report has each of `parts`.
#[track_caller]
fn assert_found(search: impl Fn(u64) -> Result<Stats, Failure>, parts: &[&str]) {
    for seed in 0..3 {
        let report = search(seed).expect_err("the bug was missed").to_string();
        assert!(parts.iter().all(|part| report.contains(part)), "{report}");
        assert!(!report.contains("text_in"), "{report}");
    }
}

/// A test that `unpack` gets what `pack` has returned. Only then does it show its bug.
macro_rules! round_trip {
    ($test:ident, $result:ty, |$packed:ident| $wrapped:expr, $argument:ty) => {
        #[test]
        fn $test() {
            #[mica_fuzz::signature]
            trait Envelope {
                fn pack(weight: u8) -> $result;
                fn unpack(packed: $argument) -> Option<u8>;
            }
            struct Scales<const MOST: u8>;
            impl<const MOST: u8> Envelope for Scales<MOST> {
                fn pack(weight: u8) -> $result {
                    let $packed = format!("<weight grams={weight}/>");
                    $wrapped
                }
                fn unpack(packed: $argument) -> Option<u8> {
                    let packed = str::from_utf8(packed.as_ref()).ok()?;
                    let weight: u8 =
                        packed.strip_prefix("<weight grams=")?.strip_suffix("/>")?.parse().ok()?;
                    Some(weight.min(MOST))
                }
            }
            let harness = harness!(EnvelopeExpr, Scales<255>, Scales<6>);
            assert_found(|seed| harness.seed(seed).cases(300).run(), &["unpack("]);
            let failure = harness.seed(1).cases(300).run().unwrap_err();
            assert_eq!(failure.calls(), 1, "{failure}");
            assert!(harness.replay(failure.bytes()).is_err());
        }
    };
}
round_trip!(a_string_is_fed_back, String, |packed| packed, &str);
round_trip!(bytes_are_fed_back, Vec<u8>, |packed| packed.into(), &[u8]);
round_trip!(a_string_is_fed_back_as_bytes, Option<Box<str>>, |packed| Some(packed.into()), Vec<u8>);
round_trip!(
    bytes_are_fed_back_as_a_string,
    Result<Cow<'static, [u8]>, ()>,
    |packed| Ok(packed.into_bytes().into()),
    String
);
round_trip!(
    a_part_of_a_tuple_is_fed_back,
    (&'static str, u8, Cow<'static, str>),
    |packed| ("-", 1, packed.into()),
    &str
);
round_trip!(
    an_item_of_an_iterator_is_fed_back,
    impl Iterator<Item = String>,
    |packed| [packed].into_iter(),
    &str
);
round_trip!(what_a_result_displays_is_fed_back, impl Display, |packed| packed, &str);

#[test]
fn a_printed_text_is_fed_back_with_one_edit() {
    #[mica_fuzz::signature]
    trait Clock: Default {
        fn print(&self) -> &str;
        fn is_valid(text: &str) -> bool;
    }
    #[derive(Default)]
    struct Hours<const LAST_DIGIT: char>;
    impl<const LAST_DIGIT: char> Clock for Hours<LAST_DIGIT> {
        fn print(&self) -> &str {
            "at 20 hours"
        }
        fn is_valid(text: &str) -> bool {
            ('0'..=LAST_DIGIT).any(|digit| text == format!("at 2{digit} hours"))
        }
    }
    let harness = harness!(ClockExpr, Hours<'3'>, Hours<'4'>).cases(5000);
    assert_found(|seed| harness.seed(seed).run(), &["\"at 24 hours\""]);
}

#[test]
fn a_text_that_doubles_stays_within_the_limit() {
    #[mica_fuzz::signature]
    trait Twice {
        fn twice(text: &str) -> String;
    }
    impl Twice for () {
        fn twice(text: &str) -> String {
            assert!(text.len() <= 8192);
            format!("é{text}").repeat(500)
        }
    }
    harness!(TwiceExpr, ()).seed(1).cases(40).run().unwrap();
}

#[test]
fn bytes_are_drawn_as_text_too() {
    #[mica_fuzz::signature]
    trait Fraction {
        fn is_negative(numeral: &[u8]) -> bool;
    }
    struct Reader<const BUGGY: bool>;
    impl<const BUGGY: bool> Fraction for Reader<BUGGY> {
        fn is_negative(numeral: &[u8]) -> bool {
            !BUGGY && matches!(numeral, [b'-', b'0'..=b'9', b'.', b'1'..=b'9'])
        }
    }
    let harness = harness!(FractionExpr, Reader<false>, Reader<true>).cases(10_000);
    assert_found(|seed| harness.seed(seed).run(), &[r#"b"-0.1""#]);
}

#[test]
fn a_byte_of_a_list_shrinks_along_with_an_equal_argument() {
    #[mica_fuzz::signature]
    trait Search {
        fn find(#[mica(range = 10..=200)] haystack: Vec<u8>, needle: u8) -> Option<usize>;
    }
    struct From<const START: usize>;
    impl<const START: usize> Search for From<START> {
        fn find(haystack: Vec<u8>, needle: u8) -> Option<usize> {
            assert!(haystack.iter().all(|byte| (10..=200).contains(byte)));
            (START..haystack.len()).find(|&at| haystack[at] == needle && needle > 30)
        }
    }
    let harness = harness!(SearchExpr, From<0>, From<1>).cases(5000);
    assert_found(|seed| harness.seed(seed).run(), &["(vec![31], 31)"]);
}

#[test]
fn sequences_that_the_rules_of_unicode_single_out_are_drawn() {
    #[mica_fuzz::signature]
    trait Read {
        fn read(text: &str);
    }
    type Class = fn(char) -> bool;
    const IS_EMOJI: Class = |it| ('\u{1f300}'..='\u{1faff}').contains(&it);
    const IS_CONSONANT: Class = |it| ('\u{915}'..='\u{939}').contains(&it);
    const IS_INDICATOR: Class = |it| ('\u{1f1e6}'..='\u{1f1ff}').contains(&it);
    const SEQUENCES: [&[Class]; 10] = [
        &[IS_EMOJI, |it| it == '\u{200d}', IS_EMOJI],
        &[IS_EMOJI, |it| ('\u{1f3fb}'..='\u{1f3ff}').contains(&it)],
        &[|it| it == '\u{2764}', |it| it == '\u{fe0f}'],
        &[IS_INDICATOR, IS_INDICATOR, IS_INDICATOR],
        &[
            |it| ('\u{1100}'..='\u{115f}').contains(&it),
            |it| ('\u{1160}'..='\u{11a7}').contains(&it),
            |it| ('\u{11a8}'..='\u{11ff}').contains(&it),
        ],
        &[IS_CONSONANT, |it| it == '\u{94d}', IS_CONSONANT],
        &[|it| it == '\u{600}', |it| it == '\r', |it| it == '\n'],
        &[char::is_alphabetic, |it| it == 'Σ', char::is_whitespace],
        &[|it| it.to_uppercase().count() == 3, char::is_lowercase],
        &[|it| it.is_numeric() && !it.is_ascii(), |it| it.is_whitespace() && !it.is_ascii()],
    ];
    thread_local!(static SEEN: std::cell::Cell<[bool; SEQUENCES.len()]> = Default::default());
    impl Read for () {
        fn read(text: &str) {
            let characters: Vec<char> = text.chars().take(32).collect();
            let mut seen = SEEN.get();
            for (seen, classes) in seen.iter_mut().zip(SEQUENCES).filter(|(seen, _)| !**seen) {
                let is_sequence = |window: &[char]| window.iter().zip(classes).all(|(&it, class)| class(it));
                *seen = characters.windows(classes.len()).any(is_sequence);
            }
            SEEN.set(seen);
            assert!(seen.contains(&false), "all are seen");
        }
    }
    let outcome = harness!(ReadExpr, ()).seed(1).cases(30_000).run();
    assert!(outcome.is_err(), "{:?}", SEEN.get());
}

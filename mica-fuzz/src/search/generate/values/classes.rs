//! Representatives of the classes of character that Unicode's rules for segmentation, width and case tell apart.
//!
//! A rule is about a short sequence of classes, such as an emoji, a joiner and an emoji. So a program draws its
//! characters from a few classes only, and mostly from classes that occur in the same rules.

use crate::search::rng::Rng;
use crate::search::tuning::swarm::{CLASSES, RELATED_CLASS};

type Class = &'static [char];

/// The most classes of one program.
const MOST_CLASSES: usize = 6;

/// The classes that one program draws its characters from.
#[derive(Clone, Copy)]
pub struct Classes {
    chosen: [Class; MOST_CLASSES],
    count: usize,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Classes {
    pub fn draw(rng: &mut Rng) -> Self {
        let related = rng.pick(FAMILIES);
        let mut classes = Self { chosen: [LOWER; MOST_CLASSES], count: rng.pick(&CLASSES).min(MOST_CLASSES) };
        for class in &mut classes.chosen[..classes.count] {
            let family = if rng.percent(RELATED_CLASS) { related } else { rng.pick(FAMILIES) };
            *class = rng.pick(family);
        }
        classes
    }

    /// The characters of one of them.
    pub fn choose(&self, rng: &mut Rng) -> Class {
        rng.pick(&self.chosen[..self.count])
    }
}

/// The classes that occur in the same rules. A class that most of those rules need is listed twice.
#[rustfmt::skip]
const FAMILIES: &[&[Class]] = &[
    // Emoji sequences.
    &[
        EMOJI, EMOJI, JOINER, JOINER, TEXT_EMOJI, MODIFIER_BASE, SKIN_TONE, VARIATION_SELECTOR,
        ENCLOSING_MARK,
    ],
    // Flags.
    &[REGIONAL_INDICATOR, REGIONAL_INDICATOR, FLAG_TAG, JOINER, NONSPACING_MARK, EMOJI, LOWER],
    // Hangul syllables.
    &[LEADING_JAMO, VOWEL_JAMO, TRAILING_JAMO, OPEN_SYLLABLE, CLOSED_SYLLABLE],
    // Conjuncts.
    &[
        CONSONANT, CONSONANT, VIRAMA, VIRAMA, NUKTA, JOINER, NON_JOINER, SPACING_MARK, AKSARA,
        COMPLEX_SCRIPT,
    ],
    // Other grapheme clusters, and normalization.
    &[LOWER, CR, LF, CONTROL, PREPEND, NONSPACING_MARK, SPACING_MARK, JOINER, COMPOSED],
    // Words.
    &[
        LOWER, DIGIT, SPACE, APOSTROPHE, QUOTE, MID_LETTER, MID_NUMBER, FULL_STOP, CONNECTOR, FORMAT,
        HEBREW, KATAKANA, NONSPACING_MARK,
    ],
    // Sentences.
    &[LOWER, UPPER, DIGIT, SPACE, FULL_STOP, TERMINATOR, CLOSING, MID_NUMBER, NEWLINE, HIRAGANA],
    // Line breaks at spaces.
    &[LOWER, LOWER, SPACE, SPACE, CR, LF, NEWLINE, HYPHEN, NO_BREAK_SPACE, ZERO_WIDTH_SPACE, WORD_JOINER],
    // Line breaks at punctuation.
    &[LOWER, DIGIT, SPACE, OPENING, CLOSING, QUOTE, TERMINATOR, AFFIX, OTHER_BREAK, IDEOGRAPH, NONSTARTER],
    // Width.
    &[
        LOWER, SPACE, TAB, CONTROL, IDEOGRAPH, FULL_WIDTH, HALF_WIDTH, AMBIGUOUS_WIDTH, ODD_WIDTH,
        ZERO_WIDTH_SPACE, NONSPACING_MARK, TEXT_EMOJI, VARIATION_SELECTOR, UNASSIGNED,
    ],
    // Case.
    &[
        LOWER, UPPER, SPACE, EXPANDING_CASE, DOTTED_I, SIGMA, TITLE_CASE, RESIZING_CASE, OTHER_CASE,
        APOSTROPHE,
    ],
    // Right-to-left text.
    &[LOWER, HEBREW, ARABIC, DIRECTION, DIGIT, OTHER_DIGIT, SPACE, OPENING, CLOSING, JOINER],
    // Spaces and digits.
    &[SPACE, TAB, NO_BREAK_SPACE, OTHER_SPACE, ALMOST_SPACE, DIGIT, OTHER_DIGIT, OTHER_NUMBER],
];

const LOWER: Class = &['a', 'z', '\u{e9}'];
const UPPER: Class = &['A', 'Z', '\u{c9}'];
const DIGIT: Class = &['0', '1', '9'];
const SPACE: Class = &[' '];
const CR: Class = &['\r'];
const LF: Class = &['\n'];
const TAB: Class = &['\t'];
/// The other mandatory breaks.
const NEWLINE: Class = &['\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'];
const CONTROL: Class = &['\0', '\u{1b}', '\u{7f}', '\u{9f}'];
/// The soft hyphen, and other characters that word breaking passes over.
const FORMAT: Class = &['\u{ad}', '\u{200e}', '\u{feff}'];
const JOINER: Class = &['\u{200d}'];
const NON_JOINER: Class = &['\u{200c}'];
/// Their combining classes differ, so normalization reorders them.
const NONSPACING_MARK: Class = &['\u{301}', '\u{308}', '\u{323}', '\u{327}'];
/// The first makes a keycap.
const ENCLOSING_MARK: Class = &['\u{20e3}', '\u{20dd}'];
const SPACING_MARK: Class = &['\u{903}', '\u{93e}', '\u{e33}'];
const PREPEND: Class = &['\u{600}', '\u{d4e}', '\u{110bd}'];
const EMOJI: Class = &['\u{1f600}', '\u{1f468}', '\u{1f469}', '\u{1f525}'];
/// Pictographs that are narrow unless a selector follows, and the bases of keycaps.
const TEXT_EMOJI: Class = &['\u{2764}', '\u{a9}', '\u{2640}', '#'];
const MODIFIER_BASE: Class = &['\u{1f44d}', '\u{261d}'];
const SKIN_TONE: Class = &['\u{1f3fb}', '\u{1f3ff}'];
const VARIATION_SELECTOR: Class = &['\u{fe0f}', '\u{fe0f}', '\u{fe0e}', '\u{fe00}', '\u{e0100}'];
const REGIONAL_INDICATOR: Class = &['\u{1f1e6}', '\u{1f1fa}', '\u{1f1f8}'];
/// The black flag, a tag and the end of tags.
const FLAG_TAG: Class = &['\u{1f3f4}', '\u{e0067}', '\u{e007f}'];
const LEADING_JAMO: Class = &['\u{1100}', '\u{115f}', '\u{a960}'];
const VOWEL_JAMO: Class = &['\u{1161}', '\u{1160}', '\u{d7b0}'];
const TRAILING_JAMO: Class = &['\u{11a8}', '\u{d7cb}'];
const OPEN_SYLLABLE: Class = &['\u{ac00}'];
const CLOSED_SYLLABLE: Class = &['\u{ac01}', '\u{d7a3}'];
const CONSONANT: Class = &['\u{915}', '\u{924}', '\u{995}'];
/// It links two consonants into a conjunct.
const VIRAMA: Class = &['\u{94d}', '\u{9cd}'];
const NUKTA: Class = &['\u{93c}'];
/// Balinese and Brahmi, whose lines break between orthographic syllables.
const AKSARA: Class = &['\u{1b13}', '\u{1b44}', '\u{1b50}', '\u{1bf2}', '\u{11003}', '\u{25cc}'];
/// Thai and Khmer, which put no space between words.
const COMPLEX_SCRIPT: Class = &['\u{e01}', '\u{e31}', '\u{1780}', '\u{17d2}'];
const HEBREW: Class = &['\u{5d0}', '\u{5dc}'];
/// Lam and alef form a ligature.
const ARABIC: Class = &['\u{644}', '\u{627}', '\u{628}'];
/// The marks, embeddings, overrides and isolates of bidirectional text.
const DIRECTION: Class = &[
    '\u{200f}', '\u{61c}', '\u{202a}', '\u{202b}', '\u{202c}', '\u{202e}', '\u{2066}', '\u{2067}',
    '\u{2068}', '\u{2069}',
];
const KATAKANA: Class = &['\u{30a2}', '\u{ff71}'];
const HIRAGANA: Class = &['\u{3042}'];
const IDEOGRAPH: Class = &['\u{4e00}', '\u{4e2d}', '\u{20000}'];
/// No line starts with these.
const NONSTARTER: Class = &['\u{3041}', '\u{30fc}', '\u{3005}', '\u{203c}'];
const FULL_WIDTH: Class = &['\u{ff21}', '\u{ff41}', '\u{ff01}'];
/// The second is a voicing mark.
const HALF_WIDTH: Class = &['\u{ff76}', '\u{ff9e}', '\u{20a9}'];
const AMBIGUOUS_WIDTH: Class = &['\u{a1}', '\u{3b1}', '\u{2460}', '\u{2500}'];
/// Implementations differ on how many columns these take.
const ODD_WIDTH: Class = &['\u{2e3b}', '\u{17d8}', '\u{3164}', '\u{fdfd}'];
const ZERO_WIDTH_SPACE: Class = &['\u{200b}'];
const WORD_JOINER: Class = &['\u{2060}', '\u{feff}'];
const NO_BREAK_SPACE: Class = &['\u{a0}', '\u{2007}', '\u{202f}'];
const OTHER_SPACE: Class = &['\u{1680}', '\u{2003}', '\u{2009}', '\u{205f}', '\u{3000}'];
/// Only some definitions of white space include these.
const ALMOST_SPACE: Class = &['\u{b}', '\u{1c}', '\u{1f}', '\u{85}', '\u{180e}'];
const OTHER_DIGIT: Class = &['\u{660}', '\u{6f1}', '\u{967}', '\u{ff11}', '\u{1d7d8}'];
/// Numeric, but no decimal digits.
const OTHER_NUMBER: Class = &['\u{b2}', '\u{bd}', '\u{2167}', '\u{3007}'];
const APOSTROPHE: Class = &['\'', '\u{2019}'];
const QUOTE: Class = &['"', '\u{ab}', '\u{bb}', '\u{201c}', '\u{201d}'];
/// These stay inside a word.
const MID_LETTER: Class = &[':', '\u{b7}'];
/// These stay inside a number.
const MID_NUMBER: Class = &[',', ';', '\u{66c}'];
const CONNECTOR: Class = &['_', '\u{203f}'];
const FULL_STOP: Class = &['.', '.', '\u{2024}'];
const TERMINATOR: Class = &['!', '?', '\u{3002}', '\u{964}'];
const OPENING: Class = &['(', '[', '\u{300c}'];
const CLOSING: Class = &[')', '}', '\u{300d}'];
const HYPHEN: Class = &['-', '-', '\u{2010}', '\u{2011}', '\u{ad}'];
/// A line may break before, after or around these, or not between two of them.
const OTHER_BREAK: Class = &['/', '\u{2014}', '\u{b4}', '\u{2026}', '\u{fffc}'];
/// These stay with a number.
const AFFIX: Class = &['$', '+', '%', '\u{20ac}', '\u{b0}'];
/// The other case of each is several characters.
const EXPANDING_CASE: Class =
    &['\u{df}', '\u{149}', '\u{1f0}', '\u{390}', '\u{fb01}', '\u{1e9e}', '\u{1fb3}'];
const DOTTED_I: Class = &['i', 'I', '\u{130}', '\u{131}', '\u{307}'];
/// Its lower case depends on whether it ends a word.
const SIGMA: Class = &['\u{3a3}', '\u{3a3}', '\u{3c3}', '\u{3c2}'];
/// Digraphs, which have three cases.
const TITLE_CASE: Class = &['\u{1c4}', '\u{1c5}', '\u{1c6}', '\u{1f88}'];
/// The other case has another length in UTF-8.
const RESIZING_CASE: Class = &['\u{212a}', '\u{17f}', '\u{23a}', '\u{2c65}'];
/// Deseret, Cherokee and Georgian, and cased characters that are no letters.
const OTHER_CASE: Class =
    &['\u{10400}', '\u{10428}', '\u{13a0}', '\u{ab70}', '\u{10d0}', '\u{24b6}', '\u{345}'];
/// Normalization changes these.
const COMPOSED: Class = &['\u{c5}', '\u{212b}', '\u{1e69}', '\u{958}', '\u{fb01}'];
/// Private use, a noncharacter, an unassigned code point and the replacement character.
const UNASSIGNED: Class = &['\u{e000}', '\u{fffe}', '\u{378}', '\u{fffd}'];

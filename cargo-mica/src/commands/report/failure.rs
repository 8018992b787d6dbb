//! A failure on the page: its program, and what the two sides did, with the difference marked.

use maud::{Markup, html};

use super::observations::{Case, Side};
use super::prose::prose;
use crate::terminal::figures::counted;

/// `times` is the number of programs that shrank to this one.
pub fn render(case: &Case, times: u64) -> Markup {
    let details = &case.metadata.mica;
    html! {
        h3 { (prose(&case.status_reason)) }
        pre.program tabindex="0" { code { (case.representation) } }
        @if let Some(failure) = &details.failure {
            .sides { (sides(&failure.sides, &details.types)) }
            @if !failure.repeats {
                p.weak { "This did not repeat when the program was run again: a type depends on something outside it." }
            }
            @if times > 1 { p.nil { (counted(times, "program")) " shrank to this one." } }
            details { summary { "The report, and how to run it again" } pre { code { (failure.report) } } }
            @if let Some(test) = &failure.test {
                details { summary { "As a regression test" } pre { code { (test) } } }
            }
        }
    }
}

fn sides(sides: &[Side], types: &[String]) -> Markup {
    match (sides, types) {
        ([reference, candidate], [reference_type, candidate_type]) => html! {
            (side(Some("Reference"), reference_type, reference, candidate))
            (side(Some("Candidate"), candidate_type, candidate, reference))
        },
        _ => html! { @for (alone, name) in sides.iter().zip(types) { (side(None, name, alone, alone)) } },
    }
}

fn side(role: Option<&str>, type_name: &str, side: &Side, other: &Side) -> Markup {
    // A returned value and the message of a panic have nothing in common that is worth marking.
    let compared_with = if other.did == side.did { &other.value } else { &side.value };
    let [before, different, after] = split_at_difference(&side.value, compared_with);
    html! {
        figure.side {
            figcaption {
                @if let Some(role) = role { span.nil { (role) " " } }
                b { (type_name) } " " (side.did)
            }
            @if !side.value.is_empty() {
                pre { code {
                    (visible(before))
                    @if !different.is_empty() { mark { (visible(different)) } }
                    (visible(after))
                } }
            }
        }
    }
}

/// `text` with its control characters spelled out. A browser would drop them, or reorder the text around them, and
/// two different values would look alike.
fn visible(text: &str) -> String {
    let mut shown = String::new();
    for letter in text.chars() {
        let changes_direction = matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if changes_direction || (letter.is_control() && letter != '\n') {
            shown.extend(letter.escape_default());
        } else {
            shown.push(letter);
        }
    }
    shown
}

/// Splits `text` into the start that it shares with `other`, the whole words that differ, and the shared end.
fn split_at_difference<'a>(text: &'a str, other: &str) -> [&'a str; 3] {
    if text == other {
        return [text, "", ""];
    }
    let shared_start = &text[..shared_bytes(text.chars(), other.chars())];
    let before = shared_start.trim_end_matches(char::is_alphanumeric);
    let rest = &text[before.len()..];
    let others_rest = &other[before.len()..];
    let shared_end = &rest[rest.len() - shared_bytes(rest.chars().rev(), others_rest.chars().rev())..];
    let after = shared_end.trim_start_matches(char::is_alphanumeric);
    [before, &rest[..rest.len() - after.len()], after]
}

/// The length in bytes of the characters with which both begin.
fn shared_bytes(left: impl Iterator<Item = char>, right: impl Iterator<Item = char>) -> usize {
    left.zip(right).take_while(|(left, right)| left == right).map(|(letter, _)| letter.len_utf8()).sum()
}

#[cfg(test)]
mod tests {
    use super::{split_at_difference, visible};

    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(visible("é\0\r\n\u{202e}"), "é\\u{0}\\r\n\\u{202e}");
    }

    #[test]
    fn the_mark_covers_the_words_that_differ() {
        assert_eq!(split_at_difference("[1, 120, 3]", "[1, 130, 3]"), ["[1, ", "120", ", 3]"]);
        assert_eq!(split_at_difference("[é, é]", "[é]"), ["[", "é, é", "]"]);
        assert_eq!(split_at_difference("[]", "[1]"), ["[", "", "]"]);
        assert_eq!(split_at_difference("same", "same"), ["same", "", ""]);
    }
}

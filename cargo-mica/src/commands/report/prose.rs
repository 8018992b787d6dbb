//! Turns a sentence into HTML.

use maud::{Markup, html};

/// `text`, with what stands between backticks set as code.
pub fn prose(text: &str) -> Markup {
    html! {
        @for (number, piece) in text.split('`').enumerate() {
            @if number % 2 == 1 { code { (piece) } } @else { (piece) }
        }
    }
}

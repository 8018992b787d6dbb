//! Reads what a call of a survey returned, from the way that it prints.

use crate::model::hash::Fnv;

/// What can be compared of two results of one call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Answer {
    /// A hash of the words and signs of the result. It ignores their order, since two equal hash maps may print
    /// in different ones.
    pub digest: u64,
    /// How much the result holds: a count itself, 1 for `true` or `Some`, and else its words. It is 0 for an error.
    pub amount: u64,
}

impl Answer {
    /// The answer of a call, given what each side printed. There is none if the call did not return, or if the
    /// sides print unlike, for then the text holds more than what is compared.
    pub fn of(printed: &[Option<String>; 2]) -> Option<Self> {
        let reference = Self::of_text(printed[0].as_ref()?);
        match &printed[1] {
            Some(candidate) if Self::of_text(candidate) != reference => None,
            _ => Some(reference),
        }
    }

    fn of_text(text: &str) -> Self {
        if text.starts_with("Err(") {
            return Self { digest: 0, amount: 0 };
        }
        let inside_ok = text.strip_prefix("Ok(").and_then(|rest| rest.strip_suffix(')'));
        let text = inside_ok.unwrap_or(text);
        Self { digest: digest(text), amount: amount(text) }
    }

    /// Whether it says that there is nothing, as `None`, `false`, 0 and `[]` do.
    pub fn is_nothing(self) -> bool {
        self.amount == 0
    }
}

fn is_sign(character: char) -> bool {
    !character.is_alphanumeric()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_sign).filter(|word| !word.is_empty())
}

fn digest(text: &str) -> u64 {
    let pieces = words(text).chain(text.matches(is_sign));
    pieces.map(|piece| u64::from(Fnv::of(piece.as_bytes()).finish())).sum()
}

fn amount(text: &str) -> u64 {
    match text {
        "None" | "false" => 0,
        _ if text.starts_with("Some(") => 1,
        _ => text.parse().unwrap_or_else(|_| words(text).count() as u64),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_of_a_result_does_not_count_and_its_content_does() {
        let answer = Answer::of_text("{1: \"a\", 20: \"b\"}");
        assert_eq!(answer, Answer::of_text("{20: \"b\", 1: \"a\"}"));
        assert_ne!(answer, Answer::of_text("{10: \"a\", 2: \"b\"}"));
        assert_ne!(answer, Answer::of_text("{-1: \"a\", 20: \"b\"}"));
    }

    #[test]
    fn the_amount_looks_through_a_result() {
        let texts = ["Ok(17)", "Ok(None)", "Some([1, 2])", "[4, 5, 6]", "[]", "true", "Err(Empty)"];
        assert_eq!(texts.map(|text| Answer::of_text(text).amount), [17, 0, 1, 3, 0, 1, 0]);
    }

    #[test]
    fn sides_that_print_unlike_give_no_answer() {
        let both =
            |reference: &str, candidate: &str| Answer::of(&[Some(reference.into()), Some(candidate.into())]);
        assert_eq!(both("Item(1)", "Item(2)"), None);
        assert!(both("Err(Empty)", "Err(Drained)").is_some_and(Answer::is_nothing));
    }
}

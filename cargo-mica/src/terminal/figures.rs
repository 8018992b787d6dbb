//! Numbers, as they are written for people.

use std::fmt::Display;

/// A count with its digits in groups, such as `12,345`.
pub fn grouped(count: impl Display) -> String {
    let digits = count.to_string();
    let mut text = String::new();
    for (at, digit) in digits.char_indices() {
        if at > 0 && (digits.len() - at).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// A count and its noun, such as `1 call` or `2 calls`.
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = grouped(count);
    let ending = if count == "1" { "" } else { "s" };
    format!("{count} {noun}{ending}")
}

/// `part` in hundredths of `whole`.
pub fn share(part: u64, whole: u64) -> f64 {
    100.0 * part as f64 / whole.max(1) as f64
}

/// A rounded percentage, which is 0% only for none and 100% only for all.
pub fn percent(part: u64, whole: u64) -> String {
    match share(part, whole) {
        share if part > 0 && share < 1.0 => "<1%".to_owned(),
        share if part < whole && share > 99.0 => ">99%".to_owned(),
        share => format!("{share:.0}%"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_hides_neither_the_rare_nor_the_exception() {
        assert_eq!(
            [0, 1, 500, 999, 1000].map(|part| percent(part, 1000)),
            ["0%", "<1%", "50%", ">99%", "100%"]
        );
        assert_eq!([1, 999, 1000, 1234567].map(grouped), ["1", "999", "1,000", "1,234,567"]);
    }
}

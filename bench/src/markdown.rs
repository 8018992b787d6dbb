//! Markdown: tables, figures, and their places in the manual.

use std::fmt::Display;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

/// The cell of a figure that is missing.
pub const BLANK: &str = "–";

/// A table whose first column is words and whose others are figures.
pub struct Table(String);

impl Table {
    pub fn new(first: &str, others: impl IntoIterator<Item = impl Display>) -> Self {
        let others: Vec<_> = others.into_iter().collect();
        let mut table = Self(String::new());
        table.row(first, &others);
        table.0 += &format!("|---|{}\n", "--:|".repeat(others.len()));
        table
    }

    pub fn row(&mut self, first: &str, others: impl IntoIterator<Item = impl Display>) {
        let others: String = others.into_iter().map(|cell| format!(" {cell} |")).collect();
        self.0 += &format!("| {first} |{others}\n");
    }

    /// The table, and a note under it.
    pub fn finish(self, note: &str) -> String {
        format!("{}\n{note}\n", self.0)
    }
}

/// Rounds to two significant digits, or to the unit if the value has more.
pub fn number(value: f64) -> String {
    match value {
        0.0 => "0".to_owned(),
        ..0.995 => format!("{value:.2}"),
        ..9.95 => format!("{value:.1}"),
        _ => count(value),
    }
}

/// Rounds to the unit, and puts commas between the thousands.
pub fn count(value: f64) -> String {
    if !value.is_finite() {
        return BLANK.to_owned();
    }
    let mut digits = format!("{value:.0}");
    for at in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(at, ',');
    }
    digits
}

pub fn duration(seconds: f64) -> String {
    if !seconds.is_finite() {
        return BLANK.to_owned();
    }
    match seconds {
        ..0.9995 => format!("{} ms", number(seconds * 1e3)),
        _ => format!("{} s", number(seconds)),
    }
}

/// Replaces what stands between the markers of the section `name`.
pub fn rewrite(page: &Path, name: &str, text: &str) -> Result<()> {
    let old = fs::read_to_string(page).with_context(|| format!("cannot read {}", page.display()))?;
    let new = spliced(&old, name, text)
        .with_context(|| format!("{} lacks <!-- {name} --> or <!-- /{name} -->", page.display()))?;
    Ok(fs::write(page, new)?)
}

/// The page with `text` between the markers of the section `name`, if the page has them.
pub fn spliced(page: &str, name: &str, text: &str) -> Option<String> {
    let open = format!("<!-- {name} -->");
    let close = format!("<!-- /{name} -->");
    let (before, rest) = page.split_once(&open)?;
    let (_, after) = rest.split_once(&close)?;
    Some(format!("{before}{open}\n{text}{close}{after}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures() {
        assert_eq!(
            [0.126, 9.96, 999.0, 1234.0, 1e6].map(number),
            ["0.13", "10", "999", "1,234", "1,000,000"]
        );
        assert_eq!([0.0021, 0.9999, f64::INFINITY].map(duration), ["2.1 ms", "1.0 s", "–"]);
    }
}

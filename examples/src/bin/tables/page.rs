//! Markdown tables, and their places in the manual.

use std::fs;

use crate::{Result, repository};

/// A line of a table.
pub fn row(cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut line = "|".to_owned();
    for cell in cells {
        line += &format!(" {} |", cell.as_ref().replace('|', "\\|"));
    }
    line + "\n"
}

/// The first two lines of a table. All but its first `words` columns hold numbers.
pub fn header(titles: &[&str], words: usize) -> String {
    row(titles) + &row((0..titles.len()).map(|column| if column < words { "---" } else { "--:" }))
}

/// `number`, with commas between its thousands.
pub fn grouped(number: u64) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", grouped(number / 1000), number % 1000)
    }
}

/// Replaces what stands between the markers of table `name`.
pub fn rewrite(name: &str, table: &str) -> Result<()> {
    let path = repository().join("docs/case-studies.md");
    let blame = |cause: String| format!("cannot update {}: {cause}", path.display());
    let page = fs::read_to_string(&path).map_err(|error| blame(error.to_string()))?;
    let page = replaced(&page, name, table).map_err(blame)?;
    fs::write(&path, page).map_err(|error| blame(error.to_string()))?;
    Ok(())
}

fn replaced(page: &str, name: &str, table: &str) -> std::result::Result<String, String> {
    let begin = format!("<!-- begin {name} -->");
    let end = format!("<!-- end {name} -->");
    let (before, rest) = page.split_once(&begin).ok_or(format!("it has no `{begin}`"))?;
    let (_, after) = rest.split_once(&end).ok_or(format!("it has no `{end}` after `{begin}`"))?;
    Ok(format!("{before}{begin}\n\n{table}\n{end}{after}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_named_table_is_replaced() {
        let other = "<!-- begin b -->\nkept\n<!-- end b -->\n";
        let page = format!("top\n<!-- begin a -->\nold\n<!-- end a -->\n{other}");
        let expected = format!("top\n<!-- begin a -->\n\n| x\\|y | 1,020 |\n\n<!-- end a -->\n{other}");
        assert_eq!(replaced(&page, "a", &row(["x|y", &grouped(1020)])), Ok(expected));
        assert_eq!(replaced(&page, "c", ""), Err("it has no `<!-- begin c -->`".to_owned()));
    }
}

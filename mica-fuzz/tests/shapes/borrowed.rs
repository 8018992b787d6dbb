//! Arguments that borrow, at any depth.

type Name<'a> = &'a str;

#[mica_fuzz::signature(quiet(either))]
trait Borrowed {
    fn plain(number: &i32, text: &str, items: &[u8]) -> (i32, usize, usize);
    fn optional(text: Option<&str>) -> Option<&str>;
    fn words(words: &[&str]) -> String;
    fn deep(entries: Vec<(&u8, Option<&[&str]>)>) -> usize;
    fn either(value: Result<&str, &i64>, pair: [&u16; 2], twice: &&bool) -> bool;
    fn longer<'a>(first: &'a str, second: &'a str) -> &'a str;
    fn aliased(name: Name<'_>, fixed: &'static str) -> usize;
    fn path(path: &std::path::Path, text: std::borrow::Cow<'_, str>) -> usize;
    fn last_of(items: &[u8]) -> Option<u8>;
    fn last_of_owned(items: Vec<i64>) -> Option<i64>;
}

struct Subject<const BUGGY: bool>;

impl<const BUGGY: bool> Borrowed for Subject<BUGGY> {
    fn plain(number: &i32, text: &str, items: &[u8]) -> (i32, usize, usize) {
        (*number, if bug!(chars) { text.chars().count() } else { text.len() }, items.len())
    }
    fn optional(text: Option<&str>) -> Option<&str> {
        text.filter(|text| !(bug!(empty) && text.is_empty()))
    }
    fn words(words: &[&str]) -> String {
        words.join(if bug!(separator) { "" } else { " " })
    }
    fn deep(entries: Vec<(&u8, Option<&[&str]>)>) -> usize {
        entries.iter().filter_map(|entry| entry.1).flatten().filter(|_| !bug!(deep)).count()
    }
    fn either(value: Result<&str, &i64>, pair: [&u16; 2], twice: &&bool) -> bool {
        bug!(either) && value.is_err() && pair[0] < pair[1] && **twice
    }
    fn longer<'a>(first: &'a str, second: &'a str) -> &'a str {
        if first.len() + usize::from(bug!(tie)) > second.len() { first } else { second }
    }
    fn aliased(name: Name<'_>, fixed: &'static str) -> usize {
        if bug!(aliased) { name.len() ^ fixed.len() } else { name.len() + fixed.len() }
    }
    fn path(path: &std::path::Path, text: std::borrow::Cow<'_, str>) -> usize {
        usize::from(bug!(path) && path.is_absolute()) + text.len()
    }
    fn last_of(items: &[u8]) -> Option<u8> {
        items.last().map(|&last| if bug!(long) && items.len() > 32 { 0 } else { last })
    }
    fn last_of_owned(items: Vec<i64>) -> Option<i64> {
        items.last().map(|&last| if bug!(long_owned) && items.len() > 32 { 0 } else { last })
    }
}

prove! {
    mica_fuzz::harness!(BorrowedExpr, Subject<false>, Subject<true>) => {
        chars: 1, empty: 1, separator: 1, deep: 1, either: 1, tie: 1, aliased: 1, path: 1, long: 1, long_owned: 1
    }
}

#[test]
fn they_shrink_to_plain_literals() {
    crate::proof::reports(caught(), "empty", r#"S::optional(Some(""))"#);
    crate::proof::reports(caught(), "separator", r#"S::words(&["", ""])"#);
}

#[test]
fn a_long_list_is_written_as_its_runs() {
    crate::proof::reports(caught(), "long", "S::last_of(&[vec![0; 32], vec![1]].concat()[..])");
    crate::proof::reports(caught(), "long_owned", "S::last_of_owned([vec![0; 32], vec![1]].concat())");
}

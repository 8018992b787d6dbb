//! A well-formed document of lists and maps, with `null` in a list in a map in a list in a map.

use crate::cases::puzzle::{function_puzzle, require};

enum Value {
    Null,
    Digit,
    List(Vec<Value>),
    Map(char, Box<Value>),
}

const DEEPEST: usize = 32;

/// Reads `null`, a digit, `[VALUE,VALUE]` with one value or more, or `{LETTER:VALUE}`.
fn value(rest: &mut &str, depth: usize) -> Option<Value> {
    require(depth < DEEPEST)?;
    if let Some(after) = rest.strip_prefix("null") {
        *rest = after;
        return Some(Value::Null);
    }
    match next(rest)? {
        '0'..='9' => Some(Value::Digit),
        '[' => {
            let mut items = Vec::new();
            loop {
                items.push(value(rest, depth + 1)?);
                match next(rest)? {
                    ',' => {}
                    ']' => return Some(Value::List(items)),
                    _ => return None,
                }
            }
        }
        '{' => {
            let key = next(rest)?;
            require(key.is_ascii_lowercase())?;
            require(next(rest)? == ':')?;
            let inner = value(rest, depth + 1)?;
            require(next(rest)? == '}')?;
            Some(Value::Map(key, Box::new(inner)))
        }
        _ => None,
    }
}

fn next(rest: &mut &str) -> Option<char> {
    let mut letters = rest.chars();
    let letter = letters.next()?;
    *rest = letters.as_str();
    Some(letter)
}

/// The last item of the list that a map holds under `key`.
fn last_under(value: &Value, key: char) -> Option<&Value> {
    let Value::Map(found, inner) = value else { return None };
    require(*found == key)?;
    let Value::List(items) = &**inner else { return None };
    items.last()
}

fn solve(mut text: &str) -> Option<()> {
    let document = value(&mut text, 0)?;
    require(text.is_empty())?;
    let outer = last_under(&document, 'r')?;
    let inner = last_under(outer, 'w')?;
    require(matches!(inner, Value::Null))
}

function_puzzle!((text: &str) => solve(text));

pub fn plain(data: &[u8]) {
    if let Ok(text) = str::from_utf8(data) {
        assert!(solve(text).is_none());
    }
}

#[test]
fn trigger() {
    use self::mica::{Puzzle, Subject};

    let solution = "{r:[1,{w:[null]}]}";
    assert!(Subject::accepts(solution));
    assert!(!Subject::accepts("{r:[1,{w:[null]}]"));
    crate::cases::trigger::plain_fails(plain, solution.as_bytes());
}

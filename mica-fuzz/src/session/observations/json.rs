//! As much JSON as an observation needs. It is written here so that users build no serializer.

use std::fmt::{self, Write};

/// A JSON value. It prints on one line.
#[derive(Clone)]
pub(super) enum Json {
    Null,
    Bool(bool),
    Count(u64),
    /// It must be finite.
    Number(f64),
    Text(String),
    List(Vec<Json>),
    Object(Vec<(&'static str, Json)>),
}

impl Json {
    pub fn object(fields: impl IntoIterator<Item = (&'static str, Json)>) -> Self {
        Self::Object(fields.into_iter().collect())
    }

    pub fn list<T: Into<Json>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

impl From<u64> for Json {
    fn from(count: u64) -> Self {
        Self::Count(count)
    }
}

impl From<usize> for Json {
    fn from(count: usize) -> Self {
        Self::Count(count as u64)
    }
}

impl From<String> for Json {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Json {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl fmt::Display for Json {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |at: usize| if at == 0 { "" } else { "," };
        match self {
            Self::Null => out.write_str("null"),
            Self::Bool(value) => write!(out, "{value}"),
            Self::Count(count) => write!(out, "{count}"),
            Self::Number(number) => write!(out, "{number}"),
            Self::Text(text) => quote(out, text),
            Self::List(items) => {
                out.write_char('[')?;
                for (at, item) in items.iter().enumerate() {
                    write!(out, "{}{item}", comma(at))?;
                }
                out.write_char(']')
            }
            Self::Object(fields) => {
                out.write_char('{')?;
                for (at, (name, value)) in fields.iter().enumerate() {
                    out.write_str(comma(at))?;
                    quote(out, name)?;
                    write!(out, ":{value}")?;
                }
                out.write_char('}')
            }
        }
    }
}

fn quote(out: &mut impl Write, text: &str) -> fmt::Result {
    out.write_char('"')?;
    for next in text.chars() {
        match next {
            '"' | '\\' => write!(out, "\\{next}")?,
            '\n' => out.write_str("\\n")?,
            // JSON allows some of these bare, but readers such as Python's `splitlines` break a line there.
            '\0'..' ' | '\u{7f}'..='\u{9f}' | '\u{2028}' | '\u{2029}' => {
                write!(out, "\\u{:04x}", next as u32)?
            }
            _ => out.write_char(next)?,
        }
    }
    out.write_char('"')
}

#[cfg(test)]
mod tests {
    use super::Json;

    #[test]
    fn any_text_reads_back_from_one_line() {
        let text: String = ('\0'..'\u{2100}').chain(['\u{feff}', '🦀', char::MAX]).collect();
        let line =
            Json::object([("a\"", Json::list([text.as_str(), ""])), ("b", Json::Number(1e-9))]).to_string();
        assert!(!line.contains(['\n', '\r', '\u{85}', '\u{2028}']));
        let read: serde_json::Value = serde_json::from_str(&line).unwrap();
        assert_eq!(read, serde_json::json!({ "a\"": [text, ""], "b": 1e-9 }));
    }
}

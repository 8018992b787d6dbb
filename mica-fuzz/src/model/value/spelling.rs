//! How the values of a shape are written in Rust.

use std::sync::Arc;

use super::{Data, Shape};

/// Writes a value as Rust, given the source of its parts.
pub(crate) type Spell = Arc<dyn Fn(&Spelling<'_>) -> String + Send + Sync>;

/// What a [`Shape`] is given to write a value.
pub struct Spelling<'a> {
    pub(crate) data: &'a Data,
    /// The source of each item or field, or of the literal itself.
    pub(crate) parts: &'a [String],
    pub(crate) paths: &'a dyn Paths,
}

/// Names items as the module that holds the harness would.
pub(crate) trait Paths {
    /// `full` is a type or a path as `std::any::type_name` gives it.
    fn path(&self, full: &str) -> String;
    /// `path` is as the user wrote it in `module`.
    fn written(&self, module: &str, path: &str) -> String;
    /// Whether the signature has a method of this name, which a standard type may then have twice.
    fn declares(&self, method: &str) -> bool;
    /// The source of some other value.
    fn value(&self, shape: &Shape, data: &Data) -> String;
}

impl dyn Paths + '_ {
    /// The iterator over the collection `source`.
    pub fn iterator(&self, source: &str) -> String {
        if self.declares("into_iter") {
            format!("IntoIterator::into_iter({source})")
        } else {
            format!("{source}.into_iter()")
        }
    }
}

impl Spelling<'_> {
    /// The items as an array expression.
    pub(crate) fn array(&self) -> String {
        match self.data.items() {
            [first @ Data::Int(_), rest @ ..]
                if rest.len() > 3
                    && rest.iter().all(|item| item == first)
                    && !self.parts[0].contains('(') =>
            {
                format!("[{}; {}]", self.parts[0], self.parts.len())
            }
            _ => format!("[{}]", self.parts.join(", ")),
        }
    }

    /// The items as a `Vec`, if they are many numbers that count up or fall into a few long runs.
    pub(super) fn abridged(&self) -> Option<String> {
        let numbers: Vec<i128> = self.parts.iter().map(|part| part.parse().ok()).collect::<Option<_>>()?;
        if numbers.len() > 8 && numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1])) {
            return Some(format!("({}..={}).collect::<Vec<_>>()", numbers[0], numbers[numbers.len() - 1]));
        }
        let run = |run: &[i128]| match run {
            [only] => format!("vec![{only}]"),
            _ => format!("vec![{}; {}]", run[0], run.len()),
        };
        let runs: Vec<_> = numbers.chunk_by(PartialEq::eq).map(run).collect();
        (runs.len() > 1 && numbers.len() > 8 * runs.len()).then(|| format!("[{}].concat()", runs.join(", ")))
    }

    /// `name`, followed by the fields in parentheses if there are any.
    pub(crate) fn applied(&self, name: &str) -> String {
        if self.parts.is_empty() { name.to_owned() } else { format!("{name}({})", self.parts.join(", ")) }
    }
}

/// `parts` as a tuple expression, pattern or type.
pub(crate) fn tuple_source(parts: &[String]) -> String {
    if let [only] = parts { format!("({only},)") } else { format!("({})", parts.join(", ")) }
}

/// `source`, in parentheses unless a prefix operator or a method call would apply to all of it.
pub(crate) fn atom(source: String) -> String {
    let (mut depth, mut quote, mut escaped) = (0, None, false);
    let mut previous = ' ';
    for next in source.chars() {
        match (quote, next) {
            (Some(_), _) if escaped => escaped = false,
            (Some(_), '\\') => escaped = true,
            (Some(open), _) => quote = (next != open).then_some(open),
            (None, '"' | '\'') => quote = Some(next),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth -= 1,
            (None, ' ') if depth == 0 => return format!("({source})"),
            (None, '.') if depth == 0 && previous == '.' => return format!("({source})"),
            _ => {}
        }
        previous = next;
    }
    source
}

impl Shape {
    /// The same values, with their source passed through `wrap`.
    pub(crate) fn respelled(
        self,
        wrap: impl Fn(String, &Spelling<'_>) -> String + Send + Sync + 'static,
    ) -> Self {
        let inner = self.spell;
        Self { spell: Arc::new(move |value| wrap(inner(value), value)), ..self }
    }

    /// The same values, written between `before` and `after`.
    pub fn wrapped(self, before: &'static str, after: &'static str) -> Self {
        self.respelled(move |source, value| {
            let before = match before.rsplit_once("::") {
                Some((_, "from(")) if value.paths.declares("from") => "From::from(",
                Some((_, "from_iter(")) if value.paths.declares("from_iter") => "FromIterator::from_iter(",
                _ => before,
            };
            format!("{before}{source}{after}")
        })
    }

    /// The same values, behind a `&`.
    pub fn borrowed(self) -> Self {
        self.respelled(|source, _| format!("&{}", super::atom(source)))
    }

    /// The same values, written so that their type, `full`, need not be inferred.
    pub fn typed(self, full: &'static str) -> Self {
        self.respelled(move |source, value| match (value.data, full) {
            (Data::Text(_), _) | (_, "bool" | "char") => source,
            (Data::Int(_), _) if !full.contains(':') && source.parse::<f64>().is_ok() => {
                format!("{source}_{full}")
            }
            _ => format!("std::convert::identity::<{}>({source})", value.paths.path(full)),
        })
    }
}

//! How the values of a shape are written in Rust.

use std::sync::Arc;

use super::{Data, Shape};
use crate::model::{Callback, Fault};
use crate::syntax::{Elements, Expr, Node, RangeKind, UnaryOp, turbofish};

/// An array with at least this many equal items is written `[item; length]`.
const FEWEST_REPEATED: usize = 5;
/// A list of numbers is abridged if its runs are longer than this, on average.
const SHORT_RUN: usize = 8;
/// A byte string of at most this many bytes is easy to read, even if it repeats one byte or is padded with zeros.
const SHORT_BYTE_STRING: usize = 32;

/// Writes a value as Rust, given the expressions for its parts.
pub(crate) type Spell = Arc<dyn Fn(&Spelling<'_>) -> Expr + Send + Sync>;

/// What a [`Shape`] is given to write a value.
pub(crate) struct Spelling<'a> {
    pub data: &'a Data,
    /// The expression for each item or field, or for the literal itself.
    pub parts: &'a [Expr],
    pub paths: &'a dyn Paths,
}

/// Names items as the module that holds the harness would.
pub(crate) trait Paths {
    /// `full` is a type or a path as `std::any::type_name` gives it.
    fn path(&self, full: &str) -> String;
    /// `path` is as the user wrote it in `module`.
    fn written(&self, module: &str, path: &str) -> String;
    /// Whether the signature has a method of this name, which a standard type may then have twice.
    fn declares(&self, method: &str) -> bool;
    /// Whether the value that is being written lies inside one that has raw paths.
    fn has_raw_paths(&self) -> bool;
    /// The path `name` in the folder of this side.
    fn in_side_folder(&self, name: Expr) -> Expr;
    /// The expression for some other value.
    fn value(&self, shape: &Shape, data: &Data) -> Expr;
    /// The fault of the call whose arguments are being written.
    fn fault(&self) -> Option<Fault>;

    /// The path of `callback`.
    fn callback(&self, callback: Callback) -> Expr {
        Expr::path(format!("{}::{callback:?}", self.path("mica_fuzz::Callback")))
    }

    /// The iterator over `collection`.
    fn iterator(&self, collection: Expr) -> Expr {
        if self.declares("into_iter") {
            Expr::call("IntoIterator::into_iter", [collection])
        } else {
            collection.method("into_iter", [])
        }
    }
}

/// What is put around a value where it is passed.
#[derive(Clone, Copy)]
pub enum Wrapper {
    /// Nothing.
    Bare,
    /// `&`.
    Shared,
    /// `&mut`.
    Unique,
    /// A call of the function at this path, such as `Box::new`.
    Function(&'static str),
}

impl Wrapper {
    pub(crate) fn around(self, value: Expr, paths: &dyn Paths) -> Expr {
        match self {
            Self::Bare => value,
            Self::Shared => value.borrowed(),
            Self::Unique => value.borrowed_mut(),
            Self::Function(path) => Expr::call(unambiguous(path, paths), [value]),
        }
    }
}

/// `Box::from` could mean the signature's own `from`, if the signature has one. The trait's path cannot.
fn unambiguous(path: &'static str, paths: &dyn Paths) -> &'static str {
    match path.rsplit_once("::") {
        Some((_, "from")) if paths.declares("from") => "From::from",
        Some((_, "from_iter")) if paths.declares("from_iter") => "FromIterator::from_iter",
        _ => path,
    }
}

impl Spelling<'_> {
    /// The literal itself, or else the parts as a tuple.
    pub fn plain(&self) -> Expr {
        match self.parts {
            [only] => only.clone(),
            _ => self.tuple(),
        }
    }

    pub fn tuple(&self) -> Expr {
        Expr::Tuple(self.parts.to_vec())
    }

    /// The variant at `path`, with the parts as its fields if it has any.
    pub fn variant(&self, path: &str) -> Expr {
        if self.parts.is_empty() { Expr::path(path) } else { Expr::call(path, self.parts) }
    }

    /// The range from the first part to the second.
    pub fn range(&self, kind: RangeKind) -> Expr {
        Expr::range(Some(self.parts[0].clone()), kind, Some(self.parts[1].clone()))
    }

    pub fn array(&self) -> Expr {
        Expr::Array(self.elements())
    }

    pub fn vector(&self) -> Expr {
        self.abridged().unwrap_or_else(|| Expr::Vec(self.elements()))
    }

    pub fn slice(&self) -> Expr {
        match self.abridged() {
            Some(vector) => vector.index(Expr::FULL_RANGE).borrowed(),
            None => self.array().borrowed(),
        }
    }

    fn elements(&self) -> Elements {
        let is_repeated = self.repeats_one_number();
        match self.readable_bytes() {
            Some(bytes) if !is_repeated || bytes.len() <= SHORT_BYTE_STRING => {
                Elements::Bytes(bytes.to_vec())
            }
            _ if is_repeated => Elements::Repeat(Box::new(self.parts[0].clone()), self.parts.len()),
            _ => Elements::Each(self.parts.to_vec()),
        }
    }

    /// The items, if they are plain `u8` and read better as a byte string than as numbers.
    fn readable_bytes(&self) -> Option<&[u8]> {
        let Data::Bytes(bytes) = self.data else { return None };
        // The items of a `Vec<Box<u8>>` are bytes too, but are not written as numbers.
        let are_numbers = self.parts.iter().all(|part| part.as_int().is_some());
        (are_numbers && is_mostly_printable(bytes)).then_some(bytes)
    }

    fn repeats_one_number(&self) -> bool {
        let Some(first @ Data::Int(_)) = self.data.each_item().next() else { return false };
        // `[item; length]` needs `Copy`, which a range such as `5..` lacks, and so may what `Box::new(1)` or any call makes.
        let may_lack_copy =
            |node: Node<'_>| matches!(node, Node::Expr(Expr::Call { .. } | Expr::Range { .. }));
        self.parts.len() >= FEWEST_REPEATED
            && self.data.each_item().all(|item| item == first)
            && !Node::Expr(&self.parts[0]).any(&may_lack_copy)
    }

    /// The items as a `Vec`, if they are many numbers that count up or fall into a few long runs.
    fn abridged(&self) -> Option<Expr> {
        if self.readable_bytes().is_some_and(|bytes| bytes.len() <= SHORT_BYTE_STRING) {
            return None;
        }
        let numbers: Vec<i128> = self.parts.iter().map(Expr::as_int).collect::<Option<_>>()?;
        let counts_up = numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
        if counts_up && numbers.len() > SHORT_RUN {
            let range =
                Expr::range(self.parts.first().cloned(), RangeKind::Inclusive, self.parts.last().cloned());
            return Some(range.collected());
        }
        let runs: Vec<_> = numbers.chunk_by(PartialEq::eq).map(run_of_equal_numbers).collect();
        if runs.len() > 1 && numbers.len() > SHORT_RUN * runs.len() {
            return Some(Expr::array(runs).method("concat", []));
        }
        None
    }
}

/// Line breaks and tabs count for neither side, since they are also small numbers. Shrinking turns the bytes that do
/// not matter into zeros, so those do not count against two or more printable ones.
fn is_mostly_printable(bytes: &[u8]) -> bool {
    let count = |test: fn(&u8) -> bool| bytes.iter().filter(|byte| test(byte)).count();
    let printable = count(|byte| matches!(byte, b' '..=b'~'));
    let mut unprintable = bytes.len() - printable - count(|byte| matches!(byte, b'\t' | b'\n' | b'\r'));
    if printable >= 2 && bytes.len() <= SHORT_BYTE_STRING {
        unprintable -= count(|byte| *byte == 0);
    }
    printable > unprintable
}

fn run_of_equal_numbers(run: &[i128]) -> Expr {
    let number = Expr::int(run[0]);
    match run.len() {
        1 => Expr::Vec(Elements::Each(vec![number])),
        length => Expr::Vec(Elements::Repeat(Box::new(number), length)),
    }
}

/// The `String` for the `&str` expression `text`.
pub(super) fn owned_string(text: Expr) -> Expr {
    // A computed `&str` is written `&*string`, which already holds a `String`.
    if let Expr::Unary(UnaryOp::Ref, place) = &text
        && let Expr::Unary(UnaryOp::Deref, string) = &**place
    {
        return Expr::clone(string);
    }
    text.method("to_string", [])
}

impl Shape {
    /// The same values, written by `spell` alone.
    pub(crate) fn spelled(self, spell: impl Fn(&Spelling<'_>) -> Expr + Send + Sync + 'static) -> Self {
        Self { spell: Arc::new(spell), ..self }
    }

    /// The same values, with their expression passed through `rewrite`.
    pub(crate) fn respelled(
        self,
        rewrite: impl Fn(Expr, &Spelling<'_>) -> Expr + Send + Sync + 'static,
    ) -> Self {
        let inner = Arc::clone(&self.spell);
        self.spelled(move |value| rewrite(inner(value), value))
    }

    /// The same values, written inside `wrapper`.
    pub fn wrapped(self, wrapper: Wrapper) -> Self {
        self.respelled(move |inner, value| wrapper.around(inner, value.paths))
    }

    /// The same values, written as the argument of the function at `path`.
    pub fn passed_to(self, path: &'static str) -> Self {
        self.wrapped(Wrapper::Function(path))
    }

    /// The same values, behind a `&`.
    pub fn borrowed(self) -> Self {
        self.wrapped(Wrapper::Shared)
    }

    /// The same values, written so that their type, `full`, need not be inferred.
    pub fn typed(self, full: &'static str) -> Self {
        let is_primitive = !full.contains("::");
        self.respelled(move |inner, value| match (value.data, inner) {
            (Data::Text(_), inner) => inner,
            (_, inner) if matches!(full, "bool" | "char") => inner,
            (Data::Int(_), Expr::Literal(number)) if is_primitive => Expr::Suffixed(number, full),
            (_, inner) => Expr::call(turbofish("std::convert::identity", &[value.paths.path(full)]), [inner]),
        })
    }

    /// `start..`, where this is the shape of `start`.
    pub(crate) fn range_from(self) -> Self {
        self.respelled(|start, _| Expr::range(Some(start), RangeKind::Exclusive, None))
    }

    /// `..end` or `..=end`, where this is the shape of `end`.
    pub(crate) fn range_to(self, kind: RangeKind) -> Self {
        self.respelled(move |end, _| Expr::range(None, kind, Some(end)))
    }
}

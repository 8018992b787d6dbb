//! What was reached of one source file.

use std::collections::BTreeMap;
use std::fmt;
use std::iter::Sum;

use serde::Serialize;

use super::lcov::Record;
use super::names;
use super::scope::Place;
use crate::terminal::figures::{grouped, percent};

#[derive(Clone, Copy, Default, Serialize)]
pub struct Fraction {
    pub reached: usize,
    pub total: usize,
}

impl Fraction {
    pub fn missed(self) -> usize {
        self.total - self.reached
    }

    pub fn percent(self) -> String {
        percent(self.reached as u64, self.total as u64)
    }
}

impl Sum for Fraction {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), |sum, part| Self {
            reached: sum.reached + part.reached,
            total: sum.total + part.total,
        })
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&format!("{} of {}", grouped(self.reached), grouped(self.total)))
    }
}

#[derive(Serialize)]
pub struct Function {
    pub name: String,
    pub line: usize,
}

/// Lines of which none ran. Those between the first and the last may have no code.
#[derive(Clone, Copy, Serialize)]
pub struct LineRange {
    pub first: usize,
    pub last: usize,
}

impl fmt::Display for LineRange {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { first, last } = self;
        if first == last { write!(out, "{first}") } else { write!(out, "{first}-{last}") }
    }
}

pub struct SourceFile {
    pub place: Place,
    pub lines: Fraction,
    pub functions: Fraction,
    pub never_called: Vec<Function>,
    pub never_run: Vec<LineRange>,
}

impl SourceFile {
    pub(super) fn new(place: Place, record: &Record) -> Self {
        let (functions, never_called) = merge_instantiations(record);
        let reached = record.lines.iter().filter(|(_, ran)| *ran).count();
        let lines = Fraction { reached, total: record.lines.len() };
        Self { place, lines, functions, never_called, never_run: ranges_never_run(record) }
    }
}

/// Counts the functions as the source has them, and lists those of which no instantiation was called.
fn merge_instantiations(record: &Record) -> (Fraction, Vec<Function>) {
    // The type is not in the key, since it varies in `impl<T> Trait for T`. The value is `None` after a call.
    let mut by_place: BTreeMap<(usize, String), Option<Function>> = BTreeMap::new();
    for (line, symbol) in &record.functions {
        let Some(name) = names::function_name(symbol) else { continue };
        let own_name = name.rsplit("::").next().unwrap_or_default().to_owned();
        let uncalled = by_place.entry((*line, own_name)).or_insert(Some(Function { name, line: *line }));
        if record.called.contains(symbol) {
            *uncalled = None;
        }
    }
    let total = by_place.len();
    let never_called: Vec<_> = by_place.into_values().flatten().collect();
    (Fraction { reached: total - never_called.len(), total }, never_called)
}

fn ranges_never_run(record: &Record) -> Vec<LineRange> {
    let mut ranges = Vec::new();
    for stretch in record.lines.chunk_by(|(_, left), (_, right)| left == right) {
        if let (Some(&(first, false)), Some(&(last, _))) = (stretch.first(), stretch.last()) {
            ranges.push(LineRange { first, last });
        }
    }
    ranges
}

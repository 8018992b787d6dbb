//! The texts and lists of bytes in the results of a run, for later calls to take.
//!
//! The buffers are kept from run to run, because libFuzzer looks for a leak after any run that allocates more than
//! it frees.

use crate::model::{Data, EarlierText, Shape, Table, limits};
use crate::program::{Script, edit};

/// The texts in one result, in order.
#[derive(Default)]
pub struct Texts {
    bytes: Vec<u8>,
    /// Where each text ends in `bytes`.
    ends: Vec<usize>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Texts {
    /// Adds a text, cut to the limit on an argument, unless the limit on their number has been reached.
    pub(crate) fn push(&mut self, text: impl IntoIterator<Item = u8>) {
        if self.ends.len() < limits::RESULT_TEXTS {
            self.bytes.extend(text.into_iter().take(limits::LENGTH));
            self.ends.push(self.bytes.len());
        }
    }

    /// As [`push`](Self::push), and the cut leaves no part of a character.
    pub(crate) fn push_str(&mut self, text: &str) {
        let mut length = text.len().min(limits::LENGTH);
        while !text.is_char_boundary(length) {
            length -= 1;
        }
        self.push(text[..length].bytes());
    }

    pub(super) fn clear(&mut self) {
        self.bytes.clear();
        self.ends.clear();
    }

    /// The text at `position`, counting round. It is empty if there is none.
    fn pick(&self, position: i16) -> &[u8] {
        let Some(index) = isize::from(position).checked_rem_euclid(self.ends.len() as isize) else {
            return &[];
        };
        let index = index as usize;
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.bytes[start..self.ends[index]]
    }
}

/// The texts of each step that a later one takes a text from.
#[derive(Default)]
pub(crate) struct TextLog {
    steps: Vec<u16>,
    /// The texts of each of `steps`. Those beyond are spare.
    texts: Vec<Texts>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl TextLog {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.steps.clear();
    }

    /// Asks for the texts of `step` in the coming run.
    pub(super) fn want(&mut self, step: u16) {
        if self.is_wanted(step) {
            return;
        }
        match self.texts.get_mut(self.steps.len()) {
            Some(spare) => spare.clear(),
            None => self.texts.push(Texts::default()),
        }
        self.steps.push(step);
    }

    #[inline(always)]
    pub(super) fn is_wanted(&self, step: u16) -> bool {
        !self.steps.is_empty() && self.position(step).is_some()
    }

    /// Takes `found` as the texts of `step`, and leaves it empty.
    pub(super) fn record(&mut self, step: u16, found: &mut Texts) {
        if let Some(position) = self.position(step) {
            std::mem::swap(&mut self.texts[position], found);
        }
        found.clear();
    }

    /// The value that `earlier` has in this run, in a place of `shape`.
    pub(super) fn value(&self, shape: &Shape, earlier: &EarlierText) -> Data {
        match self.position(earlier.step) {
            Some(position) => earlier.value(shape, self.texts[position].pick(earlier.pick)),
            None => earlier.value(shape, &[]),
        }
    }

    /// Replaces each text that `script`, which has just run, takes from a result by a literal.
    pub fn write_out(&self, table: &Table, script: &mut Script) {
        if self.steps.is_empty() {
            return;
        }
        edit::for_each_value(table, &mut script.steps, |shape, data| {
            if let Data::EarlierText(earlier) = data {
                *data = self.value(shape, earlier);
            }
        });
    }

    fn position(&self, step: u16) -> Option<usize> {
        self.steps.iter().position(|&wanted| wanted == step)
    }
}

//! The order in which the shrinker prefers scripts.

use crate::model::{Data, FloatForm, Form, IntForm, Table};
use crate::program::edit::FEWEST_ITERATIONS;
use crate::program::{Script, Step};
use crate::search::simplify::PLAIN_CHARACTERS;

/// A smaller size is a simpler script. The fields are in the order of how much they matter.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size {
    pub calls: usize,
    lines: usize,
    /// The pieces of data and the characters in all arguments.
    nodes: usize,
    /// The binary digits of the ranks of all literals.
    digits: u32,
    /// The length of each list and text, so that items gather in the last one that can take them.
    lengths: Vec<usize>,
    /// How far each literal is from the simplest of its type, and then the step that defines each operand.
    ranks: Vec<u128>,
    /// The negative integers, each of which has the rank of some positive one.
    negatives: usize,
}

impl Size {
    pub fn of(table: &Table, script: &Script) -> Self {
        let mut size = Self { calls: script.calls(), ..Self::default() };
        for step in &script.steps {
            size.lines += lines(step);
            size.nodes += usize::from(step.in_block) + usize::from(step.listed);
            if let Some(fault) = step.fault {
                size.nodes += 1;
                size.ranks.push(fault.number.unsigned_abs().into());
            }
            // `let b = a.insert(1)` reads better than `a = a.insert(1)`.
            if step.in_place && step.iterations == 1 {
                size.nodes += 1;
            }
            for (shape, arg) in table.methods[step.method].shapes().zip(&step.args) {
                shape.visit(arg, &mut |shape, data| size.add(shape.resolved(), data));
            }
        }
        size.digits = size.ranks.iter().map(|rank| u128::BITS - rank.leading_zeros()).sum();
        let operands = script.steps.iter().flat_map(Step::operands);
        size.ranks.extend(operands.map(|var| u128::from(var.step)));
        size
    }

    /// Counts `data` without its parts. A stride or an earlier result counts double, so a literal is preferred.
    fn add(&mut self, form: &Form, data: &Data) {
        self.nodes += 1;
        if let Form::List { .. } = form {
            self.lengths.push(data.item_count());
        }
        match (form, data) {
            (_, Data::Stride(stride)) => {
                self.nodes += 1;
                self.ranks.extend([signed_rank(stride.step), signed_rank(stride.start)]);
            }
            (_, Data::Element(element)) => {
                self.nodes += 1;
                self.ranks.extend([element.order as u128, element.step.into(), element.start.into()]);
            }
            (_, Data::Earlier(_)) => self.nodes += 1,
            (_, Data::EarlierText(earlier)) => self.nodes += 1 + earlier.edit.inserted.len(),
            (Form::List { item, .. }, Data::Bytes(_)) => {
                for byte in data.each_item() {
                    self.add(&item.form, byte);
                }
            }
            (_, Data::Text(text)) => {
                let length = text.chars().count();
                self.nodes += length;
                self.lengths.push(length);
                self.ranks.extend(text.chars().map(|character| char_rank(character.into())));
            }
            (_, Data::Variant(index, _)) => self.ranks.push(*index as u128),
            (Form::Int(int), Data::Int(value)) => {
                self.ranks.push(int_rank(int, *value));
                self.negatives += usize::from(int.signed && *value < 0);
            }
            (Form::Float(float), Data::Int(bits)) => self.ranks.push(float_rank(*float, *bits)),
            (Form::Char(_), Data::Int(code)) => self.ranks.push(char_rank(*code as u32)),
            (_, Data::Int(value)) => self.ranks.push(*value as u128),
            (_, Data::Bytes(_) | Data::List(_) | Data::Var(_)) => {}
        }
    }
}

/// A very short loop counts as more lines than its calls written out.
fn lines(step: &Step) -> usize {
    if (2..FEWEST_ITERATIONS).contains(&step.iterations) { step.iterations as usize + 1 } else { 1 }
}

/// The distance from zero, where a negative number counts as further than the positive one.
fn signed_rank(value: i128) -> u128 {
    const NEGATIVE_FACTOR: u128 = 4;
    if value < 0 { value.unsigned_abs().saturating_mul(NEGATIVE_FACTOR) } else { value.unsigned_abs() }
}

fn int_rank(int: &IntForm, value: i128) -> u128 {
    let distance = value.wrapping_sub(int.simplest());
    if int.signed { signed_rank(distance) } else { distance as u128 }
}

/// Lower-case letters come first, then other printable ASCII, then control characters, then the plain ones of
/// each width, then the rest.
fn char_rank(code: u32) -> u128 {
    let rank = match char::from_u32(code) {
        Some('a'..='z') => code - u32::from('a'),
        Some(' '..='~') => code,
        Some('\0'..' ') => code + 0x80,
        Some(wide) if PLAIN_CHARACTERS.contains(&wide) => 0x100 + wide.len_utf8() as u32,
        _ => code + 0x100,
    };
    rank.into()
}

/// Zero comes first, then finite floats by the length of their numeral and by magnitude, then infinity, then NaN.
fn float_rank(float: FloatForm, bits: i128) -> u128 {
    const AFTER_FINITE: u128 = 64 << 64;
    const AFTER_INFINITE: u128 = AFTER_FINITE + 4;
    let value = float.value(bits);
    let numeral = if float.single { format!("{:?}", value as f32) } else { format!("{value:?}") };
    let length = numeral.len() as u128;
    if bits == 0 {
        0
    } else if value.is_finite() {
        (length << 64) + u128::from(value.abs().to_bits())
    } else if value.is_infinite() {
        AFTER_FINITE + length
    } else {
        AFTER_INFINITE + length
    }
}

//! The simpler values to try in place of an argument. The shrinker tries them all, and the mutator one.

use std::collections::BTreeSet;
use std::iter;
use std::ops::Range;

use super::tuning::shrinking::{MOST_CHARACTERS, RUNS_PER_LENGTH, SHORT_SEQUENCE};
use crate::model::{CharForm, Data, FloatForm, Form, Shape, Stride, limits};

/// The most parts of a recursive value that are tried in place of the whole.
const MOST_PARTS: usize = 15;
/// The most numerals of a text that are lowered as numbers.
const MOST_NUMERALS: usize = 8;
/// A float is rounded to up to this many significant digits.
const MOST_DIGITS: usize = 8;
/// The plainest characters of each width in UTF-8.
pub(super) const PLAIN_CHARACTERS: [char; 6] = ['a', 'b', 'c', 'é', '€', '😀'];

/// Replacements for `data` that may be simpler, the most promising first. The caller visits its parts itself.
pub(super) fn simpler<'a>(shape: &'a Shape, data: &'a Data) -> Box<dyn Iterator<Item = Data> + 'a> {
    let options = match (shape.resolved(), data) {
        (_, Data::Stride(stride)) => simpler_strides(shape, **stride),
        (_, Data::Earlier(_) | Data::EarlierText(_)) => vec![shape.simplest()],
        (Form::Int(int), Data::Int(value)) => {
            let numbers = towards(int.simplest(), *value, int.signed).into_iter();
            numbers.filter(|&number| int.contains(number)).map(Data::Int).collect()
        }
        (Form::Char(chars), Data::Int(code)) => {
            simpler_chars(*chars, *code as u32).map(|simpler| Data::Int(u32::from(simpler).into())).collect()
        }
        (Form::Float(float), Data::Int(bits)) => simpler_floats(*float, *bits),
        // A text or a list may be long, so its replacements are made one at a time.
        (Form::Text(chars), Data::Text(text)) => return Box::new(simpler_texts(*chars, text)),
        (Form::List { item, min, .. }, Data::List(items)) => {
            return Box::new(simpler_lists(item, items, *min));
        }
        (Form::List { item, min, .. }, Data::Bytes(bytes)) => {
            return Box::new(simpler_bytes(item, bytes, *min));
        }
        (_, Data::List(_) | Data::Variant(..)) => simpler_compounds(shape, data),
        (Form::Bool, _) => vec![Data::Int(0)],
        _ => Vec::new(),
    };
    Box::new(options.into_iter())
}

/// Numbers from `target` towards `value`: those near the target first, then ones ever nearer to `value`.
pub(super) fn towards(target: i128, value: i128, signed: bool) -> Vec<i128> {
    if !signed || value > target {
        let distances = shorter_distances(value.wrapping_sub(target) as u128);
        return distances.into_iter().map(|distance| target.wrapping_add(distance as i128)).collect();
    }
    let whole_distance = target.wrapping_sub(value);
    let distances = shorter_distances(whole_distance as u128);
    let mut numbers: Vec<i128> =
        distances.into_iter().map(|distance| target.wrapping_sub(distance as i128)).collect();
    // A positive number is simpler than a negative one, so two of them come straight after the target.
    let after_target = numbers.len().min(1);
    numbers.splice(after_target..after_target, [target.wrapping_add(1), target.wrapping_add(whole_distance)]);
    numbers
}

/// Some numbers below `distance`, in ascending order: the smallest, powers of two, and a binary search.
fn shorter_distances(distance: u128) -> Vec<u128> {
    const FIRST_HALVINGS: u32 = 12;
    let bits = u128::BITS - distance.leading_zeros();
    let mut distances = vec![0, 1, 2];
    for bit in 2..bits {
        let is_near_top = bit + 2 >= bits;
        let is_word_edge = bit % 8 == 0 || bit % 32 == 31;
        if is_near_top || is_word_edge {
            distances.extend([(1 << bit) - 1, 1 << bit]);
        }
    }
    for halvings in 1..=bits {
        let is_among_last = halvings + 3 >= bits;
        if halvings <= FIRST_HALVINGS || is_among_last {
            let gap = (distance >> halvings.min(u128::BITS - 1)).max(1);
            distances.push(distance - gap);
        }
    }
    distances.retain(|&shorter| shorter < distance);
    distances.sort_unstable();
    distances.dedup();
    distances
}

fn simpler_strides(shape: &Shape, Stride { start, step }: Stride) -> Vec<Data> {
    let mut strides = vec![Stride { start: 0, step: 1 }];
    let steps = [1, -1, 2].into_iter().chain(towards(0, step, true)).filter(|&step| step != 0);
    strides.extend(steps.map(|step| Stride { start, step }));
    strides.extend(towards(0, start, true).into_iter().map(|start| Stride { start, step }));

    let mut options = vec![shape.simplest(), shape.value_for_number(start)];
    options
        .extend(strides.into_iter().map(|stride| Data::Stride(Box::new(stride.reduced(shape.resolved())))));
    options
}

/// The plainer characters, and then lower code points down to the space.
fn simpler_chars(chars: CharForm, code: u32) -> impl Iterator<Item = char> {
    let space = u32::from(' ');
    let lower = towards(space.into(), code.max(space).into(), false).into_iter().map(|code| code as u32);
    plainer_chars(chars.wrap(code)).map(u32::from).chain(lower).map(move |code| chars.wrap(code))
}

/// The plainest characters of all, and then the plainest of the class of `character`. Code that parses mostly
/// cares for the class, so a digit has to stay a digit.
pub(super) fn plainer_chars(character: char) -> impl Iterator<Item = char> {
    let of_its_class: &[char] = match character {
        '0'..='9' => &['0', '1'],
        _ if character.is_uppercase() => &['A', 'B'],
        _ if character.is_whitespace() => &[' ', '\n'],
        _ if character.is_control() => &['\0'],
        _ => &[],
    };
    PLAIN_CHARACTERS.iter().chain(of_its_class).copied()
}

fn simpler_floats(float: FloatForm, bits: i128) -> Vec<Data> {
    let value = float.value(bits);
    let mut values =
        vec![0.0, 1.0, 2.0, -1.0, 0.5, value.abs(), value.trunc(), (value / 2.0).trunc(), value / 1e10];
    for decimals in 0..MOST_DIGITS {
        if let Ok(rounded) = format!("{value:.decimals$e}").parse() {
            values.push(rounded);
        }
    }
    values.into_iter().map(|value| Data::Int(float.bits(value))).collect()
}

/// Plain texts, shorter ones, and ones with plainer characters or smaller numerals.
fn simpler_texts(chars: CharForm, text: &str) -> impl Iterator<Item = Data> {
    let length = text.chars().count();
    let plain = [0, 1, length].map(|length| chars.simplest().to_string().repeat(length));
    let characters: Vec<char> = text.chars().collect();
    let shorter = runs_to_remove(length, 0, RUNS_PER_LENGTH)
        .map(move |run| String::from_iter(characters[..run.start].iter().chain(&characters[run.end..])));
    let zeroed = text.replace(|character: char| character.is_ascii_digit(), "0");
    let texts = plain.into_iter().chain(shorter).chain([zeroed]);
    let texts = texts.chain(with_one_renamed(chars, text)).chain(with_smaller_numeral(text));
    texts
        .chain(with_one_replaced(chars, text))
        .filter(move |text| text.len() <= limits::LENGTH && text.chars().all(|each| chars.contains(each)))
        .map(Data::Text)
}

/// The plainer characters for `character`, each brought within `chars`.
fn replacements(chars: CharForm, character: char) -> impl Iterator<Item = String> {
    plainer_chars(character).map(move |plainer| chars.wrap(plainer.into()).to_string())
}

/// `text` with a plainer character wherever it has a certain one.
fn with_one_renamed(chars: CharForm, text: &str) -> impl Iterator<Item = String> {
    let distinct = BTreeSet::from_iter(text.chars()).into_iter().take(MOST_CHARACTERS);
    distinct.flat_map(move |from| replacements(chars, from).map(move |to| text.replace(from, &to)))
}

/// `text` with a plainer character at one of its first positions.
fn with_one_replaced(chars: CharForm, text: &str) -> impl Iterator<Item = String> {
    text.char_indices().take(SHORT_SEQUENCE).flat_map(move |(at, from)| {
        replacements(chars, from).map(move |to| [&text[..at], &to, &text[at + from.len_utf8()..]].concat())
    })
}

/// `text` with one of its first numerals lowered, to the same width or a lesser one.
fn with_smaller_numeral(text: &str) -> impl Iterator<Item = String> {
    numerals(text).into_iter().take(MOST_NUMERALS).flat_map(move |numeral| {
        let (before, after) = (&text[..numeral.start], &text[numeral.end..]);
        let width = numeral.len();
        let value = text[numeral].parse().unwrap_or(0);
        towards(0, value, false).into_iter().flat_map(move |lower| {
            [format!("{before}{lower}{after}"), format!("{before}{lower:0width$}{after}")]
        })
    })
}

/// Where the runs of digits are in `text`.
fn numerals(text: &str) -> Vec<Range<usize>> {
    let mut numerals = Vec::new();
    let mut start = 0;
    for run in text.as_bytes().chunk_by(|left, right| left.is_ascii_digit() == right.is_ascii_digit()) {
        if run[0].is_ascii_digit() {
            numerals.push(start..start + run.len());
        }
        start += run.len();
    }
    numerals
}

/// A list of equal items, one that counts up, and shorter ones.
fn simpler_lists(item: &Shape, items: &[Data], min: usize) -> impl Iterator<Item = Data> {
    let mut same_length = vec![vec![item.simplest(); items.len()]];
    if item.allows_stride() {
        same_length.push((0..items.len()).map(|position| item.value_for_number(position as i128)).collect());
    }
    same_length.into_iter().chain(without_runs(items, min)).map(Data::List)
}

/// The same, for a packed list.
fn simpler_bytes(item: &Shape, bytes: &[u8], min: usize) -> impl Iterator<Item = Data> {
    let mut same_length = vec![vec![item.simplest().int() as u8; bytes.len()]];
    if item.allows_stride() {
        same_length.push((0..bytes.len()).map(|at| item.value_for_number(at as i128).int() as u8).collect());
    }
    same_length.into_iter().chain(without_runs(bytes, min)).map(Data::Bytes)
}

/// `items` with one run taken out, leaving at least `min`.
fn without_runs<T: Clone>(items: &[T], min: usize) -> impl Iterator<Item = Vec<T>> {
    runs_to_remove(items.len(), min, RUNS_PER_LENGTH)
        .map(|run| [&items[..run.start], &items[run.end..]].concat())
}

/// The runs to try taking out of `count` items, leaving at least `min`. Long runs go first. Of each length there is
/// the last run, and then up to `per_length` from the start.
pub(super) fn runs_to_remove(
    count: usize,
    min: usize,
    per_length: usize,
) -> impl Iterator<Item = Range<usize>> {
    let lengths =
        iter::successors(Some(count - min), |&length| Some(if length == 3 { 2 } else { length / 2 }));
    lengths.take_while(|&length| length > 0).flat_map(move |length| {
        let last_start = count - length;
        // Short runs are tried at every position.
        let advance = if length > 2 { length } else { 1 };
        let starts = iter::once(last_start).chain((0..last_start).step_by(advance).take(per_length));
        starts.map(move |start| start..start + length)
    })
}

/// Replacements for a record or an enum value.
fn simpler_compounds(shape: &Shape, data: &Data) -> Vec<Data> {
    let form = shape.resolved();
    // A part of a recursive value can stand for the whole.
    let mut parts = Vec::new();
    shape.visit(data, &mut |part_shape, part| {
        let has_same_type = std::ptr::eq(part_shape.resolved(), form);
        if has_same_type && !std::ptr::eq(part, data) && parts.len() < MOST_PARTS {
            parts.push(part.clone());
        }
    });
    let mut options = vec![shape.simplest()];
    options.append(&mut parts);
    if let Form::Choice(choice) = form {
        for (index, variant) in choice.variants.iter().enumerate().take(data.variant() + 1) {
            options.push(Data::Variant(index, variant.fields.iter().map(Shape::simplest).collect()));
        }
    }
    options
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_start_at_the_target_and_close_in_on_the_value() {
        assert_eq!(towards(1, 17, false), [1, 2, 3, 8, 9, 13, 15, 16]);
        assert_eq!(towards(0, -4, true), [0, 1, 4, -1, -2, -3]);
    }
}

//! The simpler values to try in place of an argument. The shrinker tries them all, and the mutator one.

use std::iter;

use crate::model::{CharForm, Data, FloatForm, Form, Shape, Stride, limits};

/// The most runs of one length that are taken out of a list or text.
const MOST_RUNS: usize = 32;
/// The most distinct characters of a text that are replaced, and the most replacements for each.
const MOST_CHARACTERS: usize = 16;
const MOST_REPLACEMENTS: usize = 6;
/// The most parts of a recursive value that are tried in place of the whole.
const MOST_PARTS: usize = 15;
/// A float is rounded to up to this many significant digits.
const MOST_DIGITS: usize = 8;
/// The plainest characters of each width in UTF-8.
const PLAIN_CHARACTERS: [char; 6] = ['a', 'b', 'c', 'é', '€', '😀'];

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
        (Form::Text(chars), Data::Text(text)) => simpler_texts(*chars, text),
        // A list may be long, so its replacements are made one at a time.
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

/// The plain characters, and then lower code points down to the space.
fn simpler_chars(chars: CharForm, code: u32) -> impl Iterator<Item = char> {
    let space = u32::from(' ');
    let lower = towards(space.into(), code.max(space).into(), false).into_iter().map(|code| code as u32);
    PLAIN_CHARACTERS.map(u32::from).into_iter().chain(lower).map(move |code| chars.wrap(code))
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

fn simpler_texts(chars: CharForm, text: &str) -> Vec<Data> {
    let characters: Vec<char> = text.chars().collect();
    let plain = |length| chars.simplest().to_string().repeat(length);
    let mut texts = vec![plain(0), plain(1), plain(characters.len())];
    texts.extend(without_runs(&characters, 0).map(String::from_iter));

    let mut distinct = characters;
    distinct.sort_unstable();
    distinct.dedup();
    for from in distinct.into_iter().take(MOST_CHARACTERS) {
        for to in simpler_chars(chars, from.into()).take(MOST_REPLACEMENTS) {
            let replaced = text.replace(from, &to.to_string());
            if replaced.len() <= limits::LENGTH {
                texts.push(replaced);
            }
        }
    }
    texts.into_iter().map(Data::Text).collect()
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

/// `items` with one run taken out, leaving at least `min`. Long runs go first, and of each length the last run.
fn without_runs<T: Clone>(items: &[T], min: usize) -> impl Iterator<Item = Vec<T>> {
    let lengths = iter::successors(Some(items.len() - min), |length| Some(length / 2));
    lengths.take_while(|&length| length > 0).flat_map(move |length| {
        let last_start = items.len() - length;
        let starts = iter::once(last_start).chain((0..=last_start).step_by(length).take(MOST_RUNS));
        starts.map(move |start| [&items[..start], &items[start + length..]].concat())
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
        for (index, earlier) in choice.variants.iter().enumerate().take(data.variant()) {
            options.push(Data::Variant(index, earlier.fields.iter().map(Shape::simplest).collect()));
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

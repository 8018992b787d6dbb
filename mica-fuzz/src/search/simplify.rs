//! What makes one argument simpler than another, and the simpler ones to try.

use crate::model::Table;
use crate::model::{Data, FloatForm, Form, IntForm, Shape, Stride};
use crate::program::edit::FEWEST_ITERATIONS;
use crate::program::{Script, Step};

/// Smaller is simpler. The fields are in the order of how much they matter.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Size {
    pub calls: usize,
    steps: usize,
    nodes: usize,
    digits: u32,
    ranks: Vec<u128>,
}

impl Size {
    pub fn of(table: &Table, script: &Script) -> Self {
        let (mut nodes, mut ranks, mut ties) = (0, Vec::new(), Vec::new());
        for step in &script.steps {
            nodes += usize::from(step.in_place && step.iterations == 1);
            for (shape, arg) in table.methods[step.method].shapes().zip(&step.args) {
                shape.visit(arg, &mut |shape, data| {
                    nodes += 1;
                    match (shape.resolved(), data) {
                        (_, Data::Var(var)) => ties.push(var.step.into()),
                        (_, Data::Stride(stride)) => {
                            nodes += 1;
                            ranks.extend([signed_rank(stride.step), signed_rank(stride.start)]);
                        }
                        (_, Data::Earlier(_)) => nodes += 1,
                        (_, Data::Text(text)) => {
                            nodes += text.chars().count();
                            ranks.extend(text.chars().map(|c| char_rank(u32::from(c).into())));
                        }
                        (_, Data::Variant(index, _)) => ranks.push(*index as u128),
                        (Form::Int(int), Data::Int(value)) => ranks.push(int_rank(int, *value)),
                        (Form::Float(float), Data::Int(bits)) => ranks.push(float_rank(*float, *bits)),
                        (Form::Char(_), Data::Int(code)) => ranks.push(char_rank(*code)),
                        (_, Data::Int(value)) => ranks.push(*value as u128),
                        _ => {}
                    }
                });
            }
        }
        let digits = ranks.iter().map(|rank| 128 - rank.leading_zeros()).sum();
        ranks.append(&mut ties);
        Self { calls: script.calls(), steps: script.steps.iter().map(lines).sum(), nodes, digits, ranks }
    }
}

fn lines(step: &Step) -> usize {
    if (2..FEWEST_ITERATIONS).contains(&step.iterations) { step.iterations as usize + 1 } else { 1 }
}

/// 0, 1, -1, 2, -2 and so on, with each negative number a little further back.
fn signed_rank(value: i128) -> u128 {
    value.unsigned_abs().saturating_mul(if value < 0 { 4 } else { 1 })
}

fn int_rank(int: &IntForm, value: i128) -> u128 {
    let distance = value.wrapping_sub(int.simplest());
    if int.signed { signed_rank(distance) } else { distance as u128 }
}

fn char_rank(code: i128) -> u128 {
    match code as u8 {
        _ if code > 0x7e => code as u128 + 0x100,
        letter @ b'a'..=b'z' => (letter - b'a').into(),
        b' '..=b'~' => code as u128,
        _ => code as u128 + 0x80,
    }
}

/// Short numerals come first.
fn float_rank(float: FloatForm, bits: i128) -> u128 {
    let value = float.value(bits);
    let length = if float.single { format!("{:?}", value as f32).len() } else { format!("{value:?}").len() };
    match value {
        _ if bits == 0 => 0,
        _ if value.is_finite() => ((length as u128) << 64) + u128::from(value.abs().to_bits()),
        _ => (64 << 64) + length as u128 + u128::from(value.is_nan()) * 4,
    }
}

/// Numbers between `target` and `value`: those near the target first, then ever nearer to `value`.
pub(super) fn towards(target: i128, value: i128, signed: bool) -> Vec<i128> {
    let down = !signed || value > target;
    let distance = if down { value.wrapping_sub(target) } else { target.wrapping_sub(value) } as u128;
    let bits = 128 - distance.leading_zeros();
    let powers = (2..bits)
        .filter(|&bit| bit + 2 >= bits || bit % 8 == 0 || bit % 32 == 31)
        .flat_map(|bit| [(1 << bit) - 1, 1 << bit]);
    let halvings = (1..=bits)
        .filter(|&shift| shift <= 12 || shift + 3 >= bits)
        .map(|shift| distance - (distance >> shift.min(127)).max(1));
    let mut distances: Vec<u128> =
        [0, 1, 2].into_iter().chain(powers).chain(halvings).filter(|&d| d < distance).collect();
    distances.sort_unstable();
    distances.dedup();
    let place = |d: u128| if down { target.wrapping_add(d as i128) } else { target.wrapping_sub(d as i128) };
    let mirrored = (!down).then(|| [target.wrapping_add(1), target.wrapping_add(distance as i128)]);
    distances
        .iter()
        .take(1)
        .map(|&d| place(d))
        .chain(mirrored.into_iter().flatten())
        .chain(distances.iter().skip(1).map(|&d| place(d)))
        .collect()
}

/// `items` with a run taken out: long runs first.
fn shorter<T: Clone>(items: &[T], min: usize) -> impl Iterator<Item = Vec<T>> {
    let runs = std::iter::successors(Some(items.len() - min), |run| Some(run / 2)).take_while(|&run| run > 0);
    runs.flat_map(move |run| {
        let starts = (0..=items.len() - run).step_by(run).take(32);
        std::iter::once(items.len() - run)
            .chain(starts)
            .map(move |start| [&items[..start], &items[start + run..]].concat())
    })
}

/// Replacements for `data` itself that may be simpler, most promising first. Its parts get their own turn.
pub(super) fn simpler<'a>(shape: &'a Shape, data: &'a Data) -> Box<dyn Iterator<Item = Data> + 'a> {
    match (shape.resolved(), data) {
        (form, Data::Stride(stride)) => {
            let Stride { start, step } = **stride;
            let steps = [1, -1, 2].into_iter().chain(towards(0, step, true)).filter(|&step| step != 0);
            let strides = std::iter::once(Stride { start: 0, step: 1 })
                .chain(steps.map(move |step| Stride { start, step }))
                .chain(towards(0, start, true).into_iter().map(move |start| Stride { start, step }));
            let constants = [shape.simplest(), shape.value_for_number(start)];
            Box::new(
                constants
                    .into_iter()
                    .chain(strides.map(|stride| Data::Stride(Box::new(stride.reduced(form))))),
            )
        }
        (_, Data::Earlier(_)) => Box::new([shape.simplest()].into_iter()),
        (Form::Int(int), Data::Int(value)) => Box::new(
            towards(int.simplest(), *value, int.signed)
                .into_iter()
                .filter(|&n| int.contains(n))
                .map(Data::Int),
        ),
        (Form::Char(chars), Data::Int(code)) => {
            Box::new(simpler_chars(*code as u32).map(|c| Data::Int(u32::from(chars.wrap(c)).into())))
        }
        (Form::Float(float), Data::Int(bits)) => {
            let value = float.value(*bits);
            let rounded = (0..8).filter_map(move |digits| format!("{value:.digits$e}").parse().ok());
            let near =
                [0.0, 1.0, 2.0, -1.0, 0.5, value.abs(), value.trunc(), (value / 2.0).trunc(), value / 1e10];
            Box::new(near.into_iter().chain(rounded).map(|value| Data::Int(float.bits(value))))
        }
        (Form::Text(chars), Data::Text(text)) => {
            let all: Vec<char> = text.chars().collect();
            let mut distinct = all.clone();
            distinct.sort_unstable();
            distinct.dedup();
            let plain = |length| Data::Text(chars.simplest().to_string().repeat(length));
            let mut options = vec![plain(0), plain(1), plain(all.len())];
            options.extend(shorter(&all, 0).map(|kept| Data::Text(String::from_iter(kept))));
            for from in distinct.into_iter().take(16) {
                let swap = |to| Data::Text(text.replace(from, &chars.wrap(to).to_string()));
                options.extend(
                    simpler_chars(from.into())
                        .take(6)
                        .map(swap)
                        .filter(|data| data.text().len() <= crate::model::limits::LENGTH),
                );
            }
            Box::new(options.into_iter())
        }
        (Form::List { item, min, .. }, Data::List(items)) => {
            let uniform = std::iter::once_with(|| vec![item.simplest(); items.len()]);
            let counted = item
                .allows_stride()
                .then(|| (0..items.len()).map(|at| item.value_for_number(at as i128)).collect());
            Box::new(uniform.chain(counted).chain(shorter(items, *min)).map(Data::List))
        }
        (form, Data::List(_) | Data::Variant(..)) => {
            // A part of a recursive value can stand for the whole.
            let mut options = vec![shape.simplest()];
            shape.visit(data, &mut |part, inner| {
                if std::ptr::eq(part.resolved(), form) && !std::ptr::eq(inner, data) && options.len() < 16 {
                    options.push(inner.clone());
                }
            });
            if let Form::Choice(choice) = form {
                let earlier = choice.variants.iter().enumerate().take(data.variant());
                options.extend(earlier.map(|(at, variant)| {
                    Data::Variant(at, variant.fields.iter().map(Shape::simplest).collect())
                }));
            }
            Box::new(options.into_iter())
        }
        (Form::Bool, _) => Box::new([Data::Int(0)].into_iter()),
        _ => Box::new(std::iter::empty()),
    }
}

/// The plainest character of each width in UTF-8, and then lower code points.
fn simpler_chars(code: u32) -> impl Iterator<Item = u32> {
    let lower = towards(0x20, code.max(0x20).into(), false).into_iter().map(|code| code as u32);
    ['a', 'b', 'c', 'é', '€', '😀'].map(u32::from).into_iter().chain(lower)
}

//! Draws arguments: earlier ones again, their neighbours, boundary values, and small or random ones.

mod numbers;
mod text;

use self::text::ALPHABETS;
use super::budget::SMALL_MAX_LEN;
use crate::config::AblationFlag;
use crate::model::limits;
use crate::model::{Data, Form, IntForm, Shape, Stride, Var};
use crate::search::rng::Rng;

/// Numbers are remembered by the place they stood in, so that a key is mostly reused as a key.
const LANES: usize = 4;
/// The lane of `usize`.
const INDEX: usize = LANES - 1;

/// The source of one program's arguments.
pub(super) struct Draw {
    pub rng: Rng,
    /// The largest list, string or allocation.
    pub max_len: usize,
    /// About how many items the program has fed its values so far.
    pub size: usize,
    ints: [Vec<i128>; LANES],
    floats: Vec<f64>,
    chars: Vec<char>,
    texts: Vec<String>,
    /// Lists and values of the user's types, by the address of the shape that they fit.
    compounds: Vec<(*const Shape, Data)>,
    mood: Mood,
    /// How many more list items the program may hold.
    nodes: usize,
}

/// The habits of one program. Drawing them anew each time reaches more than any fixed blend would.
#[derive(Default)]
struct Mood {
    /// Percentages.
    reuse: usize,
    small: usize,
    negative: usize,
    /// Whether numbers after a call's first are mostly new, as the values of a map should be.
    payloads: bool,
    /// How many different small numbers there are.
    spread: usize,
    alphabet: &'static [char],
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Draw {
    pub fn new() -> Self {
        Self {
            rng: Rng::new(0),
            max_len: SMALL_MAX_LEN,
            size: 0,
            ints: Default::default(),
            floats: Vec::new(),
            chars: Vec::new(),
            texts: Vec::new(),
            compounds: Vec::new(),
            mood: Mood::default(),
            nodes: 0,
        }
    }

    /// Starts on another program.
    pub fn reset(&mut self, seed: u64, max_len: usize) {
        let mut rng = Rng::new(seed);
        self.mood = Mood {
            reuse: if AblationFlag::Reuse.is_on() { rng.pick(&[25, 40, 50, 65]) } else { 0 },
            payloads: rng.percent(50),
            small: rng.pick(&[20, 60, 85, 100]),
            negative: rng.pick(&[0, 0, 25, 50]),
            spread: rng.pick(&[4, 8, 8, 16, 16, 40, 130]),
            alphabet: ALPHABETS[rng.pick(&[0, 0, 1, 1, 2, 2, 3, 4, 5])],
        };
        self.ints.iter_mut().for_each(Vec::clear);
        self.floats.clear();
        self.chars.clear();
        self.texts.clear();
        self.compounds.clear();
        (self.rng, self.max_len, self.size, self.nodes) = (rng, max_len, 0, limits::NODES / 2);
    }

    /// Keeps to a few keys, so that they meet often, and to values that differ.
    pub fn keep_plain(&mut self) {
        self.mood =
            Mood { reuse: self.mood.reuse.min(30), small: 90, spread: 12, payloads: true, ..self.mood };
    }

    /// Makes what is in `data` available for reuse.
    pub fn remember(&mut self, shape: &Shape, data: &Data, lane: usize) {
        match (shape.resolved(), data) {
            (Form::Int(int), Data::Int(value)) => self.ints[lane_of(int, lane)].push(*value),
            (Form::Float(float), Data::Int(bits)) => self.floats.push(float.value(*bits)),
            (Form::Char(chars), Data::Int(code)) => self.chars.push(chars.wrap(*code as u32)),
            (_, Data::Text(text)) => self.texts.push(text.clone()),
            (form, _) => {
                let apart = matches!(form, Form::Record { ordered: false, .. });
                for (index, item) in data.items().iter().enumerate().take(64) {
                    self.remember(shape.child(data, index), item, if apart { lane + index } else { lane });
                }
            }
        }
    }

    /// Makes some of the values that a loop goes through available for reuse.
    pub fn remember_stride(&mut self, shape: &Shape, stride: Stride, iterations: u32, lane: usize) {
        let near_power = (1 << self.rng.below(iterations.ilog2() as usize + 1)) - 1;
        let anywhere =
            [self.rng.below(iterations as usize) as u32, self.rng.below(iterations as usize) as u32];
        for iteration in [0, iterations - 1, iterations / 2, near_power].into_iter().chain(anywhere) {
            self.remember(shape, &shape.value_for_number(stride.at(iteration)), lane);
        }
    }

    /// A value of `shape`. Its operands are yet to be wired.
    pub fn value(&mut self, shape: &Shape, lane: usize) -> Data {
        self.nested(shape, lane, 0)
    }

    fn nested(&mut self, shape: &Shape, lane: usize, depth: u32) -> Data {
        match &shape.form {
            Form::Int(int) => Data::Int(self.int(int, lane)),
            Form::Operand(_) => Data::Var(Var::default()),
            Form::Bool => Data::Int(self.rng.below(2) as i128),
            Form::Char(chars) => {
                let drawn = self.char(*chars);
                self.chars.push(drawn);
                Data::Int(u32::from(drawn).into())
            }
            Form::Float(float) => Data::Int(self.float(*float)),
            Form::Text(chars) => Data::Text(self.text(*chars)),
            Form::List { item, min, max } => {
                self.compound(item, depth, |draw| draw.list(item, *min, *max, lane, depth))
            }
            Form::Record { fields, ordered: false } => Data::List(self.fields(fields, lane, depth)),
            Form::Record { fields, ordered: true } => {
                let mut ends: Vec<_> = fields.iter().map(|field| self.nested(field, lane, depth)).collect();
                if self.rng.percent(95) && descends(&fields[0], &ends[0], &ends[1]) {
                    ends.swap(0, 1);
                }
                Data::List(ends)
            }
            Form::Choice(choice) => {
                // The deeper it is, the likelier that a recursive type ends here.
                let ends = self.rng.below(7) + 1 < depth as usize || self.nodes == 0;
                let mut ticket = self.rng.below(choice.variants.iter().map(|variant| variant.weight).sum());
                let drawn = choice.variants.iter().position(|variant| {
                    let hit = ticket < variant.weight;
                    ticket = ticket.wrapping_sub(variant.weight);
                    hit
                });
                let recursive =
                    |index: usize| !choice.variants[index].fields.iter().all(|field| field.ends_within(0));
                let index =
                    drawn.filter(|&index| !(ends && recursive(index))).unwrap_or_else(|| choice.shallowest());
                self.nodes = self.nodes.saturating_sub(1);
                Data::Variant(index, self.fields(&choice.variants[index].fields, lane, depth))
            }
            Form::Named(named) => {
                self.compound(named.get(), depth, |draw| draw.nested(named.get(), lane, depth + 1))
            }
        }
    }

    fn fields(&mut self, fields: &[Shape], lane: usize, depth: u32) -> Vec<Data> {
        fields.iter().enumerate().map(|(index, field)| self.nested(field, lane + index, depth)).collect()
    }

    /// A whole list or user's value again, or else a fresh one.
    fn compound(&mut self, key: &Shape, depth: u32, fresh: impl FnOnce(&mut Self) -> Data) -> Data {
        if depth > 0 {
            return fresh(self);
        }
        if self.rng.percent(self.mood.reuse / 2) {
            let fitting = || self.compounds.iter().filter(|(shape, _)| std::ptr::eq(*shape, key));
            if let Some((_, data)) = fitting().nth(self.rng.below(fitting().count())) {
                return data.clone();
            }
        }
        let before = self.nodes;
        let data = fresh(self);
        if before - self.nodes <= 32 && self.compounds.len() < 64 && self.nodes > 0 {
            self.compounds.push((key, data.clone()));
        }
        data
    }

    /// A count up to `most`: most often near a power of two, where structures change shape.
    pub fn count(&mut self, most: usize) -> usize {
        let top = most.max(2).ilog2() as usize;
        let power = 1usize << top.saturating_sub(self.rng.geometric());
        let count = match self.rng.below(10) {
            0..3 => power + self.rng.pick(&[0, 1, 1, 2, 3]),
            3 => power - 1,
            4..6 => {
                let spread = power >> self.rng.between(3, 5);
                power + self.rng.below(spread + 2)
            }
            // A full tree, and one more chunk or subtree.
            6..8 => power + (power >> self.rng.between(1, 7)) + self.rng.pick(&[0, 1, 1, 2]),
            _ => self.rng.between(power / 2, 2 * power),
        };
        count.min(most)
    }

    fn length(&mut self, scale: usize) -> usize {
        let length = match self.rng.below(100) {
            0..12 => 0,
            12..75 => 1 + self.rng.below(4),
            75..92 => self.rng.below(scale + 1),
            92..96 => self.count(self.max_len.clamp(4 * scale, limits::LENGTH)),
            _ => self.rng.below(4 * scale),
        };
        length.min(self.nodes)
    }

    fn list(&mut self, item: &Shape, min: usize, max: usize, lane: usize, depth: u32) -> Data {
        let scalar = matches!(item.form, Form::Int(_) | Form::Bool | Form::Char(_) | Form::Float(_));
        let flat = matches!(item.form, Form::Record { .. })
            && item.children().iter().all(|field| field.allows_stride());
        let length = match () {
            () if scalar || flat => self.length(10),
            () => self.length(3).min(if item.holds_operand() {
                3
            } else {
                12usize.saturating_sub(3 * depth as usize)
            }),
        };
        let length = length.clamp(min, max);
        self.nodes = self.nodes.saturating_sub(length);
        self.size += length;
        if length <= 8 || !(scalar || flat) || self.rng.percent(if length > 64 { 10 } else { 50 }) {
            return Data::List((0..length).map(|_| self.nested(item, lane, depth)).collect());
        }
        // A long list follows a pattern, as a loop does.
        let mut pattern = self.nested(item, lane, depth);
        self.add_strides(item, &mut pattern, length as u32, lane);
        let at = |iteration| {
            let mut next = pattern.clone();
            item.visit_mut(&mut next, &mut |shape, data| {
                if let Data::Stride(stride) = data {
                    *data = shape.value_for_number(stride.at(iteration));
                }
            });
            next
        };
        Data::List((0..length as u32).map(at).collect())
    }

    /// Makes most of the numbers in `data` change on each of `turns` turns.
    pub fn add_strides(&mut self, shape: &Shape, data: &mut Data, iterations: u32, lane: usize) {
        let mut shared = None;
        shape.visit_computable(data, &mut |shape, data| {
            let form = shape.resolved();
            if !shape.allows_stride()
                || matches!(form, Form::Int(int) if int.allocates)
                || self.rng.percent(15)
            {
                return;
            }
            let literal = if let (Form::Int(_), Data::Int(value)) = (form, &*data) { *value } else { 0 };
            let step = *shared.get_or_insert_with(|| match self.rng.below(20) {
                0..9 => 1,
                9..12 => -1,
                12..15 => 2,
                15 => self.rng.between(3, 17) as i128,
                16 => 1 << self.rng.below(17),
                _ => self.rng.wide() | 1,
            });
            let start = match self.rng.below(4) {
                0 => literal,
                _ if step == -1 => i128::from(iterations) - 1,
                _ => self.rng.pick(&[0, 0, 1]),
            };
            let stride = Stride { start, step }.reduced(form);
            self.remember_stride(shape, stride, iterations, lane);
            *data = Data::Stride(Box::new(stride));
        });
    }
}

fn lane_of(int: &IntForm, lane: usize) -> usize {
    if int.is_index() { INDEX } else { lane.min(INDEX - 1) }
}

fn descends(shape: &Shape, start: &Data, end: &Data) -> bool {
    match (shape.resolved(), start, end) {
        (Form::Int(int), Data::Int(a), Data::Int(b)) => {
            a.wrapping_sub(int.min) as u128 > b.wrapping_sub(int.min) as u128
        }
        (Form::Float(float), Data::Int(a), Data::Int(b)) => float.value(*a) > float.value(*b),
        (_, Data::Int(a), Data::Int(b)) => a > b,
        (_, Data::Text(a), Data::Text(b)) => a > b,
        _ => false,
    }
}

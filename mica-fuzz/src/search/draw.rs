//! Draws arguments: earlier ones again, their neighbours, boundary values, and small or random ones.

use super::budget::SMALL;
use super::idea::Idea;
use crate::limits;
use crate::rng::Rng;
use crate::value::{CharForm, Data, FloatForm, Form, IntForm, Shape, Stride, Var};

/// Numbers are remembered by the place they stood in, so that a key is mostly reused as a key.
const LANES: usize = 4;
/// The lane of `usize`.
const INDEX: usize = LANES - 1;

const ALPHABETS: [&[char]; 6] = [
    &['a', 'b'],
    &['a', 'b', 'c', 'A', 'z', ' ', '0', '\n'],
    &['a', 'é', '€', '😀'],
    &['0', '1', '2', '9', '-', '+', '.', 'e', 'f', 'x', '_'],
    &['a', 'Z', ' ', '\t', '\r', '\n', ',', '/', '.', '"', '\\', '%', ':', '=', '(', ')', '*'],
    &[
        '\0',
        '\x7f',
        '\u{80}',
        'ÿ',
        '\u{100}',
        '\u{7ff}',
        '\u{800}',
        '\u{d7ff}',
        '\u{e000}',
        '\u{ffff}',
        '\u{10000}',
        char::MAX,
        'ß',
        'İ',
        'Σ',
        '\u{301}',
        '\u{a0}',
        '\u{2028}',
        '?',
        '@',
    ],
];

const FLOATS: [f64; 16] = [
    -0.0,
    0.1,
    0.5,
    -0.5,
    1.5,
    2.5,
    1e-7,
    1e10,
    16_777_217.0,
    9_007_199_254_740_992.0,
    f64::NAN,
    f64::INFINITY,
    f64::NEG_INFINITY,
    f64::MAX,
    f64::MIN,
    5e-324,
];

/// The source of one program's arguments.
pub(super) struct Draw {
    pub rng: Rng,
    /// The largest list, string or allocation.
    pub reach: usize,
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
            reach: SMALL,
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
    pub fn reset(&mut self, seed: u64, reach: usize) {
        let mut rng = Rng::new(seed);
        self.mood = Mood {
            reuse: if Idea::Reuse.used() { rng.pick(&[25, 40, 50, 65]) } else { 0 },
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
        (self.rng, self.reach, self.size, self.nodes) = (rng, reach, 0, limits::NODES / 2);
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
    pub fn remember_stride(&mut self, shape: &Shape, stride: Stride, turns: u32, lane: usize) {
        let near_power = (1 << self.rng.below(turns.ilog2() as usize + 1)) - 1;
        let anywhere = [self.rng.below(turns as usize) as u32, self.rng.below(turns as usize) as u32];
        for turn in [0, turns - 1, turns / 2, near_power].into_iter().chain(anywhere) {
            self.remember(shape, &shape.numbered(stride.at(turn)), lane);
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
        let count = match self.rng.below(8) {
            0..3 => power + self.rng.pick(&[0, 1, 1, 2, 3]),
            3 => power - 1,
            4..6 => power + self.rng.below(power / 8 + 2),
            _ => self.rng.between(power / 2, 2 * power),
        };
        count.min(most)
    }

    fn length(&mut self, scale: usize) -> usize {
        let length = match self.rng.below(100) {
            0..12 => 0,
            12..75 => 1 + self.rng.below(4),
            75..92 => self.rng.below(scale + 1),
            92..96 => self.count(self.reach.clamp(4 * scale, limits::LENGTH)),
            _ => self.rng.below(4 * scale),
        };
        length.min(self.nodes)
    }

    fn list(&mut self, item: &Shape, min: usize, max: usize, lane: usize, depth: u32) -> Data {
        let scalar = matches!(item.form, Form::Int(_) | Form::Bool | Form::Char(_) | Form::Float(_));
        let flat =
            matches!(item.form, Form::Record { .. }) && item.children().iter().all(|field| field.strides());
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
        let at = |turn| {
            let mut next = pattern.clone();
            item.visit_mut(&mut next, &mut |shape, data| {
                if let Data::Stride(stride) = data {
                    *data = shape.numbered(stride.at(turn));
                }
            });
            next
        };
        Data::List((0..length as u32).map(at).collect())
    }

    /// Makes most of the numbers in `data` change on each of `turns` turns.
    pub fn add_strides(&mut self, shape: &Shape, data: &mut Data, turns: u32, lane: usize) {
        let mut shared = None;
        shape.visit_open(data, &mut |shape, data| {
            let form = shape.resolved();
            if !shape.strides() || matches!(form, Form::Int(int) if int.allocates) || self.rng.percent(15) {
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
                _ if step == -1 => i128::from(turns) - 1,
                _ => self.rng.pick(&[0, 0, 1]),
            };
            let stride = Stride { start, step }.reduced(form);
            self.remember_stride(shape, stride, turns, lane);
            *data = Data::Stride(Box::new(stride));
        });
    }

    pub fn int(&mut self, int: &IntForm, lane: usize) -> i128 {
        let lane = lane_of(int, lane);
        if self.mood.payloads && lane != 0 && lane != INDEX && !int.allocates && self.rng.percent(75) {
            let value = int.wrap(int.simplest().wrapping_add(self.rng.below(100) as i128));
            self.ints[lane].push(value);
            return value;
        }
        if self.rng.percent(self.mood.reuse) {
            let from = if self.rng.percent(88) { lane } else { self.rng.below(LANES) };
            let recent = if self.rng.percent(25) { self.ints[from].len().saturating_sub(1) } else { 0 };
            if let Some(&earlier) = self.rng.choose(&self.ints[from][recent..]) {
                let value = earlier.wrapping_add(self.rng.pick(&[0, 0, 0, 0, 0, 0, 0, 0, 1, -1]));
                if int.contains(value) && !(int.allocates && value > 4 * self.reach as i128) {
                    if value != earlier {
                        self.ints[lane].push(value);
                    }
                    return value;
                }
            }
        }
        let fresh = if int.is_index() || int.allocates { self.index(int) } else { self.number(int) };
        let value = if int.contains(fresh) { fresh } else { int.wrap(fresh) };
        self.ints[lane].push(value);
        value
    }

    fn index(&mut self, int: &IntForm) -> i128 {
        let offset = match self.rng.below(100) {
            0..45 => self.rng.below(4),
            45..60 => self.rng.below(self.mood.spread),
            60..82 => self.rng.below(self.size.min(if int.allocates { self.reach } else { usize::MAX }) + 2),
            82..94 => self.count(self.reach.max(130)),
            _ if int.allocates => self.count(self.reach.max(130)),
            _ => return self.boundary(int),
        };
        int.simplest().wrapping_add(offset as i128)
    }

    fn number(&mut self, int: &IntForm) -> i128 {
        if self.rng.percent(self.mood.small) {
            let offset = self.rng.below(self.mood.spread) as i128;
            let negative = int.signed && self.rng.percent(self.mood.negative);
            return int.simplest().wrapping_add(if negative { -offset } else { offset });
        }
        match self.rng.below(10) {
            0..6 => self.boundary(int),
            6..8 => int.min.wrapping_add(
                (self.rng.wide() as u128)
                    .checked_rem(int.span().wrapping_add(1))
                    .map_or(self.rng.wide(), |n| n as i128),
            ),
            _ => {
                let bits = self.magnitude(int);
                let value = (self.rng.wide() as u128 >> (127 - bits)) as i128;
                self.signed(int, value)
            }
        }
    }

    /// A bit position that numbers of this type can reach. Byte and word edges are favoured.
    fn magnitude(&mut self, int: &IntForm) -> usize {
        let widest =
            if int.signed { int.min.unsigned_abs().max(int.max.unsigned_abs()) } else { int.max as u128 };
        let top = (128 - widest.leading_zeros() as usize).min(127);
        let edge = self.rng.pick(&[7, 8, 15, 16, 31, 32, 32, 63, 64]);
        if edge <= top && self.rng.percent(40) { edge } else { self.rng.below(top + 1) }
    }

    fn signed(&mut self, int: &IntForm, value: i128) -> i128 {
        if int.signed && self.rng.percent(35) { value.wrapping_neg() } else { value }
    }

    fn boundary(&mut self, int: &IntForm) -> i128 {
        if !Idea::Boundaries.used() {
            return int.wrap(self.rng.wide());
        }
        let near = self.rng.pick(&[0, 0, 0, 1, 1, 2]);
        match self.rng.below(12) {
            0..3 => int.max.wrapping_sub(near),
            3..5 => int.min.wrapping_add(near),
            5 => self.rng.pick(&[0, 1, -1]),
            6 => {
                let power = 10i128.pow(self.magnitude(int) as u32 * 3 / 10);
                self.signed(int, power - near.min(1))
            }
            _ => {
                let value = (1i128 << self.magnitude(int)).wrapping_add(self.rng.pick(&[0, 0, 1, -1]));
                self.signed(int, value)
            }
        }
    }

    fn float(&mut self, float: FloatForm) -> i128 {
        let value = match (self.rng.choose(&self.floats).copied(), float.range) {
            (Some(earlier), _) if self.rng.percent(self.mood.reuse) => earlier,
            (_, Some((low, high))) if self.rng.percent(60) && (high - low).is_finite() => {
                low + (high - low) * self.rng.below(1001) as f64 / 1000.0
            }
            _ if self.rng.percent(self.mood.small.min(90)) => {
                (self.rng.below(self.mood.spread) as f64 - 2.0) / self.rng.pick(&[1.0, 1.0, 2.0, 10.0])
            }
            _ if self.rng.percent(75) => match self.rng.pick(&FLOATS) {
                extreme if float.single && extreme.abs() == f64::MAX => {
                    extreme.signum() * f64::from(f32::MAX)
                }
                5e-324 if float.single => f32::from_bits(1).into(),
                special => special,
            },
            _ => float.value(self.rng.word().into()),
        };
        self.floats.push(value);
        float.bits(value)
    }

    fn char(&mut self, chars: CharForm) -> char {
        let code = match (self.rng.choose(&self.chars).copied(), self.rng.below(100)) {
            (Some(earlier), _) if self.rng.percent(self.mood.reuse) => {
                u32::from(earlier).wrapping_add_signed(self.rng.pick(&[0, 0, 0, 0, 0, 0, 1, -1]))
            }
            (_, 0..90) => self.rng.pick(self.mood.alphabet).into(),
            (_, 90..93) => self.rng.pick(&[chars.min, chars.max]).into(),
            (_, 93..98) => self.rng.below(0x80) as u32,
            _ => {
                let bits = self.rng.between(8, 20);
                self.rng.below(1 << bits) as u32
            }
        };
        chars.wrap(code)
    }

    fn text(&mut self, chars: CharForm) -> String {
        let earlier = self.rng.choose(&self.texts).filter(|_| self.rng.percent(self.mood.reuse)).cloned();
        let mut text: Vec<char> = match earlier {
            Some(earlier) => earlier.chars().collect(),
            None if self.rng.percent(if self.mood.alphabet[0] == '0' { 70 } else { 8 }) => {
                let (bytes, signed) = (self.rng.pick(&[1, 4, 4, 8, 8, 15]), self.rng.percent(30));
                let max = (1i128 << (8 * bytes - u8::from(signed))) - 1;
                let number = self.boundary(&IntForm::new("i128", 16, if signed { !max } else { 0 }, max));
                (number + self.rng.pick(&[0, 0, 1])).to_string().chars().collect()
            }
            None => {
                let length = self.length(16);
                let period: Vec<_> = (0..if length > 64 { 1 + self.rng.below(5) } else { length })
                    .map(|_| self.char(chars))
                    .collect();
                period.into_iter().cycle().take(length).collect()
            }
        };
        let at = self.rng.below(text.len() + 1);
        match self.rng.below(16) {
            0 => text.truncate(at),
            1 => drop(text.drain(..at)),
            2 => text.insert(at, self.char(chars)),
            3 => text.push(self.char(chars)),
            _ => {}
        }
        let text = crate::codec::text_from(String::from_iter(text).as_bytes(), chars);
        self.size += text.len();
        self.nodes = self.nodes.saturating_sub(text.len());
        self.texts.push(text.clone());
        text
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

//! The value pools: the arguments that a program has used, kept so that it can use them again.
//!
//! Integers are pooled by the place that they stood in. In `insert(&mut self, key, value)`, `key` has pool 0
//! and `value` pool 1, so the `key` of a later `remove` is mostly an earlier key. Positions have a pool apart.

use crate::model::{Data, Form, IntForm, Meaning, Method, Shape};

pub const INT_POOLS: usize = 4;
/// The pool of every `usize`, wherever it stands.
pub const INDEX_POOL: usize = INT_POOLS - 1;
/// Only the first this many items of a list are pooled.
const MOST_POOLED_ITEMS: usize = 64;
const KEY_POOLS: usize = 3;
/// The most keys in one pool.
const MOST_KEYS: usize = 96;
/// The most parts and bytes in one key, and the most levels of parts.
const MOST_KEY_NODES: usize = 96;
const MOST_KEY_LEVELS: u32 = 8;

#[derive(Default)]
pub struct Pools {
    pub ints: [Vec<i128>; INT_POOLS],
    pub floats: Vec<f64>,
    pub chars: Vec<char>,
    pub texts: Vec<String>,
    /// Lists, tuples and values of the user's types, by their places as for integers.
    pub keys: [Vec<Data>; KEY_POOLS],
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Pools {
    pub fn clear(&mut self) {
        for pool in &mut self.ints {
            pool.clear();
        }
        self.floats.clear();
        self.chars.clear();
        self.texts.clear();
        for pool in &mut self.keys {
            pool.clear();
        }
    }

    /// The keys of the place `pool`. The later places share one pool.
    pub fn keys_of(&self, pool: usize) -> &[Data] {
        &self.keys[pool.min(KEY_POOLS - 1)]
    }

    /// Adds `data` as a whole, if it is a small literal and there is room.
    pub fn add_key(&mut self, data: &Data, pool: usize) {
        let keys = &mut self.keys[pool.min(KEY_POOLS - 1)];
        if keys.len() < MOST_KEYS && key_nodes(data).is_some() {
            keys.push(data.clone());
        }
    }

    /// Adds the numbers, characters, texts and keys in `data`.
    pub fn add(&mut self, shape: &Shape, data: &Data, pool: usize) {
        match (shape.resolved(), data) {
            _ if shape.meaning == Meaning::PropertyList => {}
            (Form::Int(int), Data::Int(value)) => self.ints[int_pool(int, pool)].push(*value),
            (Form::Float(float), Data::Int(bits)) => self.floats.push(float.value(*bits)),
            (Form::Char(chars), Data::Int(code)) => self.chars.push(chars.wrap(*code as u32)),
            (_, Data::Text(text)) => self.texts.push(text.clone()),
            (form, _) => {
                if data.item_count() > 0 {
                    self.add_key(data, pool);
                }
                if let Data::Bytes(bytes) = data
                    && let Ok(text) = str::from_utf8(bytes)
                {
                    self.texts.push(text.to_owned());
                }
                let has_pool_per_field = matches!(form, Form::Record { ordered: false, .. });
                for (index, item) in data.each_item().enumerate().take(MOST_POOLED_ITEMS) {
                    let pool = if has_pool_per_field { pool + index } else { pool };
                    self.add(shape.child(data, index), item, pool);
                }
            }
        }
    }
}

/// How many parts and bytes `data` has, unless it is too large for a key or is no literal.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn key_nodes(data: &Data) -> Option<usize> {
    nodes_within(data, MOST_KEY_LEVELS)
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn nodes_within(data: &Data, levels: u32) -> Option<usize> {
    let mut nodes = match data {
        Data::Int(_) | Data::List(_) | Data::Variant(..) => 1,
        _ => 1 + data.byte_string()?.len(),
    };
    for item in data.items() {
        if nodes > MOST_KEY_NODES {
            break;
        }
        nodes += nodes_within(item, levels.checked_sub(1)?)?;
    }
    if nodes <= MOST_KEY_NODES { Some(nodes) } else { None }
}

/// The position in [`Pools::ints`] for an integer in the place `pool`. The later places share one pool.
#[inline(always)]
pub fn int_pool(int: &IntForm, pool: usize) -> usize {
    if int.is_index() { INDEX_POOL } else { pool.min(INDEX_POOL - 1) }
}

/// The pool and the shape of each argument of `method`. Operands do not count in the numbering.
pub fn pooled_shapes(method: &Method) -> impl Iterator<Item = (usize, &Shape)> {
    let mut next_pool = 0;
    method.shapes().zip(&method.ownership.operands).map(move |(shape, operand)| {
        let pool = next_pool;
        if operand.is_none() {
            next_pool += 1;
        }
        (pool, shape)
    })
}

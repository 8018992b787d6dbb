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

#[derive(Default)]
pub struct Pools {
    pub ints: [Vec<i128>; INT_POOLS],
    pub floats: Vec<f64>,
    pub chars: Vec<char>,
    pub texts: Vec<String>,
    /// Lists and values of the user's types, by the address of the shape that they fit.
    pub compounds: Vec<(*const Shape, Data)>,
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
        self.compounds.clear();
    }

    /// Adds the numbers, characters and texts in `data`.
    pub fn add(&mut self, shape: &Shape, data: &Data, pool: usize) {
        match (shape.resolved(), data) {
            _ if shape.meaning == Meaning::PropertyList => {}
            (Form::Int(int), Data::Int(value)) => self.ints[int_pool(int, pool)].push(*value),
            (Form::Float(float), Data::Int(bits)) => self.floats.push(float.value(*bits)),
            (Form::Char(chars), Data::Int(code)) => self.chars.push(chars.wrap(*code as u32)),
            (_, Data::Text(text)) => self.texts.push(text.clone()),
            (form, _) => {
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

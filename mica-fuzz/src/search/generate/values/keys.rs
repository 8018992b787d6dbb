//! Repeats a whole earlier key, or changes one part of it.
//!
//! A key is a list, a tuple or a value of one of the user's types. Drawn number by number, it would seldom come twice.

use super::Values;
use super::pools::key_nodes;
use crate::model::{Data, Form, Shape};
use crate::search::tuning::values::{self as tuning, ListEdit};

/// A key is repeated inside at most this many of the user's types, so that recursive values stay shallow.
const MOST_DEPTH: u32 = 1;

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Values {
    /// An earlier key of `shape`, or else the result of `draw`, which is then kept for later.
    pub(super) fn key(
        &mut self,
        shape: &Shape,
        pool: usize,
        depth: u32,
        draw: impl FnOnce(&mut Self) -> Data,
    ) -> Data {
        if depth > MOST_DEPTH || shape.literal_only {
            return draw(self);
        }
        let is_payload = self.swarm.payloads && pool != 0 && self.rng.percent(tuning::PAYLOAD);
        if !is_payload
            && self.rng.percent(self.swarm.reuse)
            && let Some(key) = self.earlier_key(shape, pool, depth)
        {
            return key;
        }
        let key = draw(self);
        self.pools.add_key(&key, pool);
        key
    }

    /// An earlier key that fits `shape`, as it was or changed in one part.
    pub fn earlier_key(&mut self, shape: &Shape, pool: usize, depth: u32) -> Option<Data> {
        let mut key = (0..tuning::KEY_TRIES).find_map(|_| self.fitting_key(shape, pool))?;
        self.nodes_left = self.nodes_left.checked_sub(key_nodes(&key)?)?;
        if let Form::List { .. } = shape.form {
            self.size_estimate += key.item_count();
        }
        if self.rng.percent(tuning::VARY_KEY) {
            self.vary(shape, &mut key, pool, depth);
            self.pools.add_key(&key, pool);
        }
        Some(key)
    }

    fn fitting_key(&mut self, shape: &Shape, pool: usize) -> Option<Data> {
        let source = if self.rng.percent(tuning::REUSE_OWN_POOL) {
            pool
        } else {
            self.rng.below(self.pools.keys.len())
        };
        let keys = self.pools.keys_of(source);
        let key =
            if self.rng.percent(tuning::REUSE_NEWEST) { keys.last()? } else { self.rng.choose(keys)? };
        if shape.admits(key) { Some(key.clone()) } else { None }
    }

    /// Changes one part of `data`. Keys that share all the rest meet deep in a trie, and lie side by side in a tree.
    fn vary(&mut self, shape: &Shape, data: &mut Data, pool: usize, depth: u32) {
        let form = shape.resolved();
        data.unpack();
        match (form, &mut *data) {
            (Form::List { item, min, max }, Data::List(items)) => match self.rng.weighted(&tuning::LIST_EDIT)
            {
                ListEdit::Append if items.len() < *max => {
                    self.spend(1);
                    items.push(self.draw_nested(item, pool, depth + 1));
                }
                ListEdit::Truncate if items.len() > *min => {
                    items.truncate(self.rng.between(*min, items.len() - 1))
                }
                _ => self.vary_part(shape, data, pool, depth),
            },
            (_, Data::List(_) | Data::Variant(..)) => self.vary_part(shape, data, pool, depth),
            (Form::Int(int), Data::Int(value)) if self.rng.percent(tuning::PART_TO_NEIGHBOUR) => {
                let neighbour = value.wrapping_add(self.rng.pick(&[1, -1]));
                if int.contains(neighbour) {
                    *value = neighbour;
                }
            }
            _ => *data = self.draw_nested(shape, pool, depth),
        }
        data.pack(form);
    }

    fn vary_part(&mut self, shape: &Shape, data: &mut Data, pool: usize, depth: u32) {
        let Some(last) = data.items().len().checked_sub(1) else { return };
        let index = if self.rng.percent(tuning::VARY_LAST_PART) { last } else { self.rng.between(0, last) };
        let part = shape.child(data, index);
        self.vary(part, &mut data.items_mut()[index], pool, depth + 1);
    }
}

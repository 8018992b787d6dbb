//! Draws long lists whose items have parts of their own, such as a batch of operations. Only large programs have them.

use std::ops::RangeInclusive;

use super::Values;
use super::compound::item_at;
use crate::model::{Data, Shape, limits};
use crate::search::tuning::sizes::SMALL_MAX_LEN;
use crate::search::tuning::values as tuning;

/// A long list leaves this many nodes to the rest of its program. The decoder counts an array in a list once for
/// each level, so this also keeps a program within its limit.
const SPARED_NODES: usize = limits::NODES / 4;

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Values {
    /// Whether a list of `item` with these `lengths` is to be drawn as a long one, if `wanted` items are wanted.
    pub(super) fn allows_long_list(
        &self,
        item: &Shape,
        wanted: usize,
        lengths: RangeInclusive<usize>,
        depth: u32,
    ) -> bool {
        let is_unbounded = *lengths.start() == 0 && *lengths.end() >= limits::LENGTH;
        let is_large = self.max_len > SMALL_MAX_LEN && wanted > SMALL_MAX_LEN;
        is_unbounded && is_large && depth <= tuning::LONG_LIST_DEPTH && !item.holds_operand()
    }

    /// A list of `length` small items, or of as many as the program has room for.
    pub(super) fn long_list(&mut self, item: &Shape, length: usize, pool: usize, depth: u32) -> Data {
        let max_len = std::mem::replace(&mut self.max_len, SMALL_MAX_LEN);
        // Independent items repeat a few keys. Patterns give many, and several of them mix the variants of an enum.
        let mut patterns = Vec::new();
        for _ in 0..self.rng.pick(&tuning::LONG_LIST_PATTERNS) {
            let mut pattern = self.draw_nested(item, pool, depth);
            self.add_strides(item, &mut pattern, length as u32, pool);
            patterns.push(pattern);
        }
        let mut items = Vec::new();
        while items.len() < length && self.nodes_left > SPARED_NODES {
            self.spend(1);
            if patterns.is_empty() {
                items.push(self.draw_nested(item, pool, depth));
                continue;
            }
            let pattern = &patterns[items.len() % patterns.len()];
            let next = item_at(item, pattern, (items.len() / patterns.len()) as u32);
            next.visit(&mut |part| {
                let nodes = 1 + part.byte_string().map_or(0, <[u8]>::len);
                self.nodes_left = self.nodes_left.saturating_sub(nodes);
            });
            items.push(next);
        }
        self.max_len = max_len;
        Data::List(items)
    }
}

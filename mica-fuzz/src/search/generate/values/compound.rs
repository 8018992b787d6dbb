//! Draws lists, records, ranges and enum values.

use super::Values;
use crate::model::{Choice, Data, Form, Shape, Stride};
use crate::search::tuning::values as tuning;

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Values {
    pub(super) fn fields(&mut self, fields: &[Shape], pool: usize, depth: u32) -> Vec<Data> {
        fields.iter().enumerate().map(|(index, field)| self.draw_nested(field, pool + index, depth)).collect()
    }

    /// The two ends of a range, which share a pool.
    pub(super) fn range(&mut self, shapes: &[Shape], pool: usize, depth: u32) -> Data {
        let mut ends: Vec<Data> = shapes.iter().map(|shape| self.draw_nested(shape, pool, depth)).collect();
        if self.rng.percent(tuning::ORDERED_RANGE) && descends(&shapes[0], &ends[0], &ends[1]) {
            ends.swap(0, 1);
        }
        Data::List(ends)
    }

    /// A range whose ends, of the shape `end`, are the values of `keys` on two of a loop's iterations.
    pub fn range_between_keys(&mut self, end: &Shape, keys: Stride, iterations: u32) -> Data {
        let mut draw_key = || end.value_for_number(keys.at(self.rng.below(iterations as usize) as u32));
        let mut ends = vec![draw_key(), draw_key()];
        if descends(end, &ends[0], &ends[1]) != self.rng.percent(tuning::REVERSED_BETWEEN_KEYS) {
            ends.swap(0, 1);
        }
        Data::List(ends)
    }

    pub(super) fn variant(&mut self, choice: &Choice, pool: usize, depth: u32) -> Data {
        // The deeper a recursive value is, the likelier it is to end here.
        let must_end = depth as usize > self.rng.within(tuning::RECURSION_DEPTH) || self.nodes_left == 0;
        let ends = |index: usize| choice.variants[index].fields.iter().all(|field| field.ends_within(0));
        let index = match self.variant_by_weight(choice) {
            Some(index) if !must_end || ends(index) => index,
            _ => choice.shallowest(),
        };
        self.nodes_left = self.nodes_left.saturating_sub(1);
        Data::Variant(index, self.fields(&choice.variants[index].fields, pool, depth))
    }

    fn variant_by_weight(&mut self, choice: &Choice) -> Option<usize> {
        let total = choice.variants.iter().map(|variant| variant.weight).sum();
        let mut ticket = self.rng.below(total);
        for (index, variant) in choice.variants.iter().enumerate() {
            if ticket < variant.weight {
                return Some(index);
            }
            ticket -= variant.weight;
        }
        None
    }

    pub(super) fn list(&mut self, item: &Shape, min: usize, max: usize, pool: usize, depth: u32) -> Data {
        let is_flat = is_flat(item);
        let length = if is_flat {
            self.length(tuning::FLAT_LIST_SCALE)
        } else {
            let wanted = self.length(tuning::NESTED_LIST_SCALE);
            if self.allows_long_list(item, wanted, min..=max, depth) {
                return self.long_list(item, wanted, pool, depth);
            }
            wanted.min(most_nested_items(item, depth))
        };
        let length = length.clamp(min, max);
        self.spend(length);

        let is_long = length > tuning::LONG_LIST;
        let independent =
            if is_long { tuning::INDEPENDENT_ITEMS_WHEN_LONG } else { tuning::INDEPENDENT_ITEMS };
        if length <= tuning::SHORT_LIST || !is_flat || self.rng.percent(independent) {
            return Data::List((0..length).map(|_| self.draw_nested(item, pool, depth)).collect());
        }
        // The items follow a pattern, as the arguments of a loop do.
        let mut pattern = self.draw_nested(item, pool, depth);
        self.add_strides(item, &mut pattern, length as u32, pool);
        Data::List((0..length as u32).map(|position| item_at(item, &pattern, position)).collect())
    }
}

/// Whether `item` is a scalar, or a record of numbers and text.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn is_flat(item: &Shape) -> bool {
    match &item.form {
        Form::Int(_) | Form::Bool | Form::Char(_) | Form::Float(_) => true,
        Form::Record { fields, .. } => fields.iter().all(Shape::allows_stride),
        _ => false,
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn most_nested_items(item: &Shape, depth: u32) -> usize {
    if item.holds_operand() {
        tuning::OPERAND_LIST_LENGTH
    } else {
        tuning::NESTED_LIST_LENGTHS.get(depth as usize).copied().unwrap_or(0)
    }
}

/// `pattern`, with each stride replaced by its value at `position`.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(super) fn item_at(shape: &Shape, pattern: &Data, position: u32) -> Data {
    let mut item = pattern.clone();
    shape.visit_mut(&mut item, &mut |shape, data| {
        if let Data::Stride(stride) = data {
            *data = shape.value_for_number(stride.at(position));
        }
    });
    item
}

/// Whether `start` is greater than `end`, for the shapes whose order is known.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn descends(shape: &Shape, start: &Data, end: &Data) -> bool {
    match (shape.resolved(), start, end) {
        (Form::Int(int), Data::Int(start), Data::Int(end)) => {
            start.wrapping_sub(int.min) as u128 > end.wrapping_sub(int.min) as u128
        }
        (Form::Float(float), Data::Int(start), Data::Int(end)) => float.value(*start) > float.value(*end),
        (_, Data::Int(start), Data::Int(end)) => start > end,
        (_, Data::Text(start), Data::Text(end)) => start > end,
        _ => false,
    }
}

//! Draws arguments: earlier ones again, their neighbours, boundary values, and small or random ones.
//!
//! A function that takes a `pool` draws for the place with that number. [`pools`] explains the numbering.

mod classes;
mod compound;
mod floats;
mod integers;
mod keys;
mod lengths;
mod long_lists;
mod numerals;
mod paths;
mod pools;
mod properties;
mod samples;
mod strides;
mod text;

use self::pools::Pools;
pub use self::pools::pooled_shapes;
pub use self::strides::has_stride;
use self::text::TextSwarm;
use super::swarm::ValueSwarm;
use crate::model::{Data, Form, Meaning, Shape, Var, limits};
use crate::search::byte_edits::Pool;
use crate::search::rng::{Percent, Rng};
use crate::search::tuning::literals::MOST_SAMPLES;
use crate::search::tuning::sizes::SMALL_MAX_LEN;

/// The source of one program's arguments.
pub struct Values {
    pub(super) rng: Rng,
    pub(super) swarm: ValueSwarm,
    /// It is drawn when the program first needs it, so a signature with no text does not pay for it.
    text_swarm: Option<TextSwarm>,
    /// How often a path is one of a few names. It too is drawn when it is first needed.
    familiar_paths: Option<Percent>,
    /// The largest list, string or allocation.
    pub(super) max_len: usize,
    /// About how many items the program has put into its values so far.
    pub(super) size_estimate: usize,
    /// How many more list items, enum values and bytes of text the program may hold.
    nodes_left: usize,
    pools: Pools,
    pub(super) samples: Pool,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Values {
    pub(super) fn new() -> Self {
        Self {
            rng: Rng::new(0),
            swarm: ValueSwarm::default(),
            text_swarm: None,
            familiar_paths: None,
            max_len: SMALL_MAX_LEN,
            size_estimate: 0,
            nodes_left: 0,
            pools: Pools::default(),
            samples: Pool::new(MOST_SAMPLES),
        }
    }

    /// Starts on another program.
    pub fn reset(&mut self, seed: u64, max_len: usize) {
        self.rng = Rng::new(seed);
        self.swarm = ValueSwarm::draw(&mut self.rng);
        self.text_swarm = None;
        self.familiar_paths = None;
        self.max_len = max_len;
        self.size_estimate = 0;
        self.nodes_left = limits::NODES / 2;
        self.pools.clear();
    }

    /// Makes what is in `data` available for reuse.
    #[inline(always)]
    pub(super) fn remember(&mut self, shape: &Shape, data: &Data, pool: usize) {
        self.pools.add(shape, data, pool);
    }

    /// A value of `shape`. Any operands in it are yet to be wired.
    pub fn draw(&mut self, shape: &Shape, pool: usize) -> Data {
        self.draw_nested(shape, pool, 0)
    }

    /// `depth` counts the user's types that lie around the value.
    fn draw_nested(&mut self, shape: &Shape, pool: usize, depth: u32) -> Data {
        if let Some(parts) = shape.property_parts() {
            return self.value_with_property(&parts, pool, depth);
        }
        if !self.samples.is_empty()
            && shape.form.is_byte_string()
            && let Some(sample) = self.sample(shape, matches!(shape.form, Form::Text(_)))
        {
            return sample;
        }
        match &shape.form {
            Form::Int(int) => Data::Int(self.int(int, pool)),
            Form::Operand(_) => Data::Var(Var::default()),
            Form::Bool => Data::Int(self.rng.below(2) as i128),
            Form::Char(chars) => {
                let drawn = self.char(*chars);
                self.pools.chars.push(drawn);
                Data::Int(u32::from(drawn).into())
            }
            Form::Float(float) => Data::Int(self.float(*float)),
            Form::Text(chars) if shape.meaning == Meaning::Path => Data::Text(self.path(*chars)),
            Form::Text(chars) => Data::Text(self.text(*chars)),
            Form::List { .. } if shape.form.byte_item().is_some() && self.draws_bytes_as_text() => {
                let bytes = self.text_as_bytes(shape);
                self.pools.add_key(&bytes, pool);
                bytes
            }
            Form::List { item, min, max } => self.key(shape, pool, depth, |values| {
                let mut list = values.list(item, *min, *max, pool, depth);
                list.pack(&shape.form);
                list
            }),
            Form::Record { fields, ordered: false } => {
                self.key(shape, pool, depth, |values| Data::List(values.fields(fields, pool, depth)))
            }
            Form::Record { fields, ordered: true } => self.range(fields, pool, depth),
            Form::Choice(choice) => self.variant(choice, pool, depth),
            Form::Named(named) => {
                let definition = named.get();
                match &definition.form {
                    // A struct is one key, and must not get a second chance of reuse as a record.
                    Form::Record { fields, ordered: false } => self
                        .key(shape, pool, depth, |values| Data::List(values.fields(fields, pool, depth + 1))),
                    _ => {
                        self.key(shape, pool, depth, |values| values.draw_nested(definition, pool, depth + 1))
                    }
                }
            }
        }
    }

    /// Accounts for a list or text of this length.
    #[inline(always)]
    fn spend(&mut self, length: usize) {
        self.size_estimate += length;
        self.nodes_left = self.nodes_left.saturating_sub(length);
    }
}

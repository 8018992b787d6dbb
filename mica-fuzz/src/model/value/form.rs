//! The forms that an argument can have.

use std::any::TypeId;
use std::collections::BTreeMap;
use std::sync::{Mutex, OnceLock, PoisonError};

use super::{CharForm, FloatForm, IntForm, Operand, Shape};
use crate::model::limits;

/// The structure of an argument, and the values that it may take. Many Rust types share one form.
#[derive(Clone)]
pub(crate) enum Form {
    Int(IntForm),
    Bool,
    Char(CharForm),
    Float(FloatForm),
    /// A string of these characters.
    Text(CharForm),
    /// From `min` to `max` items. For an array the two are equal.
    List {
        item: Box<Shape>,
        min: usize,
        max: usize,
    },
    /// A tuple or a struct. `ordered` fields are the ends of a range, and are mostly drawn in order.
    Record {
        fields: Vec<Shape>,
        ordered: bool,
    },
    /// An enum.
    Choice(Choice),
    /// A variable of abstract type.
    Operand(Operand),
    /// A type of the user's.
    Named(Named),
}

/// The variants of an enum.
#[derive(Clone)]
pub(crate) struct Choice {
    pub variants: Vec<Variant>,
    shallowest: OnceLock<usize>,
}

/// One variant of an enum.
#[derive(Clone)]
pub(crate) struct Variant {
    pub name: &'static str,
    pub fields: Vec<Shape>,
    /// How often the variant is drawn, relative to the others.
    pub weight: usize,
}

/// A type of the user's. It is described on first use, because it may contain itself.
#[derive(Clone)]
pub(crate) struct Named {
    pub id: TypeId,
    describe: fn() -> Shape,
    shape: OnceLock<&'static Shape>,
}

impl Form {
    /// How many bytes a stored integer, float, `bool` or `char` takes. Any other form has no width of its own.
    #[inline(always)]
    pub fn width(&self) -> usize {
        match self {
            Self::Int(int) => int.bytes.into(),
            Self::Float(float) => float.bytes(),
            Self::Bool => size_of::<bool>(),
            Self::Char(_) => size_of::<char>(),
            _ => 0,
        }
    }
}

impl Choice {
    pub fn new(variants: Vec<Variant>) -> Self {
        Self { variants, shallowest: OnceLock::new() }
    }

    /// The position of the first variant among those that nest least. A recursive value ends with it.
    pub fn shallowest(&self) -> usize {
        let first_within = |depth| self.variants.iter().position(|variant| variant.ends_within(depth));
        *self.shallowest.get_or_init(|| (0..limits::DEPTH).find_map(first_within).unwrap_or(0))
    }
}

impl Variant {
    /// Whether some value of this variant nests the user's types at most `depth` deep.
    pub(super) fn ends_within(&self, depth: u32) -> bool {
        self.fields.iter().all(|field| field.ends_within(depth))
    }

    pub fn new(name: &'static str, fields: Vec<Shape>) -> Self {
        Self { name, fields, weight: 1 }
    }

    pub fn weighted(self, weight: usize) -> Self {
        Self { weight, ..self }
    }
}

impl Named {
    pub fn new<T: 'static>(describe: fn() -> Shape) -> Self {
        Self { id: TypeId::of::<T>(), describe, shape: OnceLock::new() }
    }

    /// The shape of the type. Each type is described once in a process, and its shape is never freed.
    pub fn get(&self) -> &'static Shape {
        static SHAPES: Mutex<BTreeMap<TypeId, &Shape>> = Mutex::new(BTreeMap::new());
        self.shape.get_or_init(|| {
            let mut shapes = SHAPES.lock().unwrap_or_else(PoisonError::into_inner);
            *shapes.entry(self.id).or_insert_with(|| Box::leak(Box::new((self.describe)())))
        })
    }
}

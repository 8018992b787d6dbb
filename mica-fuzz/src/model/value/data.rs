//! An argument, apart from its Rust type.

use super::Form;

/// One argument of a call. Its [`Shape`](super::Shape) says how to read it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Data {
    /// An integer, a `bool`, a `char` or the bits of a float. A `u128` wraps.
    Int(i128),
    /// A string.
    Text(String),
    /// The items of a list, or the fields of a tuple or struct.
    List(Vec<Data>),
    /// An enum value: the variant's position, and its fields.
    Variant(usize, Vec<Data>),
    /// An operand of abstract type.
    Var(Var),
    /// A number or string that changes on each turn of a loop.
    Stride(Box<Stride>),
    /// A number that an earlier call returned.
    Earlier(Earlier),
}

/// A value of abstract type that a step returned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var {
    pub(crate) step: u16,
    /// Which one, when the result holds several.
    pub(crate) slot: u8,
}

/// `start + step * turn`, wrapped into the argument's range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stride {
    pub(crate) start: i128,
    pub(crate) step: i128,
}

/// One of the numbers in the result of `step`, plus `offset`. A negative `pick` counts from the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Earlier {
    pub(crate) step: u16,
    pub(crate) pick: i16,
    pub(crate) offset: i8,
}

impl Var {
    /// Its position in a table that has `width` places for each step.
    #[inline(always)]
    pub(crate) fn place(self, width: u8) -> usize {
        usize::from(self.step) * usize::from(width) + usize::from(self.slot)
    }
}

impl Stride {
    pub(crate) fn at(self, iteration: u32) -> i128 {
        self.start.wrapping_add(self.step.wrapping_mul(iteration.into()))
    }

    /// The same stride, starting from its value on `turn`.
    pub(crate) fn skipping(self, iteration: u32, form: &Form) -> Self {
        Self { start: self.at(iteration), ..self }.reduced(form)
    }
}

impl Data {
    /// The number in it.
    #[inline]
    pub fn int(&self) -> i128 {
        match self {
            Self::Int(value) => *value,
            _ => self.misread(),
        }
    }

    /// The string in it.
    #[inline]
    pub fn text(&self) -> &str {
        match self {
            Self::Text(text) => text,
            _ => self.misread(),
        }
    }

    /// The variable in it.
    #[inline]
    pub fn var(&self) -> Var {
        match self {
            Self::Var(var) => *var,
            _ => self.misread(),
        }
    }

    /// The position of its variant.
    pub fn variant(&self) -> usize {
        match self {
            Self::Variant(index, _) => *index,
            _ => self.misread(),
        }
    }

    /// Its items or fields, if it has any.
    #[inline]
    pub fn items(&self) -> &[Data] {
        match self {
            Self::List(items) | Self::Variant(_, items) => items,
            _ => &[],
        }
    }

    pub(crate) fn items_mut(&mut self) -> &mut [Data] {
        match self {
            Self::List(items) | Self::Variant(_, items) => items,
            _ => &mut [],
        }
    }

    #[cold]
    fn misread(&self) -> ! {
        unreachable!("a bug in Mica: {self:?} does not have the shape of its argument")
    }

    /// Visits it and everything inside it. Most data has nothing inside, and needs no call.
    #[inline(always)]
    pub(crate) fn visit(&self, visitor: &mut impl FnMut(&Data)) {
        visitor(self);
        if !self.items().is_empty() {
            self.visit_items(visitor);
        }
    }

    fn visit_items(&self, visitor: &mut impl FnMut(&Data)) {
        self.items().iter().for_each(|item| item.visit(visitor));
    }

    /// As [`visit`](Self::visit), to change them.
    pub(crate) fn visit_mut(&mut self, visitor: &mut impl FnMut(&mut Data)) {
        visitor(self);
        for item in self.items_mut() {
            item.visit_mut(visitor);
        }
    }
}

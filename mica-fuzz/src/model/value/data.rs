//! An argument, apart from its Rust type.

use super::{EarlierText, Element, Stride};

/// One argument of a call. Its [`Shape`](super::Shape) says how to read it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Data {
    /// An integer, a `bool`, a `char` or the bits of a float. A `u128` wraps.
    Int(i128),
    /// A string.
    Text(String),
    /// A list of `u8` whose items are all literals.
    Bytes(Vec<u8>),
    /// The items of any other list, or the fields of a tuple or struct.
    List(Vec<Data>),
    /// An enum value: the variant's position, and its fields.
    Variant(usize, Vec<Data>),
    /// An operand of abstract type.
    Var(Var),
    /// An operand from a list of handles. It is always a whole argument.
    Element(Element),
    /// A number or string that changes with each iteration of a loop.
    Stride(Box<Stride>),
    /// A number that an earlier call returned.
    Earlier(Earlier),
    /// A string or a list of `u8` that an earlier call returned.
    EarlierText(Box<EarlierText>),
}

/// A value of abstract type that a step returned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var {
    pub(crate) step: u16,
    /// Which of the result's abstract values it is.
    pub(crate) slot: u8,
}

/// One of the integers in the result of `step`, plus `offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Earlier {
    pub(crate) step: u16,
    /// The position of the integer in the result. A negative position counts from the end.
    pub(crate) pick: i16,
    pub(crate) offset: i8,
}

impl Var {
    /// The index of the variable in an array that has `slots_per_step` entries for each step.
    #[inline(always)]
    pub(crate) fn place(self, slots_per_step: u8) -> usize {
        usize::from(self.step) * usize::from(slots_per_step) + usize::from(self.slot)
    }
}

impl Data {
    /// The number that this is. Panics on any other data.
    #[inline]
    pub fn int(&self) -> i128 {
        match self {
            Self::Int(value) => *value,
            _ => self.wrong_shape(),
        }
    }

    /// The string that this is. Panics on any other data.
    #[inline]
    pub fn text(&self) -> &str {
        match self {
            Self::Text(text) => text,
            _ => self.wrong_shape(),
        }
    }

    /// The variable that this is, or the list that it is an element of. Panics on any other data.
    #[inline]
    pub fn var(&self) -> Var {
        match self.operand() {
            Some(var) => var,
            None => self.wrong_shape(),
        }
    }

    /// The variable that this is, or the list that it is an element of, if it is an operand.
    #[inline]
    pub(crate) fn operand(&self) -> Option<Var> {
        match self {
            Self::Var(var) | Self::Element(Element { list: var, .. }) => Some(*var),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn operand_mut(&mut self) -> Option<&mut Var> {
        match self {
            Self::Var(var) | Self::Element(Element { list: var, .. }) => Some(var),
            _ => None,
        }
    }

    /// The position of the variant that this is. Panics on any other data.
    pub fn variant(&self) -> usize {
        match self {
            Self::Variant(index, _) => *index,
            _ => self.wrong_shape(),
        }
    }

    /// The bytes of a string, or of a list of literal bytes.
    #[inline]
    pub(crate) fn byte_string(&self) -> Option<&[u8]> {
        match self {
            Self::Text(text) => Some(text.as_bytes()),
            Self::Bytes(bytes) => Some(bytes),
            _ => None,
        }
    }

    /// The step whose result this is taken from, if it is an earlier number or text.
    #[inline]
    pub(crate) fn source_step(&self) -> Option<u16> {
        match self {
            Self::Earlier(earlier) => Some(earlier.step),
            Self::EarlierText(earlier) => Some(earlier.step),
            _ => None,
        }
    }

    /// Its items or fields, if it has any. [`Data::Bytes`] has none: see `each_item`.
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
    fn wrong_shape(&self) -> ! {
        unreachable!("a bug in Mica: {self:?} does not have the shape of its argument")
    }

    /// Visits the value and everything inside it. The recursion is out of line, since most data has no parts.
    #[inline(always)]
    pub(crate) fn visit(&self, visitor: &mut impl FnMut(&Data)) {
        visitor(self);
        if !self.items().is_empty() {
            self.visit_items(visitor);
        }
    }

    fn visit_items(&self, visitor: &mut impl FnMut(&Data)) {
        for item in self.items() {
            item.visit(visitor);
        }
    }

    /// Like [`visit`](Self::visit), but the visitor may change the data.
    pub(crate) fn visit_mut(&mut self, visitor: &mut impl FnMut(&mut Data)) {
        visitor(self);
        for item in self.items_mut() {
            item.visit_mut(visitor);
        }
    }
}

//! Properties of a value: how an iterator hints at its length, and where a reader or a writer stops.
//!
//! To the search, a value with a property is a record of the value and a short list, so it is mutated and shrunk like
//! any other. The stored formats and the hash of its shape know only the value, unless the list has entries.

use std::io::ErrorKind;

use super::{Choice, Data, Form, Meaning, Named, Shape, Value, Variant};

/// What the list beside a value says about it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Property {
    /// A list of [`Loosening`].
    SizeHint,
    /// A list of [`Stop`], in the bytes that are the value.
    ReaderStops,
    /// A list of [`Stop`], in what is written after the value.
    WriterStops,
}

/// A way in which a true size hint says less than it could. Stored inputs hold the positions of these variants.
#[derive(Clone, Copy)]
pub(crate) enum Loosening {
    /// The lower bound leaves out this many of the last items.
    Unpromised(u16),
    /// The upper bound is too high by this much.
    Surplus(u16),
    /// There is no upper bound.
    Unbounded,
}

/// A position in a stream that no read or write crosses.
///
/// It is tied to the bytes and not to the calls, so two types meet the same stops in whatever pieces they read or write.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stop {
    /// The bytes since the stop before.
    pub after: u16,
    pub event: StopEvent,
}

/// What a call does that begins at a stop. Stored inputs hold the positions of these variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StopEvent {
    /// It goes on as usual.
    Split,
    /// It returns `Interrupted`, once.
    Interrupted,
    /// It fails, and so do the later calls there.
    Failed,
}

impl Loosening {
    const MOST: usize = 2;

    fn list_shape() -> Shape {
        let counted = |name| Variant::new(name, vec![u16::shape()]);
        let variants = vec![counted("unpromised"), counted("surplus"), Variant::new("unbounded", vec![])];
        short_list(Shape::plain(Form::Choice(Choice::new(variants))), Self::MOST)
    }

    pub fn from_data(data: &Data) -> Self {
        match data.variant() {
            0 => Self::Unpromised(u16::from_data(&data.items()[0])),
            1 => Self::Surplus(u16::from_data(&data.items()[0])),
            _ => Self::Unbounded,
        }
    }

    pub fn to_data(self) -> Data {
        match self {
            Self::Unpromised(count) => Data::Variant(0, vec![count.to_data()]),
            Self::Surplus(count) => Data::Variant(1, vec![count.to_data()]),
            Self::Unbounded => Data::Variant(2, vec![]),
        }
    }
}

impl Stop {
    pub const MOST: usize = 16;

    fn list_shape() -> Shape {
        let events = ["split", "interrupted", "failed"].map(|name| Variant::new(name, vec![]));
        short_list(Shape::tuple(vec![u16::shape(), Shape::choice(events.into())]), Self::MOST)
    }

    pub fn from_data(data: &Data) -> Self {
        let events = [StopEvent::Split, StopEvent::Interrupted, StopEvent::Failed];
        Self { after: u16::from_data(&data.items()[0]), event: events[data.items()[1].variant()] }
    }

    pub fn to_data(self) -> Data {
        Data::List(vec![self.after.to_data(), Data::Variant(self.event as usize, vec![])])
    }
}

impl StopEvent {
    pub fn error(self) -> Option<ErrorKind> {
        match self {
            Self::Split => None,
            Self::Interrupted => Some(ErrorKind::Interrupted),
            Self::Failed => Some(ErrorKind::Other),
        }
    }
}

fn short_list(item: Shape, max: usize) -> Shape {
    Shape::new(Form::List { item: Box::new(item), min: 0, max }, |list| list.array())
}

impl Shape {
    /// The same values, each with a list of `property`. Unless it is spelled anew, the list is not written.
    pub(crate) fn with_property(self, property: Property) -> Self {
        // The user's `range` does not reach into a named shape.
        let named = match property {
            Property::SizeHint => Named::new::<Loosening>(Loosening::list_shape),
            Property::ReaderStops | Property::WriterStops => Named::new::<Stop>(Stop::list_shape),
        };
        let list = Self { meaning: Meaning::PropertyList, ..Self::plain(Form::Named(named)).literal_only() };
        let record = Self::new(Form::Record { fields: vec![self, list], ordered: false }, |both| {
            both.parts[0].clone()
        });
        Self { meaning: Meaning::WithProperty(property), ..record }
    }

    /// The parts of a shape that [`with_property`](Self::with_property) has made.
    #[inline]
    pub(crate) fn property_parts(&self) -> Option<PropertyParts<'_>> {
        match (self.meaning, &self.form) {
            (Meaning::WithProperty(property), Form::Record { fields, .. }) => {
                Some(PropertyParts { property, value: &fields[0], list: &fields[1] })
            }
            _ => None,
        }
    }

    /// Whether the shape is that of a reader or a writer with stops, or has one inside.
    pub(crate) fn holds_stream(&self) -> bool {
        matches!(self.meaning, Meaning::WithProperty(Property::ReaderStops | Property::WriterStops))
            || self.children().into_iter().any(Self::holds_stream)
    }
}

/// The shape of a value with a property, taken apart.
pub(crate) struct PropertyParts<'a> {
    pub property: Property,
    pub value: &'a Shape,
    pub list: &'a Shape,
}

impl Data {
    /// The value, with these entries as its property.
    pub(crate) fn with_property(self, entries: Vec<Data>) -> Self {
        Self::List(vec![self, Self::List(entries)])
    }

    /// The value itself, if this is one with a property.
    #[inline]
    pub(crate) fn without_property(&self) -> &Data {
        &self.items()[0]
    }

    /// The entries of the property, if this is a value with one.
    #[inline]
    pub(crate) fn property(&self) -> &[Data] {
        self.items()[1].items()
    }
}

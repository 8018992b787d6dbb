//! The forms of result that Mica can compare.

use syn::Type;

/// A result, or a part of one.
pub enum Output {
    /// A concrete type, whose traits decide how it is compared.
    Leaf(Type),
    /// A concrete type that need not have `==`.
    Error(Type),
    /// A value that is not compared.
    Hidden,
    /// A value of the abstract type at this position, which is kept in a variable.
    Abstract(usize),
    /// A value of the borrowed type at this position, which is kept together with its borrows.
    Loan(usize),
    /// A `&mut`, which is read and then written through.
    Place(Type),
    Tuple(Vec<Output>),
    Result(Box<Output>, Box<Output>),
    /// `Option<T>`, `Vec<T>` or the like, perhaps under an alias.
    Container {
        /// The type, with the runtime's placeholder for `T`.
        with_placeholder: Type,
        inner: Box<Output>,
        unordered: bool,
    },
    /// A collection, whose items are compared one by one.
    Items {
        item: Box<Output>,
        unordered: bool,
    },
    Iterator {
        item: Box<Output>,
        unordered: bool,
        double_ended: bool,
    },
    /// An opaque type that is compared by what it prints.
    Printed(Printing),
    /// The result of an invariant, which is checked on each side alone.
    Invariant(Type),
    /// A result that the user's function compares.
    Custom {
        ty: Type,
        /// Whether the result is an iterator, which is first collected into `ty`.
        collected: bool,
    },
    /// A result that the candidate chooses, and that the model accepts or refuses.
    Chosen {
        ty: Type,
        /// Whether the result is an iterator, which is first collected into `ty`.
        collected: bool,
    },
}

/// The trait through which an opaque type is printed.
pub enum Printing {
    Display,
    Debug,
    AsRef(Type),
    Deref(Type),
    /// As `Deref`, unless the target is a value that can be written too.
    DerefMut(Type),
}

impl Output {
    /// Whether the result may hold a value of this abstract type.
    pub fn yields(&self, kind: usize) -> bool {
        match self {
            Self::Abstract(own) | Self::Loan(own) => *own == kind,
            Self::Tuple(fields) => fields.iter().any(|field| field.yields(kind)),
            Self::Result(ok, error) => ok.yields(kind) || error.yields(kind),
            Self::Container { inner, .. } => inner.yields(kind),
            Self::Items { item, .. } | Self::Iterator { item, .. } => item.yields(kind),
            _ => false,
        }
    }
}

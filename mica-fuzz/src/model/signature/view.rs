//! How the result of a method is looked at.

use super::{IteratorOps, Param, Role};
use crate::model::{AbstractType, Shape};

/// How a result is looked at.
#[derive(Clone)]
pub enum View {
    /// `()`.
    Unit,
    /// A concrete value, compared by `==`.
    Leaf {
        /// Its type.
        name: &'static str,
        /// Whether it holds integers that later calls may take.
        numbers: bool,
        /// Whether it holds texts or lists of bytes that later calls may take.
        texts: bool,
        /// Whether dropping it draws no warning.
        droppable: bool,
    },
    /// A value that is not compared.
    Hidden,
    /// A value of abstract type, which is kept as a variable.
    Abstract(AbstractType),
    /// An `Option`.
    Option(Box<View>),
    /// A `Result`.
    Result(Box<View>, Box<View>),
    /// A tuple.
    Tuple(Vec<View>),
    /// A `Box`.
    Boxed(Box<View>),
    /// A collection, whose items are looked at one by one.
    Items {
        /// Each item.
        item: Box<View>,
        /// Whether their order is ignored.
        unordered: bool,
    },
    /// An iterator.
    Iterator {
        /// Each item.
        item: Box<View>,
        /// Whether their order is ignored.
        unordered: bool,
        /// Whether items are taken from both ends.
        double_ended: bool,
    },
    /// A `&mut` or a guard, which is read and then perhaps written through.
    Place {
        /// What is written.
        shape: Shape,
        /// Whether it is a slice, whose last item is the one written.
        slice: bool,
        /// Whether it is an `impl DerefMut`.
        guarded: bool,
    },
    /// A value that a conversion turns into one that is compared by `==`.
    Converted(Conversion),
    /// A value that is compared by a function of the user's.
    Custom {
        /// The function, as the user wrote it.
        path: &'static str,
        /// Whether the value is an iterator, which is collected first.
        collected: bool,
    },
}

/// What a printed program does with a result that cannot be compared as it is.
#[derive(Clone, Copy)]
pub enum Conversion {
    /// Nothing, for an invariant that panics by itself.
    Unchanged,
    /// `assert!(value)`.
    Assert,
    /// `value.unwrap()`.
    Unwrap,
    /// `value.kind()`.
    ErrorKind,
    /// `value.to_string()`.
    Display,
    /// `format!("{:?}", value)`.
    Debug,
    /// `format!("{:?}", value.as_ref())`.
    AsRef,
    /// `format!("{:?}", &*value)`.
    Deref,
}

impl View {
    /// How many items of a collection are kept as variables: the first three, and the last.
    pub(crate) const KEPT_ITEMS: usize = 4;

    pub(crate) fn children(&self) -> Vec<&View> {
        match self {
            Self::Option(inner) | Self::Boxed(inner) => vec![inner],
            Self::Items { item, .. } | Self::Iterator { item, .. } => vec![item],
            Self::Result(ok, error) => vec![ok, error],
            Self::Tuple(fields) => fields.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// The abstract type of each variable that the result may define.
    pub(crate) fn slots(&self) -> Vec<AbstractType> {
        match self {
            Self::Abstract(kind) => vec![*kind],
            Self::Items { item, .. } | Self::Iterator { item, .. } => item.slots().repeat(Self::KEPT_ITEMS),
            _ => self.children().into_iter().flat_map(Self::slots).collect(),
        }
    }

    /// The hidden arguments that hold the result operations: what to do with each iterator in the result, and
    /// what to write through each `&mut` and each guard.
    pub(crate) fn result_ops(&self) -> Vec<Param> {
        let hidden = |shape, role| vec![Param { name: "", shape, role }];
        let mut params = match self {
            Self::Iterator { unordered, double_ended, .. } => {
                hidden(IteratorOps::shape(*unordered, *double_ended), Role::Operation)
            }
            Self::Place { shape, guarded, .. } => hidden(
                Shape::option(shape.clone()),
                if *guarded { Role::GuardWrite } else { Role::Operation },
            ),
            _ => Vec::new(),
        };
        for child in self.children() {
            params.extend(child.result_ops());
        }
        params
    }

    /// The shapes of those arguments.
    pub(crate) fn result_op_shapes(&self) -> Vec<Shape> {
        self.result_ops().into_iter().map(|param| param.shape).collect()
    }

    /// Whether `test` holds of the result or of any of its parts.
    pub(crate) fn any(&self, test: &impl Fn(&View) -> bool) -> bool {
        test(self) || self.children().into_iter().any(|child| child.any(test))
    }

    /// Whether the result may hold texts or lists of bytes that later calls can take.
    pub(crate) fn has_texts(&self) -> bool {
        match self {
            Self::Leaf { texts, .. } => *texts,
            Self::Converted(Conversion::Display) => true,
            Self::Items { unordered: true, .. } | Self::Iterator { unordered: true, .. } => false,
            _ => self.children().into_iter().any(Self::has_texts),
        }
    }

    /// Whether the oracle compares any part of the result.
    pub(crate) fn compares(&self) -> bool {
        self.any(&|view| {
            !matches!(view, Self::Unit | Self::Hidden | Self::Abstract(_) | Self::Tuple(_) | Self::Boxed(_))
        })
    }
}

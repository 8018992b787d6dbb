//! What the comparison of results has passed over, in all runs so far.
//!
//! None of it is a difference. A passing search reports it, so that the user can have it compared.

use std::any::type_name;
use std::fmt::{self, Debug, Write};
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::model::Table;

/// What has been passed over in the results of one method.
#[derive(Clone, Default)]
pub(crate) struct MethodGaps {
    /// How many iterators were not read to their end because of Mica's limit.
    pub cut_iterators: u64,
    /// The first errors of one type that were different variants, on the reference and on the candidate.
    pub variants: Option<[ErrorVariant; 2]>,
    /// Whether a supertrait's iterator gave its items in another order on each side.
    pub order_differed: bool,
}

/// The gaps of each method, and what it takes to find those of the current call.
#[derive(Default)]
pub(crate) struct Gaps {
    pub methods: Vec<MethodGaps>,
    current: usize,
    /// The first error that the reference has returned from the current call.
    reference_error: Option<ErrorVariant>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Gaps {
    pub fn new(table: &Table) -> Self {
        Self { methods: vec![MethodGaps::default(); table.methods.len()], ..Self::default() }
    }

    #[inline(always)]
    pub fn begin_call(&mut self, method: usize) {
        self.current = method;
        self.reference_error = None;
    }

    /// The gaps of the method that is being called.
    pub fn of_call(&mut self) -> &mut MethodGaps {
        &mut self.methods[self.current]
    }

    pub fn reference_failed(&mut self, error: ErrorVariant) {
        self.reference_error.get_or_insert(error);
    }

    pub fn candidate_failed(&mut self, error: ErrorVariant) {
        if let Some(reference) = self.reference_error.take()
            && reference.is_other_variant_than(&error)
        {
            self.of_call().variants.get_or_insert([reference, error]);
        }
    }
}

/// Which variant of its type an error is, as far as that can be told without `==`.
#[derive(Clone, Copy)]
pub(crate) struct ErrorVariant {
    pub type_name: &'static str,
    /// The hash of its discriminant. All values of a type that is no enum have the same.
    discriminant: u64,
    printed: Prefix,
}

impl ErrorVariant {
    pub fn of<E>(error: &E) -> Self {
        let mut hasher = DefaultHasher::new();
        std::mem::discriminant(error).hash(&mut hasher);
        Self { type_name: type_name::<E>(), discriminant: hasher.finish(), printed: Prefix::EMPTY }
    }

    /// Adds what the error prints, which also shows the variant of an enum inside a struct or a box.
    pub fn printed_as(mut self, error: &dyn Debug) -> Self {
        // The error that a full buffer gives only stops the printing.
        let _ = write!(self.printed, "{error:?}");
        self
    }

    /// The innermost name among the [`names`](Self::names), such as `Empty` for `Error { kind: Empty }`.
    pub fn name(&self) -> Option<&str> {
        self.names().last()
    }

    /// The names that a derived `Debug` starts with, down through each first field that is a `kind` or has no name.
    fn names(&self) -> impl Iterator<Item = &str> {
        let mut unread = self.printed.as_str();
        std::iter::from_fn(move || {
            let length = unread.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(unread.len());
            let (name, rest) = unread.split_at(length);
            unread = rest.strip_prefix('(').or(rest.strip_prefix(" { kind: ")).unwrap_or_default();
            let ends_as_a_name =
                rest.is_empty() || ["(", ")", ",", " {", " }"].iter().any(|end| rest.starts_with(end));
            let is_payload = ["Some", "None"].contains(&name);
            (name.starts_with(char::is_uppercase) && ends_as_a_name && !is_payload).then_some(name)
        })
    }

    fn is_other_variant_than(&self, other: &Self) -> bool {
        if self.type_name != other.type_name {
            return false;
        }
        let names_differ = self.names().zip(other.names()).any(|(own, other)| own != other);
        // Each side may put a type of its own behind a `dyn`.
        self.discriminant != other.discriminant || (names_differ && !self.type_name.contains("dyn "))
    }
}

/// The start of a text, kept without allocating.
#[derive(Clone, Copy)]
struct Prefix {
    bytes: [u8; Self::CAPACITY],
    len: usize,
}

impl Prefix {
    const CAPACITY: usize = 96;
    const EMPTY: Self = Self { bytes: [0; Self::CAPACITY], len: 0 };

    fn as_str(&self) -> &str {
        str::from_utf8(&self.bytes[..self.len]).expect("only whole strings are written")
    }
}

impl Write for Prefix {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let room = self.bytes.get_mut(self.len..self.len + text.len()).ok_or(fmt::Error)?;
        room.copy_from_slice(text.as_bytes());
        self.len += text.len();
        Ok(())
    }
}

//! What has become of each bound on `Self` that is no marked trait.

use super::Table;

/// A supertrait or a `where` bound, as the macro describes it. Methods are given by their positions among the
/// macro's descriptions.
pub struct Supertrait {
    /// Its name, with its arguments.
    pub name: &'static str,
    /// Its name in `skip(..)`.
    pub ident: &'static str,
    /// Those of its methods that are always in the table.
    pub required: &'static [usize],
    /// Those that the table leaves out if their types are not supported, or nothing builds their operands.
    pub optional: &'static [usize],
    /// How to have it tested, if it has methods and adds none.
    pub advice: Option<&'static str>,
}

/// Why some method of a supertrait is not called.
pub(crate) enum Omission {
    /// The trait has the name of a standard one, and is another.
    Lookalike,
    /// The table has left out an optional method.
    Uncallable,
    /// The macro has added no method, and gives this advice.
    NotAdded(&'static str),
}

impl Table {
    /// Those of `items` that belong to the table's methods, given one for each of the macro's descriptions.
    pub fn kept<T: Copy>(&self, items: &[T]) -> Vec<T> {
        self.described_at.iter().map(|&position| items[position]).collect()
    }

    /// Records which supertraits are not the standard traits that they are named like. Only code that is generic
    /// over an implementor can tell, and it tells the same of each.
    pub fn note_lookalikes(&self, verdicts: &[bool]) {
        self.lookalikes.get_or_init(|| verdicts.to_vec());
    }

    /// Whether the method at `index` is one that a supertrait adds only if it can be called.
    pub(crate) fn is_optional(&self, index: usize) -> bool {
        is_optional(self.info.supertraits, self.described_at[index])
    }

    /// Whether the method at `index` was added only for a lookalike, so that every call of it is left out.
    pub(crate) fn is_missing(&self, index: usize) -> bool {
        let position = self.described_at[index];
        let mut sources = self.judged_supertraits().filter(|(supertrait, _)| {
            supertrait.required.contains(&position) || supertrait.optional.contains(&position)
        });
        sources.any(|(_, is_lookalike)| is_lookalike)
    }

    /// Each supertrait with a method that is not called.
    pub(crate) fn omissions(&self) -> Vec<(&'static Supertrait, Omission)> {
        let mut omissions = Vec::new();
        for (supertrait, is_lookalike) in self.judged_supertraits() {
            if is_lookalike {
                omissions.push((supertrait, Omission::Lookalike));
            } else if let Some(advice) = supertrait.advice {
                omissions.push((supertrait, Omission::NotAdded(advice)));
            } else if supertrait.optional.iter().any(|position| !self.described_at.contains(position)) {
                omissions.push((supertrait, Omission::Uncallable));
            }
        }
        omissions
    }

    /// Each supertrait, and whether it is known to be a lookalike.
    fn judged_supertraits(&self) -> impl Iterator<Item = (&'static Supertrait, bool)> {
        let verdicts = self.lookalikes.get().into_iter().flatten().copied();
        self.info.supertraits.iter().zip(verdicts.chain(std::iter::repeat(false)))
    }
}

pub(super) fn is_optional(supertraits: &[Supertrait], position: usize) -> bool {
    supertraits.iter().any(|supertrait| supertrait.optional.contains(&position))
}

//! Where a program came from.

/// Where a program came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Provenance {
    /// Random mode, among ordinary programs.
    Drawn,
    /// Random mode, with leave for long loops and lists.
    DrawnLarge,
    /// Coverage mode.
    Mutated,
    /// A corpus file, an artifact or a saved failure.
    Stored,
    /// `Harness::evaluate`.
    Given,
}

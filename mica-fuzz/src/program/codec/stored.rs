//! What reading an input gives, in any format.

use std::collections::BTreeSet;

use crate::program::script::Script;

/// Why an input is stored.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// The search explores from the input. Whatever is left of it after the trait changes is still of use.
    #[default]
    Corpus,
    /// The input shows one difference. It must run whole or not at all.
    Failure,
}

/// The contents of an input, before repair.
pub(super) struct Stored {
    pub script: Script,
    pub record: Option<Record>,
}

/// What an input with a header says about its script, and which of its steps no longer match the signature.
#[derive(Default)]
pub(super) struct Record {
    pub purpose: Purpose,
    /// The name of the trait, and then those of the methods used, with a space between each two.
    pub names: Vec<u8>,
    /// The tags of the steps that match no method. Those steps are not in the script.
    pub unknown_tags: Vec<u32>,
    /// The methods whose arguments were stored under other shapes or ranges.
    pub changed_methods: Vec<usize>,
    /// What a later release wrote. The steps that have any of it are not in the script.
    pub unsupported: BTreeSet<Unsupported>,
}

/// A tag of format 2 that this release does not implement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Unsupported {
    ProgramField(u8),
    CallProperty(u8),
    Value(u8),
}

impl Stored {
    pub fn without_record(script: Script) -> Self {
        Self { script, record: None }
    }
}

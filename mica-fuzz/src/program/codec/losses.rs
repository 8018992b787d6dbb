//! The account of how a decoded script differs from the one that was stored.

use std::collections::BTreeSet;
use std::fmt;

use super::header::NEWEST_VERSION;
use super::stored::{Purpose, Record, Stored, Unsupported};
use crate::model::{Identity, Table, confined};
use crate::program::script::{Script, Step};

/// A way in which the decoded script is not the one that was stored.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Loss {
    /// The input has more bytes than the limit.
    TooLarge { size: usize, limit: usize },
    /// The input is in this version of the format, which this release does not read.
    Newer(u8),
    /// The input uses a part of the format that this release does not implement.
    Unsupported(Unsupported),
    /// The checksum is wrong.
    Damaged,
    /// The input was written for the trait of this name.
    OtherSignature(String),
    /// The signature no longer has this method.
    MethodGone(String),
    /// The arguments or operands of this method have changed.
    MethodChanged(String),
    /// A failure passes this method a path that would leave the side's folder.
    PathConfined(String),
}

impl fmt::Display for Loss {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge { size, limit } => {
                write!(out, "it has {size} bytes, over the limit of {limit}")
            }
            Self::Newer(version) => {
                write!(out, "it is in format {version}, newer than format {NEWEST_VERSION}: update mica-fuzz")
            }
            Self::Unsupported(unsupported) => {
                let (what, tag) = match unsupported {
                    Unsupported::ProgramField(tag) => ("a part", tag),
                    Unsupported::CallProperty(tag) => ("a kind of call", tag),
                    Unsupported::Value(tag) => ("a kind of argument", tag),
                };
                write!(out, "it has {what} that this release does not know (tag {tag:02x}): update mica-fuzz")
            }
            Self::Damaged => {
                write!(out, "its checksum is wrong, so it was cut short or changed since it was written")
            }
            Self::OtherSignature(name) => {
                write!(out, "it was written for another signature, `{}`", name.escape_debug())
            }
            Self::MethodGone(name) => {
                write!(out, "it calls `{}`, which is gone from the signature", name.escape_debug())
            }
            Self::MethodChanged(name) => {
                write!(out, "it calls `{name}`, whose arguments or operands have changed")
            }
            Self::PathConfined(name) => write!(
                out,
                "a path that it passes to `{name}` is changed to stay in a temporary folder: if no file is touched, \
                 add `#[mica(raw_paths)]` to the argument"
            ),
        }
    }
}

/// A decoded input, with an account of what did not survive.
pub(crate) struct Inspected {
    pub script: Script,
    pub losses: Vec<Loss>,
    /// Whether running `script` in place of the stored one would mislead.
    pub refused: bool,
}

impl Inspected {
    /// An input with one loss that concerns all of it. Only a damaged input still runs, as whatever it now says.
    pub(super) fn with_loss(script: Script, loss: Loss) -> Self {
        let refused = loss != Loss::Damaged;
        Self { script, losses: vec![loss], refused }
    }
}

/// Accounts for the difference between `stored` and `repaired`, which was made from it.
pub(super) fn account(table: &Table, stored: &Stored, repaired: Script) -> Inspected {
    let Some(record) = &stored.record else {
        return Inspected { script: repaired, losses: Vec::new(), refused: false };
    };
    let names = String::from_utf8_lossy(&record.names);
    let mut names = names.split(' ');
    let trait_name = names.next().unwrap_or_default();
    let is_foreign = trait_name != table.info.name;
    let gone = gone_methods(record, names);
    let changed = changed_methods(record, &stored.script, &repaired);

    let is_complete = gone.is_empty() && changed.is_empty() && record.unsupported.is_empty();
    let must_be_complete = record.purpose == Purpose::Failure || is_foreign;

    let mut losses = Vec::new();
    if is_foreign {
        losses.push(Loss::OtherSignature(trait_name.into()));
    }
    losses.extend(record.unsupported.iter().copied().map(Loss::Unsupported));
    for name in gone {
        losses.push(Loss::MethodGone(name.into()));
    }
    for method in changed {
        losses.push(Loss::MethodChanged(table.methods[method].info.name.into()));
    }
    if record.purpose == Purpose::Failure
        && let Some(step) = repaired.steps.iter().find(|step| has_escaping_path(table, step))
    {
        losses.push(Loss::PathConfined(table.methods[step.method].info.name.into()));
    }
    Inspected { script: repaired, losses, refused: must_be_complete && !is_complete }
}

fn has_escaping_path(table: &Table, step: &Step) -> bool {
    let mut escapes = false;
    for (shape, arg) in table.methods[step.method].shapes().zip(&step.args) {
        shape.visit_confined_paths(&mut arg.clone(), &mut |path| escapes |= confined(path) != *path);
    }
    escapes
}

/// The names of the methods that the input calls and the signature lacks, or `?` if the input names none.
fn gone_methods<'a>(record: &Record, method_names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let is_gone = |name: &&str| record.unknown_tags.contains(&Identity::tag_of(name));
    let mut gone: Vec<_> = method_names.filter(is_gone).collect();
    if gone.is_empty() && !record.unknown_tags.is_empty() {
        gone.push("?");
    }
    gone
}

/// The methods whose arguments no longer fit, and that of the first step that had to be repaired.
fn changed_methods(record: &Record, stored: &Script, repaired: &Script) -> BTreeSet<usize> {
    let mut changed: BTreeSet<_> = record.changed_methods.iter().copied().collect();
    // Where a step is gone, all later ones are renumbered, though their methods have not changed.
    if !record.unknown_tags.is_empty() || !record.unsupported.is_empty() {
        return changed;
    }
    for (position, step) in stored.steps.iter().enumerate() {
        if repaired.steps.get(position) != Some(step) {
            changed.insert(step.method);
            break;
        }
    }
    changed
}

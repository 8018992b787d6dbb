//! What tells one failure from another while a script shrinks.

use super::elements::{Misuse, Moment};
use super::{Disagreement, Finding, Outcome};
use crate::model::hash::Fnv;

/// The kind of a difference, the method that showed it, and how each side came to be blamed. Values and messages
/// are no part of it, since they change as the script shrinks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FailureOrigin {
    about: Disagreement,
    /// `None` while values are dropped.
    pub method: Option<usize>,
    /// For each side.
    blame: [Blame; 2],
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Blame {
    Blameless,
    BrokeRule,
    /// It holds the file, line and column of the panic, if those are known.
    Panicked(Option<String>),
}

impl FailureOrigin {
    pub fn of(finding: &Finding) -> Self {
        let blame = finding.difference.outcomes.each_ref().map(|outcome| match outcome {
            Outcome::Finished | Outcome::Returned(_) => Blame::Blameless,
            Outcome::Broke(_) => Blame::BrokeRule,
            Outcome::Panicked { location, .. } => Blame::Panicked(location.clone()),
        });
        if let Disagreement::Element(misuse, _) = finding.difference.about {
            // An element that is wrongly kept shows to whoever meets it first: a query, a later call or the last drop.
            let misuse = if misuse == Misuse::Leaked { misuse } else { Misuse::DroppedTwice };
            return Self { about: Disagreement::Element(misuse, Moment::Drop), method: None, blame };
        }
        Self { about: finding.difference.about, method: finding.failing_method(), blame }
    }

    /// The same kind of failure in another method.
    pub fn in_method(&self, method: usize) -> Self {
        Self { method: Some(method), ..self.clone() }
    }

    /// Whether the two differ in nothing but their method.
    pub fn is_same_kind(&self, other: &Self) -> bool {
        self.about == other.about && self.blame == other.blame
    }

    /// A number that stands for it in a message to another process.
    pub fn fingerprint(&self) -> u32 {
        Fnv::of(format!("{self:?}").as_bytes()).finish()
    }
}

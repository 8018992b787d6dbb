//! Which values are clones of which, and so answer to handles that they did not issue.

use crate::model::Var;

/// How many clones in a row a handle is followed through. The limit keeps a look-up short.
const GENERATIONS: usize = 8;

/// Where and when a handle was issued.
#[derive(Clone, Copy)]
pub(super) struct Issue {
    pub family: Var,
    /// The label of the step that returned the handle, or last changed it.
    pub step: u16,
}

/// A family that began as a clone. The step in its name is the one that made the clone.
#[derive(Clone, Copy)]
struct Descent {
    clone: Var,
    source: Var,
}

/// The clones that a script has made so far.
#[derive(Clone, Default)]
pub(super) struct Lineage {
    /// Oldest first, which is also their sorted order.
    descents: Vec<Descent>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Lineage {
    pub fn clear(&mut self) {
        self.descents.clear();
    }

    /// Records that the new family `clone` is a copy of the family `source`.
    pub fn record(&mut self, clone: Var, source: Var) {
        self.descents.push(Descent { clone, source });
    }

    /// Whether `family` descends from a clone that was made of the handle's issuer after `issue`.
    pub fn inherits(&self, mut family: Var, issue: Issue) -> bool {
        for _ in 0..GENERATIONS {
            if family.step <= issue.step {
                return false;
            }
            let Ok(index) = self.descents.binary_search_by_key(&family, |descent| descent.clone) else {
                return false;
            };
            family = self.descents[index].source;
            if family == issue.family {
                return true;
            }
        }
        false
    }
}

//! What may go wrong with an element, and the words for it.

use crate::model::{Side, Table};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Misuse {
    DroppedTwice,
    UsedAfterDrop,
    /// Memory that holds no element of this run was read as one.
    NeverMade,
    Leaked,
}

/// When a misuse came to light.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Moment {
    Call,
    /// In a call that also panicked, which a regression test must catch.
    PanickingCall,
    /// While values were dropped, or after that.
    Drop,
}

/// The first misuse in a run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Breach {
    pub misuse: Misuse,
    pub victim: Victim,
    /// The side whose code was running, if that is known.
    pub side: Option<Side>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Victim {
    /// `method` is that of the call which dropped the element, or for a leak, of the call that it was made for.
    Element { value: i32, method: Option<usize> },
    /// This many zero-sized elements, which cannot be told apart.
    Units(u64),
}

impl Breach {
    /// What the side did, as in "dropped Tracked(1) again". Without a `table`, no call is named.
    pub fn phrase(&self, table: Option<&Table>) -> String {
        let (value, method) = match self.victim {
            Victim::Element { value, method } => (value, method),
            Victim::Units(count) if self.misuse == Misuse::Leaked => {
                return format!("never dropped {count} `TrackedUnit`");
            }
            Victim::Units(count) => return format!("dropped {count} more `TrackedUnit` than there were"),
        };
        let call = table.zip(method).map(|(table, method)| table.methods[method].info.name);
        let clause = |words: &str| call.map(|name| format!("{words} `{name}`")).unwrap_or_default();
        match self.misuse {
            Misuse::DroppedTwice => format!("dropped Tracked({value}) twice{}", clause(", first in")),
            Misuse::UsedAfterDrop => format!("used Tracked({value}) after its drop{}", clause(" in")),
            Misuse::NeverMade => "read memory that holds no element as a `Tracked`".to_owned(),
            Misuse::Leaked => format!("never dropped Tracked({value}){}", clause(", from")),
        }
    }
}

//! Counts zero-sized elements.
//!
//! Such an element cannot say whose it is. What happens to one on a thread with no account is a *stray* event, which
//! may belong to any run that is under way.

use std::sync::atomic::{AtomicI64, AtomicU64, Ordering::Relaxed};

use super::account::Account;
use super::breach::{Misuse, Victim};

static STRAY_EVENTS: AtomicU64 = AtomicU64::new(0);
static STRAY_BALANCE: AtomicI64 = AtomicI64::new(0);

/// The zero-sized elements of one run. Only the run's own thread writes to it.
#[derive(Default)]
pub(super) struct UnitCount {
    /// Those made, less those dropped.
    live: AtomicI64,
    stray_events_before: AtomicU64,
    stray_balance_before: AtomicI64,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl UnitCount {
    pub fn reset(&self) {
        self.live.store(0, Relaxed);
        self.stray_events_before.store(STRAY_EVENTS.load(Relaxed), Relaxed);
        self.stray_balance_before.store(STRAY_BALANCE.load(Relaxed), Relaxed);
    }

    fn has_seen_strays(&self) -> bool {
        STRAY_EVENTS.load(Relaxed) != self.stray_events_before.load(Relaxed)
    }

    /// The elements that are still live, or 0 if that cannot be known. A run that `was_alone` may have caused the stray
    /// events, so its count is wrong only if it is wrong both with and without them.
    pub fn balance(&self, was_alone: bool) -> i64 {
        let own = self.live.load(Relaxed);
        if own == 0 || !self.has_seen_strays() {
            own
        } else if was_alone {
            own + STRAY_BALANCE.load(Relaxed) - self.stray_balance_before.load(Relaxed)
        } else {
            0
        }
    }
}

#[inline(always)]
pub(crate) fn note_made() {
    count(1);
}

#[inline(always)]
pub(crate) fn note_dropped() {
    count(-1);
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn count(change: i64) {
    let Some(account) = Account::current() else {
        STRAY_EVENTS.fetch_add(1, Relaxed);
        STRAY_BALANCE.fetch_add(change, Relaxed);
        return;
    };
    let live = account.units.live.load(Relaxed) + change;
    account.units.live.store(live, Relaxed);
    if live < 0 && !account.units.has_seen_strays() {
        account.report(Misuse::DroppedTwice, Victim::Units(live.unsigned_abs()));
    }
}

//! What an emitted test calls to count its elements, and to make one of them panic.

use crate::exec::elements::account::{Audit, Leaks};
use crate::exec::elements::traps::{self, Watching};
use crate::model::{Callback, Cause};

/// Runs `body`, and then panics if a [`Tracked`](crate::Tracked) or a [`TrackedUnit`](crate::TrackedUnit) that it
/// made was dropped twice, used after its drop or never dropped, or if garbage was read as one.
///
/// ```should_panic
/// mica_fuzz::audit(|| std::mem::forget(mica_fuzz::Tracked::new(1)));
/// ```
#[track_caller]
pub fn audit(body: impl FnOnce()) {
    run(body, Leaks::Forbidden);
}

/// As [`audit`], but an element need not be dropped.
#[track_caller]
pub fn audit_allowing_leaks(body: impl FnOnce()) {
    run(body, Leaks::Allowed);
}

#[track_caller]
fn run(body: impl FnOnce(), leaks: Leaks) {
    let audit = Audit::open();
    body();
    if let Some(breach) = audit.close(leaks) {
        panic!("the program {}", breach.phrase(None));
    }
}

impl Callback {
    /// While the result lives, call number `nth` of this callback on this thread panics. The first is number 1, and
    /// calls during unwinding do not count.
    ///
    /// ```
    /// use mica_fuzz::{Callback, Tracked};
    ///
    /// let items = vec![Tracked::new(1), Tracked::new(2)];
    /// let _trap = Callback::Clone.panic_at(2);
    /// assert!(std::panic::catch_unwind(|| items.clone()).is_err());
    /// ```
    ///
    /// # Panics
    ///
    /// If `nth` is not from 1 to 32,767.
    #[must_use = "nothing panics once this is dropped"]
    #[track_caller]
    pub fn panic_at(self, nth: usize) -> impl Sized {
        let cause = Cause::Panic(self);
        let number = i16::try_from(nth).ok().filter(|number| cause.numbers().contains(number));
        Watching::thread(cause, number.expect("`nth` must be from 1 to 32,767"))
    }

    /// Counts one call, and panics if [`panic_at`](Self::panic_at) says so. Elements do this by themselves, and a
    /// closure or an iterator must call it.
    pub fn count(self) {
        traps::enter(self);
    }
}

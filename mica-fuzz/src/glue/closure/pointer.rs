//! Closures that are passed as fn pointers.
//!
//! A fn pointer carries no state, and the user's code calls it with the user's arguments alone. So the macro
//! generates a few numbered functions, and each finds its closure by that number in a thread-local list.

use std::cell::RefCell;

use super::call::Closure;
use crate::exec::reject;

thread_local! {
    /// The closures behind the fn pointers of the program that is running.
    static PARKED: RefCell<Vec<Closure>> = const { RefCell::new(Vec::new()) };
}

pub(crate) fn forget_parked_closures() {
    PARKED.with_borrow_mut(Vec::clear);
}

impl Closure {
    /// Puts the closure where a fn pointer can find it until the program ends, and returns its place. The
    /// call is rejected if all of the `places` are taken.
    pub fn park(&self, places: usize) -> usize {
        let place = PARKED.with_borrow_mut(|parked| {
            if let Some(place) = parked.iter().position(|other| self.is_copy_of(other)) {
                parked[place] = self.clone();
                return place;
            }
            parked.push(self.clone());
            parked.len() - 1
        });
        if place < places { place } else { reject() }
    }

    /// The closure that was parked at `place`.
    pub fn parked(place: usize) -> Self {
        PARKED.with_borrow(|parked| parked.get(place).cloned()).expect(
            "Mica's fn pointers work only on the thread and in the program that made them: take `impl Fn` instead",
        )
    }
}

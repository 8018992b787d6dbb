//! Catches the panics of the code under test, in silence, and no others.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::Once;

use super::position::Position;
use super::{Outcome, Side};
use crate::model::Method;

thread_local! {
    /// Where the last silenced panic was raised.
    static LOCATION: Cell<Option<String>> = const { Cell::new(None) };
}

/// What a panic carries.
pub(super) type Payload = Box<dyn Any + Send>;

/// Unwinds out of building an argument that turns out to have no value.
pub(super) struct Rejected;

/// Why a call did not come to its end.
pub(super) enum Unwound {
    Panic(Side, Outcome),
    Rejected,
}

/// Wraps the current panic hook, which under libFuzzer aborts the process.
pub(crate) fn install_hook() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if Position::with(Position::side).is_some() && can_unwind(info) {
                let _ = LOCATION.try_with(|location| location.set(info.location().map(ToString::to_string)));
            } else {
                previous(info);
            }
        }));
    });
}

/// A panic that ends in an abort must be heard. Stable Rust shows that flag only through `Debug`.
fn can_unwind(info: &PanicHookInfo<'_>) -> bool {
    !format!("{info:?}").contains("can_unwind: false")
}

/// Notes that a call of `method` is about to be made.
#[inline]
pub(super) fn set_method(method: Option<&'static Method>) {
    Position::with(|position| position.set_method(method));
}

#[inline]
pub(super) fn set_inside(side: Option<Side>) {
    Position::with(|position| position.set_side(side));
}

/// Runs `code`. Pass a payload to [`explain`] before anything else runs.
#[inline(always)]
pub(super) fn catch(code: impl FnOnce()) -> Result<(), Payload> {
    panic::catch_unwind(AssertUnwindSafe(code))
}

/// A panic outside the code under test is Mica's own, or a comparison's, and goes on unwinding.
#[cold]
pub(super) fn explain(payload: Payload) -> Unwound {
    let inside = Position::with(Position::side);
    set_inside(None);
    if payload.is::<Rejected>() {
        return Unwound::Rejected;
    }
    let Some(side) = inside else { panic::resume_unwind(payload) };
    let message = panic_message(payload.as_ref()).to_owned();
    Unwound::Panic(side, Outcome::Panicked { message, location: LOCATION.take() })
}

/// What a panic said.
pub(crate) fn panic_message(payload: &(dyn Any + Send)) -> &str {
    let text = payload.downcast_ref::<&str>().copied();
    text.or_else(|| payload.downcast_ref::<String>().map(String::as_str))
        .unwrap_or("a value that is not a string")
}

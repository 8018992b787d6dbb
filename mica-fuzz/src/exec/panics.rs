//! Catches the panics of the code under test without printing them. All other panics go on as usual.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::Once;

use super::position::Position;
use super::{Outcome, Side};
use crate::model::Method;

/// What a panic carries.
pub(super) type Payload = Box<dyn Any + Send>;

/// The payload that unwinds out of building an argument that turns out to have no value.
pub(super) struct Rejected;

/// The payload of a panic in an iterator's `size_hint`, with that panic's message.
pub(crate) struct SizeHintPanic(pub String);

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
                let location = info.location().map(ToString::to_string);
                Position::with(|position| position.set_panic_location(location));
            } else {
                previous(info);
            }
        }));
    });
}

/// A panic that ends in an abort must be printed. Stable Rust shows that flag only through `Debug`.
fn can_unwind(info: &PanicHookInfo<'_>) -> bool {
    !format!("{info:?}").contains("can_unwind: false")
}

/// Notes that `method` is about to be called, or with `None`, that values are about to be dropped.
#[inline]
pub(super) fn set_method(method: Option<&'static Method>) {
    Position::with(|position| position.set_method(method));
}

/// Notes whose code runs from here. `None` is Mica's own.
#[inline]
pub(super) fn set_running_side(side: Option<Side>) {
    Position::with(|position| position.set_side(side));
}

/// Whose code is running.
pub(super) fn running_side() -> Option<Side> {
    Position::with(Position::side)
}

/// Runs `code`. Pass a payload to [`explain`] before anything else runs.
#[inline(always)]
pub(super) fn catch(code: impl FnOnce()) -> Result<(), Payload> {
    panic::catch_unwind(AssertUnwindSafe(code))
}

/// Says whose panic `payload` is. A panic outside the code under test is Mica's own, or a comparison's, and goes
/// on unwinding.
#[cold]
pub(super) fn explain(payload: Payload) -> Unwound {
    let running = running_side();
    set_running_side(None);
    if payload.is::<Rejected>() {
        return Unwound::Rejected;
    }
    let Some(side) = running else { panic::resume_unwind(payload) };
    let location = Position::with(Position::take_panic_location);
    let outcome = match payload.downcast_ref::<SizeHintPanic>() {
        // A report shows no call of `size_hint`, so the message must name it.
        Some(SizeHintPanic(message)) => {
            Outcome::Panicked { message: format!("in `size_hint`: {message}"), location, in_size_hint: true }
        }
        None => {
            Outcome::Panicked { message: panic_message(&*payload).to_owned(), location, in_size_hint: false }
        }
    };
    Unwound::Panic(side, outcome)
}

/// What a panic said.
pub(crate) fn panic_message(payload: &(dyn Any + Send)) -> &str {
    if let Some(text) = payload.downcast_ref::<&str>() {
        text
    } else if let Some(text) = payload.downcast_ref::<String>() {
        text
    } else {
        "a value that is not a string"
    }
}

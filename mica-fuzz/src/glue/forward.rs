//! What `#[forward]` and marked supertraits need in order to find a trait's methods.

use std::cell::Cell;

use crate::exec::Position;

/// Answers in place of the companion macro of a trait that is not marked.
#[doc(hidden)]
#[macro_export]
macro_rules! __unmarked {
    ([$($callback:tt)*] $($given:tt)*) => { $($callback)*! { $($given)* } };
}

/// Calls a companion macro for an impl that stands in a module.
#[doc(hidden)]
#[macro_export]
macro_rules! __in_module {
    ($companion:ident $callback:tt $item:tt) => {
        $companion! { $callback module $item }
    };
}

/// Calls a companion macro for an impl that stands in a function.
#[doc(hidden)]
#[macro_export]
macro_rules! __in_function {
    ($companion:ident $callback:tt $item:tt) => {
        $companion! { $callback function $item }
    };
}

/// Whether the function is a trait's method, named `<Type as Trait>::method`, and not an inherent one.
pub fn is_of_a_trait<F>(_function: &F) -> bool {
    let name = std::any::type_name::<F>();
    name.starts_with('<') && name.contains(" as ")
}

/// Counts the forwarded calls in progress, in a debug build.
///
/// A signature that is imported `as _`, or under a second name, cannot be put out of scope. A call that should
/// go through `Deref` then finds the method being written, and the compiler does not say so.
pub struct Forwarding(());

thread_local! {
    /// The forwarded methods have the headers of the user's trait, so no argument can carry the count. It is
    /// per thread because it follows the depth of one stack.
    static DEPTH: Cell<u32> = const { Cell::new(0) };
}

impl Forwarding {
    /// A fuzz target leaves the count out, for speed.
    const IS_COUNTING: bool = cfg!(all(debug_assertions, not(fuzzing)));
    /// Forwarded calls nest only as deep as wrapper types do.
    const MAX_DEPTH: u32 = 64;

    /// Begins a call of `method`.
    #[inline]
    pub fn enter(method: &'static str) -> Self {
        let guard = Self(());
        if Self::IS_COUNTING && DEPTH.replace(DEPTH.get() + 1) == Self::MAX_DEPTH {
            // The panic must belong to neither side, because two sides that both panic are said to agree.
            Position::with(|position| position.set_side(None));
            panic!(
                "`#[forward]` made `{method}` call itself: write that method in the impl, or import the signature by \
                 its own name alone, and not with `as`"
            );
        }
        guard
    }
}

impl Drop for Forwarding {
    #[inline]
    fn drop(&mut self) {
        if Self::IS_COUNTING {
            DEPTH.set(DEPTH.get() - 1);
        }
    }
}

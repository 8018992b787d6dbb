//! What `#[forward]` and marked supertraits need in order to find a trait's methods.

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

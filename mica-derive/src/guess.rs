//! The guesses from names that must be made at expansion time.
//!
//! Guesses from the name of a method or an argument belong to the runtime, in its `model::guess`. These are
//! about the names of types. They decide which code is generated, so the runtime cannot make them: an error
//! often has no `==`, and the macro must then take apart the type around the error, which it otherwise
//! leaves whole.

use syn::Type;

use crate::syntax;

/// Whether `ty` is probably an error, such as `io::Error` or `ParseIntError`.
pub fn is_error(ty: &Type) -> bool {
    syntax::named(ty).is_some_and(|(name, _)| name.ends_with("Error"))
}

/// Whether there is probably an error somewhere in `ty`, as in `Vec<io::Result<u8>>`.
pub fn holds_error(ty: &Type) -> bool {
    syntax::any_token(ty, &|token| {
        let name = token.to_string();
        name.ends_with("Result") || name.ends_with("Error")
    })
}

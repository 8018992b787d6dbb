//! Reads source files as tokens, without involving the compiler.

use std::fs;
use std::path::Path;

use proc_macro2::TokenStream;

/// Runs `read` with the lexer of proc-macro2. That of the compiler would report what it dislikes in a file as
/// errors of the user's build, and under the edition of the macro's caller. No token may enter or leave `read`.
pub fn with_own_lexer<T>(read: impl FnOnce() -> T) -> T {
    struct Restore;
    impl Drop for Restore {
        fn drop(&mut self) {
            proc_macro2::fallback::unforce();
        }
    }
    let _restore = Restore;
    proc_macro2::fallback::force();
    read()
}

/// The text of a Rust file. A doctest may come from a file of another kind, such as a README.
pub fn text(file: &Path) -> Option<String> {
    if file.extension()? != "rs" {
        return None;
    }
    fs::read_to_string(file).ok()
}

/// Text that is not Rust gives no tokens.
pub fn tokens(text: &str) -> TokenStream {
    text.parse().unwrap_or_default()
}

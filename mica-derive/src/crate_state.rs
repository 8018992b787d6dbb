//! What one expansion leaves for later ones. The compiler expands all of a crate's macros in one process,
//! and gives a macro no other way to learn about them.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use proc_macro2::{Ident, Span};

use crate::syntax;

/// A number that no other expansion in this crate has.
pub fn unique_number() -> usize {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    COUNT.fetch_add(1, Ordering::Relaxed)
}

fn signature_names() -> MutexGuard<'static, BTreeSet<String>> {
    static NAMES: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    NAMES.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn remember_signature(name: &Ident) {
    signature_names().insert(syntax::plain(name));
}

pub fn has_signature(name: &Ident) -> bool {
    signature_names().contains(&syntax::plain(name))
}

/// The signatures that have been marked or forwarded so far in this crate.
pub fn known_signatures() -> Vec<Ident> {
    signature_names().iter().map(|name| Ident::new_raw(name, Span::call_site())).collect()
}

//! The traits that the macro knows by name, since it cannot resolve a path.

use syn::{Path, parse_quote};

use crate::crate_state;
use crate::syntax::{self, is_named, last};

pub const FUNCTIONS: &[&str] = &["Fn", "FnMut", "FnOnce"];
pub const ITERATORS: &[&str] = &["Iterator", "DoubleEndedIterator", "ExactSizeIterator", "FusedIterator"];

/// The bounds that say what kind of thing an argument is.
pub const STRUCTURAL: &[&str] = &[
    "Fn",
    "FnMut",
    "FnOnce",
    "Iterator",
    "DoubleEndedIterator",
    "ExactSizeIterator",
    "IntoIterator",
    "RangeBounds",
    "Into",
    "AsRef",
    "Borrow",
    "Write",
    "Read",
    "BufRead",
    "Hasher",
    "Future",
];

/// The bounds that `i32` meets, and that therefore say nothing about which type to choose.
pub const INCIDENTAL: &[&str] = &[
    "Clone",
    "Copy",
    "Debug",
    "Display",
    "ToString",
    "Default",
    "Hash",
    "PartialEq",
    "Eq",
    "PartialOrd",
    "Ord",
    "Send",
    "Sync",
    "Sized",
    "Unpin",
];

/// The bounds that nearly every owned type meets.
pub const PLAIN_BOUNDS: &[&str] = &["Clone", "Debug", "Send", "Sync", "Sized", "Unpin"];

/// The supertraits whose methods become part of a signature. The operators do too.
const WITH_CALLED_METHODS: &[&str] = &[
    "Clone",
    "Copy",
    "Default",
    "PartialEq",
    "Eq",
    "PartialOrd",
    "Ord",
    "FromIterator",
    "Extend",
    "From",
    "Index",
    "IndexMut",
];

/// The supertraits that have no method, or only `fmt` or `hash`, whose results may differ freely.
const MARKERS_AND_FORMATTING: &[&str] =
    &["Sized", "Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe", "Debug", "Display", "Hash"];

/// The other standard supertraits whose methods Mica does not call.
const WITH_UNCALLED_METHODS: &[&str] =
    &["Any", "Error", "Into", "AsRef", "AsMut", "Borrow", "Deref", "DerefMut", "IntoIterator", "FromStr"];

/// The traits of other crates whose derive macros would be taken for a signature's companion macro.
const DERIVABLE: &[&str] = &["Serialize", "Deserialize", "Arbitrary", "Zeroize", "Pod", "Zeroable"];

/// The standard traits that need no import, or whose derive macros need none. Importing a marked trait by such a
/// name alone would be ambiguous.
const IN_PRELUDE: &[&str] = &[
    "AsMut",
    "AsRef",
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "DoubleEndedIterator",
    "Eq",
    "ExactSizeIterator",
    "Extend",
    "From",
    "FromIterator",
    "Hash",
    "Into",
    "IntoIterator",
    "Iterator",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "Send",
    "Sized",
    "Sync",
    "Unpin",
];

const STANDARD_MODULES: &[&str] = &["ops", "fmt", "cmp", "hash", "iter", "convert"];

pub const UNARY_OPERATORS: &[&str] = &["Neg", "Not"];
const BINARY_OPERATORS: &[&str] =
    &["Add", "Sub", "Mul", "Div", "Rem", "BitAnd", "BitOr", "BitXor", "Shl", "Shr"];

pub fn is_operator(name: &str) -> bool {
    UNARY_OPERATORS.contains(&name) || BINARY_OPERATORS.contains(&name.trim_end_matches("Assign"))
}

/// Whether Mica knows the name of every method of the trait at `path`.
pub fn has_only_known_methods(path: &Path) -> bool {
    let segment = last(path);
    is_named(segment, MARKERS_AND_FORMATTING)
        || is_named(segment, WITH_CALLED_METHODS)
        || is_operator(&segment.ident.to_string())
}

/// Whether `path` is known to name a trait that is not a signature.
pub fn is_standard(path: &Path) -> bool {
    let first = &path.segments[0];
    if is_named(first, &["std", "core"]) || is_named(last(path), DERIVABLE) {
        return true;
    }
    let has_standard_name = has_only_known_methods(path)
        || is_named(last(path), WITH_UNCALLED_METHODS)
        || is_named(last(path), ITERATORS);
    has_standard_name && (path.segments.len() == 1 || is_named(first, STANDARD_MODULES))
}

/// Whether `path` may name a signature. One with a standard name does only if this crate has marked such a trait.
pub fn may_be_marked(path: &Path) -> bool {
    let segment = last(path);
    let is_plain_name =
        path.segments.len() == 1 && !is_named(segment, IN_PRELUDE) && !is_named(segment, DERIVABLE);
    !is_standard(path) || (is_plain_name && crate_state::has_signature(&segment.ident))
}

/// `path`, from the root if it names an operator, so that an emitted test need not import the trait.
pub fn qualify_operator(path: &Path) -> Path {
    let segment = syntax::last(path);
    if is_operator(&segment.ident.to_string()) && is_standard(path) {
        parse_quote!(::std::ops::#segment)
    } else {
        path.clone()
    }
}

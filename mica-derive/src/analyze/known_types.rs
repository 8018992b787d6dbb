//! The standard types that the macro knows by name, as arguments.

use syn::spanned::Spanned;
use syn::{Type, parse_quote_spanned};

use crate::syntax::{self, bare, named};

/// The function that puts a value in the smart pointer called `name`.
pub fn pointer_constructor(name: &str) -> Option<&'static str> {
    match name {
        "Box" => Some("Box::new"),
        "Rc" => Some("std::rc::Rc::new"),
        "Arc" => Some("std::sync::Arc::new"),
        _ => None,
    }
}

/// The function that turns a `Vec` into the collection called `name`.
pub fn collection_constructor(name: &str) -> Option<&'static str> {
    match name {
        "VecDeque" => Some("std::collections::VecDeque::from_iter"),
        "LinkedList" => Some("std::collections::LinkedList::from_iter"),
        "BinaryHeap" => Some("std::collections::BinaryHeap::from_iter"),
        "BTreeSet" => Some("std::collections::BTreeSet::from_iter"),
        "HashSet" => Some("std::collections::HashSet::from_iter"),
        "BTreeMap" => Some("std::collections::BTreeMap::from_iter"),
        "HashMap" => Some("std::collections::HashMap::from_iter"),
        _ => None,
    }
}

/// The owned type that a reference to `ty` can borrow from, such as `String` for `str`.
pub fn owner_of(ty: &Type) -> Type {
    if let Type::Slice(slice) = bare(ty) {
        let item = &slice.elem;
        return parse_quote_spanned!(ty.span()=> ::std::vec::Vec<#item>);
    }
    let (name, _) = named(ty).unwrap_or_default();
    match name.as_str() {
        "str" => parse_quote_spanned!(ty.span()=> ::std::string::String),
        "Path" | "OsStr" => parse_quote_spanned!(ty.span()=> <#ty as ::std::borrow::ToOwned>::Owned),
        _ => bare(ty).clone(),
    }
}

pub const STATIC_STR: &str = "&'static str";

/// Whether `ty` is owned and concrete, so that its traits alone can decide how it is built.
pub fn is_leaf(ty: &Type) -> bool {
    let holds_pointer = syntax::source(ty).replace(STATIC_STR, "").contains(['&', '*']);
    !holds_pointer && !syntax::mentions(ty, &["Self", "impl", "dyn", "fn"])
}

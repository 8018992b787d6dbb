//! Questions about Rust syntax, and substitution in it. Nothing here knows what a signature is.

mod bounds;
mod errors;
mod generics;
mod paths;
mod spacing;
mod substitution;
mod tokens;
mod types;

pub use bounds::{bounds_of, find_bound, first_argument_of, has_bound, item_of, trait_paths};
pub use errors::Errors;
pub use generics::{name_and_default, parameters_of, stated_bounds, type_predicates, where_predicates};
pub use paths::{
    arguments, binding, glob_beside, is_named, last, plain, type_arguments, without_arguments,
    without_bindings,
};
pub use spacing::words;
pub use substitution::Substitution;
pub use tokens::{any_token, has_punct, is_block, is_token, mentions, source, with_contents};
pub use types::{LONGEST_TUPLE, PRIMITIVES, bare, is_mut_reference, is_static, named, without_lifetimes};

//! The expression enum: `XExpr` for a trait `X`.

use proc_macro2::{Ident, TokenStream};
use quote::format_ident;
use syn::Visibility;

pub fn enum_name(signature: &Ident) -> Ident {
    format_ident!("{}Expr", signature)
}

pub struct ExpressionEnum {
    /// The name of the trait.
    pub signature: Ident,
    pub visibility: Visibility,
    pub variants: Vec<Variant>,
}

/// The variant that stands for a call of one method.
pub struct Variant {
    pub ident: Ident,
    pub method: String,
    pub fields: Vec<Field>,
}

/// What stands for an argument in a variant.
pub enum Field {
    /// A nested expression, for a `Self`.
    Operand,
    /// The owned form of a type that is made of primitives.
    Value(TokenStream),
    /// The runtime's opaque `Literal`, for any other type.
    Literal,
}

//! What has become of a bound on `Self` that is no marked trait.

use proc_macro2::{Ident, TokenStream};

pub struct Supertrait {
    /// Its name in a warning, with its arguments.
    pub name: String,
    /// Its name in `skip(..)`.
    pub ident: Ident,
    /// The positions of those of its methods whose types must be supported.
    pub required: Vec<usize>,
    /// The positions of those that the table leaves out if their types are not supported.
    pub optional: Vec<usize>,
    /// The predicate on `Self` which holds if it is the standard trait of its name, where that is in doubt.
    pub guard: Option<TokenStream>,
    /// How to have it tested, if it has methods and adds none.
    pub advice: Option<&'static str>,
}

impl Supertrait {
    pub fn new(name: String, ident: &Ident) -> Self {
        Self {
            name,
            ident: ident.clone(),
            required: Vec::new(),
            optional: Vec::new(),
            guard: None,
            advice: None,
        }
    }

    pub fn methods(&self) -> impl Iterator<Item = usize> {
        self.required.iter().chain(&self.optional).copied()
    }
}

//! Collects the concrete types that a trait writes.
//!
//! The compiler names a type by the module that defines it, which may be private, and sees through aliases.
//! What the user wrote is known to compile beside the trait.

use std::collections::BTreeMap;

use syn::visit_mut::{self, VisitMut};
use syn::{Type, TypePath};

use crate::model::Method;
use crate::options::TraitOptions;
use crate::syntax::{self, PRIMITIVES, Substitution, is_named};

/// The types found so far, by their source.
#[derive(Default)]
struct Spellings(BTreeMap<String, Type>);

impl VisitMut for Spellings {
    fn visit_type_path_mut(&mut self, ty: &mut TypePath) {
        let written = syntax::source(ty);
        let last = syntax::last(&ty.path);
        let is_in_prelude =
            is_named(last, &PRIMITIVES) || is_named(last, &["str", "String", "Vec", "Option"]);
        let is_concrete = ty.qself.is_none()
            && !syntax::mentions(ty, &["Self", "impl", "$crate"])
            && !written.contains('\'');
        if is_concrete && !is_in_prelude {
            self.0.insert(written, Type::Path(ty.clone()));
        }
        visit_mut::visit_type_path_mut(self, ty);
    }
}

/// Each named type in the options and in the arguments of the trait's own methods, once.
pub fn types(options: &TraitOptions, root: &Substitution, methods: &[Method]) -> Vec<Type> {
    let mut spellings = Spellings::default();
    for (_, chosen) in &options.concrete {
        if let Ok(mut ty) = syn::parse2(root.apply(chosen)) {
            spellings.visit_type_mut(&mut ty);
        }
    }
    for method in methods.iter().filter(|method| method.via.is_none()) {
        for param in &method.params {
            spellings.visit_type_mut(&mut param.ty.clone());
        }
    }
    spellings.0.into_values().collect()
}

//! Collects the concrete types that a trait writes.
//!
//! The compiler names a type by the module that defines it, which may be private, and sees through aliases.
//! What the user wrote is known to compile beside the trait.

use std::collections::BTreeMap;

use syn::visit_mut::{self, VisitMut};
use syn::{Type, TypePath};

use crate::expand::PRIMITIVES;
use crate::model::Method;
use crate::options::TraitOptions;
use crate::syntax::{self, Substitution};

#[derive(Default)]
struct Found(BTreeMap<String, Type>);

impl VisitMut for Found {
    fn visit_type_path_mut(&mut self, ty: &mut TypePath) {
        let (written, name) = (syntax::source(ty), syntax::last(&ty.path).ident.to_string());
        let is_common = PRIMITIVES.contains(&name.as_str())
            || ["str", "String", "Vec", "Option"].contains(&name.as_str());
        let is_concrete = ty.qself.is_none()
            && !syntax::mentions(ty, &["Self", "impl", "$crate"])
            && !written.contains('\'');
        if is_concrete && !is_common {
            self.0.insert(written, Type::Path(ty.clone()));
        }
        visit_mut::visit_type_path_mut(self, ty);
    }
}

/// Each named type in the options and in the arguments of the trait's own methods, once.
pub(super) fn types(options: &TraitOptions, root: &Substitution, methods: &[Method]) -> Vec<Type> {
    let chosen = options.concrete.iter().filter_map(|(_, ty)| syn::parse2(root.apply(ty)).ok());
    let params = methods.iter().filter(|method| method.via.is_none()).flat_map(|method| &method.params);
    let mut found = Found::default();
    chosen.chain(params.map(|param| param.ty.clone())).for_each(|mut ty| found.visit_type_mut(&mut ty));
    found.0.into_values().collect()
}

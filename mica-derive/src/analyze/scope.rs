//! What `Self` and its associated types mean in the headers of a signature.

use std::collections::BTreeMap;

use proc_macro2::Ident;
use quote::quote;
use syn::{Error, Result, TraitItemType, Type, TypeParamBound};

use super::parts::{Part, associated_types};
use super::{opaque, sharing};
use crate::model::{AbstractType, Passing, SELF_KIND};
use crate::syntax::{self, has_bound};

/// The runtime keeps the variables of each abstract type in one field of a tuple.
const MAX_KINDS: usize = syntax::LONGEST_TUPLE;

/// The meaning of `Self`, or of an associated type that was not made concrete.
pub enum Meaning {
    /// The abstract type at this position.
    Abstract(usize),
    /// A result that is known by its bounds, as `impl Trait` is.
    Opaque(Vec<TypeParamBound>),
    /// A type with generics, which cannot be kept in a variable.
    Borrowing,
}

pub struct Scope {
    associated: BTreeMap<String, Meaning>,
    pub kinds: Vec<AbstractType>,
}

impl Scope {
    pub fn new(parts: &[Part], supertraits: &[TypeParamBound]) -> Result<Self> {
        let shared_by = sharing::shared_pointer(parts);
        let passing = if shared_by.is_some() {
            Passing::Clones
        } else if has_bound(supertraits, &["Copy"]) {
            Passing::Copies
        } else {
            Passing::Moves
        };
        let mut scope = Self {
            associated: BTreeMap::new(),
            kinds: vec![AbstractType { name: None, passing, shared_by }],
        };
        for part in parts {
            for ty in associated_types(&part.item) {
                let is_concrete = part.substitution.has(&format!("Self::{}", ty.ident));
                if !is_concrete {
                    scope.add_associated_type(part, ty)?;
                }
            }
        }
        Ok(scope)
    }

    fn add_associated_type(&mut self, part: &Part, ty: &TraitItemType) -> Result<()> {
        let bounds = concrete_bounds(part, ty)?;
        let borrows = !ty.generics.params.is_empty();
        let meaning = if opaque::is_consumed(&bounds) || (borrows && opaque::printing(&bounds).is_some()) {
            Meaning::Opaque(bounds)
        } else if borrows {
            Meaning::Borrowing
        } else {
            Meaning::Abstract(self.add_kind(&ty.ident, &bounds)?)
        };
        self.associated.insert(ty.ident.to_string(), meaning);
        Ok(())
    }

    /// Adds an abstract type, and returns its position.
    fn add_kind(&mut self, name: &Ident, bounds: &[TypeParamBound]) -> Result<usize> {
        if self.kinds.len() == MAX_KINDS {
            let message = format!(
                "a signature has at most {MAX_KINDS} abstract types: make this one concrete with \
                 `#[signature({name} = Type)]`"
            );
            return Err(Error::new(name.span(), message));
        }
        let passing = if has_bound(bounds, &["Copy"]) {
            Passing::Copies
        } else if has_bound(bounds, &["Clone"]) {
            Passing::Clones
        } else {
            Passing::Moves
        };
        self.kinds.push(AbstractType { name: Some(name.clone()), passing, shared_by: None });
        Ok(self.kinds.len() - 1)
    }

    /// `Rc` or `Arc`, if each `Self` is kept in one.
    pub fn shared_pointer(&self) -> Option<&Ident> {
        self.kinds[SELF_KIND].shared_by.as_ref()
    }

    /// What `ty` means, if it is `Self` or an associated type that was not made concrete.
    pub fn meaning(&self, ty: &Type) -> Option<&Meaning> {
        const SELF: &Meaning = &Meaning::Abstract(SELF_KIND);
        let Type::Path(ty) = syntax::bare(ty) else { return None };
        let segments: Vec<_> = ty.path.segments.iter().collect();
        match segments[..] {
            [only] if only.ident == "Self" => Some(SELF),
            [.., last] if self.shared_pointer() == Some(&last.ident) && sharing::holds_self(last) => {
                Some(SELF)
            }
            [first, name] if first.ident == "Self" => self.associated.get(&name.ident.to_string()),
            _ => None,
        }
    }
}

/// The bounds of an associated type, from its declaration and from the trait's `where` clause.
fn concrete_bounds(part: &Part, ty: &TraitItemType) -> Result<Vec<TypeParamBound>> {
    let mut substitution = part.substitution.clone();
    for parameter in ty.generics.lifetimes() {
        substitution.set(&parameter.lifetime, quote!('_));
    }
    let stated = syntax::stated_bounds(&part.item.generics, &format!("Self::{}", ty.ident));
    ty.bounds.iter().chain(&stated).map(|bound| substitution.parsed(bound)).collect()
}

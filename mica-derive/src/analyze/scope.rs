//! What `Self` and its associated types mean in the headers of a signature.

use std::collections::BTreeMap;

use proc_macro2::Ident;
use quote::quote;
use syn::{Error, Result, TraitItemType, Type, TypeParamBound};

use super::parts::{Part, associated_types};
use super::{associated, opaque, sharing};
use crate::model::{AbstractType, Passing, Projection, SELF_KIND};
use crate::syntax::{self, Substitution, has_bound};

/// The runtime keeps the variables of each abstract type in one field of a tuple.
const MAX_KINDS: usize = syntax::LONGEST_TUPLE;

/// The meaning of `Self`, or of an associated type that was not made concrete.
pub enum Meaning {
    /// The abstract type at this position.
    Abstract(usize),
    /// A result that is known by its bounds, as `impl Trait` is.
    Opaque(Vec<TypeParamBound>),
    /// A type with a type or const parameter, which cannot be kept in a variable.
    Generic,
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
            kinds: vec![AbstractType { projection: None, bounds: Vec::new(), passing, shared_by }],
        };
        for part in parts {
            for ty in associated_types(&part.item) {
                if !part.is_concrete(ty) {
                    scope.add_associated_type(parts, part, ty)?;
                }
            }
        }
        Ok(scope)
    }

    fn add_associated_type(&mut self, parts: &[Part], part: &Part, ty: &TraitItemType) -> Result<()> {
        let alias = part.alias(ty);
        let bounds = concrete_bounds(parts, part, ty)?;
        let is_generic = !ty.generics.params.is_empty();
        let is_opaque = opaque::is_consumed(&bounds) || (is_generic && opaque::printing(&bounds).is_some());
        let has_operations = parts.iter().any(|other| other.bounds(&alias))
            || (is_generic && associated::is_taken(parts, &alias));
        let is_unused = is_generic && !associated::is_returned(parts, &alias);
        let meaning = match part.projection(ty) {
            Some(projection) if has_operations || !(is_opaque || is_unused) => {
                Meaning::Abstract(self.add_kind(&ty.ident, projection, bounds)?)
            }
            _ if is_opaque => Meaning::Opaque(bounds),
            _ => Meaning::Generic,
        };
        self.associated.insert(alias.to_string(), meaning);
        Ok(())
    }

    /// Adds an abstract type, and returns its position.
    fn add_kind(
        &mut self,
        name: &Ident,
        projection: Projection,
        bounds: Vec<TypeParamBound>,
    ) -> Result<usize> {
        if self.kinds.len() == MAX_KINDS {
            let message = format!(
                "a signature has at most {MAX_KINDS} abstract types: make this one concrete with \
                 `#[signature({name} = Type)]`"
            );
            return Err(Error::new(name.span(), message));
        }
        let passing = if has_bound(&bounds, &["Copy"]) {
            Passing::Copies
        } else if has_bound(&bounds, &["Clone"]) {
            Passing::Clones
        } else {
            Passing::Moves
        };
        self.kinds.push(AbstractType { projection: Some(projection), bounds, passing, shared_by: None });
        Ok(self.kinds.len() - 1)
    }

    /// The positions of the borrowed types.
    pub fn loan_kinds(&self) -> impl Iterator<Item = usize> {
        (0..self.kinds.len()).filter(|&kind| self.kinds[kind].is_loan())
    }

    /// Whether the associated type that is known as `alias` is a borrowed type.
    pub fn is_loan(&self, alias: &Ident) -> bool {
        matches!(self.associated.get(&alias.to_string()), Some(Meaning::Abstract(kind)) if self.kinds[*kind].is_loan())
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

/// The bounds of an associated type, from its declaration, the trait's `where` clause, and the supertraits of the
/// marked traits among those.
fn concrete_bounds(parts: &[Part], part: &Part, ty: &TraitItemType) -> Result<Vec<TypeParamBound>> {
    let mut substitution = part.substitution.clone();
    for parameter in ty.generics.lifetimes() {
        substitution.set(&parameter.lifetime, quote!('_));
    }
    let stated = syntax::stated_bounds(&part.item.generics, &format!("Self::{}", ty.ident));
    let mut bounds = Vec::new();
    for bound in ty.bounds.iter().chain(&stated) {
        bounds.push(substitution.parsed(bound)?);
    }
    let alias = part.alias(ty);
    for bounding in parts.iter().filter(|other| other.bounds(&alias)) {
        for bound in &bounding.item.supertraits {
            bounds.push(bounding.substitution.parsed(bound)?);
        }
    }
    let mut elision = Substitution::default();
    for index in 0..part.projection(ty).map_or(0, |projection| projection.lifetimes) {
        elision.set(Projection::lifetime(index), quote!('_));
    }
    bounds.iter().map(|bound| elision.parsed(bound)).collect()
}

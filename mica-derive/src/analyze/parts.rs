//! The traits whose methods make up a signature: the marked trait, and its supertraits.

use quote::quote;
use syn::{ItemTrait, Path, TraitItem, TraitItemType};

use crate::model::Projection;
use crate::options::TraitOptions;
use crate::syntax::{self, Substitution};

/// A marked supertrait, or a marked trait that bounds an associated type.
pub struct Inherited {
    /// The bound that names the supertrait, in terms of the first trait's parameters.
    pub path: Path,
    pub options: TraitOptions,
    pub item: ItemTrait,
}

impl Inherited {
    /// Maps the supertrait's parameters to the arguments in the bound that names it.
    pub fn substitution(&self) -> Substitution {
        syntax::parameters_of(&self.item, &self.path)
    }
}

/// One trait whose methods belong to the signature.
pub struct Part {
    pub item: ItemTrait,
    /// The path of a supertrait, or `None` for the marked trait itself.
    pub via: Option<Path>,
    /// Whether the trait is implemented for `&Self`.
    pub on_reference: bool,
    /// Makes the trait's parameters concrete.
    pub substitution: Substitution,
    /// The associated type that the trait bounds, if it is no supertrait.
    pub subject: Option<Projection>,
}

impl Part {
    pub fn root(item: &ItemTrait, substitution: &Substitution) -> Self {
        Self {
            item: item.clone(),
            via: None,
            on_reference: false,
            substitution: substitution.clone(),
            subject: None,
        }
    }

    /// `root` makes the parameters and the associated types of the first trait concrete.
    pub fn inherited(supertrait: &Inherited, root: &Substitution) -> syn::Result<Self> {
        let mut substitution = supertrait.substitution().then(root);
        for (key, ty) in root.entries() {
            if key.starts_with("Self::") {
                substitution.set(key, ty);
            }
        }
        let via = syntax::without_bindings(&root.parsed(&supertrait.path)?);
        Ok(Self {
            item: supertrait.item.clone(),
            via: Some(via),
            on_reference: false,
            substitution,
            subject: None,
        })
    }

    /// The name by which the headers of all the parts know `ty`, which is an associated type of this one.
    pub fn alias(&self, ty: &TraitItemType) -> syn::Ident {
        self.subject.as_ref().map_or(ty.ident.clone(), |subject| subject.alias_of(&ty.ident))
    }

    /// Whether that associated type was made concrete.
    pub fn is_concrete(&self, ty: &TraitItemType) -> bool {
        self.substitution.has(&format!("Self::{}", ty.ident))
    }

    /// How that associated type is written, unless it is concrete or has a parameter that is no lifetime.
    pub fn projection(&self, ty: &TraitItemType) -> Option<Projection> {
        let own_lifetimes = ty.generics.lifetimes().count();
        if self.is_concrete(ty) || own_lifetimes < ty.generics.params.len() {
            return None;
        }
        let first = self.subject.as_ref().map_or(0, |subject| subject.lifetimes);
        let lifetimes = (first..first + own_lifetimes).map(Projection::lifetime);
        let arguments = (own_lifetimes > 0).then(|| quote!(<#(#lifetimes),*>));
        let name = &ty.ident;
        let mut projection = Projection {
            alias: self.alias(ty),
            label: syntax::plain(name),
            ty: quote!(Self::#name #arguments),
            lifetimes: first + own_lifetimes,
        };
        if let Some(Projection { ty: owner, label, .. }) = &self.subject {
            let via = &self.via;
            projection.ty = quote!(<#owner as #via>::#name #arguments);
            projection.label = format!("{label}::{}", projection.label);
        }
        Some(projection)
    }

    /// Whether the trait bounds the associated type that is known as `alias`.
    pub fn bounds(&self, alias: &syn::Ident) -> bool {
        self.subject.as_ref().is_some_and(|subject| subject.alias == *alias)
    }
}

pub fn associated_types(item: &ItemTrait) -> impl Iterator<Item = &TraitItemType> {
    item.items.iter().filter_map(|member| match member {
        TraitItem::Type(ty) => Some(ty),
        _ => None,
    })
}

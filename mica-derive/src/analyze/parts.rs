//! The traits whose methods make up a signature: the marked trait, and its supertraits.

use syn::{ItemTrait, Path, TraitItem, TraitItemType};

use crate::options::TraitOptions;
use crate::syntax::{self, Substitution};

/// A marked supertrait.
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
}

impl Part {
    pub fn root(item: &ItemTrait, substitution: &Substitution) -> Self {
        Self { item: item.clone(), via: None, on_reference: false, substitution: substitution.clone() }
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
        Ok(Self { item: supertrait.item.clone(), via: Some(via), on_reference: false, substitution })
    }
}

pub fn associated_types(item: &ItemTrait) -> impl Iterator<Item = &TraitItemType> {
    item.items.iter().filter_map(|member| match member {
        TraitItem::Type(ty) => Some(ty),
        _ => None,
    })
}

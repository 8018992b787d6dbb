//! A signature whose constructors return `Rc<Self>` or `Arc<Self>`. Its variables hold that pointer.

use proc_macro2::Ident;
use syn::visit_mut::{self, VisitMut};
use syn::{Error, PathSegment, Result, TraitItem, Type, TypePath};

use super::{Context, Part};
use crate::model::Param;
use crate::options::MethodOptions;
use crate::syntax::{self, bare};

/// Whether `segment` is `Name<Self>`.
pub(super) fn holds_self(segment: &PathSegment) -> bool {
    matches!(&syntax::type_arguments(segment)[..], [only] if syntax::source(bare(only)) == "Self")
}

/// The ways in which some types hold `Self`.
#[derive(Default)]
struct Uses {
    pointers: Vec<Ident>,
    plain: Vec<TypePath>,
}

impl VisitMut for Uses {
    fn visit_type_path_mut(&mut self, ty: &mut TypePath) {
        let last = syntax::last(&ty.path);
        if (last.ident == "Rc" || last.ident == "Arc") && holds_self(last) {
            self.pointers.push(last.ident.clone());
        } else if ty.path.is_ident("Self") {
            self.plain.push(ty.clone());
        } else {
            visit_mut::visit_type_path_mut(self, ty);
        }
    }
}

/// `Rc` or `Arc`, if a method returns `Self` in one.
pub(super) fn pointer(parts: &[Part<'_>]) -> Option<Ident> {
    let mut uses = Uses::default();
    for member in parts.iter().flat_map(|part| &part.item.items) {
        if let TraitItem::Fn(function) = member
            && MethodOptions::parse(&function.attrs).is_ok_and(|options| !options.skip)
        {
            uses.visit_return_type_mut(&mut function.sig.output.clone());
        }
    }
    uses.pointers.into_iter().next()
}

impl Context<'_> {
    /// Refuses a header that needs `Self` in any way that the pointer cannot give.
    pub(super) fn check_sharing(&self, params: &[Param], result: &Type) -> Result<()> {
        let Some(pointer) = &self.kinds[0].shared_by else { return Ok(()) };
        let mut uses = Uses::default();
        for ty in params.iter().map(|param| &param.ty).chain([result]) {
            let borrows = matches!(bare(ty), Type::Reference(r) if r.mutability.is_none() && syntax::source(&r.elem) == "Self");
            if !borrows {
                uses.visit_type_mut(&mut ty.clone());
            }
        }
        let message = format!(
            "this signature returns `{pointer}<Self>`, so each of its values is one: write `{pointer}<Self>` or a \
             whole `&Self` here, or mark the method `#[mica(skip)]`"
        );
        match (uses.plain.first(), uses.pointers.iter().find(|other| *other != pointer)) {
            (Some(plain), _) => Err(Error::new_spanned(plain, message)),
            (_, Some(other)) => Err(Error::new_spanned(other, message)),
            (None, None) => Ok(()),
        }
    }
}

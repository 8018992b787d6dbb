//! A signature whose constructors return `Rc<Self>` or `Arc<Self>`. Its variables hold that pointer.

use proc_macro2::Ident;
use syn::visit_mut::{self, VisitMut};
use syn::{Error, PathSegment, Result, TraitItem, Type, TypePath};

use super::parts::Part;
use crate::model::Param;
use crate::options::MethodOptions;
use crate::syntax::{self, bare};

/// Whether `segment` is `Name<Self>`.
pub fn holds_self(segment: &PathSegment) -> bool {
    matches!(&syntax::type_arguments(segment)[..], [only] if syntax::source(bare(only)) == "Self")
}

/// The ways in which some types hold `Self`.
#[derive(Default)]
struct UsesOfSelf {
    /// The `Rc` of each `Rc<Self>`, and the `Arc` of each `Arc<Self>`.
    pointers: Vec<Ident>,
    /// Each `Self` outside such a pointer.
    plain: Vec<TypePath>,
}

impl VisitMut for UsesOfSelf {
    fn visit_type_path_mut(&mut self, ty: &mut TypePath) {
        let last = syntax::last(&ty.path);
        if syntax::is_named(last, &["Rc", "Arc"]) && holds_self(last) {
            self.pointers.push(last.ident.clone());
        } else if ty.path.is_ident("Self") {
            self.plain.push(ty.clone());
        } else {
            visit_mut::visit_type_path_mut(self, ty);
        }
    }
}

/// `Rc` or `Arc`, if a method returns `Self` in one.
pub fn shared_pointer(parts: &[Part]) -> Option<Ident> {
    let mut uses = UsesOfSelf::default();
    for member in parts.iter().flat_map(|part| &part.item.items) {
        if let TraitItem::Fn(function) = member
            && MethodOptions::parse(&function.attrs).is_ok_and(|options| !options.skip)
        {
            uses.visit_return_type_mut(&mut function.sig.output.clone());
        }
    }
    uses.pointers.into_iter().next()
}

/// Refuses a header that needs `Self` in a way that `pointer` cannot give.
pub fn check_header(pointer: &Ident, params: &[Param], result: &Type) -> Result<()> {
    let mut uses = UsesOfSelf::default();
    for ty in params.iter().map(|param| &param.ty).chain([result]) {
        if !is_shared_self(ty) {
            uses.visit_type_mut(&mut ty.clone());
        }
    }
    let message = format!(
        "this signature returns `{pointer}<Self>`, so each of its values is one: write `{pointer}<Self>` or a \
         whole `&Self` here, or mark the method `#[mica(skip)]`"
    );
    if let Some(plain) = uses.plain.first() {
        return Err(Error::new_spanned(plain, message));
    }
    if let Some(other) = uses.pointers.iter().find(|other| *other != pointer) {
        return Err(Error::new_spanned(other, message));
    }
    Ok(())
}

/// Whether `ty` is `&Self`, which either pointer dereferences to.
fn is_shared_self(ty: &Type) -> bool {
    let Type::Reference(reference) = bare(ty) else { return false };
    reference.mutability.is_none() && syntax::source(&reference.elem) == "Self"
}

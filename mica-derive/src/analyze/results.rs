//! Sorts the type of a result into a shape that Mica can compare.

use syn::spanned::Spanned;
use syn::{Error, GenericArgument, PathArguments, Result, Type, TypeParamBound, parse_quote_spanned};

use super::arguments::ITERATORS;
use super::{Associated, Context};
use crate::model::Output;
use crate::options::MethodOptions;
use crate::syntax::{self, bare, bounds_of, find_bound, named};

const CONTAINERS: [&str; 5] = ["Option", "Result", "Vec", "VecDeque", "Box"];
const COLLECTIONS: [&str; 7] =
    ["Vec", "VecDeque", "LinkedList", "BTreeSet", "HashSet", "BTreeMap", "HashMap"];

/// Whether a type with these bounds is used up where it is returned.
pub(super) fn is_consumed(bounds: &[TypeParamBound]) -> bool {
    find_bound(bounds, ITERATORS).or_else(|| find_bound(bounds, &["IntoIterator", "Future"])).is_some()
}

/// The plan for a type that can only be printed, and the type that it prints as.
pub(super) fn printed(bounds: &[TypeParamBound]) -> Option<(&'static str, Type)> {
    let unit = || syn::parse_quote!(());
    let target =
        find_bound(bounds, &["Deref", "DerefMut"]).and_then(|bound| syntax::binding(bound, "Target"));
    let referent = find_bound(bounds, &["AsRef"])
        .and_then(|bound| syntax::type_arguments(bound).first().copied().cloned());
    let plan = (target.map(|ty| ("Dereferenced", ty)).or(referent.map(|ty| ("Referred", ty))))
        .or_else(|| find_bound(bounds, &["Display"]).map(|_| ("Displayed", unit())))
        .or_else(|| find_bound(bounds, &["Debug"]).map(|_| ("Debugged", unit())));
    plan.filter(|(_, ty)| !syntax::mentions(ty, &["Self"]))
}

/// Whether traits alone cannot give a plan for `ty`.
fn needs_syntax(ty: &Type) -> bool {
    syntax::mentions(ty, &["Self", "impl", "mut", "const"])
        || (syntax::mentions(ty, &["dyn"]) && !holds_error(ty))
}

/// Whether `ty` was a generic parameter for a closure or the like, or belongs to one.
fn is_unnamed_argument(ty: &Type) -> bool {
    match ty {
        Type::Paren(inner) => matches!(*inner.elem, Type::ImplTrait(_)),
        Type::Path(path) => path.qself.as_ref().is_some_and(|qself| is_unnamed_argument(&qself.ty)),
        _ => false,
    }
}

fn holds_error(ty: &Type) -> bool {
    syntax::any_token(ty, &|token| ["Result", "Error"].iter().any(|end| token.to_string().ends_with(end)))
}

impl Context<'_> {
    /// The bounds that `ty` is known by: those of `impl`, `dyn`, a pointer to a `dyn`, or an associated type.
    fn opaque(&self, ty: &Type) -> Option<Vec<TypeParamBound>> {
        match (self.abstract_type(ty), named(ty)) {
            (Some(Associated::Opaque(bounds)), _) => Some(bounds.clone()),
            (_, Some((name, inner))) if matches!(name.as_str(), "Box" | "Pin") && inner.len() == 1 => {
                self.opaque(inner[0]).filter(|_| syntax::mentions(ty, &["dyn"]))
            }
            _ => bounds_of(ty),
        }
    }

    /// What `ty` gives when it is awaited, if it is a future.
    pub(super) fn awaited(&self, ty: &Type) -> Option<Type> {
        syntax::binding(find_bound(&self.opaque(ty)?, &["Future"])?, "Output")
    }

    /// `visits` says that `unordered` has a closure's calls to apply to.
    pub(super) fn result(&self, ty: &Type, options: &MethodOptions, visits: bool) -> Result<Output> {
        if options.invariant.is_some() {
            if needs_syntax(ty) {
                return Err(Error::new_spanned(
                    ty,
                    "an invariant returns `bool`, a concrete `Result`, or nothing",
                ));
            }
            return Ok(Output::Invariant(ty.clone()));
        }
        if options.compare.is_some() {
            let item = self.opaque(ty).and_then(|bounds| item_of(&bounds));
            let compared = item
                .as_ref()
                .map_or(ty.clone(), |item| parse_quote_spanned!(ty.span()=> ::std::vec::Vec<#item>));
            if syntax::mentions(&compared, &["Self", "impl"]) {
                return Err(Error::new_spanned(
                    ty,
                    "`compare` needs a result of one type on both sides: return a concrete type, or remove `compare`",
                ));
            }
            return Ok(Output::Custom { ty: compared, collected: item.is_some() });
        }
        let is_scalar =
            matches!(syntax::source(ty).as_str(), "()" | "Self" | "bool" | "usize" | "i32" | "String");
        match &options.unordered {
            Some(key) if is_scalar && !visits => Err(Error::new(
                key.span(),
                "`unordered` needs a collection or an iterator to be returned: remove it",
            )),
            key => self.output(ty, key.is_some() && !is_scalar),
        }
    }

    fn boxed(&self, ty: &Type, unordered: bool) -> Result<Box<Output>> {
        match named(ty) {
            Some((name, _)) if name.ends_with("Error") && !needs_syntax(ty) => {
                Ok(Box::new(Output::Error(ty.clone())))
            }
            _ => self.output(ty, unordered).map(Box::new),
        }
    }

    fn output(&self, ty: &Type, unordered: bool) -> Result<Output> {
        let unsupported =
            |what: &str| Err(Error::new_spanned(ty, format!("{what}, or mark the method `#[mica(skip)]`")));
        match self.abstract_type(ty) {
            Some(Associated::Abstract(kind)) => return Ok(Output::Abstract(*kind)),
            Some(Associated::Borrowing) => {
                return unsupported(
                    "Mica cannot keep a guard or an entry that borrows `self`: do the whole operation in one method, such as `fn entry_or_insert(&mut self, key: K, value: V) -> &mut V`",
                );
            }
            _ => {}
        }
        if let Some(bounds) = self.opaque(ty) {
            let item =
                || item_of(&bounds).map_or(Ok(Box::new(Output::Hidden)), |item| self.boxed(&item, false));
            return match printed(&bounds) {
                _ if find_bound(&bounds, ITERATORS).is_some() => Ok(Output::Iterator {
                    item: item()?,
                    unordered,
                    double_ended: find_bound(&bounds, &["DoubleEndedIterator"]).is_some(),
                }),
                _ if find_bound(&bounds, &["IntoIterator"]).is_some() => {
                    Ok(Output::Items { item: item()?, unordered })
                }
                _ if find_bound(&bounds, &["Error"]).is_some() => Ok(Output::Hidden),
                Some((plan, ty)) => Ok(Output::Printed(plan, ty)),
                None => unsupported(
                    "Mica cannot compare a result with these bounds: return a concrete type or an iterator",
                ),
            };
        }
        let (name, inner) = named(ty).unwrap_or_default();
        let is_container = CONTAINERS.contains(&name.as_str());
        // `Splice<'_, I::IntoIter>` or `ExtractIf<'_, T, F>` has no name that a ladder could be asked about.
        if syntax::has_mark(ty, '\'') && !is_container && inner.iter().any(|inner| is_unnamed_argument(inner))
        {
            let item = Box::new(Output::Printed("Debugged", syn::parse_quote!(())));
            return Ok(Output::Iterator { item, unordered, double_ended: false });
        }
        let peels = unordered && matches!(name.as_str(), "Option" | "Result");
        let descends =
            needs_syntax(ty) || peels || (is_container && inner.iter().any(|inner| holds_error(inner)));
        Ok(match (bare(ty), &inner[..]) {
            (Type::Never(_), _) => {
                return unsupported("Mica cannot call a method that never returns: give it a result");
            }
            (Type::Ptr(_), _) => {
                return unsupported(
                    "Mica cannot compare raw pointers, which differ between any two values: return what it points to",
                );
            }
            (Type::Tuple(tuple), _)
                if !tuple.elems.is_empty()
                    && tuple.elems.len() <= 12
                    && (descends || unordered || holds_error(ty)) =>
            {
                let field = |ty| {
                    let many = self.opaque(ty).is_some()
                        || syntax::mentions(ty, &COLLECTIONS)
                        || syntax::source(ty).contains('[');
                    self.boxed(ty, unordered && many).map(|field| *field)
                };
                Output::Tuple(tuple.elems.iter().map(field).collect::<Result<_>>()?)
            }
            (Type::Reference(reference), _) if syntax::mentions(ty, &["Self"]) => match bare(&reference.elem)
            {
                Type::Slice(_) => Output::Items { item: Box::new(Output::Hidden), unordered },
                _ => Output::Hidden,
            },
            (Type::Reference(_), _) if syntax::mentions(ty, &["dyn", "impl"]) => {
                return unsupported("Mica cannot compare this reference: return a concrete type");
            }
            (Type::Reference(reference), _) if reference.mutability.is_some() && !unordered => {
                Output::Place(ty.clone())
            }
            (Type::Array(array), _) if descends => {
                Output::Items { item: self.boxed(&array.elem, false)?, unordered }
            }
            (Type::Path(_), [ok, error]) if descends && name == "Result" => {
                let error = if needs_syntax(error) {
                    self.output(error, false)?
                } else {
                    Output::Error((*error).clone())
                };
                Output::Result(self.boxed(ok, unordered)?, Box::new(error))
            }
            (Type::Path(_), [key, value]) if descends && COLLECTIONS.contains(&name.as_str()) => {
                let entry = Output::Tuple(vec![*self.boxed(key, false)?, *self.boxed(value, false)?]);
                Output::Items { item: Box::new(entry), unordered: unordered || name == "HashMap" }
            }
            (Type::Path(_), [item]) if descends && !is_container && COLLECTIONS.contains(&name.as_str()) => {
                Output::Items { item: self.boxed(item, false)?, unordered: unordered || name == "HashSet" }
            }
            (Type::Path(_), [inner, others @ ..])
                if descends && !others.iter().any(|ty| needs_syntax(ty)) =>
            {
                let many = COLLECTIONS.contains(&name.as_str());
                Output::Container {
                    marked: marked(ty),
                    inner: self.boxed(inner, unordered && !many)?,
                    unordered,
                }
            }
            _ if syntax::mentions(ty, &["Self", "impl"]) => {
                return unsupported(
                    "Mica cannot look inside this type for an abstract one: return it in `Option`, `Result`, `Box`, a tuple or a std collection",
                );
            }
            _ if unordered => {
                let item = parse_quote_spanned!(ty.span()=> <#ty as ::core::iter::IntoIterator>::Item);
                Output::Items { item: Box::new(Output::Leaf(item)), unordered }
            }
            _ => Output::Leaf(ty.clone()),
        })
    }
}

fn item_of(bounds: &[TypeParamBound]) -> Option<Type> {
    syntax::trait_paths(bounds).find_map(|path| syntax::binding(syntax::last(path), "Item"))
}

fn path_of(ty: &Type) -> &syn::Path {
    let Type::Path(ty) = bare(ty) else { unreachable!("only a path type has type arguments") };
    &ty.path
}

/// `ty` with the runtime's stand-in for its first type argument.
fn marked(ty: &Type) -> Type {
    let mut path = path_of(ty).clone();
    if let Some(PathArguments::AngleBracketed(angled)) =
        path.segments.last_mut().map(|segment| &mut segment.arguments)
        && let Some(first) =
            angled.args.iter_mut().find(|argument| matches!(argument, GenericArgument::Type(_)))
    {
        *first = parse_quote_spanned!(ty.span()=> __m::Parameter);
    }
    parse_quote_spanned!(ty.span()=> #path)
}

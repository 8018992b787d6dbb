//! Turns a trait and its supertraits into a model, or says what cannot be supported.

mod arguments;
mod generics;
mod method;
mod results;
mod sharing;
mod spelled;
mod standard;

use standard::Standard;
pub use standard::is_standard;

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{
    Error, GenericArgument, GenericParam, ItemTrait, Path, Result, TraitItem, Type, TypeParamBound,
    WherePredicate,
};

use crate::model::{Generic, Input, Kind, Method, Model, Passing};
use crate::options::{MethodOptions, TraitOptions};
use crate::syntax::{self, Substitution, collect_error, find_bound};

/// The runtime keeps abstract types in a tuple.
const MOST_KINDS: usize = 12;

/// A marked supertrait.
pub struct Inherited {
    /// The bound that names it, in terms of the first trait's parameters.
    pub path: Path,
    pub options: TraitOptions,
    pub item: ItemTrait,
}

/// What an associated type that was not made concrete is for.
enum Associated {
    /// The abstract type at this position.
    Abstract(usize),
    /// A result that is known by its bounds, as `impl Trait` is.
    Opaque(Vec<TypeParamBound>),
    /// It has generics, so it cannot be kept in a variable.
    Borrowing,
}

/// What the methods of a signature are read against.
struct Context<'a> {
    options: &'a TraitOptions,
    associated: BTreeMap<String, Associated>,
    kinds: Vec<Kind>,
}

/// One trait whose methods belong to the signature.
struct Part<'a> {
    item: &'a ItemTrait,
    via: Option<Path>,
    /// Whether it is implemented for `&Self`.
    on_reference: bool,
    /// Makes its parameters concrete.
    substitution: Substitution,
}

impl Inherited {
    /// From its parameters to the arguments in the bound that names it.
    pub fn substitution(&self) -> Substitution {
        parameters_of(&self.item, &self.path)
    }
}

/// From the parameters of `item` to the arguments of `path`, which names it.
pub fn parameters_of(item: &ItemTrait, path: &Path) -> Substitution {
    let mut substitution = Substitution::default();
    let (lifetimes, mut others): (Vec<_>, Vec<_>) =
        syntax::arguments(syntax::last(path)).partition(|a| matches!(a, GenericArgument::Lifetime(_)));
    others.retain(|argument| matches!(argument, GenericArgument::Type(_) | GenericArgument::Const(_)));
    for (parameter, argument) in item.generics.lifetimes().zip(lifetimes) {
        substitution.set(&parameter.lifetime, argument);
    }
    let mut others = others.into_iter().map(ToTokens::to_token_stream);
    for (name, default) in item.generics.params.iter().filter_map(name_and_default) {
        if let Some(argument) = others.next().or_else(|| default.map(|default| substitution.apply(&default)))
        {
            substitution.set(name, argument);
        }
    }
    substitution
}

fn name_and_default(parameter: &GenericParam) -> Option<(&Ident, Option<TokenStream>)> {
    match parameter {
        GenericParam::Type(parameter) => {
            Some((&parameter.ident, parameter.default.as_ref().map(|(_, ty)| ty.to_token_stream())))
        }
        GenericParam::Const(parameter) => {
            Some((&parameter.ident, parameter.default.as_ref().map(|(_, value)| value.to_token_stream())))
        }
        GenericParam::Lifetime(_) => None,
    }
}

/// What a parameter is made, unless the user says.
fn usual(parameter: &GenericParam) -> TokenStream {
    match parameter {
        GenericParam::Const(parameter) if syntax::mentions(&parameter.ty, &["bool"]) => quote!(true),
        GenericParam::Const(_) => quote!(4),
        other => quote_spanned!(syn::spanned::Spanned::span(other)=> i32),
    }
}

fn generic(parameter: &GenericParam, tokens: TokenStream) -> Generic {
    if matches!(parameter, GenericParam::Const(_)) { Generic::Const(tokens) } else { Generic::Type(tokens) }
}

/// From the trait's own parameters, and the associated types that are fixed or named, to concrete types.
pub fn instantiate(item: &ItemTrait, options: &TraitOptions) -> Substitution {
    let mut substitution = Substitution::default();
    for parameter in &item.generics.params {
        match (parameter, name_and_default(parameter)) {
            (GenericParam::Lifetime(parameter), _) => substitution.set(&parameter.lifetime, quote!('static)),
            (_, Some((name, default))) => {
                let chosen = options
                    .get(name)
                    .map(ToTokens::to_token_stream)
                    .or(default.filter(|ty| !syntax::mentions(ty, &["Self"])));
                substitution.set(name, substitution.apply(&chosen.unwrap_or_else(|| usual(parameter))));
            }
            _ => {}
        }
    }
    for name in item.generics.type_params().map(|parameter| &parameter.ident) {
        generics::project(
            &mut substitution,
            name,
            &generics::stated_bounds(&item.generics, &name.to_string()),
        );
    }
    let supertraits: Vec<_> = item.supertraits.iter().cloned().collect();
    let is_own = |name: &Ident| {
        item.items.iter().any(|member| matches!(member, TraitItem::Type(ty) if ty.ident == *name))
    };
    for argument in syntax::trait_paths(&supertraits).map(syntax::last).flat_map(syntax::arguments) {
        if let GenericArgument::AssocType(fixed) = argument
            && !is_own(&fixed.ident)
        {
            substitution.set(format!("Self::{}", fixed.ident), substitution.apply(&fixed.ty));
        }
    }
    for (name, ty) in &options.concrete {
        substitution.set(format!("Self::{name}"), substitution.apply(ty));
    }
    substitution
}

pub fn analyze(item: &ItemTrait, options: &TraitOptions, inherited: &[Inherited]) -> Result<Model> {
    let mut root = instantiate(item, options);
    let bindings = bindings(item, options, inherited, &mut root)?;
    let mut parts = vec![Part { item, via: None, on_reference: false, substitution: root.clone() }];
    for supertrait in inherited {
        let mut substitution = supertrait.substitution();
        substitution.0.values_mut().for_each(|argument| *argument = root.apply(argument));
        substitution.0.extend(
            root.0
                .iter()
                .filter(|(key, _)| key.starts_with("Self::"))
                .map(|(key, ty)| (key.clone(), ty.clone())),
        );
        let via = standard::without_bindings(&root.parsed(&supertrait.path)?);
        parts.push(Part { item: &supertrait.item, via: Some(via), on_reference: false, substitution });
    }
    let supertraits = parts
        .iter()
        .flat_map(|part| part.item.supertraits.iter().map(|bound| part.substitution.parsed(bound)));
    let supertraits = supertraits.collect::<Result<Vec<_>>>()?;
    let context = Context::new(options, &parts, &supertraits)?;
    let standard = standard::methods(&supertraits, &bounds_on(&item.generics, &root, "&Self")?);
    let bounds_on_self = [supertraits, bounds_on(&item.generics, &root, "Self")?].concat();
    let is_marked = |path: &Path| {
        inherited.iter().any(|parent| syntax::last(&parent.path).ident == syntax::last(path).ident)
    };
    let crowded = context.kinds[0].shared_by.is_some()
        || syntax::trait_paths(&bounds_on_self).any(|path| !is_marked(path) && !standard::is_known(path));
    parts.extend(standard.iter().map(|Standard { path, on_reference, item }| Part {
        item,
        via: Some(path.clone()),
        on_reference: *on_reference,
        substitution: Substitution::default(),
    }));

    let (mut methods, mut predicates, mut errors) = (Vec::<Method>::new(), Vec::new(), None);
    for part in &parts {
        predicates.extend(predicates_on_self(&part.item.generics, &part.substitution));
        for member in &part.item.items {
            match context.member(part, member) {
                Ok(Some(mut method)) => {
                    if let TraitItem::Fn(function) = member {
                        predicates.extend(predicates_on_self(&function.sig.generics, &part.substitution));
                    }
                    let is_standard = method
                        .via
                        .as_ref()
                        .is_some_and(|via| via.leading_colon.is_some() && is_standard(via));
                    if let Some(via) = method
                        .via
                        .as_ref()
                        .filter(|_| is_standard || methods.iter().any(|other| other.name == method.name))
                    {
                        let owner = syntax::source(syntax::last(via)).replace(' ', "");
                        method.name = match method.on_reference {
                            true => format!("<&Self as {owner}>::{}", method.name),
                            false => format!("{owner}::{}", method.name),
                        };
                    }
                    methods.push(method);
                }
                Ok(None) => {}
                Err(error) => collect_error(&mut errors, error),
            }
        }
    }
    errors.map_or(Ok(()), Err)?;
    let mut seen = std::collections::BTreeSet::new();
    predicates.retain(|predicate| seen.insert(predicate.to_string()));
    let argument = |parameter| Some(generic(parameter, root.apply(name_and_default(parameter)?.0)));
    Ok(Model {
        unbuildable: unbuildable(&item.ident, &context.kinds, &methods),
        name: item.ident.clone(),
        spelled: spelled::types(options, &root, &methods),
        crowded,
        arguments: item.generics.params.iter().filter_map(argument).collect(),
        lifetimes: item.generics.lifetimes().count(),
        bindings,
        predicates,
        kinds: context.kinds,
        methods,
        block_on: options.block_on.clone(),
    })
}

/// The associated types that the bound on an implementor must fix. It adds those of supertraits to `root`.
fn bindings(
    item: &ItemTrait,
    options: &TraitOptions,
    inherited: &[Inherited],
    root: &mut Substitution,
) -> Result<Vec<(Ident, TokenStream)>> {
    let traits = || std::iter::once(item).chain(inherited.iter().map(|supertrait| &supertrait.item));
    let members = || traits().flat_map(|item| &item.items);
    let is_associated =
        |name: &Ident| members().any(|member| matches!(member, TraitItem::Type(ty) if ty.ident == *name));
    let mut bindings = Vec::new();
    for (name, ty) in &options.concrete {
        let methods = members().filter_map(|member| {
            if let TraitItem::Fn(function) = member { Some(&function.sig.generics) } else { None }
        });
        let is_parameter = methods
            .chain([&item.generics])
            .flat_map(|generics| &generics.params)
            .filter_map(name_and_default)
            .any(|(own, _)| own == name);
        if is_associated(name) {
            bindings.push((name.clone(), root.apply(ty)));
        } else if !is_parameter {
            let message = format!(
                "`{}` has no type parameter or associated type `{name}`: name one that it has",
                item.ident
            );
            return Err(Error::new(name.span(), message));
        }
    }
    for supertrait in inherited {
        for member in &supertrait.item.items {
            let TraitItem::Type(ty) = member else { continue };
            let key = format!("Self::{}", ty.ident);
            if let Some(fixed) = syntax::binding(syntax::last(&supertrait.path), &ty.ident.to_string()) {
                root.set(key, root.apply(&fixed));
            } else if let Some(chosen) =
                supertrait.options.get(&ty.ident).filter(|_| !root.0.contains_key(&key))
            {
                root.set(key, chosen);
                bindings.push((ty.ident.clone(), chosen.to_token_stream()));
            }
        }
    }
    Ok(bindings)
}

/// The bounds that a `where` clause puts on the type that is written `subject`, whatever its lifetime.
fn bounds_on(
    generics: &syn::Generics,
    substitution: &Substitution,
    subject: &str,
) -> Result<Vec<TypeParamBound>> {
    let predicates = generics::predicates(generics)
        .filter(|predicate| syntax::source(&standard::unbound(&predicate.bounded_ty)) == subject);
    predicates.flat_map(|predicate| &predicate.bounds).map(|bound| substitution.parsed(bound)).collect()
}

/// What a `where` clause asks of `Self` or its associated types, and so must be asked of each implementor.
fn predicates_on_self(generics: &syn::Generics, substitution: &Substitution) -> Vec<TokenStream> {
    let own: Vec<_> =
        generics.params.iter().filter_map(name_and_default).map(|(name, _)| name.to_string()).collect();
    let own: Vec<_> = own.iter().map(String::as_str).collect();
    let keep = |predicate: &WherePredicate| {
        let WherePredicate::Type(predicate) = predicate else { return None };
        let bounds: Vec<_> = predicate.bounds.iter().cloned().collect();
        let bounds: Vec<_> = syntax::trait_paths(&bounds)
            .filter(|path| syntax::last(path).ident != "Sized")
            .map(standard::in_full)
            .collect();
        let (binder, ty) = (&predicate.lifetimes, substitution.apply(&predicate.bounded_ty));
        let tokens = substitution.apply(&quote!(#binder #ty: #(#bounds)+*));
        let free_lifetime = binder.is_none() && syntax::has_mark(&tokens, '\'');
        (syntax::mentions(&ty, &["Self"])
            && !bounds.is_empty()
            && !free_lifetime
            && !syntax::mentions(&tokens, &own))
        .then_some(tokens)
    };
    generics.where_clause.iter().flat_map(|clause| &clause.predicates).filter_map(keep).collect()
}

impl<'a> Context<'a> {
    fn new(options: &'a TraitOptions, parts: &[Part<'_>], supertraits: &[TypeParamBound]) -> Result<Self> {
        let shared_by = sharing::pointer(parts);
        let passing = match find_bound(supertraits, &["Copy"]) {
            _ if shared_by.is_some() => Passing::Clones,
            Some(_) => Passing::Copies,
            None => Passing::Moves,
        };
        let mut kinds = vec![Kind { name: None, passing, shared_by }];
        let mut associated = BTreeMap::new();
        for (part, member) in
            parts.iter().flat_map(|part| part.item.items.iter().map(move |member| (part, member)))
        {
            let TraitItem::Type(ty) = member else { continue };
            if part.substitution.0.contains_key(&format!("Self::{}", ty.ident)) {
                continue;
            }
            let mut substitution = part.substitution.clone();
            ty.generics.lifetimes().for_each(|parameter| substitution.set(&parameter.lifetime, quote!('_)));
            let stated = generics::stated_bounds(&part.item.generics, &format!("Self::{}", ty.ident));
            let bounds = ty
                .bounds
                .iter()
                .chain(&stated)
                .map(|bound| substitution.parsed(bound))
                .collect::<Result<Vec<_>>>()?;
            let borrows = !ty.generics.params.is_empty();
            let role = if results::is_consumed(&bounds) || (borrows && results::printed(&bounds).is_some()) {
                Associated::Opaque(bounds)
            } else if borrows {
                Associated::Borrowing
            } else if kinds.len() == MOST_KINDS {
                let message = format!(
                    "a signature has at most {MOST_KINDS} abstract types: make this one concrete with `#[signature({} = Type)]`",
                    ty.ident
                );
                return Err(Error::new(ty.ident.span(), message));
            } else {
                let passing = [("Copy", Passing::Copies), ("Clone", Passing::Clones)]
                    .into_iter()
                    .find(|(name, _)| find_bound(&bounds, &[name]).is_some());
                kinds.push(Kind {
                    name: Some(ty.ident.clone()),
                    passing: passing.map_or(Passing::Moves, |(_, passing)| passing),
                    shared_by: None,
                });
                Associated::Abstract(kinds.len() - 1)
            };
            associated.insert(ty.ident.to_string(), role);
        }
        Ok(Self { options, associated, kinds })
    }

    fn member(&self, part: &Part<'_>, member: &TraitItem) -> Result<Option<Method>> {
        match member {
            TraitItem::Fn(function) => self.function(part, function),
            TraitItem::Const(constant) => self.constant(part, constant),
            TraitItem::Type(ty) if MethodOptions::parse(&ty.attrs).is_ok() => Ok(None),
            other => Err(Error::new_spanned(
                other,
                "Mica cannot see the methods in this item: write them out in the trait",
            )),
        }
    }

    /// What `ty` is, if it is `Self` or one of its associated types.
    fn abstract_type(&self, ty: &Type) -> Option<&Associated> {
        const SELF: &Associated = &Associated::Abstract(0);
        let Type::Path(ty) = syntax::bare(ty) else { return None };
        match &ty.path.segments.iter().collect::<Vec<_>>()[..] {
            [only] if only.ident == "Self" => Some(SELF),
            [.., last]
                if self.kinds[0].shared_by.as_ref() == Some(&last.ident) && sharing::holds_self(last) =>
            {
                Some(SELF)
            }
            [first, name] if first.ident == "Self" => self.associated.get(&name.ident.to_string()),
            _ => None,
        }
    }
}

/// Says so if there is no method, or one has an operand that the others cannot build.
fn unbuildable(signature: &Ident, kinds: &[Kind], methods: &[Method]) -> Option<String> {
    if methods.is_empty() {
        return Some(format!("`{signature}` has no method for Mica to call: add one"));
    }
    let missing = |method: &'_ Method, built: &[bool]| {
        method.params.iter().find_map(|param| {
            let Input::Plain(argument) = &param.input else { return None };
            argument.needs().into_iter().find(|&kind| !built[kind])
        })
    };
    let mut built = vec![false; kinds.len()];
    for kind in (0..kinds.len()).cycle().take(kinds.len() * kinds.len()) {
        built[kind] |=
            methods.iter().any(|method| method.result.yields(kind) && missing(method, &built).is_none());
    }
    let unbuilt = methods.iter().filter_map(|method| Some((&method.name, missing(method, &built)?)));
    let (method, kind) = unbuilt.min_by_key(|(_, kind)| *kind)?;
    Some(match &kinds[kind].name {
        None => format!(
            "`{signature}::{method}` needs a `Self`, and no method builds one: add a constructor, such as `fn new() -> Self`"
        ),
        Some(name) => format!(
            "`{signature}::{method}` needs a `Self::{name}`, and no method returns one: add such a method, or make the type \
             concrete with `#[signature({name} = i32)]`"
        ),
    })
}

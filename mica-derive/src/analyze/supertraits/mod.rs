//! Accounts for every bound on `Self`: it adds methods, it has none, or the user is warned of it.
//!
//! A macro can only guess from its name that a bound is a standard trait. So each guess comes with a guard, which
//! is the same bound on the real trait, and the compiler decides whether that holds.

mod guard;
mod headers;
mod optional;
mod stated;

use syn::{Error, Ident, Result, TypeParamBound};

use self::stated::{Place, Stated};
use super::parts::{Inherited, Part};
use super::scope::Scope;
use super::standard;
use crate::model::{Method, Supertrait};
use crate::options::TraitOptions;
use crate::outline;
use crate::syntax;

/// The traits that have no method, and those whose methods serve only a report or a downcast.
const NEEDED_AS_BOUNDS: &[&str] =
    &["Sized", "Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe", "Any", "Debug", "Pod", "Zeroable"];

/// The bounds on `Self` and `&Self` that are neither marked nor skipped.
pub struct Supertraits(Vec<Stated>);

impl Supertraits {
    /// `parts` are the trait and its marked supertraits, which are also in `inherited`.
    pub fn new(parts: &[Part], options: &TraitOptions, inherited: &[Inherited]) -> Result<Self> {
        let mut bounds = stated::all(parts)?;
        bounds.retain(|bound| !inherited.iter().any(|marked| bound.is_trait(&marked.path)));
        if let Some(name) = options.skip.iter().find(|&name| bounds.iter().all(|bound| bound.ident() != name))
        {
            let message = format!(
                "`{name}` is no unmarked supertrait or `where` bound of this trait: name one that is"
            );
            return Err(Error::new(name.span(), message));
        }
        let of_supertraits = inherited.iter().flat_map(|supertrait| &supertrait.options.skip);
        let skipped: Vec<&Ident> = options.skip.iter().chain(of_supertraits).collect();
        bounds.retain(|bound| !skipped.contains(&bound.ident()));
        Ok(Self(bounds))
    }

    /// The standard traits whose methods a signature must be able to call, or else fail to compile.
    pub fn required_parts(&self) -> Vec<Part> {
        standard::parts(&self.standard_at(Place::Supertrait), &self.standard_at(Place::Reference))
    }

    /// The bounds at `place` that may be standard traits.
    fn standard_at(&self, place: Place) -> Vec<TypeParamBound> {
        let bounds =
            self.0.iter().filter(|bound| bound.place == place && guard::fits_a_standard_trait(bound));
        bounds.map(|stated| TypeParamBound::Trait(stated.bound.clone())).collect()
    }

    /// Appends the optional methods to `methods`, which has all the others, and says what became of each bound.
    pub fn account(
        &self,
        scope: &Scope,
        options: &TraitOptions,
        methods: &mut Vec<Method>,
    ) -> Vec<Supertrait> {
        let siblings = self.standard_at(Place::Supertrait);
        let mut supertraits = Vec::new();
        for bound in &self.0 {
            let mut supertrait = Supertrait::new(bound.name(), bound.ident());
            let mut refusal = None;
            if bound.place != Place::Unused && guard::fits_a_standard_trait(bound) {
                supertrait.required = required_methods(bound, &siblings, methods);
                match optional::add(scope, options, bound, &siblings, methods) {
                    Ok(added) => supertrait.optional = added,
                    Err(advice) => refusal = Some(advice),
                }
            }
            if supertrait.methods().next().is_none() {
                supertrait.advice = refusal.or_else(|| advice(bound, methods));
            }
            // A bound that adds nothing may name types that are out of scope here.
            let is_bare = syntax::arguments(bound.segment()).is_empty() && bound.is_on_self();
            if supertrait.methods().next().is_some() || is_bare {
                supertrait.guard = guard::of(bound);
            }
            supertraits.push(supertrait);
        }
        supertraits
    }
}

/// The positions of the methods that [`Supertraits::required_parts`] has added for `bound`.
fn required_methods(bound: &Stated, siblings: &[TypeParamBound], methods: &[Method]) -> Vec<usize> {
    let own = TypeParamBound::Trait(bound.bound.clone());
    let parts = match bound.place {
        Place::Supertrait => standard::parts_for(&own, siblings),
        _ => standard::parts(&[], &[own]),
    };
    let is_from = |method: &Method, part: &Part| {
        method.subject.is_none()
            && method.on_reference == part.on_reference
            && syntax::source(&method.via) == syntax::source(&part.via)
    };
    (0..methods.len()).filter(|&index| parts.iter().any(|part| is_from(&methods[index], part))).collect()
}

/// How to have `bound` tested, unless there is nothing to test.
fn advice(bound: &Stated, methods: &[Method]) -> Option<&'static str> {
    let name = bound.ident().to_string();
    let prints = methods.iter().any(|method| method.ident == "to_string");
    if NEEDED_AS_BOUNDS.contains(&name.as_str()) || outline::is_marker_trait(bound.ident(), NEEDED_AS_BOUNDS)
    {
        return None;
    }
    Some(match name.as_str() {
        "Display" | "ToString" | "Error" if prints => return None,
        "Display" | "ToString" | "Error" => {
            "two correct types may print differently; to compare their text, declare `fn to_string(&self) -> String`"
        }
        "Hash" => {
            "two correct types may hash differently; to test it, declare a method that says whether two values hash alike"
        }
        _ if bound.place == Place::Unused && bound.is_on_self() => {
            "list it among the supertraits, and not after `where`"
        }
        _ if bound.place == Place::Supertrait && guard::lacks_a_binding(bound) => {
            "name its associated type, as in `Add<Output = Self>`, `Iterator<Item = u8>` or `Deref<Target = str>`"
        }
        _ => "mark it with `#[mica_fuzz::signature]` if it is yours, or else declare methods that call it",
    })
}

//! The attributes that users write.

use proc_macro2::{Ident, TokenStream};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Error, Expr, ExprPath, GenericArgument, LitInt, Result, Token};

/// The largest `weight`.
const MOST_WEIGHT: u32 = 1_000_000;

/// What is inside `#[signature(..)]`.
#[derive(Clone, Default)]
pub struct TraitOptions {
    /// A type or constant for a parameter or an associated type.
    pub concrete: Vec<(Ident, GenericArgument)>,
    pub block_on: Option<ExprPath>,
}

#[derive(Clone, Default)]
pub struct MethodOptions {
    pub skip: bool,
    pub weight: Option<u32>,
    /// All must hold.
    pub requires: Vec<Expr>,
    pub unordered: Option<Ident>,
    pub compare: Option<ExprPath>,
    pub invariant: Option<Ident>,
}

#[derive(Clone, Default)]
pub struct ArgumentOptions {
    pub range: Option<Expr>,
    pub with: Option<ExprPath>,
}

pub fn is_ours(attribute: &Attribute) -> bool {
    attribute.path().is_ident("mica")
}

/// Calls `each` with every key in a comma-separated list, to parse what follows it.
fn keys(input: ParseStream<'_>, mut each: impl FnMut(Ident, ParseStream<'_>) -> Result<()>) -> Result<()> {
    while !input.is_empty() {
        each(input.parse()?, input)?;
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(())
}

fn our_keys(
    attributes: &[Attribute],
    mut each: impl FnMut(Ident, ParseStream<'_>) -> Result<()>,
) -> Result<()> {
    attributes
        .iter()
        .filter(|a| is_ours(a))
        .try_for_each(|a| a.parse_args_with(|input: ParseStream<'_>| keys(input, &mut each)))
}

fn value<T: syn::parse::Parse>(key: &Ident, input: ParseStream<'_>, example: &str) -> Result<T> {
    let expected = |span| Error::new(span, format!("write `{key} = {example}`"));
    input.parse::<Token![=]>().map_err(|_| expected(key.span()))?;
    input.parse().map_err(|error| expected(error.span()))
}

fn once<T>(place: &mut Option<T>, key: &Ident, value: T) -> Result<()> {
    match place.replace(value) {
        None => Ok(()),
        Some(_) => Err(Error::new(key.span(), format!("`{key}` is given twice: remove one"))),
    }
}

impl TraitOptions {
    pub fn parse(tokens: TokenStream) -> Result<Self> {
        let mut options = Self::default();
        let parser = |input: ParseStream<'_>| {
            keys(input, |key, input| {
                if key == "block_on" {
                    return once(&mut options.block_on, &key, value(&key, input, "path::to::function")?);
                }
                let argument = value(&key, input, "Type")?;
                once(&mut options.get(&key).map(drop), &key, ())?;
                options.concrete.push((key, argument));
                Ok(())
            })
        };
        parser.parse2(tokens)?;
        Ok(options)
    }

    pub fn get(&self, name: &Ident) -> Option<&GenericArgument> {
        self.concrete.iter().find(|(key, _)| key == name).map(|(_, argument)| argument)
    }
}

impl MethodOptions {
    pub fn parse(attributes: &[Attribute]) -> Result<Self> {
        let mut options = Self::default();
        our_keys(attributes, |key, input| match key.to_string().as_str() {
            "skip" => {
                options.skip = true;
                Ok(())
            }
            "weight" => {
                let literal: LitInt = value(&key, input, "3")?;
                let weight = literal.base10_parse().ok().filter(|&weight| weight <= MOST_WEIGHT);
                let message = format!("`weight` is a whole number from 0 to {MOST_WEIGHT}");
                once(&mut options.weight, &key, weight.ok_or_else(|| Error::new(literal.span(), message))?)
            }
            "requires" => {
                value(&key, input, "index < self.len()").map(|condition| options.requires.push(condition))
            }
            "unordered" => once(&mut options.unordered, &key, key.clone()),
            "compare" => once(&mut options.compare, &key, value(&key, input, "path::to::function")?),
            "invariant" => once(&mut options.invariant, &key, key.clone()),
            "range" | "with" => Err(Error::new(
                key.span(),
                format!("`{key}` goes on an argument: `fn f(#[mica({key} = ..)] x: T)`"),
            )),
            _ => Err(Error::new(
                key.span(),
                format!(
                    "unknown attribute `{key}`: a method takes `skip`, `weight`, `requires`, `unordered`, `compare` or `invariant`"
                ),
            )),
        })?;
        match (&options.invariant, &options.unordered, &options.compare) {
            (Some(key), Some(_), _) | (Some(key), _, Some(_)) => Err(Error::new(
                key.span(),
                "an invariant is checked on each side alone: remove `unordered` and `compare`",
            )),
            (_, Some(key), Some(_)) => {
                Err(Error::new(key.span(), "`compare` decides alone: remove `unordered`"))
            }
            _ => Ok(options),
        }
    }
}

impl ArgumentOptions {
    pub fn parse(attributes: &[Attribute]) -> Result<Self> {
        let mut options = Self::default();
        our_keys(attributes, |key, input| {
            match key.to_string().as_str() {
                "range" => once(&mut options.range, &key, nonempty(value(&key, input, "0..=9")?)?)?,
                "with" => once(&mut options.with, &key, value(&key, input, "path::to::function")?)?,
                _ => {
                    return Err(Error::new(
                        key.span(),
                        format!("unknown attribute `{key}`: an argument takes `range` or `with`"),
                    ));
                }
            }
            Ok(())
        })?;
        Ok(options)
    }
}

fn nonempty(range: Expr) -> Result<Expr> {
    let number =
        |end: &Option<Box<Expr>>| crate::syntax::source(end).replace([' ', '_'], "").parse::<i128>().ok();
    match &range {
        Expr::Range(ends) => match number(&ends.start).zip(number(&ends.end)) {
            Some((low, high))
                if low > high || (low == high && matches!(ends.limits, syn::RangeLimits::HalfOpen(_))) =>
            {
                Err(Error::new_spanned(range, "this range is empty: write `low..=high`"))
            }
            _ => Ok(range),
        },
        Expr::Lit(_) => Err(Error::new_spanned(range, "write `range = low..=high`")),
        _ => Ok(range),
    }
}

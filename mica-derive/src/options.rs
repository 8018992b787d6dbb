//! The attributes that users write.

use proc_macro2::{Ident, TokenStream};
use syn::parse::{Parse, ParseStream, Parser};
use syn::{Attribute, Error, Expr, ExprPath, GenericArgument, LitInt, RangeLimits, Result, Token};

use crate::syntax;

/// The largest `weight`.
const MAX_WEIGHT: u32 = 1_000_000;

/// What is inside `#[signature(..)]`.
#[derive(Clone, Default)]
pub struct TraitOptions {
    /// A type or constant for a parameter or an associated type.
    pub concrete: Vec<(Ident, GenericArgument)>,
    pub block_on: Option<ExprPath>,
    /// The methods that get no warning.
    pub quiet: Vec<Ident>,
    /// The supertraits that add no method and get no warning.
    pub skip: Vec<Ident>,
}

/// What is inside `#[mica(..)]` on a method. A flag is kept as its key, for an error to point at.
#[derive(Clone, Default)]
pub struct MethodOptions {
    pub skip: bool,
    pub weight: Option<u32>,
    /// The preconditions, all of which must hold.
    pub requires: Vec<Expr>,
    /// The postconditions.
    pub ensures: Vec<Expr>,
    pub accept: Option<ExprPath>,
    pub unordered: Option<Ident>,
    pub compare: Option<ExprPath>,
    pub invariant: Option<Ident>,
    pub mutates: Option<Ident>,
    pub pure: Option<Ident>,
}

/// What is inside `#[mica(..)]` on an argument or a field.
#[derive(Clone, Default)]
pub struct ArgumentOptions {
    pub range: Option<Expr>,
    pub with: Option<ExprPath>,
    pub raw_paths: Option<Ident>,
}

pub fn is_ours(attribute: &Attribute) -> bool {
    attribute.path().is_ident("mica")
}

impl TraitOptions {
    pub fn parse(tokens: TokenStream) -> Result<Self> {
        let mut options = Self::default();
        let parser = |input: ParseStream<'_>| parse_keys(input, |key, input| options.parse_key(key, input));
        parser.parse2(tokens)?;
        Ok(options)
    }

    fn parse_key(&mut self, key: Ident, input: ParseStream<'_>) -> Result<()> {
        if key == "block_on" {
            return set_once(&mut self.block_on, &key, parse_function(&key, input)?);
        }
        if key == "quiet" && input.peek(syn::token::Paren) {
            self.quiet.extend(parse_names(input)?);
            return Ok(());
        }
        if key == "skip" && input.peek(syn::token::Paren) {
            self.skip.extend(parse_names(input)?);
            return Ok(());
        }
        let argument = parse_value(&key, input, "Type")?;
        if self.get(&key).is_some() {
            return Err(given_twice(&key));
        }
        self.concrete.push((key, argument));
        Ok(())
    }

    /// What the user made of the parameter or the associated type `name`.
    pub fn get(&self, name: &Ident) -> Option<&GenericArgument> {
        self.concrete.iter().find(|(key, _)| key == name).map(|(_, argument)| argument)
    }
}

impl MethodOptions {
    pub fn parse(attributes: &[Attribute]) -> Result<Self> {
        let mut options = Self::default();
        parse_our_keys(attributes, |key, input| options.parse_key(key, input))?;
        options.check_conflicts()?;
        Ok(options)
    }

    /// Whether these attributes are well formed and say `skip`.
    pub fn skips(attributes: &[Attribute]) -> bool {
        Self::parse(attributes).is_ok_and(|options| options.skip)
    }

    fn parse_key(&mut self, key: Ident, input: ParseStream<'_>) -> Result<()> {
        match key.to_string().as_str() {
            "skip" => self.skip = true,
            "weight" => set_once(&mut self.weight, &key, parse_weight(&key, input)?)?,
            "requires" => self.requires.push(parse_value(&key, input, "index < self.len()")?),
            "ensures" => self.ensures.push(parse_value(&key, input, "self.len() == old(self.len()) + 1")?),
            "accept" => set_once(&mut self.accept, &key, parse_function(&key, input)?)?,
            "unordered" => set_once(&mut self.unordered, &key, key.clone())?,
            "compare" => set_once(&mut self.compare, &key, parse_function(&key, input)?)?,
            "invariant" => set_once(&mut self.invariant, &key, key.clone())?,
            "raw_paths" => {
                let message = "`raw_paths` goes on an argument: `fn f(#[mica(raw_paths)] path: &Path)`";
                return Err(Error::new(key.span(), message));
            }
            "mutates" => set_once(&mut self.mutates, &key, key.clone())?,
            "pure" => set_once(&mut self.pure, &key, key.clone())?,
            "range" | "with" => {
                let message = format!("`{key}` goes on an argument: `fn f(#[mica({key} = ..)] x: T)`");
                return Err(Error::new(key.span(), message));
            }
            _ => {
                let message = format!(
                    "unknown attribute `{key}`: a method takes `skip`, `weight`, `requires`, `ensures`, \
                     `accept`, `unordered`, `compare`, `invariant`, `mutates` or `pure`"
                );
                return Err(Error::new(key.span(), message));
            }
        }
        Ok(())
    }

    fn check_conflicts(&self) -> Result<()> {
        if let Some(function) = &self.accept
            && (self.unordered.is_some() || self.compare.is_some() || self.invariant.is_some())
        {
            let message = "`accept` decides alone: remove `unordered`, `compare` and `invariant`";
            return Err(Error::new_spanned(function, message));
        }
        if let Some(key) = &self.invariant
            && (self.unordered.is_some() || self.compare.is_some())
        {
            let message = "an invariant is checked on each side alone: remove `unordered` and `compare`";
            return Err(Error::new(key.span(), message));
        }
        if let Some(key) = &self.mutates {
            if self.pure.is_some() {
                return Err(Error::new(key.span(), "a method is either `pure` or `mutates`: remove one"));
            }
            if self.invariant.is_some() {
                let message = "an invariant runs after every change, so it must make none: remove `mutates`";
                return Err(Error::new(key.span(), message));
            }
        }
        if let Some(key) = &self.unordered
            && self.compare.is_some()
        {
            return Err(Error::new(key.span(), "`compare` decides alone: remove `unordered`"));
        }
        Ok(())
    }
}

impl ArgumentOptions {
    pub fn parse(attributes: &[Attribute]) -> Result<Self> {
        let mut options = Self::default();
        parse_our_keys(attributes, |key, input| options.parse_key(key, input))?;
        Ok(options)
    }

    fn parse_key(&mut self, key: Ident, input: ParseStream<'_>) -> Result<()> {
        match key.to_string().as_str() {
            "range" => set_once(&mut self.range, &key, parse_range(&key, input)?),
            "with" => set_once(&mut self.with, &key, parse_function(&key, input)?),
            "raw_paths" => set_once(&mut self.raw_paths, &key, key.clone()),
            _ => {
                let message =
                    format!("unknown attribute `{key}`: an argument takes `range`, `with` or `raw_paths`");
                Err(Error::new(key.span(), message))
            }
        }
    }
}

/// Calls `parse_key` with every key in a comma-separated list, to parse what follows the key.
fn parse_keys(
    input: ParseStream<'_>,
    mut parse_key: impl FnMut(Ident, ParseStream<'_>) -> Result<()>,
) -> Result<()> {
    while !input.is_empty() {
        parse_key(input.parse()?, input)?;
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(())
}

/// Like [`parse_keys`], for the list in each `#[mica(..)]`.
fn parse_our_keys(
    attributes: &[Attribute],
    mut parse_key: impl FnMut(Ident, ParseStream<'_>) -> Result<()>,
) -> Result<()> {
    for attribute in attributes.iter().filter(|attribute| is_ours(attribute)) {
        attribute.parse_args_with(|input: ParseStream<'_>| parse_keys(input, &mut parse_key))?;
    }
    Ok(())
}

/// Parses `= value`. An error shows `example` as the value to write.
fn parse_value<T: Parse>(key: &Ident, input: ParseStream<'_>, example: &str) -> Result<T> {
    let expected = |span| Error::new(span, format!("write `{key} = {example}`"));
    input.parse::<Token![=]>().map_err(|_| expected(key.span()))?;
    input.parse().map_err(|error| expected(error.span()))
}

/// Parses `(name, name)`.
fn parse_names(input: ParseStream<'_>) -> Result<Vec<Ident>> {
    let names;
    syn::parenthesized!(names in input);
    Ok(names.parse_terminated(Ident::parse, Token![,])?.into_iter().collect())
}

fn parse_function(key: &Ident, input: ParseStream<'_>) -> Result<ExprPath> {
    parse_value(key, input, "path::to::function")
}

fn parse_weight(key: &Ident, input: ParseStream<'_>) -> Result<u32> {
    let literal: LitInt = parse_value(key, input, "3")?;
    match literal.base10_parse() {
        Ok(weight) if weight <= MAX_WEIGHT => Ok(weight),
        _ => Err(Error::new(literal.span(), format!("`weight` is a whole number from 0 to {MAX_WEIGHT}"))),
    }
}

fn parse_range(key: &Ident, input: ParseStream<'_>) -> Result<Expr> {
    let range = parse_value(key, input, "0..=9")?;
    match &range {
        Expr::Lit(_) => Err(Error::new_spanned(range, "write `range = low..=high`")),
        Expr::Range(ends) if is_plainly_empty(ends) => {
            Err(Error::new_spanned(range, "this range is empty: write `low..=high`"))
        }
        _ => Ok(range),
    }
}

/// Whether both ends are decimal literals with nothing between them. The runtime checks any other range.
fn is_plainly_empty(range: &syn::ExprRange) -> bool {
    let number = |end: &Option<Box<Expr>>| syntax::source(end).replace([' ', '_'], "").parse::<i128>();
    let Ok(low) = number(&range.start) else { return false };
    let Ok(high) = number(&range.end) else { return false };
    match range.limits {
        RangeLimits::HalfOpen(_) => low >= high,
        RangeLimits::Closed(_) => low > high,
    }
}

fn set_once<T>(option: &mut Option<T>, key: &Ident, value: T) -> Result<()> {
    match option.replace(value) {
        None => Ok(()),
        Some(_) => Err(given_twice(key)),
    }
}

fn given_twice(key: &Ident) -> Error {
    Error::new(key.span(), format!("`{key}` is given twice: remove one"))
}

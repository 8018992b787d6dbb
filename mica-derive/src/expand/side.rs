//! The names that generated code gives to one side, and how that side builds an argument.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

use super::adapters::{self, Purpose};
use super::closure;
use crate::model::{Argument, Input, Mode, Model};
use crate::syntax::Substitution;

/// The reference, or the candidate.
pub struct Side {
    /// The number by which the runtime knows the side.
    pub index: usize,
    /// The type parameter for the type under test.
    pub implementor: Ident,
    /// The tuple of its variables.
    pub variables: Ident,
}

impl Side {
    pub fn reference() -> Self {
        Self { index: 0, implementor: format_ident!("__A"), variables: format_ident!("__left") }
    }

    pub fn candidate() -> Self {
        Self { index: 1, implementor: format_ident!("__B"), variables: format_ident!("__right") }
    }

    pub fn purpose(&self) -> Purpose<'_> {
        Purpose::Call(&self.variables)
    }

    /// `tokens` with this side's type for `Self`.
    pub fn substitute(&self, tokens: &impl ToTokens) -> TokenStream {
        Substitution::of("Self", &self.implementor).apply(tokens)
    }

    /// The type of [`Self::variables`].
    pub fn variables_type(&self, model: &Model) -> TokenStream {
        let types = model.kinds.iter().map(|kind| kind.ty(&self.implementor));
        quote!((#(__m::Slots<#types>,)*))
    }

    /// The local variable that holds whatever the argument at `position` borrows.
    pub fn store(&self, position: usize) -> Ident {
        format_ident!("{}_{position}", self.variables)
    }

    /// The local variable that holds the argument at `position`.
    pub fn argument(position: usize) -> Ident {
        format_ident!("__arg_{position}")
    }

    /// That variable as a call takes it. A `&mut` is borrowed again, so that a postcondition can still read it.
    pub fn reborrowed_argument(position: usize, input: &Input) -> TokenStream {
        let name = Self::argument(position);
        match input {
            Input::OutParameter { .. } | Input::Plain(Argument::Operand { mode: Mode::Unique, .. }) => {
                quote!(&mut *#name)
            }
            _ => quote!(#name),
        }
    }

    pub fn declare_store(&self, position: usize, input: &Input) -> TokenStream {
        let store = self.store(position);
        match input {
            Input::OutParameter { .. } | Input::Closure(_) => quote!(let mut #store = __m::None;),
            Input::Plain(_) | Input::With { .. } => {
                quote!(let mut #store = ::core::default::Default::default();)
            }
        }
    }

    /// The statements that build the argument at `position` of the method `method`, and bind it to `name`.
    pub fn build_argument(&self, method: usize, position: usize, input: &Input, name: &Ident) -> TokenStream {
        let store = self.store(position);
        let side = self.index;
        let data = quote!(&__args[#side][#position]);
        match input {
            Input::Plain(argument) => {
                let adapter = adapters::for_argument(argument, self.purpose());
                quote!(let #name = __m::Build::build(&#adapter, #data, &mut #store);)
            }
            Input::OutParameter { ty, .. } => {
                let adapter = adapters::select(ty, "argument", self.purpose());
                quote!(let #name = #store.insert(__m::Build::build(&#adapter, #data, &mut ()));)
            }
            Input::With { function, made, borrowed } => {
                let mut adapter = quote_spanned!(function.span()=> __m::With::<#made>::new(#function));
                if *borrowed {
                    adapter = quote!(__m::Borrowed(#adapter));
                }
                // The user's function may make a file.
                quote! {
                    __call.show_folder(#side);
                    let #name = __m::Build::build(&#adapter, #data, &mut #store);
                }
            }
            Input::Closure(closure) => {
                let closure_type = closure::type_function(method, position);
                let argument = closure::argument(closure, name);
                quote! {
                    let #name = &*#store.insert(__m::Closure::new(#closure_type(), #data));
                    let #name = #argument;
                }
            }
        }
    }
}

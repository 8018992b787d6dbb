//! For each method, the function that calls it on both sides and compares what they return.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

use super::plans::Purpose;
use super::{Generic, closure, expr_name, on};
use crate::model::{Argument, Input, Method, Mode, Model, Output, Style};
use crate::syntax::{self, Substitution};

/// The names that belong to the reference, or to the candidate.
struct Side {
    index: usize,
    /// The type.
    implementor: Ident,
    /// The tuple of its variables.
    variables: Ident,
}

impl Side {
    fn both() -> [Self; 2] {
        [(0, "__A", "__left"), (1, "__B", "__right")].map(|(index, implementor, variables)| Self {
            index,
            implementor: Ident::new(implementor, Span::call_site()),
            variables: Ident::new(variables, Span::call_site()),
        })
    }

    /// What argument `at` borrows from, or is.
    fn store(&self, at: usize) -> Ident {
        format_ident!("{}_{at}", self.variables)
    }

    fn slots(&self, model: &Model) -> TokenStream {
        let types = model.kinds.iter().map(|kind| kind.ty(&self.implementor));
        quote!((#(__m::Slots<#types>,)*))
    }
}

pub(super) fn dispatch(model: &Model) -> TokenStream {
    let (expr, bound, sides) = (expr_name(&model.name), model.path(true), Side::both());
    let predicates = sides
        .iter()
        .flat_map(|side| model.predicates.iter().map(|predicate| on(&side.implementor, predicate)));
    let bounds = quote!(where __A: #bound + 'static, __B: #bound + 'static, #(#predicates,)*);
    let [left, right] = sides.each_ref().map(|side| side.slots(model));
    let names: Vec<_> = (0..model.methods.len()).map(|index| format_ident!("__method_{index}")).collect();
    let bodies =
        model.methods.iter().enumerate().map(|(index, method)| lockstep(model, index, method, &sides));
    let kinds = 0..model.kinds.len() as u8;
    let empty = quote!((#(__m::Slots::new(#kinds),)*));
    quote! {
        impl<__A, __B> __m::Dispatch<__A, __B> for #expr #bounds {
            fn machine() -> __m::Box<dyn __m::Machine> {
                __m::machine::<#left, #right>(#empty, #empty, &[#(#names::<__A, __B>),*])
            }
        }
        #(
            fn #names<__A, __B>(__left: &#left, __right: &#right, __call: &mut __m::Call<'_>) #bounds {
                let __args = __call.args();
                #bodies
            }
        )*
    }
}

fn lockstep(model: &Model, index: usize, method: &Method, sides: &[Side; 2]) -> TokenStream {
    let precondition = precondition(method, index, &sides[0]);
    let stores =
        sides.iter().flat_map(|side| (0..method.params.len()).map(|at| declare(method, at, &side.store(at))));
    let [left, right] = sides.each_ref().map(|side| one_side(model, index, method, side));
    let judge = match &method.options.compare {
        Some(same) => {
            // A local name is made apart from the user's span, which may belong to another macro.
            let results = quote!(&__a.value, &__b.value);
            let same = quote_spanned!(same.span()=> #same(#results));
            quote!(__call.judge_by(__seen.0, __seen.1, |__a, __b| #same);)
        }
        None => quote!(__call.judge(__seen.0, __seen.1);),
    };
    let unordered = method.options.unordered.is_some();
    let outputs = method.params.iter().enumerate().filter_map(|(at, param)| {
        let [left, right] = sides.each_ref().map(|side| side.store(at));
        match &param.input {
            Input::Output { ty, .. } => {
                let plan = Purpose::Call(&sides[0].variables).ladder(ty, "inner");
                Some(quote!(let __left_behind = [#left, #right].map(|value| value.map(|value| __m::Inspect::inspect(&#plan, value, __m::Offset::START, __call))); __call.judge_argument(#at, __left_behind);))
            }
            Input::Closure(closure) if closure.only_visits() => {
                Some(quote!(__call.judge_argument(#at, [#left, #right].map(|rule| rule.map(|rule| rule.visits(#unordered))));))
            }
            _ => None,
        }
    });
    quote! {
        #precondition
        #(#stores)*
        {
            let __seen = (#left, #right);
            #judge
        }
        #(#outputs)*
    }
}

fn declare(method: &Method, at: usize, store: &Ident) -> TokenStream {
    match method.params[at].input {
        Input::Output { .. } | Input::Closure(_) => quote!(let mut #store = __m::None;),
        Input::Plain(_) | Input::With { .. } => quote!(let mut #store = ::core::default::Default::default();),
    }
}

/// A statement that builds argument `at` and binds it to `name`.
fn build(
    input: &Input,
    (index, at): (usize, usize),
    side: &Side,
    store: &Ident,
    name: &Ident,
) -> TokenStream {
    let purpose = Purpose::Call(&side.variables);
    let built =
        |plan: TokenStream, store: TokenStream| quote!(__m::Build::build(&#plan, &__args[#at], &mut #store));
    let value = match input {
        Input::Plain(argument) => built(purpose.argument(argument), quote!(#store)),
        Input::Output { ty, .. } => {
            let value = built(purpose.ladder(ty, "argument"), quote!(()));
            quote!(#store.insert(#value))
        }
        Input::With { function, made, borrowed } => {
            let plan = quote_spanned!(function.span()=> __m::With::<#made>::new(#function));
            built(if *borrowed { quote!(__m::Borrowed(#plan)) } else { plan }, quote!(#store))
        }
        Input::Closure(closure) => {
            let (of, argument) = (closure::type_function(index, at), closure.argument(name));
            return quote!(let #name = &*#store.insert(__m::Closure::new(#of(), &__args[#at])); let #name = #argument;);
        }
    };
    quote!(let #name = #value;)
}

fn one_side(model: &Model, index: usize, method: &Method, side: &Side) -> TokenStream {
    let Side { index: number, implementor, variables } = side;
    let arguments: Vec<_> = (0..method.params.len()).map(|at| format_ident!("__arg_{at}")).collect();
    let statements = method
        .params
        .iter()
        .enumerate()
        .map(|(at, param)| build(&param.input, (index, at), side, &side.store(at), &arguments[at]));
    let owner = method.via.as_ref().map_or(model.path(false), |via| on(implementor, via));
    let (ident, generics) = (&method.ident, method.generics.iter().map(Generic::tokens));
    let and = method.on_reference.then(|| quote!(&));
    let mut call = match method.style {
        Style::Constant => quote!(<#implementor as #owner>::#ident),
        _ => {
            on(implementor, &quote!(<#and #implementor as #owner>::#ident::<#(#generics),*>(#(#arguments),*)))
        }
    };
    if method.is_unsafe {
        call = quote!(unsafe { #call });
    }
    if method.is_async {
        let block_on = model.block_on.as_ref().map_or(quote!(__m::block_on), |path| quote!(#path));
        call = quote!(#block_on(#call));
    }
    if matches!(method.result, Output::Custom { collected: true, .. }) {
        call = quote!(__m::collect(#call));
    }
    let plan = Purpose::Call(variables).output(&method.result);
    quote! {
        if __call.runs(#number) {
            #(#statements)*
            __call.enter(#number);
            let __seen = __m::Inspect::inspect(&#plan, #call, __m::Offset::START, __call);
            __call.leave(&__seen);
            __m::Some(__seen)
        } else {
            __m::None
        }
    }
}

/// Leaves the call out unless each `requires` holds on the reference. It sees its own copy of each
/// argument, and only borrows an operand that the call would move.
fn precondition(method: &Method, index: usize, side: &Side) -> Option<TokenStream> {
    let conditions = Some(&method.options.requires).filter(|conditions| !conditions.is_empty())?;
    let receiver = format_ident!("__self");
    let mut substitution = Substitution::of("Self", &side.implementor);
    substitution.set("self", &receiver);
    substitution.set("self::", quote!(self::));
    let statements = method.params.iter().enumerate().filter_map(|(at, param)| {
        let ident = param.ident.as_ref().filter(|ident| {
            conditions.iter().any(|condition| syntax::mentions(condition, &[&ident.to_string()]))
        })?;
        let lent = match &param.input {
            Input::Plain(argument) => argument.lent().map(Input::Plain),
            _ => None,
        };
        let (store, name) = (side.store(at), if ident == "self" { &receiver } else { ident });
        let (declaration, statement) = (
            declare(method, at, &store),
            build(lent.as_ref().unwrap_or(&param.input), (index, at), side, &store, name),
        );
        Some(quote!(#declaration #statement))
    });
    let conditions = conditions.iter().map(|condition| substitution.apply(condition));
    Some(quote! {
        if __call.runs(0) {
            #(#statements)*
            __call.enter_precondition();
            let __holds = #(::core::convert::identity::<bool>(#conditions))&&*;
            if !__call.admit(__holds) {
                return;
            }
        }
    })
}

impl Argument {
    /// The same argument with each operand that it would move or change only borrowed, if it has any.
    fn lent(&self) -> Option<Self> {
        match self {
            Self::Operand { kind, mode: Mode::Move | Mode::Unique } => {
                Some(Self::Operand { kind: *kind, mode: Mode::Shared })
            }
            Self::Wrapped(inner, _) => inner.lent(),
            Self::Borrowed(inner) => Some(Self::Borrowed(Box::new(inner.lent()?))),
            Self::Maybe(inner) => Some(Self::Maybe(Box::new(inner.lent()?))),
            Self::Many(item) | Self::Slice(item) | Self::Array(item, _) => {
                Some(Self::Many(Box::new(item.lent()?)))
            }
            Self::Feed { item, iterator } => {
                Some(Self::Feed { item: Box::new(item.lent()?), iterator: *iterator })
            }
            Self::Either(ok, error) => Some(Self::Either(Box::new(ok.or_lent()), Box::new(error.or_lent()))),
            Self::Tuple(fields) => Some(Self::Tuple(fields.iter().map(Self::or_lent).collect())),
            _ => None,
        }
    }

    fn or_lent(&self) -> Self {
        self.lent().unwrap_or_else(|| self.clone())
    }
}

//! Has each test that may hold a harness registered with the runtime.

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;
use syn::{ItemFn, Result};

use crate::runtime;
use crate::syntax::{self, is_block, is_token, with_contents};

/// Keeps a test function, and has it handed to the runtime before `main`. `harnesses` is the number that
/// [`mark_tests`] expects it to search with.
pub fn register_test(harnesses: TokenStream, item: TokenStream) -> Result<TokenStream> {
    let mut test: ItemFn = syn::parse2(item)?;
    let is_ignored = test.attrs.iter().any(|attribute| attribute.path().is_ident("ignore"));
    test.attrs.retain(|attribute| !attribute.path().is_ident("ignore"));
    let name = &test.sig.ident;
    let name_text = name.unraw().to_string();
    let runtime = runtime::private();
    Ok(quote! {
        #test
        const _: () = {
            // The loader calls each function in this section.
            #[used]
            #[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
            #[cfg_attr(windows, unsafe(link_section = ".CRT$XCU"))]
            #[cfg_attr(not(any(target_vendor = "apple", windows)), unsafe(link_section = ".init_array"))]
            static __MICA_REGISTER: extern "C" fn() = {
                extern "C" fn __mica_register() {
                    #runtime::coverage::register(#runtime::coverage::Test {
                        module: ::core::module_path!(),
                        name: #name_text,
                        run: || ::std::process::Termination::report(#name()),
                        ignored: #is_ignored,
                        harnesses: #harnesses,
                    });
                }
                __mica_register
            };
        };
    })
}

/// Replaces `#[test]` by the attribute for [`register_test`] on each test that may reach a harness and is not
/// meant to panic. The compiler drops the other tests.
pub fn mark_tests(items: TokenStream) -> TokenStream {
    let marker =
        Marker { harness: Users::of(&["harness"], &items), search: Users::of(&["check", "run"], &items) };
    marker.mark_tests(items)
}

/// Some names, and those of the functions, macros and renamed imports that lead to them.
struct Users(BTreeSet<String>);

impl Users {
    fn of(names: &[&str], items: &TokenStream) -> Self {
        let mut users = Self(names.iter().map(|&name| name.to_owned()).collect());
        loop {
            let known = users.0.len();
            users.add_from(items.clone());
            if users.0.len() == known {
                return users;
            }
        }
    }

    fn appear_in(&self, token: &TokenTree) -> bool {
        syntax::any_token(
            token,
            &|token| matches!(token, TokenTree::Ident(name) if self.0.contains(&name.to_string())),
        )
    }

    /// Adds the names of the definitions in `tokens` that use a name which is already known.
    fn add_from(&mut self, tokens: TokenStream) {
        let tokens = Vec::from_iter(tokens);
        for start in 0..tokens.len() {
            let (name, meaning) = match &tokens[start..] {
                [TokenTree::Group(group), ..] => {
                    self.add_from(group.stream());
                    continue;
                }
                [keyword, TokenTree::Ident(name), rest @ ..] if is_token(keyword, "fn") => {
                    (name, body_in(rest))
                }
                [keyword, _, TokenTree::Ident(name), rest @ ..] if is_token(keyword, "macro_rules") => {
                    (name, body_in(rest))
                }
                [original, keyword, TokenTree::Ident(name), ..] if is_token(keyword, "as") => {
                    (name, Some(original))
                }
                _ => continue,
            };
            if meaning.is_some_and(|meaning| self.appear_in(meaning)) {
                self.0.insert(name.to_string());
            }
        }
    }
}

struct Marker {
    harness: Users,
    /// The methods of a harness that search, as against those that replay.
    search: Users,
}

impl Marker {
    fn mark_tests(&self, tokens: TokenStream) -> TokenStream {
        let tokens = Vec::from_iter(tokens);
        let mark = |(index, token): (usize, &TokenTree)| {
            let TokenTree::Group(group) = token else { return token.clone() };
            let Some(body) = self.body_of_test_to_register(&tokens, index) else {
                return with_contents(group, self.mark_tests(group.stream()));
            };
            let runtime = runtime::private();
            let harnesses = if self.search.appear_in(body) { harnesses_in(body).max(1) } else { 0 };
            with_contents(group, quote!(#runtime::__register(#harnesses)))
        };
        tokens.iter().enumerate().map(mark).collect()
    }

    /// The body of the test, if the token at `index` is the `[test]` of such a test.
    fn body_of_test_to_register<'a>(&self, tokens: &'a [TokenTree], index: usize) -> Option<&'a TokenTree> {
        let (before, rest) = tokens.split_at(index);
        if !before.last().is_some_and(|hash| is_token(hash, "#")) || !is_attribute(&rest[0], "test") {
            return None;
        }
        let start = before.iter().rposition(ends_item).unwrap_or(0);
        let body = index + rest.iter().position(is_block).unwrap_or(0);
        let should_panic = tokens[start..body].iter().any(|token| is_attribute(token, "should_panic"));
        if self.harness.appear_in(&tokens[body]) && !should_panic { Some(&tokens[body]) } else { None }
    }
}

/// How often `harness!` is written inside `token`.
fn harnesses_in(token: &TokenTree) -> usize {
    let TokenTree::Group(group) = token else { return 0 };
    let tokens = Vec::from_iter(group.stream());
    let calls = tokens.windows(2).filter(|pair| is_token(&pair[0], "harness") && is_token(&pair[1], "!"));
    calls.count() + tokens.iter().map(harnesses_in).sum::<usize>()
}

fn ends_item(token: &TokenTree) -> bool {
    is_block(token) || is_token(token, ";")
}

/// The block that ends the item of which `rest` is the remainder, or its `;`.
fn body_in(rest: &[TokenTree]) -> Option<&TokenTree> {
    rest.iter().find(|token| ends_item(token))
}

/// Whether `token` is `[name ..]`.
fn is_attribute(token: &TokenTree, name: &str) -> bool {
    let TokenTree::Group(group) = token else { return false };
    let first = group.stream().into_iter().next();
    group.delimiter() == Delimiter::Bracket && first.is_some_and(|first| is_token(&first, name))
}

#[cfg(test)]
mod tests {
    use quote::quote;

    #[test]
    fn marks_the_tests_that_reach_a_harness() {
        let marked = super::mark_tests(quote! {
            #[test] fn indirect() { outer() }
            fn outer() { inner() }
            fn inner() { harness!(A, B).check() }
            #[test] fn unrelated() {}
            #[test] fn twice() { harness!(A, B).check(); if x { harness!(A, C).run(); } }
            #[test] fn replays() { harness!(A, B).replay(b"") }
            #[should_panic] #[test] fn panics() { inner() }
        });
        let marked = marked.to_string();
        for (harnesses, test) in [(1, "indirect"), (2, "twice"), (0, "replays")] {
            assert!(marked.contains(&format!("__register ({harnesses}usize)] fn {test}")), "{marked}");
        }
        assert_eq!(marked.matches("[test]").count(), 2, "{marked}");
    }
}

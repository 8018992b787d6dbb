//! Has each test that may hold a harness registered with the runtime.

use std::collections::BTreeSet;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use syn::{ItemFn, Result};

use crate::runtime;
use crate::syntax::{self, is_block, is_token, with_contents};

/// Keeps a test function, and has it handed to the runtime before `main`.
pub fn register_test(item: TokenStream) -> Result<TokenStream> {
    let mut test: ItemFn = syn::parse2(item)?;
    let is_ignored = test.attrs.iter().any(|attribute| attribute.path().is_ident("ignore"));
    test.attrs.retain(|attribute| !attribute.path().is_ident("ignore"));
    let name = &test.sig.ident;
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
                    #runtime::coverage::register(|| { let _ = #name(); }, #is_ignored);
                }
                __mica_register
            };
        };
    })
}

/// Replaces `#[test]` by the attribute for [`register_test`] on each test that may reach a harness and is not
/// meant to panic. The compiler drops the other tests.
pub fn mark_tests(items: TokenStream) -> TokenStream {
    let mut users = HarnessUsers(BTreeSet::from(["harness".to_owned()]));
    loop {
        let known = users.0.len();
        users.add_from(items.clone());
        if users.0.len() == known {
            return users.mark_tests(items);
        }
    }
}

/// `harness`, and the names of the functions, macros and renamed imports that lead to it.
struct HarnessUsers(BTreeSet<String>);

impl HarnessUsers {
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

    fn mark_tests(&self, tokens: TokenStream) -> TokenStream {
        let tokens = Vec::from_iter(tokens);
        let mark = |(index, token): (usize, &TokenTree)| match token {
            TokenTree::Group(group) if self.is_test_to_register(&tokens, index) => {
                let runtime = runtime::private();
                with_contents(group, quote!(#runtime::__register))
            }
            TokenTree::Group(group) => with_contents(group, self.mark_tests(group.stream())),
            _ => token.clone(),
        };
        tokens.iter().enumerate().map(mark).collect()
    }

    /// Whether the token at `index` is the `[test]` of such a test.
    fn is_test_to_register(&self, tokens: &[TokenTree], index: usize) -> bool {
        let (before, rest) = tokens.split_at(index);
        if !before.last().is_some_and(|hash| is_token(hash, "#")) || !is_attribute(&rest[0], "test") {
            return false;
        }
        let start = before.iter().rposition(ends_item).unwrap_or(0);
        let body = index + rest.iter().position(is_block).unwrap_or(0);
        let should_panic = tokens[start..body].iter().any(|token| is_attribute(token, "should_panic"));
        self.appear_in(&tokens[body]) && !should_panic
    }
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
            #[should_panic] #[test] fn panics() { inner() }
        });
        let marked = marked.to_string();
        assert!(marked.contains("__register] fn indirect"), "{marked}");
        assert_eq!(marked.matches("[test]").count(), 2, "{marked}");
    }
}

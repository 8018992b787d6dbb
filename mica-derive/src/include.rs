//! Compiles a test file into a fuzz target, for `fuzz_target!(tests = "..")`.
//!
//! `include!` would refuse the file's inner attributes and drop its tests, and as a module it would lose
//! its `crate::` paths. So its tokens are read and mended: `cfg(test)` holds, paths are taken from its own
//! folder, and each test that may hold a harness is enlisted with the runtime.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Error, ItemFn, LitStr, Result};

use crate::runtime;

/// Modules in files of their own may nest this deep, which ends a cycle of `#[path]`s.
const DEPTH: usize = 32;

pub fn expand(input: TokenStream) -> Result<TokenStream> {
    let package = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let path: LitStr = syn::parse2(input)?;
    let file = package.join(path.value());
    let mut reader = Reader::default();
    let tokens = reader.file(&file, folder_of(&file), 0)?;
    // They are about lints and docs, and a macro may not produce them.
    let mut items = &Vec::from_iter(tokens)[..];
    while let [hash, bang, TokenTree::Group(_), rest @ ..] = items
        && is(hash, "#")
        && is(bang, "!")
    {
        items = rest;
    }
    // The span decides the edition, which must be that of the user's crate.
    let items = respan(items.iter().cloned().collect(), path.span());
    let mut leads = BTreeSet::from(["harness".to_owned()]);
    while add_leads(&items, &mut leads) {}
    let (items, files) = (mark_tests(items, &leads), reader.files);
    // So that cargo builds again when one of the files changes.
    Ok(quote!(#items #(const _: &[u8] = ::core::include_bytes!(#files);)*))
}

/// Keeps a test function, and has it handed to the runtime before `main`.
pub fn enlist(item: TokenStream) -> Result<TokenStream> {
    let mut test: ItemFn = syn::parse2(item)?;
    let ignored = test.attrs.iter().any(|attribute| attribute.path().is_ident("ignore"));
    test.attrs.retain(|attribute| !attribute.path().is_ident("ignore"));
    let (name, private) = (&test.sig.ident, runtime::private());
    Ok(quote! {
        #test
        const _: () = {
            // The loader calls each function in this section.
            #[used]
            #[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
            #[cfg_attr(windows, unsafe(link_section = ".CRT$XCU"))]
            #[cfg_attr(not(any(target_vendor = "apple", windows)), unsafe(link_section = ".init_array"))]
            static __MICA_ENLIST: extern "C" fn() = {
                extern "C" fn __mica_enlist() {
                    #private::coverage::register(|| { let _ = #name(); }, #ignored);
                }
                __mica_enlist
            };
        };
    })
}

fn respan(tokens: TokenStream, span: Span) -> TokenStream {
    let one = |mut token| {
        if let TokenTree::Group(group) = &token {
            token = regroup(group, respan(group.stream(), span));
        }
        token.set_span(span);
        token
    };
    tokens.into_iter().map(one).collect()
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

fn is_block(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

fn regroup(group: &Group, tokens: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), tokens);
    new.set_span(group.span());
    new.into()
}

#[derive(Default)]
struct Reader {
    files: Vec<String>,
}

/// Where the paths in some tokens start from.
#[derive(Clone, Copy)]
struct Place<'a> {
    file: &'a Path,
    /// The folder of the files of its modules.
    modules: &'a Path,
    /// Whether it is inside a `mod name { .. }`.
    inline: bool,
    depth: usize,
}

impl Reader {
    fn file(&mut self, file: &Path, modules: &Path, depth: usize) -> Result<TokenStream> {
        let error = |what: String| Error::new(Span::call_site(), format!("{}: {what}", file.display()));
        if depth > DEPTH {
            return Err(error("its modules contain one another".into()));
        }
        let text = std::fs::read_to_string(file).map_err(|cause| error(cause.to_string()))?;
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
        let tokens = text.parse().map_err(|_| error("it is not Rust; `cargo test` will say why".into()))?;
        self.files.push(file.display().to_string());
        self.mend(tokens, Place { file, modules, inline: false, depth })
    }

    fn mend(&mut self, tokens: TokenStream, place: Place<'_>) -> Result<TokenStream> {
        let mut out: Vec<TokenTree> = Vec::new();
        // The value of a `#[path]` that awaits its module.
        let mut path = None;
        for token in tokens {
            let mended = match (&out[..], &token) {
                ([.., keyword, TokenTree::Ident(name)], _) if is(keyword, "mod") => {
                    let name = name.to_string();
                    self.module(name.trim_start_matches("r#"), path.take(), &token, place)?
                }
                ([.., hash], TokenTree::Group(group)) if is(hash, "#") && path_in(group).is_some() => {
                    path = path_in(group);
                    token
                }
                ([.., name] | [.., name, _], TokenTree::Group(group))
                    if (is(name, "cfg") || is(name, "cfg_attr"))
                        && group.delimiter() == Delimiter::Parenthesis =>
                {
                    regroup(group, as_in_a_test(group.stream(), true))
                }
                ([.., name, bang], TokenTree::Group(group))
                    if is(bang, "!")
                        && ["include", "include_str", "include_bytes"]
                            .iter()
                            .any(|known| is(name, known)) =>
                {
                    let whole = |path: LitStr| folder_of(place.file).join(path.value()).display().to_string();
                    syn::parse2(group.stream())
                        .map_or(token.clone(), |path| regroup(group, whole(path).to_token_stream()))
                }
                (_, TokenTree::Group(group)) => regroup(group, self.mend(group.stream(), place)?),
                _ => token,
            };
            out.push(mended);
        }
        Ok(out.into_iter().collect())
    }

    /// What follows `mod name`, with a file's tokens in place of a `;`.
    fn module(
        &mut self,
        name: &str,
        path: Option<String>,
        body: &TokenTree,
        place: Place<'_>,
    ) -> Result<TokenTree> {
        let own = place.modules.join(name);
        if let TokenTree::Group(group) = body {
            return Ok(regroup(
                group,
                self.mend(group.stream(), Place { modules: &own, inline: true, ..place })?,
            ));
        }
        let file = match &path {
            Some(path) => if place.inline { place.modules } else { folder_of(place.file) }.join(path),
            None if own.join("mod.rs").is_file() => own.join("mod.rs"),
            None => place.modules.join(format!("{name}.rs")),
        };
        // It may be under a `cfg` that does not hold. If not, the compiler will say that it is missing.
        if !is(body, ";") || !file.is_file() {
            return Ok(body.clone());
        }
        let modules = if path.is_some() { folder_of(&file) } else { &own };
        Ok(Group::new(Delimiter::Brace, self.file(&file, modules, place.depth + 1)?).into())
    }
}

/// The value of `[path = ".."]`.
fn path_in(attribute: &Group) -> Option<String> {
    match &Vec::from_iter(attribute.stream())[..] {
        [name, _, value] if is(name, "path") => {
            Some(syn::parse2::<LitStr>(value.to_token_stream()).ok()?.value())
        }
        _ => None,
    }
}

/// A condition in which `test` is true. With `first_only`, what follows a comma is not a condition.
fn as_in_a_test(tokens: TokenStream, first_only: bool) -> TokenStream {
    let mut over = false;
    let mend = |token: TokenTree| {
        over |= first_only && is(&token, ",");
        match &token {
            TokenTree::Group(group) if !over => regroup(group, as_in_a_test(group.stream(), false)).into(),
            _ if !over && is(&token, "test") => quote!(all()),
            _ => TokenStream::from(token),
        }
    };
    tokens.into_iter().map(mend).collect()
}

fn mentions(token: &TokenTree, names: &BTreeSet<String>) -> bool {
    match token {
        TokenTree::Ident(name) => names.contains(&name.to_string()),
        TokenTree::Group(group) => group.stream().into_iter().any(|token| mentions(&token, names)),
        _ => false,
    }
}

/// Adds the functions and macros that mention one of `leads`, and returns whether there were any.
fn add_leads(tokens: &TokenStream, leads: &mut BTreeSet<String>) -> bool {
    let (tokens, mut grew) = (Vec::from_iter(tokens.clone()), false);
    for at in 0..tokens.len() {
        let (name, rest) = match &tokens[at..] {
            [TokenTree::Group(group), ..] => {
                grew |= add_leads(&group.stream(), leads);
                continue;
            }
            [keyword, TokenTree::Ident(name), rest @ ..] if is(keyword, "fn") => (name, rest),
            [keyword, _, TokenTree::Ident(name), rest @ ..] if is(keyword, "macro_rules") => (name, rest),
            [old, keyword, TokenTree::Ident(name), ..] if is(keyword, "as") && mentions(old, leads) => {
                grew |= leads.insert(name.to_string());
                continue;
            }
            _ => continue,
        };
        let body = rest.iter().find(|token| is_block(token) || is(token, ";"));
        if body.is_some_and(|body| mentions(body, leads)) {
            grew |= leads.insert(name.to_string());
        }
    }
    grew
}

/// Enlists each `#[test]` that mentions one of `leads` and is not meant to panic. The compiler drops the others.
fn mark_tests(tokens: TokenStream, leads: &BTreeSet<String>) -> TokenStream {
    let tokens = Vec::from_iter(tokens);
    let starts = |token: &TokenTree, word: &str| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => {
            group.stream().into_iter().next().is_some_and(|first| is(&first, word))
        }
        _ => false,
    };
    let mark = |(at, token): (usize, &TokenTree)| {
        let TokenTree::Group(group) = token else { return token.clone() };
        if at > 0 && is(&tokens[at - 1], "#") && starts(token, "test") {
            let start = tokens[..at].iter().rposition(|token| is_block(token) || is(token, ";")).unwrap_or(0);
            let end = tokens[at..].iter().position(is_block).map_or(at, |length| at + length);
            if mentions(&tokens[end], leads)
                && !tokens[start..end].iter().any(|token| starts(token, "should_panic"))
            {
                let private = runtime::private();
                return regroup(group, quote!(#private::__enlist));
            }
        }
        regroup(group, mark_tests(group.stream(), leads))
    };
    tokens.iter().enumerate().map(mark).collect()
}

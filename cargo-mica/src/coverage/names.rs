//! Reads Rust's symbols and the names of types.

/// The name of the function that `symbol` stands for, such as `<Pile as Debug>::fmt` or `Pile::push`.
///
/// It has no generic arguments, and no modules, which the function's file tells. A closure has no name.
pub fn function_name(symbol: &str) -> Option<String> {
    let full = without_generic_arguments(&format!("{:#}", rustc_demangle::demangle(symbol)));
    if full.ends_with('}') {
        return None;
    }
    let Some((owner, method)) = full.strip_prefix('<').and_then(|rest| rest.rsplit_once(">::")) else {
        return Some(without_modules(&full));
    };
    let owner = without_modules(owner);
    Some(if owner.contains(" as ") { format!("<{owner}>::{method}") } else { format!("{owner}::{method}") })
}

/// The crates in a type's full name: `alloc` and `pile` for `alloc::vec::Vec<pile::Pile>`.
pub fn crates_in(type_name: &str) -> impl Iterator<Item = &str> {
    let paths = type_name.split(|letter| !is_in_path(letter));
    paths.filter_map(|path| path.split_once("::")).map(|(root, _)| root)
}

fn is_in_path(letter: char) -> bool {
    letter.is_alphanumeric() || "_:".contains(letter)
}

/// Turns `<a::B<u8> as c::D>::e::<u8>` into `<a::B as c::D>::e`.
fn without_generic_arguments(name: &str) -> String {
    let mut kept = String::new();
    let mut depth = 0;
    let mut previous = ' ';
    for letter in name.chars() {
        if letter == '<' && (depth > 0 || is_in_path(previous)) {
            depth += 1;
            kept.truncate(kept.trim_end_matches(':').len());
        } else if depth == 0 {
            kept.push(letter);
        } else if letter == '>' && previous != '-' {
            depth -= 1;
        }
        previous = letter;
    }
    kept
}

/// Turns `&a::B as c::D` into `&B as D`.
fn without_modules(text: &str) -> String {
    let pieces = text.split_inclusive(|letter| !is_in_path(letter));
    pieces.map(|piece| piece.rsplit_once("::").map_or(piece, |(_, last)| last)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_loses_its_arguments_and_modules() {
        for (full, short) in [
            ("pile::sort::<u8, fn(u8) -> alloc::vec::Vec<u8>>", Some("sort")),
            ("<pile::Pile<_>>::push", Some("Pile::push")),
            ("<&pile::Pile<u8> as core::ops::Add<u8>>::add", Some("<&Pile as Add>::add")),
            ("<pile::Pile<u8>>::retain::<pile::test::{closure#0}>", Some("Pile::retain")),
            ("<pile::Pile<u8>>::push::{closure#0}", None),
        ] {
            assert_eq!(function_name(full).as_deref(), short);
        }
        assert_eq!(function_name("_RNvCs1234_4pile4sort").as_deref(), Some("sort"));
    }

    #[test]
    fn a_type_names_the_crates_of_its_arguments_too() {
        let crates: Vec<_> = crates_in("alloc::vec::Vec<(u8, &pile::a::Pile)>").collect();
        assert_eq!(crates, ["alloc", "pile"]);
    }
}

//! Identifiers, paths and types, which are the leaves of the tree.

const KEYWORDS: &str = "_ abstract as async await become box break const continue crate do dyn else enum extern \
    false final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self Self \
    static struct super trait true try type typeof unsafe unsized use virtual where while yield";

/// The keywords that `r#` does not turn into identifiers.
const NEVER_RAW: [&str; 5] = ["_", "crate", "self", "Self", "super"];

/// Makes an identifier of any `name`. Each character that cannot be in one becomes `_`, and `prefix` goes
/// before a name that is empty, is a keyword or begins with a digit.
pub(crate) fn identifier(name: &str, prefix: &str) -> String {
    let raw_name = name.strip_prefix("r#").filter(|bare| !NEVER_RAW.contains(bare));
    let is_allowed = |character: char| character.is_alphabetic() || character.is_ascii_digit();
    let mut bare = raw_name.unwrap_or(name).replace(|character| !is_allowed(character), "_");

    let begins_badly = bare.chars().next().is_none_or(|first| first.is_ascii_digit());
    let is_keyword = raw_name.is_none() && KEYWORDS.split_whitespace().any(|keyword| keyword == bare);
    if begins_badly || is_keyword {
        bare.insert_str(0, prefix);
    }
    if raw_name.is_some() { format!("r#{bare}") } else { bare }
}

/// A type or a trait with its generic arguments, if it has any: `Map<u8, bool>`.
pub(crate) fn with_arguments(path: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { path.to_owned() } else { format!("{path}<{}>", arguments.join(", ")) }
}

/// A function with its generic arguments, if it has any: `parse::<u8>`.
pub(crate) fn turbofish(function: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { function.to_owned() } else { format!("{function}::<{}>", arguments.join(", ")) }
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Whether the type or path `leaf` looks up `name` in its scope. `Vec<a::B>` mentions `Vec` and `a`, and not `B`.
pub(crate) fn mentions(leaf: &str, name: &str) -> bool {
    leaf.match_indices(name).any(|(start, _)| {
        let before = &leaf[..start];
        let after = &leaf[start + name.len()..];
        !before.ends_with(is_in_word) && !before.ends_with("::") && !after.starts_with(is_in_word)
    })
}

/// The type or path `leaf`, with `replacement` in place of each whole `word`.
pub(crate) fn replace_word(leaf: &str, word: &str, replacement: &str) -> String {
    let mut replaced = String::new();
    for piece in leaf.split_inclusive(|character| !is_in_word(character)) {
        let own_word = piece.trim_end_matches(|character| !is_in_word(character));
        replaced += if own_word == word { replacement } else { own_word };
        replaced += &piece[own_word.len()..];
    }
    replaced
}

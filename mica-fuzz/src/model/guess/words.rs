//! Reads a name as words, so that `preserve` is not taken for `reserve`.

/// Whether one of `phrases` stands in the snake-case `name` as whole words. A supertrait's name may come first.
pub(super) fn has_any(name: &str, phrases: &[&str]) -> bool {
    let own_name = name.rsplit("::").next().unwrap_or(name);
    let words: Vec<_> = own_name.split('_').map(|word| word.trim_end_matches(char::is_numeric)).collect();
    phrases.iter().any(|phrase| {
        let wanted: Vec<_> = phrase.split('_').collect();
        words.windows(wanted.len()).any(|window| window == wanted)
    })
}

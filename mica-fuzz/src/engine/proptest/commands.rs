//! The commands that a report tells the user to run next.

use crate::process::Host;
use crate::session::Store;

/// The command that runs this thread's test again, after the assignment `seed_variable`.
pub(super) fn repeat_search(seed_variable: Option<String>) -> String {
    let mut words = Vec::from_iter(seed_variable);
    words.push("cargo test".to_owned());
    if let Some(Host::Test(name)) = Host::current_test()
        && name.chars().all(|c| c.is_alphanumeric() || "_:".contains(c))
    {
        words.push(name);
    }
    words.join(" ")
}

/// The last sentence of the report of a stored program. `file` is that program, unless `cargo mica regress`
/// finds it by itself.
pub(super) fn after_stored(store: &Store, test: Option<&Host>, file: Option<&str>) -> String {
    if let Some(name) = &store.test_file {
        let argument = file.map_or(String::new(), |file| format!(" {}", shell_quoted(file)));
        return format!("To make it a test:\n\n    cargo mica regress {name}{argument}");
    }
    match test {
        Some(Host::Test(name)) => format!("To run it again:\n\n    cargo test {}", shell_quoted(name)),
        _ => "To run it again:\n\n    cargo test".to_owned(),
    }
}

fn shell_quoted(word: &str) -> String {
    if word.chars().all(|c| c.is_alphanumeric() || "_-./:\\".contains(c)) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

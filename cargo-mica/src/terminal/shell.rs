//! Spells words and commands so that they can be pasted into a shell.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::files;

pub fn needs_quotes(word: &str) -> bool {
    let is_plain = |letter: char| letter.is_alphanumeric() || "_-./:=,".contains(letter);
    word.is_empty() || !word.chars().all(is_plain)
}

pub fn quoted(word: &str) -> String {
    if needs_quotes(word) { format!("'{}'", word.replace('\'', r"'\''")) } else { word.to_owned() }
}

/// `paths` as the end of a command, each after a space.
pub fn arguments<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> String {
    paths.into_iter().map(|path| format!(" {}", quoted(&files::shown(path)))).collect()
}

pub fn command_line(command: &Command) -> String {
    let program = Path::new(command.get_program());
    let is_cargo = program.file_stem().is_some_and(|stem| stem == "cargo");
    let mut line = if is_cargo { "cargo".to_owned() } else { quoted(&files::shown(program)) };
    for argument in command.get_args() {
        line.push(' ');
        line += &quoted(&argument.to_string_lossy());
    }
    line
}

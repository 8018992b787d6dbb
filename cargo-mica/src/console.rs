//! What is printed. Results go to standard output, and all else to standard error, in cargo's manner.
//!
//! A closed pipe is no reason to stop halfway through a command, so errors in writing are ignored.

use std::fmt::Display;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use anstyle::{AnsiColor, Style};

fn bold(colour: AnsiColor) -> Style {
    colour.on_default().bold()
}

pub fn status(verb: &str, text: impl Display) {
    let style = bold(AnsiColor::Green);
    let _ = writeln!(anstream::stderr(), "{style}{verb:>12}{style:#} {text}");
}

pub fn warning(text: impl Display) {
    let style = bold(AnsiColor::Yellow);
    let _ = writeln!(anstream::stderr(), "{style}warning{style:#}: {text}");
}

pub fn error(text: impl Display) {
    let style = bold(AnsiColor::Red);
    let _ = writeln!(anstream::stderr(), "{style}error{style:#}: {text}");
}

/// A line on standard error.
pub fn note(text: impl Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

/// A line on standard output.
pub fn result(text: impl Display) {
    let _ = writeln!(std::io::stdout(), "{text}");
}

/// The last words of a command: what to run next.
pub fn next(purpose: &str, command: impl Display) {
    note(format!("\n{purpose}:\n\n    {command}\n"));
}

/// Shows a command that is about to run.
pub fn running(command: &Command) {
    let program = Path::new(command.get_program());
    let program = if program.file_stem().is_some_and(|stem| stem == "cargo") {
        "cargo".into()
    } else {
        crate::files::shown(program)
    };
    let arguments = command.get_args().map(|argument| quoted(&argument.to_string_lossy()));
    status(
        "Running",
        format!("`{}`", [quoted(&program)].into_iter().chain(arguments).collect::<Vec<_>>().join(" ")),
    );
}

/// `word`, as a shell takes it.
pub fn quoted(word: &str) -> String {
    if !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "_-./:=,".contains(c)) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

/// `paths` as the end of a command, each after a space.
pub fn arguments<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> String {
    paths.into_iter().map(|path| format!(" {}", quoted(&crate::files::shown(path)))).collect()
}

//! What is printed. Results go to standard output, and all else to standard error, in cargo's manner.
//!
//! A closed pipe is no reason to stop halfway through a command, so errors in writing are ignored.

use std::fmt::Display;
use std::io::Write;
use std::process::Command;

use anstyle::{AnsiColor, Style};

use super::shell;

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

/// Prints a line on standard error.
pub fn note(text: impl Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

/// Prints a line on standard output.
pub fn result(text: impl Display) {
    let _ = writeln!(std::io::stdout(), "{text}");
}

/// Ends the output of a command by suggesting what to run next.
pub fn next(purpose: &str, command: impl Display) {
    note(format!("\n{purpose}:\n\n    {command}\n"));
}

/// Shows a command that is about to run.
pub fn running(command: &Command) {
    status("Running", format!("`{}`", shell::command_line(command)));
}

//! The part of the page that shows what the corpus never reaches.

use std::fs;

use maud::{Markup, html};

use crate::coverage::{Coverage, SourceFile};
use crate::terminal::figures::{counted, share};

/// The most lines of source that are quoted from one file.
const MOST_LINES: usize = 500;

/// An item for the list at the top of the page.
pub fn note(coverage: &Coverage) -> Markup {
    html! {
        li.note {
            span.tag { "Coverage" }
            div {
                "The corpus reaches " (coverage.lines()) " lines, and calls " (coverage.functions()) " functions"
                p.nil { a href="#coverage" { "Coverage of the corpus" } }
            }
        }
    }
}

pub fn section(coverage: &Coverage) -> Markup {
    html! {
        section.check #coverage {
            h2 { "Coverage of the corpus" }
            p.nil { "From " (coverage.inputs()) ". The random programs of the checks above do not count." }
            .scroll { table.methods {
                thead { tr {
                    th { "File" }
                    th.number { "Lines reached" }
                    th.number {}
                    th.gauge {}
                    th.number { "Functions called" }
                } }
                tbody { @for file in &coverage.files { (row(file)) } }
            } }
            @for (at, file) in coverage.files.iter().enumerate() {
                @if !file.never_run.is_empty() || !file.never_called.is_empty() {
                    details open[at == 0] { (never_reached(file)) }
                }
            }
        }
    }
}

fn row(file: &SourceFile) -> Markup {
    let width = share(file.lines.reached as u64, file.lines.total as u64);
    html! {
        tr {
            th scope="row" { code { (file.place.label) } }
            td.number { (file.lines) }
            td.number.nil { (file.lines.percent()) }
            td.gauge { @if file.lines.reached > 0 { span.bar style={ "width:" (format!("{width:.1}")) "%" } {} } }
            td.number.weak[file.functions.missed() > 0] { (file.functions) }
        }
    }
}

fn never_reached(file: &SourceFile) -> Markup {
    html! {
        summary { code { (file.place.label) } ": " (counted(file.lines.missed(), "line")) " never run" }
        ul.never-called { @for function in &file.never_called {
            li { code { (function.name) } span.nil { " at line " (function.line) " was never called" } }
        } }
        (quoted_lines(file))
    }
}

fn quoted_lines(file: &SourceFile) -> Markup {
    let Ok(source) = fs::read_to_string(&file.place.path) else { return html! {} };
    let text: Vec<&str> = source.lines().collect();
    let numbers: Vec<usize> = file.never_run.iter().flat_map(|range| range.first..=range.last).collect();
    let (shown, rest) = numbers.split_at(numbers.len().min(MOST_LINES));
    html! {
        @if !shown.is_empty() {
            pre.never-run tabindex="0" { code {
                @for (at, stretch) in shown.chunk_by(|above, below| above + 1 == *below).enumerate() {
                    @if at > 0 { "\n" }
                    @for number in stretch {
                        span.nil { (format!("{number:>5}  ")) }
                        (text.get(number.saturating_sub(1)).unwrap_or(&"")) "\n"
                    }
                }
            } }
        }
        @if let Some(next) = rest.first() { p.nil { "Those from line " (next) " on are not shown." } }
    }
}

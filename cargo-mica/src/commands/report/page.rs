//! The page. It has no script, and `html!` escapes all that it is given but the style sheet.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::attention::{Concern, Level, Part};
use super::charts;
use super::observations::{Case, Status};
use super::summary::Check;
use crate::terminal::figures::{counted, grouped, percent};

/// The browser is to load and run nothing, whatever the page holds.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

pub struct Page<'a> {
    pub title: &'a str,
    pub checks: &'a [Check<'a>],
    pub concerns: &'a [Concern],
}

impl Page<'_> {
    pub fn render(&self) -> String {
        let programs: u64 = self.checks.iter().map(Check::programs).sum();
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta http-equiv="Content-Security-Policy" content=(POLICY);
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    title { (self.title) " · Mica report" }
                    style { (PreEscaped(include_str!("page.css"))) }
                }
                body { main {
                    header {
                        h1 { (self.title) }
                        p.nil { "Mica report · " (counted(programs, "program")) " in " (counted(self.checks.len(), "check")) }
                    }
                    (self.attention())
                    @if self.checks.len() > 1 { (self.overview()) }
                    @for (at, check) in self.checks.iter().enumerate() { (section(at, check)) }
                } }
            }
        };
        page.into_string()
    }

    fn attention(&self) -> Markup {
        html! {
            section #attention {
                h2 { "What deserves attention" }
                ul {
                    @if self.concerns.iter().all(|concern| concern.level == Level::Note) {
                        li.good {
                            span.tag { "Passed" }
                            div { "No program on this page failed, every method was called, and no weak spot stands out." }
                        }
                    }
                    @for concern in self.concerns {
                        @let (class, tag) = match concern.level {
                            Level::Failure => ("bad", "Failure"),
                            Level::Weakness => ("weak", "Weak spot"),
                            Level::Note => ("note", "Note"),
                        };
                        li class=(class) {
                            span.tag { (tag) }
                            div {
                                (prose(&concern.text))
                                p.nil {
                                    (prose(concern.advice)) " "
                                    @if let Some((at, part)) = concern.place {
                                        a href={ "#" (anchor(at, part)) } { (self.checks[at].test()) }
                                    }
                                }
                            }
                        }
                    }
                }
            }
        }
    }

    fn overview(&self) -> Markup {
        html! {
            nav.scroll { table {
                thead { tr {
                    th { "Check" } th { "Test" } th { "Outcome" }
                    th.number { "Programs" } th.number { "Distinct" }
                } }
                tbody { @for (at, check) in self.checks.iter().enumerate() { tr {
                    td { a href={ "#" (anchor(at, Part::Top)) } { (check.title()) } }
                    td.nil { (check.test()) }
                    td { (outcome(check)) }
                    td.number { (grouped(check.programs())) }
                    td.number { (percent(check.distinct, check.programs())) }
                } } }
            } }
        }
    }
}

fn anchor(check: usize, part: Part) -> String {
    match part {
        Part::Top => format!("check{check}"),
        Part::Failure(number) => format!("check{check}-failure{number}"),
        Part::Methods => format!("check{check}-methods"),
        Part::Pairs => format!("check{check}-pairs"),
        Part::Samples => format!("check{check}-samples"),
    }
}

/// Text in which code stands between backticks.
fn prose(text: &str) -> Markup {
    html! { @for (at, piece) in text.split('`').enumerate() { @if at % 2 == 1 { code { (piece) } } @else { (piece) } } }
}

fn outcome(check: &Check<'_>) -> Markup {
    html! {
        @if !check.failures.is_empty() { span.tag.bad { "Failed" } }
        @else if check.count(Status::Passed) == 0 { span.tag.weak { "All discarded" } }
        @else { span.tag.good { "Passed" } }
    }
}

fn section(at: usize, check: &Check<'_>) -> Markup {
    let made_by = check.census(|case| Some(&case.features.made_by));
    html! {
        section.check id=(anchor(at, Part::Top)) {
            h2 { (check.title()) " " (outcome(check)) }
            p.nil {
                (check.test())
                @if check.test() != check.details().location { " · " (check.details().location) }
                @for (how, count) in made_by { " · " (grouped(count)) " " (how) }
            }
            @for (number, &(case, times)) in check.failures.iter().enumerate() {
                article.failure id=(anchor(at, Part::Failure(number))) { (failure(case, times)) }
            }
            @if check.failures.is_empty() { (figures(at, check)) } @else {
                details { summary { "What its " (counted(check.programs(), "program")) " tested" } (figures(at, check)) }
            }
        }
    }
}

fn figures(at: usize, check: &Check<'_>) -> Markup {
    let (programs, pairs, samples) = (check.programs(), check.possible_pairs(), check.samples());
    let of = |part: usize, whole: usize| format!("{} of {}", grouped(part), grouped(whole));
    let enabled = || check.methods.iter().filter(|totals| !totals.method.disabled);
    let tiles = [
        ("Programs", grouped(programs)),
        ("Distinct", percent(check.distinct, programs)),
        ("Discarded", percent(check.count(Status::GaveUp), programs)),
        ("Calls", grouped(check.methods.iter().map(|totals| totals.calls).sum::<u64>())),
        ("Methods tested", of(enabled().filter(|totals| totals.returned() > 0).count(), enabled().count())),
        ("Pairs", of(check.pairs.len(), pairs.len())),
    ];
    let features = || check.cases.iter().map(|case| &case.features);
    let observed = check.census(|case| Some(&case.features.observed_type));
    html! {
        dl.tiles { @for (label, value) in tiles { div { dt { (label) } dd { (value) } } } }

        h3 id=(anchor(at, Part::Methods)) { "Methods" }
        p.nil { "A probe is a call of an observer that Mica adds after a change. Results count calls and probes." }
        (charts::methods(check))

        h3 { "Programs" }
        .columns {
            (charts::histogram("Depth", "longest chain of calls; a loop counts once", features().map(|it| it.depth)))
            (charts::histogram("Length", "calls made, with every turn of a loop", features().map(|it| it.calls)))
            (charts::ranking("Observed type", "of the last result compared", &observed))
        }

        @if !pairs.is_empty() {
            h3 id=(anchor(at, Part::Pairs)) { "Pairs of methods" }
            p.nil { "Programs in which the column’s method returned, on a value that the row’s method had made or last changed." }
            (charts::pairs(check))
        }

        @if !samples.is_empty() {
            h3 id=(anchor(at, Part::Samples)) { "Sample programs" }
            .columns { @for (why, case) in samples {
                figure.sample {
                    figcaption {
                        b { (why) } " "
                        span.nil {
                            (counted(case.features.calls, "call")) ", depth " (case.features.depth)
                            @if !case.status_reason.is_empty() { "; " (prose(&case.status_reason)) }
                        }
                    }
                    pre tabindex="0" { code { (case.representation) } }
                }
            } }
        }
    }
}

fn failure(case: &Case, times: u64) -> Markup {
    let details = &case.metadata.mica;
    html! {
        h3 { (prose(&case.status_reason)) }
        pre.program tabindex="0" { code { (case.representation) } }
        @if let Some(failure) = &details.failure {
            .sides { @for (at, (side, name)) in failure.sides.iter().zip(&details.types).enumerate() {
                @let other = failure.sides.iter().rev().nth(at).filter(|other| other.did == side.did);
                @let [before, unlike, after] = split_at_difference(&side.value, other.map_or(&side.value, |other| &other.value));
                figure.side {
                    figcaption {
                        @if failure.sides.len() == 2 { span.nil { (["Reference", "Candidate"][at]) " " } }
                        b { (name) } " " (side.did)
                    }
                    @if !side.value.is_empty() {
                        pre { code { (visible(before)) @if !unlike.is_empty() { mark { (visible(unlike)) } } (visible(after)) } }
                    }
                }
            } }
            @if !failure.repeats {
                p.weak { "This did not repeat when the program was run again: a type depends on something outside it." }
            }
            @if times > 1 { p.nil { (counted(times, "program")) " shrank to this one." } }
            details { summary { "The report, and how to run it again" } pre { code { (failure.report) } } }
            @if let Some(test) = &failure.test {
                details { summary { "As a regression test" } pre { code { (test) } } }
            }
        }
    }
}

/// A browser would drop a control character, or reorder text around it, and two values would look alike.
fn visible(text: &str) -> String {
    let hidden = |c: char| {
        (c.is_control() && c != '\n') || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    text.chars().map(|c| if hidden(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}

/// The start that `text` shares with `other`, the whole words that differ, and the shared end.
fn split_at_difference<'a>(text: &'a str, other: &str) -> [&'a str; 3] {
    fn shared(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
        a.zip(b).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
    }
    if text == other {
        return [text, "", ""];
    }
    let start = text[..shared(text.chars(), other.chars())].trim_end_matches(char::is_alphanumeric).len();
    let (before, rest) = text.split_at(start);
    let end = shared(rest.chars().rev(), other[start..].chars().rev());
    let after = rest[rest.len() - end..].trim_start_matches(char::is_alphanumeric);
    [before, &rest[..rest.len() - after.len()], after]
}

#[cfg(test)]
mod tests {
    use super::{split_at_difference, visible};

    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(visible("é\0\r\n\u{202e}"), "é\\u{0}\\r\n\\u{202e}");
    }

    #[test]
    fn the_mark_covers_the_words_that_differ() {
        assert_eq!(split_at_difference("[1, 120, 3]", "[1, 130, 3]"), ["[1, ", "120", ", 3]"]);
        assert_eq!(split_at_difference("[é, é]", "[é]"), ["[", "é, é", "]"]);
        assert_eq!(split_at_difference("[]", "[1]"), ["[", "", "]"]);
        assert_eq!(split_at_difference("same", "same"), ["same", "", ""]);
    }
}

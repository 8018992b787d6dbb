//! The page. It has no script, and `html!` escapes all that it is given but the style sheet.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::attention::{Concern, Level, Part};
use super::observations::Status;
use super::prose::prose;
use super::summary::Check;
use super::{charts, coverage, failure};
use crate::coverage::Coverage;
use crate::terminal::figures::{counted, grouped, percent};

/// The browser is to load and run nothing, whatever the page holds.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

pub struct Page<'a> {
    pub title: &'a str,
    pub checks: &'a [Check<'a>],
    pub concerns: &'a [Concern],
    pub coverage: Option<&'a Coverage>,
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
                    @if let Some(measured) = self.coverage { (coverage::section(measured)) }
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
                    @if let Some(measured) = self.coverage { (coverage::note(measured)) }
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

fn outcome(check: &Check<'_>) -> Markup {
    html! {
        @if !check.failures.is_empty() { span.tag.bad { "Failed" } }
        @else if check.count(Status::Passed) == 0 { span.tag.weak { "All discarded" } }
        @else { span.tag.good { "Passed" } }
    }
}

fn section(at: usize, check: &Check<'_>) -> Markup {
    let made_by = check.count_by(|case| Some(&case.features.made_by));
    html! {
        section.check id=(anchor(at, Part::Top)) {
            h2 { (check.title()) " " (outcome(check)) }
            p.nil {
                (check.test())
                @if check.test() != check.details().location { " · " (check.details().location) }
                @for (how, count) in made_by { " · " (grouped(count)) " " (how) }
            }
            @for (number, &(case, times)) in check.failures.iter().enumerate() {
                article.failure id=(anchor(at, Part::Failure(number))) { (failure::render(case, times)) }
            }
            @if check.failures.is_empty() { (figures(at, check)) } @else {
                details { summary { "What its " (counted(check.programs(), "program")) " tested" } (figures(at, check)) }
            }
        }
    }
}

fn figures(at: usize, check: &Check<'_>) -> Markup {
    let programs = check.programs();
    let pairs = check.possible_pairs();
    let samples = check.samples();
    let out_of = |part: usize, whole: usize| format!("{} of {}", grouped(part), grouped(whole));
    let enabled: Vec<_> = check.methods.iter().filter(|totals| !totals.method.disabled).collect();
    let tested = enabled.iter().filter(|totals| totals.returned() > 0).count();
    let tiles = [
        ("Programs", grouped(programs)),
        ("Distinct", percent(check.distinct, programs)),
        ("Discarded", percent(check.count(Status::GaveUp), programs)),
        ("Calls", grouped(check.methods.iter().map(|totals| totals.calls).sum::<u64>())),
        ("Methods tested", out_of(tested, enabled.len())),
        ("Pairs", out_of(check.pairs.len(), pairs.len())),
    ];
    let depths = check.cases.iter().map(|case| case.features.depth);
    let lengths = check.cases.iter().map(|case| case.features.calls);
    let observed = check.count_by(|case| Some(&case.features.observed_type));
    html! {
        dl.tiles { @for (label, value) in tiles { div { dt { (label) } dd { (value) } } } }

        h3 id=(anchor(at, Part::Methods)) { "Methods" }
        p.nil { "A probe is a call of a query that Mica adds after a change. Results count calls and probes." }
        (charts::methods(check))

        h3 { "Programs" }
        .columns {
            (charts::histogram("Depth", "longest chain of calls; a loop counts once", depths))
            (charts::histogram("Length", "calls made, with every iteration of a loop", lengths))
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

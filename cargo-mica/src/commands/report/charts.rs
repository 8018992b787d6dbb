//! The tables and charts of a check. They are plain HTML, so their text can be searched and read aloud.

use std::collections::BTreeSet;

use maud::{Markup, html};

use super::summary::{Check, Totals};
use crate::terminal::figures::{counted, grouped, percent, share};

/// The most bars in a chart that gives each value its own.
const MOST_BARS: usize = 12;
/// The most columns of pairs that leave room for a number in each cell.
const MOST_NUMBERED_COLUMNS: usize = 16;
/// The number of shades for the cells of pairs, as page.css defines them.
const SHADES: f64 = 5.0;

pub fn methods(check: &Check<'_>) -> Markup {
    let most = check.methods.iter().map(|totals| totals.calls).max().unwrap_or(0);
    let count =
        |count: u64, alarming: bool| html! { td.number.nil[count == 0].weak[alarming] { (grouped(count)) } };
    html! {
        .scroll { table.methods {
            thead { tr {
                th { "Method" }
                th.number { "Calls" }
                th.gauge {}
                th.number { "Probes" }
                th.number { "Agreed panics" }
                th.number { "Rejected" }
                th.results { "Results" }
            } }
            tbody { @for totals in &check.methods {
                @let made = totals.made();
                tr {
                    th scope="row" { code { (totals.method.name) } }
                    (count(totals.calls, made == 0 && !totals.method.disabled))
                    td.gauge { (bar(totals.calls, most)) }
                    (count(totals.probes, false))
                    (count(totals.panics, 2 * totals.panics > made))
                    (count(totals.rejected, totals.rejected > made))
                    td.results { (results_by_kind(totals)) }
                }
            } }
        } }
    }
}

fn results_by_kind(totals: &Totals<'_>) -> Markup {
    let whole = totals.results.values().sum();
    let mut results: Vec<_> =
        totals.results.iter().map(|(&kind, &count)| (tone(kind), kind, count)).collect();
    results.sort_unstable();
    html! {
        @if !results.is_empty() {
            span.stack { @for (tone, _, count) in &results {
                span class={ "tone" (tone) } style={ "flex-grow:" (format!("{:.2}", share(*count, whole))) } {}
            } }
        }
        @for &(tone, kind, count) in &results {
            span.key.weak[totals.only_result().is_some()] title=(counted(count, "result")) {
                i class={ "tone" (tone) } {}
                @if count == whole { "always " (kind) } @else { (kind) " " (percent(count, whole)) }
            }
            " "
        }
        @if totals.method.invariant { span.nil { "invariant" } }
        @if totals.method.disabled { span.nil { "weight 0" } }
    }
}

/// The colour of a kind of result, as the number of a `tone` class in page.css.
fn tone(kind: &str) -> u8 {
    match kind {
        "false" | "None" | "Err" | "zero" | "empty" | "Equal" => 1,
        "Less" => 2,
        _ => 0,
    }
}

fn bar(count: u64, most: u64) -> Markup {
    html! { @if count > 0 { span.bar style={ "width:" (format!("{:.1}%", share(count, most))) } {} } }
}

fn chart(title: &str, note: &str, rows: &[(String, u64)]) -> Markup {
    let most = rows.iter().map(|&(_, count)| count).max().unwrap_or(0);
    html! {
        figure {
            figcaption { b { (title) } " " span.nil { (note) } }
            table.chart { @for (label, count) in rows {
                tr {
                    th scope="row" { span title=(label) { (label) } }
                    td.gauge { (bar(*count, most)) }
                    td.number.nil[*count == 0] { (grouped(count)) }
                }
            } }
        }
    }
}

/// How many programs have each value of a number.
pub fn histogram(title: &str, note: &str, values: impl Iterator<Item = u32>) -> Markup {
    chart(title, note, &bins(values.map(u64::from).collect()))
}

/// One bin for each value if they are few, and otherwise one for each power of two.
fn bins(mut values: Vec<u64>) -> Vec<(String, u64)> {
    values.sort_unstable();
    let (Some(&least), Some(&most)) = (values.first(), values.last()) else { return Vec::new() };
    let are_few = most - least < MOST_BARS as u64;
    let mut bins = Vec::new();
    let mut low = least;
    while low <= most {
        let high = if are_few || low == 0 { low } else { low.next_power_of_two() };
        let count =
            values.partition_point(|&value| value <= high) - values.partition_point(|&value| value < low);
        let label = if low == high { grouped(low) } else { format!("{}–{}", grouped(low), grouped(high)) };
        bins.push((label, count as u64));
        low = high + 1;
    }
    bins
}

/// How many programs have each label. `counts` is in falling order.
pub fn ranking(title: &str, note: &str, counts: &[(&str, u64)]) -> Markup {
    let (common, rare) = counts.split_at(counts.len().min(MOST_BARS));
    let mut rows: Vec<_> = common.iter().map(|&(label, count)| (label.to_owned(), count)).collect();
    if !rare.is_empty() {
        let total = rare.iter().map(|&(_, count)| count).sum();
        rows.push((counted(rare.len(), "other"), total));
    }
    chart(title, note, &rows)
}

pub fn pairs(check: &Check<'_>) -> Markup {
    let possible = check.possible_pairs();
    let rows: BTreeSet<_> = possible.iter().map(|&([first, _], _)| first).collect();
    let columns: BTreeSet<_> = possible.iter().map(|&([_, then], _)| then).collect();
    let name = |position: usize| &check.methods[position].method.name;
    let most = check.pairs.values().copied().max().unwrap_or(0);
    // The square root keeps rare pairs apart.
    let shade = |count: u64| ((count as f64 / most.max(1) as f64).sqrt() * SHADES).ceil() as u8;
    let roomy = columns.len() <= MOST_NUMBERED_COLUMNS;
    html! {
        .scroll { table.pairs.dense[!roomy] {
            thead { tr { td {} @for &then in &columns { th scope="col" { span { (name(then)) } } } } }
            tbody { @for &first in &rows { tr {
                th scope="row" { (name(first)) }
                @for &then in &columns {
                    @if let Some(count) = check.pair(first, then) {
                        td class={ "shade" (shade(count)) }
                            title={ (name(first)) " then " (name(then)) ": " (counted(count, "program")) } {
                            @if roomy || count == 0 { (grouped(count)) }
                        }
                    } @else { td {} }
                }
            } } }
        } }
    }
}

#[cfg(test)]
mod tests {
    use super::bins;

    #[test]
    fn bins_hold_every_value_once() {
        let shown = |values: &[u64]| {
            bins(values.to_vec())
                .iter()
                .map(|(label, count)| format!("{label}:{count}"))
                .collect::<Vec<_>>()
                .join(" ")
        };
        assert_eq!(shown(&[3, 5, 3]), "3:2 4:0 5:1");
        assert_eq!(shown(&[0, 1, 4, 5, 8, 17]), "0:1 1:1 2:0 3–4:1 5–8:2 9–16:0 17–32:1");
        assert_eq!(bins(vec![0, u32::MAX.into()]).len(), 34);
    }
}

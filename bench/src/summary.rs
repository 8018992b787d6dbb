//! Reduces the seeds of a cell to one figure.

use crate::markdown::{BLANK, duration};
use crate::outcome::{Find, Outcome};

/// A shorter time is lost in the noise of a process's start-up, so it enters a mean as this.
pub const FLOOR: f64 = 0.001;

/// The median of an even number of values is the upper of the middle two, and that of none is NaN.
pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}

/// The median of a figure, where a search that found nothing counts as infinite.
fn median_of(outcomes: &[Outcome], figure: impl Fn(&Find) -> Option<f64>) -> f64 {
    median(outcomes.iter().map(|outcome| outcome.find().and_then(&figure).unwrap_or(f64::INFINITY)).collect())
}

pub fn median_seconds(outcomes: &[Outcome]) -> f64 {
    median_of(outcomes, |find| Some(find.seconds))
}

pub fn median_time(outcomes: &[Outcome], limit: u32) -> String {
    match median_seconds(outcomes) {
        ..FLOOR => format!("under {}", duration(FLOOR)),
        f64::INFINITY => format!("over {limit} s"),
        seconds => duration(seconds),
    }
}

/// The median time, and how many seeds found the bug if not all did.
pub fn time_cell(outcomes: &[Outcome], limit: u32) -> String {
    let mut cell = median_time(outcomes, limit);
    let found = outcomes.iter().filter_map(Outcome::find).count();
    if found < outcomes.len() {
        let crashes = outcomes.iter().filter(|outcome| matches!(outcome, Outcome::Crashed(_))).count();
        let crashes = if crashes > 0 { format!("; {crashes} crashed") } else { String::new() };
        cell += &format!(" ({found} of {}{crashes})", outcomes.len());
    }
    cell
}

/// The median of some figures, with the largest in brackets.
pub fn median_and_worst(figures: impl Iterator<Item = f64>, show: fn(f64) -> String) -> String {
    let figures: Vec<_> = figures.collect();
    match figures.iter().copied().reduce(f64::max) {
        Some(worst) => format!("{} ({})", show(median(figures)), show(worst)),
        None => BLANK.to_owned(),
    }
}

/// Counts the cases that most seeds found.
pub fn found(cases: &[Vec<Outcome>]) -> usize {
    cases.iter().filter(|outcomes| median_seconds(outcomes).is_finite()).count()
}

/// The geometric mean of the cases' median times, each held between the floor and the limit.
pub fn mean_seconds(cases: &[Vec<Outcome>], limit: u32) -> f64 {
    mean_of(cases, limit, |find| Some(find.seconds))
}

/// The same mean as [`mean_seconds`], of the time that `time` gives.
pub fn mean_of(cases: &[Vec<Outcome>], limit: u32, time: fn(&Find) -> Option<f64>) -> f64 {
    let logs = cases.iter().map(|outcomes| median_of(outcomes, time).clamp(FLOOR, limit.into()).ln());
    (logs.sum::<f64>() / cases.len() as f64).exp()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(seconds: f64) -> Outcome {
        Outcome::Found(Find { seconds, ..Find::default() })
    }

    #[test]
    fn time_outs_count() {
        let mostly = vec![after(1.0), Outcome::TimedOut, after(2.0)];
        let seldom = vec![after(1.0), Outcome::TimedOut, Outcome::Crashed(String::new())];
        assert_eq!(time_cell(&mostly, 10), "2.0 s (2 of 3)");
        assert_eq!(time_cell(&seldom, 10), "over 10 s (1 of 3; 1 crashed)");
        assert_eq!(found(&[mostly, seldom.clone()]), 1);
        assert!((mean_seconds(&[seldom, vec![after(0.0)]], 10) - 0.1).abs() < 1e-9);
    }
}

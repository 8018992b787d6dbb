//! The ways in which Mica tests a method less than its header allows, each with the way to lift it.
//!
//! These are no warnings, since most are what the user wants. The table of `Stats` lists them.

use crate::exec::MethodGaps;
use crate::model::{Acceptance, Conversion, Form, Method, SizeGuess, View, limits};

/// A sentence for each way in which the test of `method` was narrowed.
pub(super) fn of_method(method: &Method, gaps: &MethodGaps) -> Vec<String> {
    let mut notes = Vec::new();
    add_sizes(method, &mut notes);
    add_arguments(method, &mut notes);
    add_growth(method, &mut notes);
    match method.info.specification.acceptance {
        None => add_result(&method.info.view, &mut notes),
        Some(Acceptance { collected: true, .. }) => notes.push(format!(
            "`accept` is given only the first {} items; return a `Vec` to pass them all",
            limits::COLLECTED
        )),
        Some(_) => {}
    }
    if gaps.cut_iterators > 0 {
        notes.push(format!(
            "its iterator was cut off {} times, and the rest was not compared; return `.take(n)` of it to have \
             `n` items compared",
            gaps.cut_iterators
        ));
    }
    notes
}

fn add_sizes(method: &Method, notes: &mut Vec<String>) {
    for param in &method.info.params {
        let Form::Int(int) = param.shape.form else { continue };
        let name = param.name;
        if int.size_guess == SizeGuess::Capped {
            notes.push(format!(
                "`{name}` is at most {}, since a name suggests that it allocates; give it a `range`, or \
                 `#[mica(range = ..)]` for every value",
                limits::ALLOCATION
            ));
        } else if int.allocates && int.max as u128 > limits::SIZE.into() {
            notes.push(format!(
                "a call with `{name}` over {} is left out, since a name suggests that it allocates; \
                 `#[mica(range = ..)]` allows every value",
                limits::SIZE
            ));
        }
    }
}

fn add_arguments(method: &Method, notes: &mut Vec<String>) {
    for param in &method.info.params[..method.input_count] {
        let name = param.name;
        if param.shape.confines_paths() {
            notes.push(format!(
                "a path in `{name}` lies in a temporary folder, and has no `..`; if no file is touched, \
                 `#[mica(raw_paths)]` allows every path"
            ));
        }
        if param.shape.holds_stream() {
            notes.push(format!(
                "when `{name}` fails, only the result is compared, and not what the call leaves behind; to test \
                 that, make a failing stream inside a method of your own"
            ));
        }
    }
}

fn add_growth(method: &Method, notes: &mut Vec<String>) {
    let cost = &method.cost;
    if method.builds() && (cost.doubles || cost.substitutes || cost.multiplies) {
        notes.push(
            "it is left out on large values, since its name suggests that it multiplies them; declare it under \
             another name if it does not"
                .to_owned(),
        );
    }
}

fn add_result(view: &View, notes: &mut Vec<String>) {
    if let Some(note) = note_on(view).filter(|note| !notes.contains(note)) {
        notes.push(note);
    }
    match view {
        View::Result(ok, error) if matches!(**error, View::Hidden) => add_result(ok, notes),
        _ => view.children().into_iter().for_each(|part| add_result(part, notes)),
    }
}

/// What is passed over in this part of a result, apart from the parts inside it.
fn note_on(view: &View) -> Option<String> {
    let note = match view {
        View::Result(_, error) if matches!(**error, View::Hidden | View::Abstract(_)) => {
            "its errors are compared only by having failed; return an error type with `PartialEq` and `Debug`"
        }
        View::Hidden => {
            "a part of its result is not compared; return a concrete type with `PartialEq` and `Debug`"
        }
        View::Converted(Conversion::ErrorKind) => {
            "an `io::Error` is compared only by its kind; use `compare` to look at its message"
        }
        View::Place { slice: true, .. } => {
            "only the last item of its slice is written to; add a method that returns a `&mut` to any one item"
        }
        View::Items { item, .. } | View::Iterator { item, .. } if !item.slots().is_empty() => {
            "later calls use at most four of the values that it returns; add a method that returns the `n`th"
        }
        View::Custom { collected: true, .. } => {
            let most = limits::COLLECTED;
            return Some(format!(
                "`compare` is given only the first {most} items; return a `Vec` to pass them all"
            ));
        }
        _ => return None,
    };
    Some(note.to_owned())
}

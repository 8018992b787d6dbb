//! Writes what is done with a result: binding its abstract values, or making it comparable.

use std::cell::Cell;

use super::arguments::Arguments;
use crate::model::{Data, Paths, atom, tuple_source};
use crate::model::{IteratorEnd, IteratorOp, IteratorOps, View};

/// What is needed to write the handling of one result.
pub(super) struct Results<'a> {
    pub arguments: &'a Arguments<'a>,
    /// The hidden arguments of the call.
    pub steering: &'a [Data],
    /// How many items to take from an iterator.
    pub cap: usize,
    /// Whether to check size hints.
    pub hints: bool,
    /// Whether the call borrows a temporary, which a `let` would end too soon.
    pub temporaries: bool,
}

impl IteratorOp {
    fn source(self) -> String {
        let back = if self.end == IteratorEnd::Back { "_back" } else { "" };
        self.nth.map_or(format!("next{back}()"), |skip| format!("nth{back}({skip})"))
    }
}

impl View {
    /// Whether looking at it does more than read it.
    pub(super) fn has_effect(&self) -> bool {
        self.any(&|view| matches!(view, View::Iterator { .. } | View::Place { .. }))
    }
}

impl Results<'_> {
    fn bind(&self, pattern: &str, value: &str, body: &str) -> String {
        if self.temporaries {
            format!("match {value} {{ {pattern} => {{ {body} }} }}")
        } else {
            format!("{{ let {pattern} = {value}; {body} }}")
        }
    }

    fn iterator(&self, collection: &str) -> String {
        <dyn Paths>::iterator(self.arguments, collection)
    }

    /// `.method(|x| ..)`, unless the value needs nothing done to it.
    fn mapped(&self, method: &str, view: &View, steer: usize) -> String {
        match self.comparable(view, "x", steer) {
            source if source == "x" => String::new(),
            _ if matches!(view, View::Hidden | View::Abstract(_)) => format!(".{method}(|_| ())"),
            source => format!(".{method}(|x| {source})"),
        }
    }

    /// An expression that has `==` and `Debug`, and is of one type on both sides. `steer` is the position
    /// of the first hidden argument that belongs to `view`.
    pub fn comparable(&self, view: &View, value: &str, steer: usize) -> String {
        let receiver = atom(value.to_owned());
        let collected = |items: String, unordered: bool| match unordered {
            false => format!("{items}.collect::<Vec<_>>()"),
            true => format!(
                "{{ let mut items: Vec<_> = {items}.map(|x| format!(\"{{x:?}}\")).collect(); items.sort(); items }}"
            ),
        };
        match view {
            View::Unit | View::Leaf { .. } | View::Custom { collected: false, .. } => value.to_owned(),
            View::Custom { .. } => collected(
                format!("{}.take({})", self.iterator(&receiver), crate::model::limits::COLLECTED),
                false,
            ),
            View::Hidden | View::Abstract(_) => format!("{{ let _ = {value}; }}"),
            View::Converted(template) if template.starts_with("{}.") => template.replace("{}", &receiver),
            View::Converted(template) => template.replace("{}", value),
            View::Option(inner) => receiver + &self.mapped("map", inner, steer),
            View::Result(ok, error) => {
                receiver
                    + &self.mapped("map", ok, steer)
                    + &self.mapped("map_err", error, steer + ok.result_op_shapes().len())
            }
            View::Boxed(inner) => {
                self.comparable(inner, &format!("(*{receiver})"), steer).replace("= (*x);", "= x;")
            }
            View::Tuple(fields) => {
                let (mut names, mut parts, mut steer) = (Vec::new(), Vec::new(), steer);
                for (at, field) in fields.iter().enumerate() {
                    let hidden = matches!(field, View::Hidden | View::Abstract(_));
                    names.push(if hidden { "_".to_owned() } else { format!("x{at}") });
                    parts.push(if hidden {
                        "()".to_owned()
                    } else {
                        self.comparable(field, &names[at], steer)
                    });
                    steer += field.result_op_shapes().len();
                }
                self.bind(&tuple_source(&names), value, &tuple_source(&parts))
            }
            View::Items { item, unordered } => {
                collected(self.iterator(&receiver) + &self.mapped("map", item, steer), *unordered)
            }
            View::Iterator { item, unordered, .. } => {
                let (drive, each) = (IteratorOps(&self.steering[steer]), self.mapped("map", item, steer + 1));
                let moves: Vec<_> =
                    drive.single_ops().map(|step| format!("iter.{}{each}", step.source())).collect();
                let rest = |iter: &str| {
                    let turned = if drive.rest()? == IteratorEnd::Back { ".rev()" } else { "" };
                    Some(collected(format!("{iter}{turned}.take({}){each}", self.cap), *unordered))
                };
                match rest("iter") {
                    _ if self.hints => self.bind("mut iter", value, &self.hint_check(&drive)),
                    None if moves.is_empty() => format!("{{ let _ = {value}; }}"),
                    _ if moves.is_empty() => rest(&receiver).unwrap_or_default(),
                    None => self.bind("mut iter", value, &format!("[{}]", moves.join(", "))),
                    Some(rest) => self.bind("mut iter", value, &format!("([{}], {rest})", moves.join(", "))),
                }
            }
            View::Place { shape, slice } => {
                let read = if *slice { "to_vec()" } else { "clone()" };
                let Some(written) =
                    self.steering[steer].items().first().map(|data| self.arguments.value(shape, data))
                else {
                    return format!("{receiver}.{read}");
                };
                let write = match slice {
                    true => format!("if let Some(last) = place.last_mut() {{ *last = {written}; }}"),
                    false => format!("*place = {written};"),
                };
                self.bind("place", value, &format!("let old = place.{read}; {write} old"))
            }
        }
    }

    /// For a report, the lines that drive an iterator whose items are only read.
    pub fn moves(&self, view: &View, value: &str) -> Option<Vec<String>> {
        if !matches!(view, View::Iterator { item, .. } if !item.has_effect()) {
            return None;
        }
        let drive = IteratorOps(&self.steering[0]);
        drive.single_ops().next()?;
        let rest = drive.rest().map(|end| {
            let turned = if end == IteratorEnd::Back { ".rev()" } else { "" };
            format!("iter{turned}.take({}).collect::<Vec<_>>()", self.cap)
        });
        let moves = drive.single_ops().map(|step| format!("iter.{};", step.source()));
        Some([format!("let mut iter = {value};")].into_iter().chain(moves).chain(rest).collect())
    }

    /// Statements that drive `iter` and panic if a size hint was untrue.
    fn hint_check(&self, drive: &IteratorOps<'_>) -> String {
        let end = drive.rest().unwrap_or(IteratorEnd::Front);
        let moves: String = drive.single_ops().map(|step| format!("iter.{}; ", step.source())).collect();
        format!(
            "{moves}let mut hints = vec![iter.size_hint()]; \
             while hints.len() <= {cap} && iter.{}.is_some() {{ hints.push(iter.size_hint()); }} \
             for (left, &(low, high)) in hints.iter().rev().enumerate() {{ \
             assert!(low <= left || hints.len() > {cap}, \"at least {{low}} promised, {{left}} left\"); \
             assert!(high.is_none_or(|high| left <= high), \"at most {{high:?}} promised, {{left}} left\"); }}",
            IteratorOp { end, nth: None }.source(),
            cap = self.cap,
        )
    }

    /// Appends the lines that take `value` apart. `name` gives the binding for each slot that is used.
    pub fn destructure(
        &self,
        view: &View,
        value: &str,
        name: &dyn Fn(usize) -> Option<String>,
        lines: &mut Vec<String>,
    ) {
        Binder { results: self, name, temporaries: Cell::new(0) }.bind(view, value, (0, 0), lines);
    }
}

struct Binder<'a> {
    results: &'a Results<'a>,
    name: &'a dyn Fn(usize) -> Option<String>,
    temporaries: Cell<usize>,
}

/// The first slot and the first hidden argument of a part of a result.
type Start = (usize, usize);

fn after(view: &View, (slot, steer): Start) -> Start {
    (slot + view.slots().len(), steer + view.result_op_shapes().len())
}

impl Binder<'_> {
    fn uses(&self, view: &View, (slot, _): Start) -> bool {
        (slot..slot + view.slots().len()).any(|slot| (self.name)(slot).is_some())
    }

    fn bind(&self, view: &View, value: &str, start: Start, lines: &mut Vec<String>) {
        let mut later = Vec::new();
        let pattern = self.pattern(view, start, &mut later);
        let refutable = ["Some(", "Ok(", "Err("].iter().any(|variant| pattern.contains(variant));
        let value = if refutable && value.ends_with('}') { format!("({value})") } else { value.to_owned() };
        lines.push(format!(
            "let {pattern} = {value}{};",
            if refutable { " else { unreachable!() }" } else { "" }
        ));
        lines.append(&mut later);
    }

    fn pattern(&self, view: &View, start: Start, later: &mut Vec<String>) -> String {
        if !self.uses(view, start) {
            return "_".to_owned();
        }
        let temporary = || {
            let count = self.temporaries.replace(self.temporaries.get() + 1);
            if count == 0 { "parts".to_owned() } else { format!("parts{count}") }
        };
        match view {
            View::Option(inner) => format!("Some({})", self.pattern(inner, start, later)),
            View::Result(ok, _) if self.uses(ok, start) => format!("Ok({})", self.pattern(ok, start, later)),
            View::Result(ok, error) => format!("Err({})", self.pattern(error, after(ok, start), later)),
            View::Tuple(fields) => {
                let mut next = start;
                let mut part = |field| {
                    let start = next;
                    next = after(field, start);
                    self.pattern(field, start, later)
                };
                tuple_source(&fields.iter().map(&mut part).collect::<Vec<_>>())
            }
            View::Boxed(inner) => {
                let name = temporary();
                self.bind(inner, &format!("*{name}"), start, later);
                name
            }
            View::Items { item, .. } | View::Iterator { item, .. } => {
                let name = temporary();
                let drive = matches!(view, View::Iterator { .. })
                    .then(|| IteratorOps(&self.results.steering[start.1]));
                let rest = IteratorOp {
                    end: drive.as_ref().and_then(IteratorOps::rest).unwrap_or(IteratorEnd::Front),
                    nth: None,
                };
                let mut moves = drive.iter().flat_map(IteratorOps::single_ops).chain(std::iter::repeat(rest));
                let place = |kept: usize| {
                    (start.0 + kept * item.slots().len(), start.1 + usize::from(drive.is_some()))
                };
                let needed = (0..View::KEPT_ITEMS).rfind(|&kept| self.uses(item, place(kept))).unwrap_or(0);
                if drive.is_none() {
                    later.push(format!("let mut {name} = {};", self.results.iterator(&name)));
                }
                for kept in 0..=needed {
                    let step = if kept + 1 == View::KEPT_ITEMS {
                        "last()".to_owned()
                    } else {
                        moves.next().unwrap_or(rest).source()
                    };
                    self.bind(item, &format!("{name}.{step}.unwrap()"), place(kept), later);
                }
                // The rest of the drive may have effects, and the iterator must give up what it borrows.
                if let Some(drive) = &drive {
                    later.extend(
                        drive.single_ops().skip(needed + 1).map(|step| format!("{name}.{};", step.source())),
                    );
                    later.push(match drive.rest() {
                        Some(IteratorEnd::Front) => {
                            format!("{name}.take({}).for_each(drop);", self.results.cap)
                        }
                        Some(IteratorEnd::Back) => {
                            format!("{name}.rev().take({}).for_each(drop);", self.results.cap)
                        }
                        None => format!("drop({name});"),
                    });
                    return format!("mut {name}");
                }
                name
            }
            _ => (self.name)(start.0).unwrap_or_default(),
        }
    }
}

//! Draws lists of handles: one block keeps the handles that it makes, and later blocks pass over them.
//!
//! That is how an allocator comes to be fragmented, and a large graph to have edges.

use super::builder::Builder;
use super::units::{Body, draw_method, draw_preferring_change, moves_operand, takes};
use crate::model::{AbstractType, Data, Element, Method, Mode, Order, Var, limits};
use crate::program::Step;
use crate::search::rng::Rng;
use crate::search::tuning::blocks::{self as tuning, Walk};

/// The lists of the program that is being drawn.
#[derive(Default)]
pub struct Lists {
    lists: Vec<List>,
    /// How many handles have gone into them.
    handles: usize,
}

#[derive(Clone, Copy)]
struct List {
    var: Var,
    kind: AbstractType,
    /// How many handles it holds, if every call has returned one.
    length: u32,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Lists {
    pub fn clear(&mut self) {
        self.lists.clear();
        self.handles = 0;
    }

    /// Notes the list that `step` fills, and what it takes out of others.
    pub fn follow(&mut self, method: &Method, step: &Step) {
        for (arg, operand) in step.args.iter().zip(&method.ownership.operands) {
            if let Data::Element(element) = arg
                && operand.is_some_and(|operand| operand.mode == Mode::Move)
                && let Some(list) = self.lists.iter_mut().find(|list| list.var == element.list)
            {
                list.length = list.length.saturating_sub(step.iterations);
            }
        }
        self.lists.retain(|list| list.length > 0);
        if step.listed {
            let kind = method.result.slots[0];
            self.lists.push(List { var: step.result_var(0), kind, length: step.iterations });
            self.handles += step.iterations as usize;
        }
    }

    fn room(&self) -> usize {
        limits::LISTED_HANDLES.saturating_sub(self.handles)
    }

    fn newest(&self, kind: AbstractType) -> Option<List> {
        self.lists.iter().rfind(|list| list.kind == kind).copied()
    }
}

/// Appends a block that fills a list, and others that pass over it. Returns false if no list can be made.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn push_list(builder: &mut Builder, max_len: usize) -> bool {
    builder.receivers.choose(&mut builder.values.rng);
    if !push_fill(builder, max_len) {
        return false;
    }
    for _ in 0..builder.rng().within(tuning::PASSES) {
        push_pass(builder, max_len);
        if builder.rng().percent(tuning::REFILL) {
            push_fill(builder, max_len);
        }
    }
    for _ in 0..builder.rng().within(tuning::CALLS_ON_ELEMENTS) {
        push_pass(builder, 1);
    }
    true
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn push_fill(builder: &mut Builder, max_len: usize) -> bool {
    let makes_one = |method: &Method| method.result.can_be_listed && !moves_operand(method);
    let Some(maker) = draw_preferring_mutation(builder, makes_one) else { return false };
    let iterations = builder.values.count(max_len).max(2);
    if iterations > builder.lists.room() {
        return false;
    }
    let mut body = Body::new(iterations as u32);
    let step = Step { in_place: false, listed: true, ..body.draw_call(builder, maker) };
    let handle = body.append(builder, step);
    if let Some(handle) = handle
        && builder.rng().percent(tuning::USE_BEFORE_LISTING)
    {
        body.push_use(builder, handle, true);
    }
    builder.end_block();
    if body.keys.is_some() {
        builder.last_loop = body.keys;
    }
    handle.is_some()
}

/// A look-up fills a list with the same few handles, so a method that may make new ones goes first.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn draw_preferring_mutation(builder: &mut Builder, test: impl Fn(&Method) -> bool) -> Option<usize> {
    let mutating = draw_method(builder, |method| method.ownership.mutates && test(method));
    mutating.or_else(|| draw_method(builder, test))
}

/// Appends a block of at most `max_len` iterations that passes over a list. Returns false if there is none.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn push_pass(builder: &mut Builder, max_len: usize) -> bool {
    let Some(&list) = builder.values.rng.choose(&builder.lists.lists) else { return false };
    let changes = builder.rng().percent(tuning::PASS_CHANGES);
    let Some(index) = draw_preferring_change(builder, changes, |method| takes(method, list.kind)) else {
        return false;
    };
    let method = &builder.table.methods[index];
    let elements = draw_elements(builder, method, list);
    let Some(&(_, Route { visits, .. })) = elements.first() else { return false };
    let stops_early = builder.rng().percent(tuning::STOPS_EARLY);
    let iterations = if stops_early { builder.values.count(visits) } else { visits };
    let iterations = iterations.min(max_len).max(1);

    let mut body = Body::new(iterations as u32);
    let mut step = body.draw_call(builder, index);
    for (position, Route { mut element, .. }) in elements {
        if iterations == 1 {
            element = element.fixed(builder.rng().below(visits) as u32);
        }
        step.args[position] = Data::Element(element);
        step.in_place &= method.ownership.replaceable_operand != Some(position);
    }
    let can_be_listed = step.in_block && !step.in_place && method.result.can_be_listed;
    step.listed =
        can_be_listed && iterations <= builder.lists.room() && builder.rng().percent(tuning::PASS_IS_LISTED);
    body.append(builder, step);
    builder.end_block();
    true
}

/// A way through a list, and the iterations that it takes.
#[derive(Clone, Copy)]
pub struct Route {
    pub element: Element,
    visits: usize,
}

/// A route for each operand of `method` that a list can supply, with its position. `main` supplies its own type.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn draw_elements(builder: &mut Builder, method: &Method, main: List) -> Vec<(usize, Route)> {
    let mut routes = Vec::new();
    for (position, operand) in method.ownership.operands.iter().enumerate() {
        let Some(operand) = operand else { continue };
        let list = if operand.kind == main.kind { Some(main) } else { builder.lists.newest(operand.kind) };
        let Some(list) = list else { continue };
        let walks = if routes.is_empty() { &tuning::WALK } else { &tuning::LATER_WALK };
        let walk = builder.rng().weighted(walks);
        routes.push((position, Route::new(walk, list.var, list.length, operand.mode, builder.rng())));
    }
    routes
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Route {
    /// The route of `walk` through a list of this length, for a call that takes each handle by `mode`.
    pub fn new(walk: Walk, list: Var, length: u32, mode: Mode, rng: &mut Rng) -> Self {
        let length = length as usize;
        // Where a call takes its handle out, the next one moves up into its place.
        let closed_gap = u8::from(mode == Mode::Move);
        let route = |order, start: usize, step, visits| Self {
            element: Element { list, order, start: start as u32, step },
            visits,
        };
        match walk {
            Walk::Forward(spacing) | Walk::Backward(spacing) => {
                let order = if let Walk::Forward(_) = walk { Order::Forward } else { Order::Backward };
                let start = rng.below(spacing.into());
                let visits = length.saturating_sub(start).div_ceil(spacing.into());
                route(order, start, spacing - closed_gap, visits)
            }
            Walk::Scattered => {
                let rounds = if mode == Mode::Move { 1 } else { rng.between(1, tuning::MOST_ROUNDS) };
                route(Order::Round, 0, rng.pick(&tuning::SCATTER_STEPS), rounds * length)
            }
            Walk::Next => route(Order::Round, 1, 1, length),
            Walk::First => route(Order::Forward, 0, 0, length),
        }
    }
}

//! The passes for blocks and their lists. Those of `loops` shorten a block as they do any loop.

use super::Shrinker;
use crate::model::{Data, Element, Order};
use crate::program::edit::{self, Follower, Leftover, Site};
use crate::search::simplify::towards;
use crate::search::tuning::blocks::MOST_ROLLED_STEPS;

/// Writes out the short blocks, and lets each other block drop the handles that it kept.
pub fn unroll(shrinker: &mut Shrinker<'_>) {
    for at in (0..shrinker.step_count()).rev() {
        if shrinker.best.steps.get(at).is_some_and(|step| step.listed) {
            shrinker.try_edit(|table, script| {
                script.steps[at].listed = false;
                edit::finish(table, script, Leftover::Structure);
            });
        }
        if block_at(shrinker, at).is_some() {
            shrinker.try_edit(|table, script| edit::unroll_block(table, script, at));
        }
    }
}

/// Turns calls that repeat into a block, and merges into each block the other steps that do as it does.
pub fn roll(shrinker: &mut Shrinker<'_>) {
    if !shrinker.table.has_handles() {
        return;
    }
    for start in 0..shrinker.step_count() {
        for period in 1..=MOST_ROLLED_STEPS {
            shrinker.try_edit(|table, script| edit::roll_block(table, script, start, period));
        }
    }
    for start in 0..shrinker.step_count() {
        for other in (0..shrinker.step_count()).rev() {
            absorb(shrinker, start, other);
        }
    }
}

/// Removes the steps at `other` if they call the methods of the block at `start`, which then runs in their place.
fn absorb(shrinker: &mut Shrinker<'_>, start: usize, other: usize) {
    let Some(body) = block_at(shrinker, start) else { return };
    let steps = &shrinker.best.steps;
    let absorbed = other..other + body.len();
    let Some(others) = steps.get(absorbed.clone()) else { return };
    let is_alike = steps[body.clone()].iter().zip(others).all(|(own, other)| own.method == other.method);
    if !is_alike || body.contains(&other) || absorbed.contains(&start) {
        return;
    }
    let total = steps[start].iterations + others[0].iterations;
    shrinker.try_edit(|table, script| {
        for step in &mut script.steps[body] {
            step.iterations = total;
        }
        edit::remove(table, script, absorbed, 0);
    });
}

/// The steps of the block that starts at `start`, if one does.
fn block_at(shrinker: &Shrinker<'_>, start: usize) -> Option<std::ops::Range<usize>> {
    let step = shrinker.best.steps.get(start)?;
    if step.in_block && !step.joined { Some(shrinker.best.group(start)) } else { None }
}

/// Shortens each list together with all that depends on its length.
pub fn shorten_lists(shrinker: &mut Shrinker<'_>) {
    for maker in 0..shrinker.step_count() {
        for follower in [Follower::Positions, Follower::Passes] {
            while shorten_list(shrinker, maker, follower) {}
        }
    }
}

fn shorten_list(shrinker: &mut Shrinker<'_>, maker: usize, follower: Follower) -> bool {
    let Some(step) = shrinker.best.steps.get(maker).filter(|step| step.listed) else { return false };
    towards(1, step.iterations.into(), false).into_iter().any(|fewer| {
        shrinker.try_edit(|table, script| edit::shorten_list(table, script, maker, fewer as u32, follower))
    })
}

/// Gives each call a plainer way through its list.
pub fn simplify_elements(shrinker: &mut Shrinker<'_>) {
    let mut step = 0;
    while step < shrinker.step_count() {
        let is_element = |_: &_, data: &Data| matches!(data, Data::Element(_));
        for site in edit::sites(shrinker.table, &shrinker.best, step, is_element) {
            while simplify_element(shrinker, site) {}
        }
        step += 1;
    }
}

fn simplify_element(shrinker: &mut Shrinker<'_>, site: Site) -> bool {
    let Some((_, &mut Data::Element(element))) = edit::at(shrinker.table, &mut shrinker.best, site) else {
        return false;
    };
    plainer(element).into_iter().any(|plainer| {
        shrinker.try_edit(|table, script| {
            edit::set(table, script, site, Data::Element(plainer));
            edit::finish(table, script, Leftover::Structure);
        })
    })
}

/// The elements to try in place of `element`, plainest first.
fn plainer(element: Element) -> Vec<Element> {
    let mut options = Vec::new();
    for order in [Order::Forward, Order::Backward] {
        options.extend([0, 1].map(|step| Element { order, start: 0, step, ..element }));
    }
    options.push(Element { order: Order::Forward, ..element });
    for step in towards(0, element.step.into(), false) {
        options.push(Element { step: step as u8, ..element });
    }
    for start in towards(0, element.start.into(), false) {
        options.push(Element { start: start as u32, ..element });
    }
    options
}

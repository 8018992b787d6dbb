//! The type of a closure, and the rules by which such a closure may come by its result.

use std::any::TypeId;
use std::cmp::Ordering;

use super::parameter::{Input, int_form};
use crate::model::{Data, IntForm, Shape, Value};

/// Several parameters fold into one number by this factor. It is not 1 modulo 3, 4, 5 or 7, so that a
/// short table still tells their order.
pub(super) const FOLD: i128 = 47;

/// How a closure comes by its result. The comments name the fields of each rule's data, in order.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) enum Rule {
    /// Always gives `result`.
    Constant,
    /// Gives the one of `results` that the folded keys pick.
    Table,
    /// Gives `results` in rotation.
    Cycle,
    /// Gives `first` and not `second` if the key is below `number`, or below the second key if there is one.
    Below,
    /// Like [`Self::Below`], but gives `first` if the two are equal.
    Equal,
    /// Multiplies the folded keys by `factor`, and adds `term`.
    Affine,
    /// Compares two keys lawfully, perhaps `reversed`. A `modulus` other than 0 makes ties.
    Order,
    /// Compares the key with `number`, as the closure of a binary search does.
    Seek,
}

/// How to describe and to make the result of a closure.
pub struct Returns<R> {
    shape: fn() -> Shape,
    pub(super) from_data: fn(&Data) -> R,
}

/// The `Returns` of `R`.
pub fn returns<R: Value>() -> Returns<R> {
    Returns { shape: R::shape, from_data: R::from_data }
}

/// The type of a closure.
#[derive(Clone)]
pub struct ClosureType {
    pub(super) inputs: Vec<Input>,
    /// The type of the result, if that is an integer.
    pub(super) result: Option<IntForm>,
    pub(super) result_shape: Shape,
    pub(super) rules: Vec<Rule>,
    /// Whether the closure is a comparator that returns an `Option`.
    pub(super) partial: bool,
}

impl ClosureType {
    /// A closure from `inputs` to `R`, which may keep state if it is `FnMut`.
    pub fn new<R: 'static>(inputs: Vec<Input>, output: Returns<R>, stateful: bool) -> Self {
        let returned = TypeId::of::<R>();
        let partial = returned == TypeId::of::<Option<Ordering>>() && inputs.len() == 2;
        let mut rules = match &inputs[..] {
            _ if returned == TypeId::of::<()>() => vec![Rule::Constant],
            [] if stateful => vec![Rule::Constant, Rule::Cycle],
            [] => vec![Rule::Constant],
            _ if partial || returned == TypeId::of::<Ordering>() => comparator_rules(&inputs),
            _ => function_rules(&inputs),
        };
        let result_shape = (output.shape)();
        let result = int_form(&result_shape);
        if result.is_some() && !inputs.is_empty() {
            rules.insert(1, Rule::Affine);
        }
        Self { inputs, result, result_shape, rules, partial }
    }
}

fn comparator_rules(inputs: &[Input]) -> Vec<Rule> {
    match inputs {
        [left, right] if left.int == right.int => vec![Rule::Order],
        // A search needs a function that rises with the items, and a digest does not.
        [only] if only.int.is_some() => vec![Rule::Constant, Rule::Seek],
        _ => vec![Rule::Constant],
    }
}

fn function_rules(inputs: &[Input]) -> Vec<Rule> {
    let can_compare = match inputs {
        [only] => only.int.is_some(),
        [left, right] => left.int == right.int,
        _ => false,
    };
    if can_compare {
        vec![Rule::Constant, Rule::Below, Rule::Equal, Rule::Table]
    } else {
        vec![Rule::Constant, Rule::Table]
    }
}

//! Calls a closure.

use std::cmp::Ordering;
use std::fmt::Debug;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::closure_type::{ClosureType, FOLD, Returns, Rule};
use crate::exec::elements::traps;
use crate::glue::result::{Collected, Verbatim};
use crate::model::{Callback, Data, Value};

/// A closure that can be called. It is `Clone`, `Send`, `Sync` and `'static`, whatever the bounds ask for.
#[derive(Clone)]
pub struct Closure(Arc<State>);

struct State {
    ty: &'static ClosureType,
    data: Data,
    /// How often a [`Rule::Cycle`] closure has been called.
    calls: AtomicUsize,
    /// The parameters of each call of a visitor.
    visits: Mutex<Vec<Verbatim>>,
}

impl Closure {
    /// The closure that `data` describes.
    pub fn new(ty: &'static ClosureType, data: &Data) -> Self {
        Self(Arc::new(State { ty, data: data.clone(), calls: AtomicUsize::new(0), visits: Mutex::default() }))
    }

    /// The closure's result, given the key of each parameter.
    pub fn call<R>(&self, keys: &[i128], output: Returns<R>) -> R {
        traps::enter(Callback::Closure);
        (output.from_data)(&self.result(keys))
    }

    fn result(&self, keys: &[i128]) -> Data {
        let State { ty, data, calls, .. } = &*self.0;
        let rule = &data.items()[0];
        let fields = rule.items();
        let arithmetic = Arithmetic::of(ty);
        let first_if = |condition: bool| if condition { fields[0].clone() } else { fields[1].clone() };
        let compared_with = || fields.get(2).map_or_else(|| keys[1], Data::int);
        let ordering =
            |ordering: Ordering| if ty.partial { Some(ordering).to_data() } else { ordering.to_data() };
        match ty.rules[rule.variant()] {
            Rule::Constant => fields[0].clone(),
            Rule::Table => {
                let results = &fields[0];
                let index = match keys {
                    [key] => arithmetic.remainder(*key, results.item_count() as i128) as usize,
                    _ => (fold(keys) as u64 % results.item_count() as u64) as usize,
                };
                results.item(index).clone()
            }
            Rule::Cycle => {
                let results = &fields[0];
                results.item(calls.fetch_add(1, Relaxed) % results.item_count()).clone()
            }
            Rule::Below => first_if(arithmetic.compare(keys[0], compared_with()).is_lt()),
            Rule::Equal => first_if(keys[0] == compared_with()),
            Rule::Affine => Data::Int(fold(keys).wrapping_mul(fields[0].int()).wrapping_add(fields[1].int())),
            Rule::Seek => ordering(arithmetic.compare(keys[0], fields[0].int())),
            Rule::Order => {
                let is_reversed = fields[0].int() != 0;
                let modulus = fields[1].int();
                let reduce = |key| if modulus == 0 { key } else { arithmetic.remainder(key, modulus) };
                let natural = arithmetic.compare(reduce(keys[0]), reduce(keys[1]));
                ordering(if is_reversed { natural.reverse() } else { natural })
            }
        }
    }

    /// What to write through the `&mut` parameter that has this position among the `&mut` ones.
    pub fn written(&self, position: usize) -> &Data {
        &self.0.data.items()[1 + position]
    }

    /// Records the parameters of a call.
    pub fn visit(&self, parameters: &dyn Debug) {
        self.lock_visits().push(Verbatim(format!("{parameters:?}")));
    }

    /// Takes the parameters of the calls so far.
    pub fn visits(&self, unordered: bool) -> Collected<Verbatim> {
        Collected { items: std::mem::take(&mut self.lock_visits()), unordered }
    }

    fn lock_visits(&self) -> MutexGuard<'_, Vec<Verbatim>> {
        self.0.visits.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether the two were made from the same data, for the same argument.
    pub(super) fn is_copy_of(&self, other: &Self) -> bool {
        std::ptr::eq(self.0.ty, other.0.ty) && self.0.data == other.0.data
    }
}

fn fold(keys: &[i128]) -> i128 {
    keys.iter().fold(0, |sum: i128, &key| sum.wrapping_mul(FOLD).wrapping_add(key))
}

/// How keys are compared and divided. It matters because the upper half of `u128` is negative as a key.
#[derive(Clone, Copy)]
enum Arithmetic {
    Signed,
    Unsigned,
}

impl Arithmetic {
    fn of(ty: &ClosureType) -> Self {
        match ty.inputs.first().and_then(|input| input.int) {
            Some(int) if !int.signed => Self::Unsigned,
            _ => Self::Signed,
        }
    }

    fn compare(self, left: i128, right: i128) -> Ordering {
        match self {
            Self::Signed => left.cmp(&right),
            Self::Unsigned => (left as u128).cmp(&(right as u128)),
        }
    }

    fn remainder(self, key: i128, divisor: i128) -> i128 {
        match self {
            Self::Signed => key.rem_euclid(divisor),
            Self::Unsigned => (key as u128 % divisor as u128) as i128,
        }
    }
}

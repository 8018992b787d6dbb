//! Closures as arguments.
//!
//! A closure is data like any other argument: a rule, and what to write through each `&mut` parameter.
//! Each parameter enters the rule as a number: an integer as itself, anything else as its [`digest`].

use std::cell::RefCell;
use std::cmp::Ordering;
use std::fmt::{Debug, Write};
use std::marker::PhantomData;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use super::nested::Collected;
use super::result::Verbatim;
use crate::exec::reject;
use crate::model::hash::Fnv;
use crate::model::{Choice, Data, Form, IntForm, Shape, Value, Variant};

/// A number that depends on all that `value` prints with `{:?}`. It is the same in every release.
///
/// Mica's closures read a parameter that is not an integer through it, and so do emitted tests.
///
/// ```
/// assert_eq!(mica_fuzz::digest("a"), mica_fuzz::digest(&"a".to_string()));
/// assert_ne!(mica_fuzz::digest("a"), mica_fuzz::digest("b"));
/// ```
pub fn digest<T: Debug + ?Sized>(value: &T) -> u32 {
    let mut hash = Fnv::new();
    let _ = write!(hash, "{value:?}");
    hash.finish()
}

/// Several parameters fold into one number by this factor. It is not 1 modulo 3, 4, 5 or 7, so that a
/// short table still tells their order.
pub(super) const FOLD: i128 = 47;

/// A primitive integer.
pub trait Integer: Value + Copy {}

macro_rules! integers {
    ($($int:ty)*) => {$(impl Integer for $int {})*};
}
integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

/// Reads an integer parameter.
pub struct Key<T>(pub PhantomData<T>);
/// Reads any other parameter.
pub struct Digest<T: ?Sized>(pub PhantomData<T>);

impl<T: Integer> Key<T> {
    /// The number that stands for `value`.
    pub fn of(&self, value: &T) -> i128 {
        value.to_data().int()
    }

    /// The parameter, which sits behind this many `&`.
    pub fn input(&self, references: usize) -> Input {
        Input { int: int_form(&T::shape()), references, written: None }
    }

    /// Adds `amount` to it, so that a closure called twice on one item shows.
    pub fn write(&self, place: &mut T, amount: &Data) {
        *place = T::from_data(&Data::Int(self.of(place).wrapping_add(amount.int())));
    }

    /// The parameter, behind a `&mut`.
    pub fn output(&self) -> Input {
        Input { written: Some(T::shape()), ..self.input(0) }
    }
}

impl<T: ?Sized> Digest<T> {
    /// The number that stands for `value`.
    pub fn of(&self, value: &T) -> i128
    where
        T: Debug,
    {
        digest(value).into()
    }

    /// The parameter.
    pub fn input(&self, _references: usize) -> Input {
        Input { int: None, references: 0, written: None }
    }

    /// Perhaps replaces it.
    pub fn write(&self, place: &mut T, value: &Data)
    where
        T: Value,
    {
        if let Some(value) = Option::from_data(value) {
            *place = value;
        }
    }

    /// The parameter, behind a `&mut`.
    pub fn output(&self) -> Input
    where
        T: Value,
    {
        Input { written: Some(Option::<T>::shape()), ..self.input(0) }
    }
}

fn int_form(shape: &Shape) -> Option<IntForm> {
    if let Form::Int(int) = shape.form { Some(int).filter(|int| !int.nonzero) } else { None }
}

/// One parameter of a closure.
#[derive(Clone)]
pub struct Input {
    pub(super) int: Option<IntForm>,
    pub(super) references: usize,
    pub(super) written: Option<Shape>,
}

/// How a closure comes by its result. The fields of each are listed after it.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) enum Rule {
    /// The result.
    Constant,
    /// Results, of which the folded parameters pick one.
    Table,
    /// Results, which it gives in turn.
    Cycle,
    /// Two results and, with one parameter, a number: the first if the parameter is below the other.
    Below,
    /// Likewise, the first if they are equal.
    Equal,
    /// A factor and a term for the folded parameters.
    Affine,
    /// Whether to reverse, and a modulus that makes ties, or 0: a lawful order.
    Order,
    /// A number to compare the parameter with.
    Seek,
}

/// How to describe and to make the result of a closure.
pub struct Returns<R> {
    shape: fn() -> Shape,
    from_data: fn(&Data) -> R,
}

/// The `Returns` of `R`.
pub fn returns<R: Value>() -> Returns<R> {
    Returns { shape: R::shape, from_data: R::from_data }
}

/// The type of a closure.
#[derive(Clone)]
pub struct ClosureType {
    pub(super) inputs: Vec<Input>,
    pub(super) result: Option<IntForm>,
    pub(super) rules: Vec<Rule>,
    /// Whether it is a comparator that returns an `Option`.
    pub(super) partial: bool,
    shape: Shape,
}

impl ClosureType {
    /// A closure from `inputs` to `R`, which may keep state if it is `FnMut`.
    pub fn new<R: 'static>(inputs: Vec<Input>, output: Returns<R>, stateful: bool) -> Self {
        use std::any::TypeId;
        let (shape, returns) = ((output.shape)(), TypeId::of::<R>());
        let result = int_form(&shape);
        let partial = returns == TypeId::of::<Option<Ordering>>() && inputs.len() == 2;
        let orders = returns == TypeId::of::<Ordering>() || partial;
        let mut rules = match &inputs[..] {
            _ if returns == TypeId::of::<()>() => vec![Rule::Constant],
            [] if stateful => vec![Rule::Constant, Rule::Cycle],
            [] => vec![Rule::Constant],
            [a, b] if orders && a.int == b.int => vec![Rule::Order],
            // A search needs a function that rises with the items, and a digest does not.
            [a] if orders && a.int.is_some() => vec![Rule::Constant, Rule::Seek],
            _ if orders => vec![Rule::Constant],
            [a] if a.int.is_some() => vec![Rule::Constant, Rule::Below, Rule::Equal, Rule::Table],
            [a, b] if a.int == b.int => vec![Rule::Constant, Rule::Below, Rule::Equal, Rule::Table],
            _ => vec![Rule::Constant, Rule::Table],
        };
        if result.is_some() && !inputs.is_empty() {
            rules.insert(1, Rule::Affine);
        }
        Self { inputs, result, rules, partial, shape }
    }

    /// The shape of such closures.
    pub fn shape(&self) -> Shape {
        let result = || self.shape.clone();
        let results =
            || Shape::new(Form::List { item: Box::new(result()), min: 2, max: 8 }, |value| value.tuple());
        let number = match &self.inputs[..] {
            [only] => only.int.map(|int| Shape::plain(Form::Int(int))),
            _ => None,
        };
        let variant = |rule: &Rule| match rule {
            Rule::Constant => Variant::new("constant", vec![result()]),
            Rule::Table => Variant::new("table", vec![results()]).weighted(4),
            Rule::Cycle => Variant::new("cycle", vec![results()]).weighted(3),
            Rule::Below => {
                Variant::new("below", [result(), result()].into_iter().chain(number.clone()).collect())
                    .weighted(2)
            }
            Rule::Equal => {
                Variant::new("equal", [result(), result()].into_iter().chain(number.clone()).collect())
                    .weighted(2)
            }
            Rule::Affine => Variant::new("affine", vec![result(), result()]).weighted(6),
            Rule::Order => Variant::new(
                "order",
                vec![bool::shape(), Shape::plain(Form::Int(IntForm::new("u8", 1, 0, 5)))],
            ),
            Rule::Seek => Variant::new("seek", number.clone().into_iter().collect()).weighted(6),
        };
        let this = self.clone();
        let rule =
            Shape::new(Form::Choice(Choice::new(self.rules.iter().map(variant).collect())), move |value| {
                this.rule_source(value)
            });
        let fields = std::iter::once(rule)
            .chain(self.inputs.iter().filter_map(|input| input.written.clone()))
            .collect();
        let this = self.clone();
        Shape::new(Form::Record { fields, ordered: false }, move |value| this.source(value)).literal_only()
    }
}

/// A closure that can be called. It is `Clone`, `Send`, `Sync` and `'static`, whatever the bounds ask for.
#[derive(Clone)]
pub struct Closure(Arc<Inner>);

struct Inner {
    of: &'static ClosureType,
    data: Data,
    calls: AtomicUsize,
    visits: Mutex<Vec<Verbatim>>,
}

thread_local! {
    /// The closures behind the fn pointers of the program that is running.
    static PARKED: RefCell<Vec<Closure>> = const { RefCell::new(Vec::new()) };
}

pub(crate) fn forget_parked_closures() {
    PARKED.with_borrow_mut(Vec::clear);
}

impl Closure {
    /// The closure that `data` describes.
    pub fn new(of: &'static ClosureType, data: &Data) -> Self {
        Self(Arc::new(Inner { of, data: data.clone(), calls: AtomicUsize::new(0), visits: Mutex::default() }))
    }

    /// Its result, given the number for each parameter.
    pub fn call<R>(&self, keys: &[i128], output: Returns<R>) -> R {
        (output.from_data)(&self.result(keys))
    }

    fn result(&self, keys: &[i128]) -> Data {
        let Inner { of, data, calls, .. } = &*self.0;
        let (rule, fields) = (of.rules[data.items()[0].variant()], data.items()[0].items());
        // The upper half of `u128` is negative here.
        let unsigned = of.inputs.first().and_then(|input| input.int).is_some_and(|int| !int.signed);
        let order = |a: i128, b: i128| if unsigned { (a as u128).cmp(&(b as u128)) } else { a.cmp(&b) };
        let rest =
            |a: i128, by: i128| if unsigned { (a as u128 % by as u128) as i128 } else { a.rem_euclid(by) };
        let folded = || keys.iter().fold(0i128, |sum, &key| sum.wrapping_mul(FOLD).wrapping_add(key));
        let other = || fields.get(2).map_or_else(|| keys[1], Data::int);
        let ordering = |order: Ordering| if of.partial { Some(order).to_data() } else { order.to_data() };
        let results = fields[0].items();
        match rule {
            Rule::Constant => fields[0].clone(),
            Rule::Table if keys.len() == 1 => results[rest(keys[0], results.len() as i128) as usize].clone(),
            Rule::Table => results[(folded() as u64 % results.len() as u64) as usize].clone(),
            Rule::Cycle => results[calls.fetch_add(1, Relaxed) % results.len()].clone(),
            Rule::Below => fields[usize::from(order(keys[0], other()).is_ge())].clone(),
            Rule::Equal => fields[usize::from(keys[0] != other())].clone(),
            Rule::Affine => Data::Int(folded().wrapping_mul(fields[0].int()).wrapping_add(fields[1].int())),
            Rule::Seek => ordering(order(keys[0], fields[0].int())),
            Rule::Order => {
                let [a, b] = [keys[0], keys[1]]
                    .map(|key| if fields[1].int() == 0 { key } else { rest(key, fields[1].int()) });
                ordering(if fields[0].int() == 0 { order(a, b) } else { order(b, a) })
            }
        }
    }

    /// What to write through its `&mut` parameter at `position` among those.
    pub fn written(&self, position: usize) -> &Data {
        &self.0.data.items()[1 + position]
    }

    /// Notes the parameters of a call.
    pub fn visit(&self, parameters: &dyn Debug) {
        self.0
            .visits
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push(Verbatim(format!("{parameters:?}")));
    }

    /// The parameters of its calls so far.
    pub fn visits(&self, unordered: bool) -> Collected<Verbatim> {
        Collected {
            items: std::mem::take(&mut self.0.visits.lock().unwrap_or_else(PoisonError::into_inner)),
            unordered,
        }
    }

    /// Puts it where a fn pointer can find it until the program ends, and says in which of `places` places.
    pub fn park(&self, places: usize) -> usize {
        let place = PARKED.with_borrow_mut(|parked| {
            let same = |other: &Closure| std::ptr::eq(other.0.of, self.0.of) && other.0.data == self.0.data;
            let place = parked.iter().position(same).unwrap_or(parked.len());
            match parked.get_mut(place) {
                Some(twin) => *twin = self.clone(),
                None => parked.push(self.clone()),
            }
            place
        });
        if place < places { place } else { reject() }
    }

    /// The closure that was parked at `place`.
    pub fn parked(place: usize) -> Self {
        PARKED.with_borrow(|parked| parked.get(place).cloned()).expect(
            "Mica's fn pointers work only on the thread and in the program that made them: take `impl Fn` instead",
        )
    }
}

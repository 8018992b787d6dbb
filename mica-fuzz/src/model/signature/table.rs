//! What the search needs to know about a signature, worked out once.

use super::{MethodInfo, Param, Role, TraitInfo, View};
use crate::model::hash::Fnv;
use crate::model::limits;
use crate::model::{Data, Form, IntForm, Kind, Mode, Operand, Shape};

/// In a call that builds, a bounded argument with one of these names probably says how much it adds.
const AMOUNTS: [&str; 9] = ["len", "length", "size", "count", "amount", "bits", "nbits", "shift", "by"];

/// A method, with what the search needs to know about it worked out.
pub struct Method {
    pub(crate) info: MethodInfo,
    /// How many of its arguments the callee takes. Those that steer the result follow.
    pub(crate) inputs: usize,
    /// The hash of its name, which tags its steps in stored inputs.
    pub(crate) tag: u32,
    /// The hash of its arguments' shapes.
    pub(crate) fingerprint: u16,
    /// For each argument, how it takes an operand if it is one.
    pub(crate) operands: Vec<Option<Operand>>,
    /// Whether an operand sits inside another type.
    pub(crate) nests_operands: bool,
    pub(crate) slots: Vec<Kind>,
    /// The operand that its result can replace, as in `a = a.insert(1)`.
    pub(crate) feedback: Option<usize>,
    /// Whether it turns one `Self` into another, which then answers to the first one's handles.
    pub(crate) inherits: bool,
    /// Whether it can be the body of a loop: it moves nothing that it does not put back, and its handles
    /// are as good on the second turn as on the first.
    pub(crate) loops: bool,
    /// Whether it takes an operand by `&mut`.
    pub(crate) mutates: bool,
    /// Whether anything of a call is compared.
    pub(crate) compares: bool,
    /// Whether its result holds integers.
    pub(crate) numbers: bool,
    /// Whether that result is one `usize`.
    pub(crate) counts: bool,
    /// The fewest nested calls that give it its operands, if any do.
    pub(crate) distance: Option<usize>,
    /// Whether an argument says how much to allocate.
    pub(crate) allocates: bool,
    /// The positions of the arguments that say how much it adds, that one among them.
    pub(crate) amounts: Vec<usize>,
    /// Whether such an argument multiplies the size of the receiver.
    pub(crate) multiplies: bool,
    /// Whether its name says that it may double its receiver.
    pub(crate) doubles: bool,
    /// Whether it may put a text in place of each character of its receiver, as `str::replace` does.
    pub(crate) substitutes: bool,
    /// The position of its operand, if it has just one.
    pub(crate) sole: Option<(usize, Operand)>,
    /// Whether it is of the usual kind, which takes the quick paths: it borrows `self`, takes no other
    /// operand and makes no value.
    pub(crate) usual: bool,
}

/// An observer that takes one operand by `&` and nothing else, so that it can run after every change.
pub(crate) struct Probe {
    pub method: usize,
    pub kind: Kind,
    /// Its arguments, the first of which is yet to be filled in.
    pub args: Vec<Data>,
}

/// All that Mica knows about a signature.
pub struct Table {
    pub(crate) info: TraitInfo,
    pub(crate) methods: Vec<Method>,
    pub(crate) probes: Vec<Probe>,
    /// The most variables that one call defines.
    pub(crate) width: usize,
    /// For each kind, the fewest nested calls that build it.
    pub(crate) distance: Vec<Option<usize>>,
}

impl Method {
    fn new(mut info: MethodInfo, has_handles: bool) -> Self {
        let inputs = info.params.len();
        info.params.extend(info.view.steering().into_iter().map(|shape| Param {
            name: "",
            shape,
            role: Role::Operation,
        }));
        let operand =
            |param: &Param| if let Form::Operand(operand) = param.shape.form { Some(operand) } else { None };
        let operands: Vec<_> = info.params.iter().map(operand).collect();
        let mut fingerprint = Fnv::new();
        for param in &info.params {
            param.shape.fingerprint(&mut fingerprint, &mut Vec::new());
        }
        let feedback = match info.view {
            View::Abstract(kind) => operands.iter().position(|o| o.is_some_and(|o| o.kind == kind)),
            _ => None,
        };
        let feedback =
            feedback.filter(|&at| operands[at].is_some_and(|operand| operand.mode != Mode::Unique));
        let nests_operands =
            info.params.iter().any(|param| operand(param).is_none() && param.shape.holds_operand());
        let slots: Vec<_> = info.view.slots().into_iter().take(u8::MAX.into()).collect();
        let own_modes: Vec<_> =
            operands.iter().flatten().filter(|o| o.kind == Kind::SELF).map(|o| o.mode).collect();
        let inherits = own_modes == [Mode::Move]
            && !nests_operands
            && slots.iter().filter(|&&kind| kind == Kind::SELF).count() == 1;
        let loses = |at: usize| {
            operands[at].is_some_and(|operand| operand.mode == Mode::Move) && feedback != Some(at)
        };
        let orphans = has_handles && feedback.is_some() && slots == [Kind::SELF] && !inherits;
        let placed: Vec<_> =
            operands.iter().enumerate().filter_map(|(at, operand)| Some((at, (*operand)?))).collect();
        let allocates = info.params.iter().any(|p| matches!(p.shape.form, Form::Int(int) if int.allocates));
        let mutates = operands.iter().flatten().any(|operand| operand.mode == Mode::Unique);
        let is_amount = |param: &Param| {
            let named = (mutates || slots.contains(&Kind::SELF)) && AMOUNTS.contains(&param.name);
            let bounded = |int: IntForm| int.min >= 0 && (0..=limits::SIZE.into()).contains(&int.max);
            matches!(param.shape.form, Form::Int(int) if int.allocates || (named && bounded(int)))
        };
        let amounts: Vec<_> = (0..inputs).filter(|&at| is_amount(&info.params[at])).collect();
        let writes_back = |param: &Param| matches!(param.role, Role::Output | Role::Visitor { .. });
        let doubles = ["from_within", "double", "duplicate", "twice", "square"]
            .iter()
            .any(|part| info.name.contains(part));
        let borrows =
            matches!(placed[..], [(0, Operand { kind: Kind::SELF, mode: Mode::Shared | Mode::Unique })]);
        Self {
            usual: borrows && slots.is_empty() && amounts.is_empty() && !(nests_operands || doubles),
            tag: Fnv::of(info.name.as_bytes()).finish(),
            fingerprint: fingerprint.finish() as u16,
            loops: !(nests_operands || orphans || (0..operands.len()).any(loses)),
            nests_operands,
            slots,
            feedback,
            inherits,
            mutates,
            compares: info.view.compares() || info.params.iter().any(writes_back),
            numbers: info.view.any(&|view| matches!(view, View::Leaf { numbers: true, .. })),
            counts: matches!(info.view, View::Leaf { name: "usize", .. }),
            distance: None,
            multiplies: allocates && info.name.contains("repeat"),
            doubles,
            substitutes: info.name.starts_with("replace")
                && feedback.is_some()
                && info.params.iter().any(|param| matches!(param.shape.form, Form::Text(_))),
            sole: if let ([only], false) = (&placed[..], nests_operands) { Some(*only) } else { None },
            allocates,
            amounts,
            inputs,
            operands,
            info,
        }
    }

    pub(crate) fn shapes(&self) -> impl Iterator<Item = &Shape> {
        self.info.params.iter().map(|param| &param.shape)
    }

    /// Whether it changes a value or makes one.
    pub(crate) fn builds(&self) -> bool {
        self.mutates || !self.slots.is_empty()
    }

    fn distance_given(&self, kinds: &[Option<usize>]) -> Option<usize> {
        self.shapes().try_fold(0, |most, shape| {
            let mut most = Some(most);
            shape.visit(&shape.simplest(), &mut |shape, _| {
                if let Form::Operand(operand) = shape.form {
                    most = most.zip(kinds[usize::from(operand.kind.0)]).map(|(a, b)| a.max(b));
                }
            });
            most
        })
    }

    fn as_probe(&self, method: usize) -> Option<Probe> {
        let operand = (*self.operands.first()?)?;
        let alone = self.inputs == 1;
        let observes = self.info.invariant || (self.compares && self.info.weight > 0);
        (matches!(operand.mode, Mode::Shared | Mode::Copy) && alone && observes && self.slots.is_empty())
            .then(|| Probe { method, kind: operand.kind, args: self.shapes().map(Shape::simplest).collect() })
    }
}

impl Table {
    /// Completes what the macro described.
    pub fn new(info: TraitInfo, methods: &[fn() -> MethodInfo]) -> Self {
        let methods: Vec<_> = methods.iter().map(|describe| describe()).collect();
        for method in &methods {
            for param in &method.params {
                let (name, method) = (param.name, method.name);
                assert!(
                    param.shape.ends_within(limits::DEPTH),
                    "argument `{name}` of `{method}` has no value that nests at most {} deep",
                    limits::DEPTH
                );
            }
        }
        let mut methods: Vec<_> =
            methods.into_iter().map(|method| Method::new(method, info.kinds.len() > 1)).collect();
        let mut distance = vec![None; info.kinds.len()];
        for round in 1..=info.kinds.len() {
            let reached: Vec<_> =
                methods.iter().filter(|method| method.distance_given(&distance).is_some()).collect();
            for kind in reached.into_iter().flat_map(|method| &method.slots) {
                distance[usize::from(kind.0)].get_or_insert(round);
            }
        }
        for method in &mut methods {
            method.distance = method.distance_given(&distance);
        }
        Self {
            probes: methods.iter().enumerate().filter_map(|(index, method)| method.as_probe(index)).collect(),
            width: methods.iter().map(|method| method.slots.len()).fold(1, usize::max),
            distance,
            methods,
            info,
        }
    }

    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.methods.iter().position(|method| method.info.name == name)
    }

    /// Why a search over this signature would prove nothing, if that is so.
    pub(crate) fn defect(&self, paired: bool) -> Option<String> {
        let name = self.info.name;
        if let Some(method) = self.methods.iter().find(|method| method.distance.is_none()) {
            let method = method.info.name;
            Some(format!(
                "`{name}::{method}` needs a value that nothing builds: add a method that returns one"
            ))
        } else if self.methods.iter().all(|method| method.info.weight == 0) {
            Some(format!("`{name}` has no method to call"))
        } else if paired && !self.methods.iter().any(|method| method.compares || method.info.invariant) {
            Some(format!(
                "`{name}` gives two types nothing to compare: add a method that returns a concrete type, such as \
                 `fn len(&self) -> usize`, or name one type to check it for panics"
            ))
        } else {
            None
        }
    }
}

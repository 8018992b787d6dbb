//! A method, with all that follows from its description worked out once.

use super::cost::Cost;
use super::lending::Lending;
use super::ownership::Ownership;
use super::{MethodInfo, Role, TraitInfo, View};
use crate::model::hash::Fnv;
use crate::model::{AbstractType, Data, Form, Operand, Shape, Var, fingerprint};

/// A method, with all that follows from its description worked out once.
pub struct Method {
    /// The macro's description. The hidden arguments for result operations are added to its `params`.
    pub(crate) info: MethodInfo,
    /// How many arguments the callee takes. The hidden arguments follow those.
    pub(crate) input_count: usize,
    pub(crate) identity: Identity,
    pub(crate) ownership: Ownership,
    pub(crate) lending: Lending,
    pub(crate) result: ResultInfo,
    pub(crate) cost: Cost,
    /// Whether a call may take the fast paths of the generator and the executor. Such a method borrows
    /// `self`, takes no other operand, returns no abstract value and has no size argument. Its signature
    /// has no borrowed type, since any call may have to end a loan.
    pub(crate) is_simple: bool,
    /// Whether an argument may hold a path that is kept in the side's folder.
    pub(crate) confines_paths: bool,
}

/// How a stored input refers to a method.
pub(crate) struct Identity {
    /// The hash of the method's name.
    pub tag: u32,
    /// The hash of the shapes of its arguments, which shows whether they have changed.
    pub fingerprint: u16,
}

/// What a call yields.
pub(crate) struct ResultInfo {
    /// The abstract type of each variable that the result may define.
    pub slots: Vec<AbstractType>,
    /// Whether the oracle compares anything of a call: its result, or an argument that it writes to.
    pub is_compared: bool,
    /// Whether the result holds integers that later calls may take.
    pub has_integers: bool,
    /// Whether the result holds texts or lists of bytes that later calls may take.
    pub has_texts: bool,
    /// Whether the result is one `usize`.
    pub is_usize: bool,
    /// Whether a loop can keep the result in a list. It is one handle, which a pattern can reach.
    pub can_be_listed: bool,
    has_many_handles: bool,
}

impl Method {
    pub(super) fn new(mut info: MethodInfo, signature: &TraitInfo) -> Self {
        let has_handles = signature.kinds.len() > 1;
        let input_count = info.params.len();
        info.params.extend(info.view.result_ops());
        let identity = Identity::new(&info);
        let result = ResultInfo::new(&info);
        let lending = Lending::new(signature, &info, &result.slots);
        let ownership = Ownership::new(&info, &result.slots, has_handles, &lending);
        let cost = Cost::new(&info, &ownership, &result.slots);
        let grows_by_little =
            cost.size_args.is_empty() && cost.size_args_of_mutator.is_empty() && !cost.doubles;
        let is_simple = ownership.only_borrows_self()
            && result.slots.is_empty()
            && grows_by_little
            && signature.borrowed_kinds.is_empty();
        let confines_paths = info.params.iter().any(|param| param.shape.confines_paths());
        Self { confines_paths, info, input_count, identity, ownership, lending, result, cost, is_simple }
    }

    /// The shape of each argument, hidden ones included.
    pub(crate) fn shapes(&self) -> impl Iterator<Item = &Shape> {
        self.info.params.iter().map(|param| &param.shape)
    }

    /// The simplest value of each argument, hidden ones included.
    pub(crate) fn simplest_args(&self) -> Vec<Data> {
        self.shapes().map(Shape::simplest).collect()
    }

    /// Whether a call can show a bug other than a panic.
    pub(crate) fn is_checked(&self) -> bool {
        self.result.is_compared || self.info.invariant || !self.info.specification.postconditions.is_empty()
    }

    /// Whether the result holds integers that the candidate is free to choose.
    pub(crate) fn has_chosen_numbers(&self) -> bool {
        self.result.has_integers && self.info.specification.acceptance.is_some()
    }

    /// Whether a call changes a value or makes one.
    pub(crate) fn builds(&self) -> bool {
        self.ownership.mutates || !self.result.slots.is_empty()
    }

    /// Whether the method takes an operand by `&` or by copy, and so may be a mutator.
    pub(crate) fn shares_operand(&self) -> bool {
        self.ownership.operands.iter().flatten().any(|operand| operand.mode.is_shared())
    }

    /// Whether a call leaves something to compare in an argument.
    pub(crate) fn writes_to_argument(&self) -> bool {
        writes_to_argument(&self.info)
    }

    /// Whether the result may hold a value of another abstract type than `Self`.
    #[inline]
    pub(crate) fn returns_handle(&self) -> bool {
        self.result.slots.iter().any(|&kind| kind != AbstractType::SELF)
    }

    /// Whether the result holds a collection or an iterator of handles.
    pub(crate) fn returns_many_handles(&self) -> bool {
        self.result.has_many_handles && !self.lending.lends()
    }

    /// Visits each operand among `args`, from left to right.
    #[inline]
    pub(crate) fn each_operand(&self, args: &[Data], mut visitor: impl FnMut(Var, Operand)) {
        for (position, (arg, operand)) in args.iter().zip(&self.ownership.operands).enumerate() {
            if let Some(operand) = operand {
                visitor(arg.var(), *operand);
            } else if self.ownership.has_nested_operands {
                self.info.params[position].shape.visit(arg, &mut |shape, data| {
                    if let Form::Operand(operand) = shape.form {
                        visitor(data.var(), operand);
                    }
                });
            }
        }
    }
}

fn writes_to_argument(info: &MethodInfo) -> bool {
    info.params.iter().any(|param| matches!(param.role, Role::Output | Role::Visitor { .. }))
}

impl Identity {
    fn new(info: &MethodInfo) -> Self {
        let shapes = info.params.iter().filter(|param| param.is_stored_in_line()).map(|param| &param.shape);
        Self { tag: Self::tag_of(info.name), fingerprint: fingerprint(shapes) }
    }

    /// The tag of a method of this name.
    pub fn tag_of(name: &str) -> u32 {
        Fnv::of(name.as_bytes()).finish()
    }
}

impl ResultInfo {
    /// A stored input has one byte for the slot of a variable.
    const MAX_SLOTS: usize = u8::MAX as usize;

    fn new(info: &MethodInfo) -> Self {
        let mut slots = info.view.slots();
        slots.truncate(Self::MAX_SLOTS);
        let is_one_handle = matches!(slots[..], [kind] if kind != AbstractType::SELF);
        let needs_more_than_a_pattern = info
            .view
            .any(&|view| matches!(view, View::Boxed(_) | View::Iterator { .. } | View::Place { .. }));
        Self {
            has_many_handles: info.view.any(&holds_many_handles),
            can_be_listed: is_one_handle && !needs_more_than_a_pattern,
            slots,
            is_compared: info.view.compares()
                || writes_to_argument(info)
                || info.specification.acceptance.is_some(),
            has_integers: info.view.any(&|view| matches!(view, View::Leaf { numbers: true, .. })),
            has_texts: info.view.has_texts(),
            is_usize: matches!(info.view, View::Leaf { name: "usize", .. }),
        }
    }
}

fn holds_many_handles(view: &View) -> bool {
    let is_collection = matches!(view, View::Items { .. } | View::Iterator { .. });
    is_collection && view.slots().iter().any(|&kind| kind != AbstractType::SELF)
}

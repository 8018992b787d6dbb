//! The table of a signature's methods.

use std::sync::OnceLock;

use super::supertraits::is_optional;
use super::{Method, MethodInfo, MethodSet, Purity, Style, TraitInfo};
use crate::model::{AbstractType, Data, Mode, Shape, limits};

/// All that Mica knows about a signature.
pub struct Table {
    pub(crate) info: TraitInfo,
    pub(crate) methods: Vec<Method>,
    pub(crate) probes: Vec<Probe>,
    /// The most variables that one call defines.
    pub(crate) slots_per_step: usize,
    /// Whether some result holds integers that the candidate is free to choose.
    pub(crate) has_chosen_numbers: bool,
    /// Whether its elements account for their drops. Only then is anything audited, or any fault injected.
    pub(crate) is_tracked: bool,
    /// For each abstract type, the fewest nested calls that build a value of it, if any do.
    pub(crate) build_depths: Vec<Option<usize>>,
    /// For each method, its position among the macro's descriptions.
    pub(super) described_at: Vec<usize>,
    /// For each supertrait, whether it only has the name of a standard trait.
    pub(super) lookalikes: OnceLock<Vec<bool>>,
}

/// A query that takes one operand by `&` and nothing else, so that it can run after every change. It does not run
/// in a script that has it among its mutators.
pub(crate) struct Probe {
    pub method: usize,
    pub kind: AbstractType,
    /// The arguments of a call. The executor fills in the first, which is the operand.
    pub args: Vec<Data>,
}

impl Table {
    /// Completes what the macro described.
    pub fn new(info: TraitInfo, descriptions: &[fn() -> MethodInfo]) -> Self {
        let mut methods = Vec::new();
        for describe in descriptions {
            let method = describe();
            assert_arguments_have_values(&method);
            assert_raw_paths_apply(&method);
            methods.push(Method::new(method, &info));
        }
        let described_at = drop_uncallable(&info, &mut methods);
        let build_depths = build_depths(&methods, info.kinds.len());
        for method in &mut methods {
            method.cost.build_depth = operand_depth(method, &build_depths);
        }
        unlist_borrows(&info, &mut methods);
        let probes =
            methods.iter().enumerate().filter_map(|(index, method)| Probe::new(index, method)).collect();
        let slots_per_step = methods.iter().map(|method| method.result.slots.len()).fold(1, usize::max);
        let has_chosen_numbers = methods.iter().any(Method::has_chosen_numbers);
        let is_tracked = super::tracking::is_tracked(&info, &methods);
        Self {
            info,
            methods,
            is_tracked,
            probes,
            slots_per_step,
            has_chosen_numbers,
            build_depths,
            described_at,
            lookalikes: OnceLock::new(),
        }
    }

    /// Whether the signature has any abstract type besides `Self`.
    #[inline]
    pub(crate) fn has_handles(&self) -> bool {
        self.info.kinds.len() > 1
    }

    /// The index of the method of this name.
    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.methods.iter().position(|method| method.info.name == name)
    }

    /// The methods that are marked `mutates`, and take an operand that they could not change otherwise.
    pub(crate) fn declared_mutators(&self) -> MethodSet {
        let is_declared = |method: &Method| method.info.purity == Purity::Mutates && method.shares_operand();
        (0..self.methods.len()).filter(|&index| is_declared(&self.methods[index])).collect()
    }

    /// Whether the signature has a borrowed type.
    #[inline(always)]
    pub(crate) fn has_loans(&self) -> bool {
        !self.info.borrowed_kinds.is_empty()
    }

    /// The index of the method that drops a value of this type, if the type has one.
    pub(crate) fn drop_method(&self, kind: AbstractType) -> Option<usize> {
        self.methods.iter().position(|method| {
            let drops = method.info.syntax.style == Style::Drop;
            drops && method.ownership.only_operand.is_some_and(|(_, operand)| operand.kind == kind)
        })
    }

    /// Why a search over this signature would prove nothing, if that is so. `paired` says whether two types
    /// are compared.
    pub(crate) fn defect(&self, paired: bool) -> Option<String> {
        let name = self.info.name;
        if let Some(method) = self.methods.iter().find(|method| method.cost.build_depth.is_none()) {
            let method = method.info.name;
            return Some(format!(
                "`{name}::{method}` needs a value that nothing builds: add a method that returns one"
            ));
        }
        if self.methods.iter().all(|method| method.info.weight == 0) {
            return Some(format!("`{name}` has no method to call"));
        }
        if paired && !self.methods.iter().any(Method::is_checked) {
            return Some(format!(
                "`{name}` gives two types nothing to compare: add a method that returns a concrete type, such as \
                 `fn len(&self) -> usize`, or name one type to check it for panics"
            ));
        }
        None
    }
}

impl Probe {
    /// The probe that calls `method`, if the method can be one.
    fn new(index: usize, method: &Method) -> Option<Self> {
        let [Some(operand)] = method.ownership.operands[..method.input_count] else { return None };
        let only_reads = matches!(operand.mode, Mode::Shared | Mode::Copy) && method.result.slots.is_empty();
        let is_checked = method.info.invariant || (method.result.is_compared && method.info.weight > 0);
        if !only_reads || !is_checked {
            return None;
        }
        Some(Self { method: index, kind: operand.kind, args: method.simplest_args() })
    }
}

/// A list holds no loan and no lender, since the borrow checker would not tell one of its items from another.
fn unlist_borrows(info: &TraitInfo, methods: &mut [Method]) {
    let mut lending_kinds = Vec::new();
    for method in methods.iter() {
        let lenders = method.info.lenders.iter().filter_map(|&position| method.ownership.operands[position]);
        lending_kinds.extend(lenders.map(|operand| operand.kind));
    }
    for method in methods {
        let is_in_a_borrow = |&kind: &AbstractType| info.is_borrowed(kind) || lending_kinds.contains(&kind);
        method.result.can_be_listed &= !method.result.slots.iter().any(is_in_a_borrow);
    }
}

/// Drops each optional method that has no weight, or an operand that nothing builds. Returns the positions that the
/// other methods had.
fn drop_uncallable(info: &TraitInfo, methods: &mut Vec<Method>) -> Vec<usize> {
    let mut positions: Vec<_> = (0..methods.len()).collect();
    loop {
        let depths = build_depths(methods, info.kinds.len());
        let is_uncallable =
            |method: &Method| method.info.weight == 0 || operand_depth(method, &depths).is_none();
        let is_dropped = |&index: &usize| {
            is_optional(info.supertraits, positions[index]) && is_uncallable(&methods[index])
        };
        let Some(index) = (0..methods.len()).find(is_dropped) else { return positions };
        methods.remove(index);
        positions.remove(index);
    }
}

/// Rejects an argument such as `struct Endless(Box<Endless>)`, of which no value can be made.
fn assert_arguments_have_values(method: &MethodInfo) {
    for param in &method.params {
        assert!(
            param.shape.ends_within(limits::DEPTH),
            "argument `{}` of `{}` has no value that nests at most {} deep",
            param.name,
            method.name,
            limits::DEPTH
        );
    }
}

fn assert_raw_paths_apply(method: &MethodInfo) {
    for param in method.params.iter().filter(|param| param.shape.raw_paths) {
        assert!(
            Shape { raw_paths: false, ..param.shape.clone() }.confines_paths(),
            "`{}` in `{}` holds no `Path` or `PathBuf` that its `raw_paths` applies to: remove that",
            param.name,
            method.name
        );
    }
}

/// For each abstract type, the fewest nested calls that build a value of it. A constructor has depth 1.
fn build_depths(methods: &[Method], type_count: usize) -> Vec<Option<usize>> {
    let mut depths = vec![None; type_count];
    for depth in 1..=type_count {
        let callable: Vec<_> =
            methods.iter().filter(|method| operand_depth(method, &depths).is_some()).collect();
        for kind in callable.iter().flat_map(|method| &method.result.slots) {
            depths[usize::from(kind.0)].get_or_insert(depth);
        }
    }
    depths
}

/// The greatest build depth among the operands of the simplest call of `method`, if all can be built.
fn operand_depth(method: &Method, depths: &[Option<usize>]) -> Option<usize> {
    let mut needed = Vec::new();
    method.each_operand(&method.simplest_args(), |_, operand| needed.push(operand.kind));
    let mut deepest = 0;
    for kind in needed {
        deepest = deepest.max(depths[usize::from(kind.0)]?);
    }
    Some(deepest)
}

//! The size estimate of each value: the calls and argument items that went into it, summed over its ancestry.
//!
//! Mica cannot see a value's real size. The estimate keeps `concat(&x, &x)` in a loop from exhausting memory.

use crate::model::{Data, Method, Var, limits};

/// The size estimates of one run.
#[derive(Default)]
pub(super) struct Sizes {
    /// One entry for each variable.
    estimates: Vec<u64>,
    slots_per_step: u8,
    /// The calls and argument items of this run.
    pub input: u64,
}

/// The size of what goes into one call.
#[derive(Default)]
pub(super) struct CallSize {
    /// The sizes of the operands, summed.
    operands: u64,
    operand_count: u32,
    /// Whether an operand holds no value, because the call that would define it gave `None` or was left out.
    has_missing_operand: bool,
    /// The list items and bytes of text in the other arguments.
    pub items: u64,
    /// Whether an argument is a stride or an earlier result.
    pub has_computed_argument: bool,
    /// Whether the method is one of the script's mutators.
    pub is_of_mutator: bool,
    /// Whether an operand has yet to be looked up in its list.
    pub has_element: bool,
}

impl CallSize {
    /// The size of what the call makes or changes.
    #[inline]
    pub fn total(&self) -> u64 {
        self.operands.saturating_add(self.items + 1)
    }

    /// Takes back an operand of this size.
    pub fn remove_operand(&mut self, size: u64) {
        self.operands -= size;
        self.operand_count -= 1;
    }

    /// Adds what the call makes beyond what it is given.
    #[inline(always)]
    pub fn add_growth(&mut self, method: &Method, args: &[Data]) {
        self.items -= method.cost.wrapper_fields;
        if method.cost.doubles {
            self.operands *= 2;
            self.operand_count *= 2;
        }
        if method.cost.substitutes {
            self.items += self.operands * longest_text(args);
        }
        for &at in &method.cost.size_args {
            let amount = (args[at].int() as u128).min(limits::SIZE.into()) as u64;
            if i128::from(amount) > limits::ALLOCATION && method.cost.lookalike_args.contains(&at) {
                continue;
            }
            let each = if method.cost.multiplies { self.operands + self.items } else { 1 };
            self.items += amount * each;
        }
        if self.is_of_mutator {
            for &at in &method.cost.size_args_of_mutator {
                self.items += args[at].int() as u64;
            }
        }
    }
}

fn longest_text(args: &[Data]) -> u64 {
    let mut longest = 0;
    for arg in args {
        if let Data::Text(text) = arg {
            longest = longest.max(text.len() as u64);
        }
    }
    longest
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Sizes {
    /// The size of a variable that holds nothing. Every value is larger.
    pub const NO_VALUE: u64 = 0;

    pub fn begin(&mut self, steps: usize, slots_per_step: u8) {
        self.estimates.clear();
        self.estimates.resize(steps * usize::from(slots_per_step), Self::NO_VALUE);
        self.slots_per_step = slots_per_step;
        self.input = 0;
    }

    #[inline]
    pub fn get(&self, var: Var) -> u64 {
        self.estimates[var.place(self.slots_per_step)]
    }

    #[inline]
    pub fn set(&mut self, var: Var, size: u64) {
        self.estimates[var.place(self.slots_per_step)] = size;
    }

    #[inline]
    pub fn of_call(&self, args: &[Data]) -> CallSize {
        let mut size = CallSize::default();
        for arg in args {
            self.add(arg, &mut size);
        }
        size
    }

    #[inline]
    fn add(&self, data: &Data, size: &mut CallSize) {
        match data {
            Data::Int(_) => {}
            Data::Var(var) => {
                let operand = self.get(*var);
                size.operands += operand;
                size.operand_count += 1;
                size.has_missing_operand |= operand == Self::NO_VALUE;
            }
            Data::Element(_) => size.has_element = true,
            Data::Text(text) => size.items += text.len() as u64,
            Data::Bytes(bytes) => size.items += bytes.len() as u64,
            Data::Stride(_) | Data::Earlier(_) | Data::EarlierText(_) => size.has_computed_argument = true,
            Data::List(items) | Data::Variant(_, items) => self.add_items(items, size),
        }
    }

    #[inline(never)]
    fn add_items(&self, items: &[Data], size: &mut CallSize) {
        size.items += items.len() as u64;
        for item in items {
            self.add(item, size);
        }
    }

    /// Whether to make a call of this size.
    #[inline]
    pub fn allows(&self, method: &Method, size: &CallSize) -> bool {
        if size.has_missing_operand {
            return false;
        }
        let limit = if size.operand_count > 1 { limits::combined_size(self.input) } else { limits::SIZE };
        size.total() <= limit || !(method.builds() || method.cost.allocates || size.is_of_mutator)
    }

    /// Counts a call that was made.
    #[inline]
    pub fn count_input(&mut self, size: &CallSize) {
        self.input += size.items + 1;
    }
}

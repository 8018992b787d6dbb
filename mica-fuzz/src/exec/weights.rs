//! The weight of each value: the calls and argument items that went into it, summed over its ancestry.
//!
//! It stands in for a size that Mica cannot see, so that `concat(&x, &x)` in a loop does not exhaust memory.

use crate::model::Method;
use crate::model::limits;
use crate::model::{Data, Var};

#[derive(Default)]
pub(super) struct Weights {
    /// For each variable, its weight, or 0 if it holds nothing.
    of: Vec<u64>,
    width: u8,
    /// The calls and argument items of this run.
    pub fed: u64,
}

/// What goes into a call.
#[derive(Default)]
pub(super) struct Load {
    /// The weights of its operands, summed.
    operands: u64,
    count: u32,
    /// Whether an operand holds nothing, because the call that would define it gave `None` or was left out.
    absent: bool,
    items: u64,
    /// Whether an argument is a stride or an earlier result.
    pub computed: bool,
}

impl Load {
    /// The weight of what the call makes or changes.
    #[inline]
    pub fn weight(&self) -> u64 {
        self.operands.saturating_add(self.items + 1)
    }

    /// Adds what the call makes beyond what it is given.
    pub fn add_growth(&mut self, method: &Method, args: &[Data]) {
        if method.cost.doubles {
            (self.operands, self.count) = (2 * self.operands, 2 * self.count);
        }
        if method.cost.substitutes {
            let length = |arg: &Data| if let Data::Text(text) = arg { text.len() as u64 } else { 0 };
            self.items += self.operands * args.iter().map(length).max().unwrap_or(0);
        }
        for &at in &method.cost.size_args {
            let amount = (args[at].int() as u128).min(limits::SIZE.into()) as u64;
            let each = if method.cost.multiplies { self.operands + self.items } else { 1 };
            self.items += amount * each;
        }
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Weights {
    pub fn begin(&mut self, steps: usize, width: u8) {
        self.of.clear();
        self.of.resize(steps * usize::from(width), 0);
        (self.width, self.fed) = (width, 0);
    }

    #[inline]
    pub fn get(&self, var: Var) -> u64 {
        self.of[var.place(self.width)]
    }

    #[inline]
    pub fn set(&mut self, var: Var, weight: u64) {
        self.of[var.place(self.width)] = weight;
    }

    #[inline]
    pub fn load(&self, args: &[Data]) -> Load {
        let mut load = Load::default();
        for arg in args {
            self.add(arg, &mut load);
        }
        load
    }

    #[inline]
    fn add(&self, data: &Data, load: &mut Load) {
        match data {
            Data::Int(_) => {}
            Data::Var(var) => {
                let weight = self.get(*var);
                load.operands += weight;
                load.count += 1;
                load.absent |= weight == 0;
            }
            Data::Text(text) => load.items += text.len() as u64,
            Data::Stride(_) | Data::Earlier(_) => load.computed = true,
            Data::List(items) | Data::Variant(_, items) => self.add_items(items, load),
        }
    }

    #[inline(never)]
    fn add_items(&self, items: &[Data], load: &mut Load) {
        load.items += items.len() as u64;
        items.iter().for_each(|item| self.add(item, load));
    }

    /// Whether to make a call with this load.
    #[inline]
    pub fn admits(&self, method: &Method, load: &Load) -> bool {
        let limit = if load.count > 1 { limits::combined_size(self.fed) } else { limits::SIZE };
        !load.absent && (load.weight() <= limit || !(method.builds() || method.cost.allocates))
    }

    /// Counts a call that was made.
    #[inline]
    pub fn feed(&mut self, load: &Load) {
        self.fed += load.items + 1;
    }
}

//! A program as data: its steps and its loops.

use std::ops::Range;

use crate::model::{Cause, Data, Fault, Method, MethodSet, Table, Var, limits};

/// A program, apart from the signature that gives it meaning.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Script {
    pub steps: Vec<Step>,
    /// Whether the queries that take no argument run after each change.
    pub probes: bool,
    /// The methods that are taken to change the operands that they share, as `push(&self)` does. Probes follow
    /// each, and none is a probe. The script holds them so that it runs the same whatever is inferred later.
    pub mutators: MethodSet,
}

/// One call, or one line of a loop.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Step {
    /// The number by which variables refer to the step. In a well-typed script it is the step's position.
    /// An edit need not keep it so, because `repair` renumbers the steps.
    pub label: u16,
    /// The index of the method in the table.
    pub method: usize,
    pub args: Vec<Data>,
    /// How often the step runs. A step that runs more than once defines no variable, unless it is in a block.
    pub iterations: u32,
    /// Whether the step is in the same loop as the step before it.
    pub joined: bool,
    /// Whether the result replaces an operand and defines no variable, as in `a = a.insert(1)`.
    pub in_place: bool,
    /// Whether the first [`limits::LIGHT_ITEMS`] items of its arguments count for nothing in the size estimate. A
    /// loop that writes one key again and again would otherwise be cut short.
    pub is_light: bool,
    /// Whether the step's loop is a block, whose steps define variables that live for one iteration. A block may
    /// have a single iteration, and still ends its variables.
    pub in_block: bool,
    /// Whether the handle that the step defines goes to a list at the end of each iteration of its block. Steps
    /// after the block take it from there, as a [`Data::Element`].
    pub listed: bool,
    /// What goes wrong in the call, if the call gives it the chance.
    pub fault: Option<Fault>,
}

impl Step {
    /// Labels from here up belong to no step of a well-typed script, so an edit can give them to new steps.
    pub const FRESH: u16 = 2 * limits::STEPS as u16;

    /// A call that runs once.
    pub fn new(label: u16, method: usize, args: Vec<Data>) -> Self {
        Self {
            label,
            method,
            args,
            iterations: 1,
            joined: false,
            in_place: false,
            is_light: false,
            in_block: false,
            listed: false,
            fault: None,
        }
    }

    /// Whether the step is in a loop, which may be a block of one iteration.
    #[inline(always)]
    pub fn in_loop(&self) -> bool {
        self.iterations != 1 || self.in_block
    }

    /// Whether the step may have a fault with this cause. A printed program could not go on after a panic in a call
    /// that was to replace its operand.
    pub fn may_have_fault(&self, table: &Table, cause: Cause) -> bool {
        !self.in_loop() && !self.in_place && cause.suits(table, &table.methods[self.method])
    }

    /// Whether later steps can use the abstract values in the result. In a block, only its own steps can.
    pub fn defines(&self) -> bool {
        (self.iterations == 1 || self.in_block) && !self.in_place
    }

    /// The variable for the abstract value in this slot of the result.
    #[inline]
    pub fn result_var(&self, slot: usize) -> Var {
        Var { step: self.label, slot: slot as u8 }
    }

    /// The variable that the result replaces, if the step is in place.
    #[inline]
    pub fn replaced_var(&self, method: &Method) -> Option<Var> {
        match method.ownership.replaceable_operand {
            Some(position) if self.in_place => Some(self.args[position].var()),
            _ => None,
        }
    }

    /// Visits each argument and everything inside it.
    pub fn visit(&self, visitor: &mut impl FnMut(&Data)) {
        for arg in &self.args {
            arg.visit(visitor);
        }
    }

    /// Like [`visit`](Self::visit), but the visitor may change the data.
    pub fn visit_mut(&mut self, visitor: &mut impl FnMut(&mut Data)) {
        for arg in &mut self.args {
            arg.visit_mut(visitor);
        }
    }

    /// The variables and lists among the arguments, from left to right.
    pub fn operands(&self) -> Vec<Var> {
        let mut vars = Vec::new();
        self.visit(&mut |data| vars.extend(data.operand()));
        vars
    }

    /// Turns the step into the single call that it makes in this iteration.
    pub fn fix_iteration(&mut self, method: &Method, iteration: u32) {
        for (shape, arg) in method.shapes().zip(&mut self.args) {
            shape.visit_mut(arg, &mut |shape, data| {
                if let Data::Stride(stride) = data {
                    *data = shape.value_for_number(stride.at(iteration));
                } else if let Data::Element(element) = data {
                    *element = element.fixed(iteration);
                }
            });
        }
        self.iterations = 1;
        self.joined = false;
        self.in_block = false;
        self.listed = false;
    }

    /// Makes each stride and each element start from its value in this iteration.
    pub fn skip_iterations(&mut self, method: &Method, iteration: u32) {
        for (shape, arg) in method.shapes().zip(&mut self.args) {
            shape.visit_mut(arg, &mut |shape, data| {
                if let Data::Stride(stride) = data {
                    **stride = stride.skipping(iteration, shape.resolved());
                } else if let Data::Element(element) = data {
                    *element = element.skipping(iteration);
                }
            });
        }
    }
}

impl Script {
    /// A script with no mutators.
    pub fn new(steps: Vec<Step>, probes: bool) -> Self {
        Self { steps, probes, mutators: MethodSet::default() }
    }

    /// The steps of the loop that starts at `start`, or that step alone.
    pub fn group(&self, start: usize) -> Range<usize> {
        let joined = self.steps[start + 1..].iter().take_while(|step| step.joined).count();
        start..start + 1 + joined
    }

    /// Each loop, and each step outside a loop.
    pub fn groups(&self) -> impl Iterator<Item = Range<usize>> {
        (0..self.steps.len()).filter(|&start| !self.steps[start].joined).map(|start| self.group(start))
    }

    /// The first step that has a fault, and that fault.
    pub fn first_fault(&self) -> Option<(&Step, Fault)> {
        self.steps.iter().find_map(|step| Some((step, step.fault?)))
    }

    pub fn remove_faults(&mut self) {
        for step in &mut self.steps {
            step.fault = None;
        }
    }

    /// The most handles that the script's lists may come to hold.
    pub fn listed_handles(&self) -> usize {
        self.steps.iter().filter(|step| step.listed).map(|step| step.iterations as usize).sum()
    }

    /// How many calls the script makes on one side if none is left out. Probes do not count.
    pub fn calls(&self) -> usize {
        self.steps.iter().map(|step| step.iterations as usize).sum()
    }
}

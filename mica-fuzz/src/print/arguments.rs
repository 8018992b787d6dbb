//! Writes the arguments of a call as Rust.

use super::blocks;
use super::literals::literal;
use super::names::Names;
use super::strides::Counter;
use super::variables::Variables;
use crate::model::{
    Data, Earlier, EarlierText, Fault, Form, Mode, Operand, PATH_FUNCTION, Paths, Role, Shape, Spelling,
    Splice, Table,
};
use crate::program::Step;
use crate::syntax::{BinaryOp, Block, Expr};

/// What is in scope where a step's arguments are written.
pub(super) struct Arguments<'a> {
    pub table: &'static Table,
    pub names: &'a Names,
    pub variables: &'a Variables<'a>,
    pub counter: &'a Counter,
    /// Whether the value that is being written lies inside one that has raw paths.
    pub raw_paths: bool,
    pub fault: Option<Fault>,
}

impl Paths for Arguments<'_> {
    fn path(&self, full: &str) -> String {
        self.names.path(full)
    }

    fn written(&self, module: &str, path: &str) -> String {
        self.names.written(module, path)
    }

    fn declares(&self, method: &str) -> bool {
        self.names.declares(method)
    }

    fn has_raw_paths(&self) -> bool {
        self.raw_paths
    }

    fn fault(&self) -> Option<Fault> {
        self.fault
    }

    fn in_side_folder(&self, name: Expr) -> Expr {
        match &self.variables.folder {
            Some(folder) => Expr::variable(folder).method("join", [name]),
            None => Expr::call(PATH_FUNCTION, [name]),
        }
    }

    fn value(&self, shape: &Shape, data: &Data) -> Expr {
        if shape.raw_paths && !self.raw_paths {
            return Self { raw_paths: true, ..*self }.value(shape, data);
        }
        if let Data::EarlierText(earlier) = data {
            return earlier_text(earlier);
        }
        let parts = self.parts(shape, data);
        (shape.spell)(&Spelling { data, parts: &parts, paths: self })
    }
}

impl Arguments<'_> {
    /// The arguments that the callee of `step` takes, receiver first.
    pub fn inputs(&self, step: &Step) -> Vec<Expr> {
        let method = &self.table.methods[step.method];
        let mut inputs = Vec::new();
        for (param, data) in method.info.params.iter().zip(&step.args[..method.input_count]) {
            let value = self.value(&param.shape, data);
            inputs.push(if matches!(param.role, Role::Output) { out_parameter(value) } else { value });
        }
        inputs
    }

    fn parts(&self, shape: &Shape, data: &Data) -> Vec<Expr> {
        match (&shape.form, data) {
            (Form::Named(named), _) => vec![self.value(named.get(), data)],
            (_, Data::Bytes(_) | Data::List(_) | Data::Variant(..)) => {
                let part = |(index, item)| self.value(shape.child(data, index), item);
                data.each_item().enumerate().map(part).collect()
            }
            (Form::Operand(operand), _) => vec![self.operand(*operand, data)],
            (_, Data::Earlier(earlier)) => vec![earlier_number(*earlier)],
            (form, Data::Stride(stride)) => vec![self.counter.stride(form, **stride)],
            (form, _) => vec![literal(form, data)],
        }
    }

    fn operand(&self, operand: Operand, data: &Data) -> Expr {
        let variable = match *data {
            Data::Element(element) => {
                let list = self.variables.expr(Variables::list_of(element.list));
                blocks::element(list, element, operand.mode, self.counter)
            }
            _ => self.variables.expr(data.var()),
        };
        let (_, is_cloned) = self.table.info.kinds[usize::from(operand.kind.0)];
        if operand.mode == Mode::Copy && is_cloned { variable.method("clone", []) } else { variable }
    }
}

/// `value` behind a `&mut`. The loop's counter and a constant such as `i32::MAX` are copied first.
fn out_parameter(value: Expr) -> Expr {
    match value {
        Expr::Variable(_) | Expr::Constant(_) => Expr::Block(Block::of(value)).borrowed_mut(),
        _ => value.borrowed_mut(),
    }
}

/// The variable for the result of the step with this label, where a later step takes a number or a text from it.
pub(super) fn result_name(label: u16) -> String {
    format!("result{label}")
}

/// Only a program that has not been run shows such a number. In a finding, the numbers are written out.
fn earlier_number(Earlier { step, pick, offset }: Earlier) -> Expr {
    let result = Expr::variable(result_name(step)).borrowed();
    let number = Expr::call("number_in", [result, Expr::int(pick.into())]);
    let distance = Expr::int(offset.unsigned_abs().into());
    match offset {
        0 => number,
        ..0 => number.binary(BinaryOp::Sub, distance),
        _ => number.binary(BinaryOp::Add, distance),
    }
}

/// Like [`earlier_number`]. An edit is written as its position, the number of bytes that go, and the new ones.
fn earlier_text(EarlierText { step, pick, edit }: &EarlierText) -> Expr {
    let result = Expr::variable(result_name(*step)).borrowed();
    let text = Expr::call("text_in", [result, Expr::int((*pick).into())]);
    let Splice { at, removed, inserted } = edit;
    if *removed == 0 && inserted.is_empty() {
        return text;
    }
    let inserted = match str::from_utf8(inserted) {
        Ok(text) => Expr::string(text),
        Err(_) => Expr::array(inserted.iter().map(|&byte| Expr::int(byte.into())).collect()),
    };
    Expr::call("spliced", [text, Expr::int((*at).into()), Expr::int((*removed).into()), inserted])
}

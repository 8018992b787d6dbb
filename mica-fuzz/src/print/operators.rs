//! Writes the methods of `std::ops` and `std::cmp` as the operators that they stand for.

use crate::model::atom;
use crate::model::{MethodInfo, View};

const BINARY: [(&str, &str); 10] = [
    ("add", "+"),
    ("sub", "-"),
    ("mul", "*"),
    ("div", "/"),
    ("rem", "%"),
    ("bitand", "&"),
    ("bitor", "|"),
    ("bitxor", "^"),
    ("shl", "<<"),
    ("shr", ">>"),
];
const COMPARISONS: [(&str, &str); 6] =
    [("eq", "=="), ("ne", "!="), ("lt", "<"), ("le", "<="), ("gt", ">"), ("ge", ">=")];

/// The call of `method` on `inputs`, if it has an operator.
pub(super) fn operator_source(method: &MethodInfo, inputs: &[String]) -> Option<String> {
    method.syntax.via.as_ref().filter(|(path, _)| path.starts_with("std::"))?;
    let name = method.syntax.callee;
    let sign = |signs: &[(&str, &'static str)], name: &str| {
        signs.iter().find(|(known, _)| *known == name).map(|&(_, sign)| sign)
    };
    let place = |input: &str| input.trim_start_matches("&mut ").trim_start_matches('&').to_owned();
    // A method that is called on the result would bind before a prefix does.
    let stands_alone = matches!(method.view, View::Abstract(_) | View::Leaf { .. });
    Some(match (name, inputs) {
        ("neg", [operand]) if stands_alone => format!("-{operand}"),
        ("not", [operand]) if stands_alone => format!("!{operand}"),
        ("index", [left, index]) if stands_alone => format!("&{}[{index}]", place(left)),
        ("index_mut", [left, index]) => format!("&mut {}[{index}]", place(left)),
        (_, [left, right]) => match (name.strip_suffix("_assign"), sign(&COMPARISONS, name)) {
            (Some(name), _) => format!("{} {}= {right}", place(left), sign(&BINARY, name)?),
            (_, Some(sign)) => format!("{} {sign} {}", place(left), place(right)),
            _ => format!("{left} {} {}", sign(&BINARY, name)?, atom(right.clone())),
        },
        _ => return None,
    })
}

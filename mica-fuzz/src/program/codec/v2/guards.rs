//! What a call writes through the guards that it returns.
//!
//! Inputs from before guards were written through have no such argument. So these values are stored as a property
//! of the call, and are no part of the hash of its shapes.

use super::fields::OpenField;
use super::tags;
use super::values::ValueReader;
use super::write::write_value;
use crate::model::Method;
use crate::program::script::Step;

/// Writes the property, unless `step` writes through no guard.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(super) fn write_property(out: &mut Vec<u8>, method: &Method, step: &Step) {
    let operations = || method.info.params.iter().zip(&step.args).skip(method.input_count);
    let writes = || operations().filter(|(param, _)| !param.is_stored_in_line());
    if writes().all(|(_, arg)| arg.items().is_empty()) {
        return;
    }
    let property = OpenField::begin(out, tags::call::GUARD_WRITES);
    for (param, arg) in writes() {
        write_value(out, &param.shape, arg);
    }
    property.end(out);
}

/// Puts the writes that the property `content` holds among the arguments of `step`, which has all the others.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(super) fn read_property<'a>(
    values: &mut ValueReader<'a>,
    content: Option<&'a [u8]>,
    method: &Method,
    step: &mut Step,
) {
    if let Some(content) = content {
        values.go_on_with(content);
        values.adjusted |= step.args.len() == method.info.params.len();
    }
    for (position, param) in method.info.params.iter().enumerate().skip(method.input_count) {
        if !param.is_stored_in_line() {
            let write =
                if content.is_some() { values.argument(&param.shape) } else { param.shape.simplest() };
            step.args.insert(position, write);
        }
    }
}

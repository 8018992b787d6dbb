//! Takes a text or a list of bytes from the result of an earlier call, as in `parse(&value.print())`.

use super::builder::Builder;
use super::values::Values;
use crate::model::{CharForm, Data, EarlierText, Form, Method, Shape, Splice};
use crate::program::Step;
use crate::search::tuning::calls::{self, ResultEdit};

/// Makes one text of `step` come from the result of another call, and appends that call.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub fn take_text_from_result(builder: &mut Builder, step: &mut Step) {
    let method = &builder.table.methods[step.method];
    let mut places = 0;
    visit_places(method, step, &mut |_, _| places += 1);
    let Some(&source) = builder.values.rng.choose(&builder.roles.text_sources) else { return };
    if places == 0 || !builder.push_plain_call(source) {
        return;
    }
    let source_label = builder.steps[builder.steps.len() - 1].label;

    let values = &mut builder.values;
    let target = values.rng.below(places);
    let mut place = 0;
    visit_places(method, step, &mut |shape, data| {
        if place == target {
            let anywhere = values.rng.word() as i16;
            let pick = values.rng.pick(&calls::TEXTS_IN_RESULT).unwrap_or(anywhere);
            let edit = draw_edit(values, shape.resolved());
            *data = Data::EarlierText(Box::new(EarlierText { step: source_label, pick, edit }));
        }
        place += 1;
    });
}

/// Visits the places among the inputs of `step` where an earlier text may stand.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn visit_places(method: &Method, step: &mut Step, visitor: &mut impl FnMut(&Shape, &mut Data)) {
    for (shape, arg) in method.shapes().zip(&mut step.args).take(method.input_count) {
        visit_places_in(shape, arg, visitor);
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn visit_places_in(shape: &Shape, data: &mut Data, visitor: &mut impl FnMut(&Shape, &mut Data)) {
    if shape.literal_only {
        return;
    }
    if shape.resolved().is_byte_string() {
        return visitor(shape, data);
    }
    for index in 0..data.items().len() {
        visit_places_in(shape.child(data, index), &mut data.items_mut()[index], visitor);
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn draw_edit(values: &mut Values, form: &Form) -> Splice {
    let anywhere = values.rng.word() as i16;
    let at = values.rng.pick(&calls::EDIT_POSITIONS).unwrap_or(anywhere);
    match values.rng.weighted(&calls::RESULT_EDIT) {
        ResultEdit::Nothing => Splice::default(),
        ResultEdit::Insert => Splice { at, removed: 0, inserted: draw_inserted(values, form) },
        ResultEdit::Remove => Splice { at, removed: 1, inserted: Vec::new() },
        ResultEdit::Replace => Splice { at, removed: 1, inserted: draw_inserted(values, form) },
        ResultEdit::Truncate => Splice { at, removed: u16::MAX, inserted: Vec::new() },
    }
}

/// One character, or one byte.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn draw_inserted(values: &mut Values, form: &Form) -> Vec<u8> {
    if let Some(byte) = form.byte_item()
        && values.rng.percent(calls::INSERTED_BYTE)
    {
        return vec![values.int(byte, 0) as u8];
    }
    if values.rng.percent(calls::INSERTED_DIGIT) {
        return vec![values.rng.pick(b"0123456789")];
    }
    values.char(CharForm::ANY).to_string().into_bytes()
}

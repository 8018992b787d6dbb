//! The shape of a closure's data: its rule, and then what it writes through each `&mut` parameter.

use super::closure_type::{ClosureType, Rule};
use crate::model::{Choice, Form, IntForm, Shape, Value, Variant};

/// The most results in a table or a cycle.
const MAX_RESULTS: usize = 8;
/// The largest modulus of [`Rule::Order`].
const MAX_MODULUS: i128 = 5;

impl ClosureType {
    /// The shape of such closures.
    pub fn shape(&self) -> Shape {
        let mut fields = vec![self.rule_shape()];
        fields.extend(self.inputs.iter().filter_map(|input| input.written.clone()));
        let closure_type = self.clone();
        Shape::new(Form::Record { fields, ordered: false }, move |value| closure_type.source(value))
            .literal_only()
    }

    fn rule_shape(&self) -> Shape {
        let variants = self.rules.iter().map(|&rule| self.variant(rule)).collect();
        let closure_type = self.clone();
        Shape::new(Form::Choice(Choice::new(variants)), move |value| closure_type.rule_source(value))
    }

    fn variant(&self, rule: Rule) -> Variant {
        let result = || self.result_shape.clone();
        let results = || {
            let list = Form::List { item: Box::new(result()), min: 2, max: MAX_RESULTS };
            Shape::new(list, |value| value.tuple())
        };
        let test_fields = || [result(), result()].into_iter().chain(self.number_shape()).collect();
        match rule {
            Rule::Constant => Variant::new("constant", vec![result()]),
            Rule::Table => Variant::new("table", vec![results()]).weighted(4),
            Rule::Cycle => Variant::new("cycle", vec![results()]).weighted(3),
            Rule::Below => Variant::new("below", test_fields()).weighted(2),
            Rule::Equal => Variant::new("equal", test_fields()).weighted(2),
            Rule::Affine => Variant::new("affine", vec![result(), result()]).weighted(6),
            Rule::Order => {
                let modulus = Shape::plain(Form::Int(IntForm::new("u8", 1, 0, MAX_MODULUS)));
                Variant::new("order", vec![bool::shape(), modulus])
            }
            Rule::Seek => Variant::new("seek", Vec::from_iter(self.number_shape())).weighted(6),
        }
    }

    /// The shape of the number that a closure of one integer compares its parameter with.
    fn number_shape(&self) -> Option<Shape> {
        let [only] = &self.inputs[..] else { return None };
        Some(Shape::plain(Form::Int(only.int?)))
    }
}

//! Reads the fields of a program and of its calls.

use super::blocks::BlockReader;
use super::fields::Field;
use super::values::ValueReader;
use super::{faults, guards, tags};
use crate::model::{Data, MethodSet, Mode, NodeBudget, Shape, Table, limits};
use crate::program::codec::bytes::ByteReader;
use crate::program::codec::header;
use crate::program::codec::stored::{Purpose, Record, Stored, Unsupported};
use crate::program::script::{Script, Step};

/// Reads an input, whatever its checksum is.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
pub(in crate::program::codec) fn read(table: &Table, bytes: &[u8]) -> Stored {
    let mut reader = ProgramReader {
        table,
        script: Script::default(),
        record: Record::default(),
        budget: NodeBudget::FULL,
        next_label: 0,
        blocks: BlockReader::default(),
    };
    let mut fields = ByteReader::new(header::body(bytes));
    while let Some(field) = Field::read(&mut fields) {
        reader.field(field);
    }
    Stored { script: reader.script, record: Some(reader.record) }
}

struct ProgramReader<'a> {
    table: &'a Table,
    script: Script,
    record: Record,
    budget: NodeBudget,
    next_label: u16,
    blocks: BlockReader,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl ProgramReader<'_> {
    fn field(&mut self, field: Field<'_>) {
        match field.tag {
            tags::program::PROBES => self.script.probes = true,
            tags::program::FAILURE => self.record.purpose = Purpose::Failure,
            tags::program::MUTATORS => self.script.mutators = self.methods(field.content.rest()),
            tags::program::NAMES => self.record.names = field.content.rest().to_vec(),
            tags::program::BEGIN_BLOCK => {
                self.record.unsupported.extend(self.blocks.begin(field.content).err())
            }
            tags::program::END_BLOCK => self.blocks.end(),
            tag if tags::program::STEPS.contains(&tag) => self.step(field),
            tag if tags::NOTES.contains(&tag) => {}
            tag => _ = self.record.unsupported.insert(Unsupported::ProgramField(tag)),
        }
    }

    /// The methods whose names have these hashes. One that is gone is passed over, since nothing can call it.
    fn methods(&self, hashes: &[u8]) -> MethodSet {
        let methods = &self.table.methods;
        let is_listed = |tag: u32| hashes.as_chunks().0.contains(&tag.to_le_bytes());
        (0..methods.len()).filter(|&index| is_listed(methods[index].identity.tag)).collect()
    }

    /// Reads a step. One that cannot be read is left out, and keeps its number.
    fn step(&mut self, field: Field<'_>) {
        let label = self.next_label;
        if usize::from(label) == limits::STEPS {
            return;
        }
        self.next_label += 1;
        let outcome = match field.tag {
            tags::program::CALL => self.call(field.content, label),
            tags::program::DROP => self.drop(field.content, label),
            tag => Err(Unsupported::ProgramField(tag)),
        };
        if let Err(unsupported) = outcome {
            self.record.unsupported.insert(unsupported);
        }
    }

    fn call(&mut self, mut content: ByteReader<'_>, label: u16) -> Result<(), Unsupported> {
        let tag = content.number(size_of::<u32>()) as u32;
        let fingerprint = content.number(size_of::<u16>()) as u16;
        let Some(index) = self.table.methods.iter().position(|method| method.identity.tag == tag) else {
            self.record.unknown_tags.push(tag);
            return Ok(());
        };
        let method = &self.table.methods[index];
        let mut step = Step::new(label, index, Vec::new());
        let guard_writes = read_properties(&mut content, &mut step)?;

        let mut values = ValueReader::with_budget(content.rest(), self.budget);
        let in_line = method.info.params.iter().filter(|param| param.is_stored_in_line());
        step.args = in_line.map(|param| values.argument(&param.shape)).collect();
        guards::read_property(&mut values, guard_writes, method, &mut step);
        // Under other shapes any byte may be taken for a tag, so an unknown one says nothing of a newer release.
        let has_same_shapes = fingerprint == method.identity.fingerprint;
        if has_same_shapes && let Some(tag) = values.unknown_tag {
            return Err(Unsupported::Value(tag));
        }
        self.blocks.place(&mut step)?;
        if values.adjusted || !has_same_shapes {
            self.record.changed_methods.push(index);
        }
        self.budget = values.budget;
        self.script.steps.push(step);
        Ok(())
    }

    /// Reads the drop of a value, whose type follows from the step that made it.
    fn drop(&mut self, content: ByteReader<'_>, label: u16) -> Result<(), Unsupported> {
        let unsupported = Unsupported::ProgramField(tags::program::DROP);
        if !self.table.has_loans() {
            return Err(unsupported);
        }
        let mut values = ValueReader::with_budget(content.rest(), self.budget);
        let var = values.argument(&Shape::operand(0, Mode::Move)).var();
        if let Some(tag) = values.unknown_tag {
            return Err(Unsupported::Value(tag));
        }
        // The drop of what a step that is left out would have made is left out with it.
        let Some(maker) = self.script.steps.iter().rfind(|step| step.label == var.step) else {
            return Ok(());
        };
        let kind = self.table.methods[maker.method].result.slots.get(usize::from(var.slot));
        match kind.and_then(|&kind| self.table.drop_method(kind)) {
            Some(method) => {
                let mut step = Step::new(label, method, vec![Data::Var(var)]);
                self.blocks.place(&mut step)?;
                self.script.steps.push(step);
            }
            None => self.record.changed_methods.push(maker.method),
        }
        Ok(())
    }
}

/// Returns the content of the property that holds the writes through guards, which needs the method's shapes.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn read_properties<'a>(
    content: &mut ByteReader<'a>,
    step: &mut Step,
) -> Result<Option<&'a [u8]>, Unsupported> {
    let mut guard_writes = None;
    while let Some(mut property) = Field::read(content) {
        match property.tag {
            tags::call::IN_PLACE => step.in_place = true,
            tags::call::LOOP => step.iterations = property.content.count() as u32,
            tags::call::JOINED => step.joined = true,
            tags::call::LIGHT => step.is_light = true,
            tags::call::GUARD_WRITES => guard_writes = Some(property.content.rest()),
            tags::call::PANIC | tags::call::FORGET | tags::call::LIE => {
                step.fault = Some(faults::read_property(property)?);
            }
            tags::call::LISTED => step.listed = true,
            tag if tags::NOTES.contains(&tag) => {}
            tag => return Err(Unsupported::CallProperty(tag)),
        }
    }
    Ok(guard_writes)
}

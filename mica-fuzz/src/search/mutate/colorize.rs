//! Colorization and comparison hints, which find the constants that the code under test compares an argument with.
//!
//! One literal is colorized: it is replaced by a value that could not turn up by chance. The caller runs the
//! script and records its comparisons. Where the value shows on one side of a comparison, the other side is a
//! hint of what the literal should have been.

use std::ops::RangeInclusive;

use super::Mutator;
use super::bytes::{from_bytes, is_byte_string, to_bytes};
use super::comparison::{COMMON_NUMBERS, Comparison, Replacements};
use super::steps::insert_drawn;
use crate::model::{Data, Form, Shape, Table};
use crate::program::Script;
use crate::program::edit::{self, Site};
use crate::search::generate::Dictionary;
use crate::search::rng::Rng;
use crate::search::tuning::mutation::{self as tuning, Colorize};
use crate::search::tuning::sizes::SMALL_MAX_LEN;

/// A colorized character is one of these code points, which are all above the common numbers.
const RARE_CODE_POINTS: RangeInclusive<usize> = 0x2_0000..=0x10_0000;
/// A colorized byte string is made of these bytes, which are valid in any ASCII text.
const PRINTABLE_BYTES: RangeInclusive<usize> = b'0' as usize..=b'z' as usize;

/// An argument that has been colorized.
pub(crate) struct Colorized {
    site: Site,
    value: Data,
    /// The literal that stood there before.
    original: Data,
}

/// A script that comparisons have suggested. It may have a colorized argument of its own.
pub(crate) struct Hint {
    pub script: Script,
    pub colorized: Option<Colorized>,
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Colorized {
    /// Colorizes the literal at `site`.
    fn new(table: &Table, script: &mut Script, site: Site, rng: &mut Rng) -> Option<Self> {
        let (shape, data) = edit::at(table, script, site)?;
        let value = unlikely_value(shape, data, rng);
        let original = std::mem::replace(data, value.clone());
        Some(Self { site, value, original })
    }

    /// The position of the step that holds the argument.
    pub fn step(&self) -> usize {
        self.site.step
    }

    /// A copy of `script` with `value` in place of the colorized argument.
    fn replaced(&self, table: &Table, script: &Script, value: Data) -> Script {
        let mut script = script.clone();
        edit::set(table, &mut script, self.site, value);
        script
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
impl Mutator {
    /// Colorizes one argument of `script`, or of a call that it appends for the purpose.
    pub fn colorize(&mut self, script: &mut Script, seed: u64) -> Option<Colorized> {
        self.rng = Rng::new(seed);
        let target = self.rng.weighted(&tuning::COLORIZE);
        let with_constants = steps_with_constants(script, &self.generator.builder.dictionary);
        let with_constant = self.rng.choose(&with_constants);
        if target == Colorize::ExistingCall {
            let site = self.choose_site(script, can_be_colorized)?;
            if script.steps[site.step].iterations > 1 {
                return None;
            }
            return Colorized::new(self.table, script, site, &mut self.rng);
        }
        if target == Colorize::AfterKnownConstant
            && let Some(&step) = with_constant
        {
            script.steps.truncate(step + 1);
        }
        let method = *self.rng.choose(&methods_with_data(self.table))?;
        self.append_colorized_call(script, method)
    }

    /// The scripts to run next, last first, given the `comparisons` of a run of `script`.
    pub fn hints(&mut self, colorized: &Colorized, script: &Script, comparisons: &[Comparison]) -> Vec<Hint> {
        let table = self.table;
        let mut script = script.clone();
        let Some((shape, _)) = edit::at(table, &mut script, colorized.site) else { return Vec::new() };
        let mut replacements = Replacements::find(shape, &colorized.value, comparisons);
        // The value pools would have supplied what the script already holds.
        for step in &script.steps {
            step.visit(&mut |data| replacements.exact.retain(|value| value != data));
        }
        let are_exact = !replacements.exact.is_empty();

        let mut hints = Vec::new();
        for value in self.choose_values(replacements) {
            let mut hinted = colorized.replaced(table, &script, value.clone());
            if self.rng.percent(tuning::CHANGE_EQUAL_LITERALS) {
                edit::replace_equal(table, &mut hinted, shape.resolved(), &colorized.original, &value);
            }
            let dictionary = &mut self.generator.builder.dictionary;
            let is_new = dictionary.note(&script.steps[colorized.step()], colorized.site.node, &value);
            if is_new && are_exact {
                self.add_follow_ups(&hinted, colorized.step(), &mut hints);
                // The comparison may have been `<` or `>`, so both neighbours of a number are tried too.
                if let Data::Int(number) = value {
                    for offset in [1, -1] {
                        let neighbour = shape.clamp(&Data::Int(number.wrapping_add(offset)));
                        hints.push(Hint {
                            script: colorized.replaced(table, &script, neighbour),
                            colorized: None,
                        });
                    }
                }
            }
            hints.push(Hint { script: hinted, colorized: None });
        }
        hints
    }

    /// The first few exact replacements, or a few random guesses if there are none.
    fn choose_values(&mut self, replacements: Replacements) -> Vec<Data> {
        let Replacements { mut exact, guesses } = replacements;
        let mut chosen_guesses = Vec::new();
        for _ in 0..tuning::MOST_GUESSED_HINTS.min(guesses.len()) {
            chosen_guesses.push(guesses[self.rng.below(guesses.len())].clone());
        }
        exact.truncate(tuning::MOST_EXACT_HINTS);
        if exact.is_empty() { chosen_guesses } else { exact }
    }

    /// A new constant in the step at `position` may have opened the way to another comparison. So for each
    /// method, this adds a script that calls it straight after that step, with a colorized argument.
    fn add_follow_ups(&mut self, hinted: &Script, position: usize, hints: &mut Vec<Hint>) {
        let mut methods = methods_with_data(self.table);
        let first = self.rng.below(methods.len());
        methods.rotate_left(first);
        for method in methods.into_iter().take(tuning::MOST_FOLLOW_UPS) {
            let mut script = Script { steps: hinted.steps[..=position].to_vec(), probes: true };
            if let Some(colorized) = self.append_colorized_call(&mut script, method) {
                hints.push(Hint { script, colorized: Some(colorized) });
            }
        }
    }

    /// The call goes at the very end, where it meets all the state that the script has built.
    fn append_colorized_call(&mut self, script: &mut Script, method: usize) -> Option<Colorized> {
        let end = script.steps.len();
        self.generator.builder.resume(self.rng.word(), SMALL_MAX_LEN, script, end);
        self.generator.builder.push_call(method);
        insert_drawn(self, script, end);
        let last = script.steps.len().checked_sub(1)?;
        let site = *self.rng.choose(&edit::sites(self.table, script, last, can_be_colorized))?;
        Colorized::new(self.table, script, site, &mut self.rng)
    }
}

/// Whether libFuzzer would record a comparison with such a literal.
fn can_be_colorized(form: &Form, data: &Data) -> bool {
    match (form, data) {
        (Form::Int(int), Data::Int(_)) => int.bytes >= 4 && int.span() > COMMON_NUMBERS.into(),
        (Form::Char(_), _) => true,
        _ => is_byte_string(form, data),
    }
}

#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn unlikely_value(shape: &Shape, original: &Data, rng: &mut Rng) -> Data {
    match shape.resolved() {
        Form::Int(int) => Data::Int(int.wrap(rng.wide())),
        Form::Char(chars) => {
            let code = rng.within(RARE_CODE_POINTS) as u32;
            Data::Int(u32::from(chars.wrap(code)).into())
        }
        _ => {
            let mut length = to_bytes(original).len();
            if length == 0 || !rng.percent(tuning::COLORIZE_KEEPS_LENGTH) {
                length = rng.within(tuning::COLORIZED_LENGTHS);
            }
            let bytes: Vec<u8> = (0..length).map(|_| rng.within(PRINTABLE_BYTES) as u8).collect();
            from_bytes(shape, &bytes)
        }
    }
}

/// The positions of the steps that hold an entry of `dictionary`.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn steps_with_constants(script: &Script, dictionary: &Dictionary) -> Vec<usize> {
    (0..script.steps.len()).filter(|&at| dictionary.has_entry_in(&script.steps[at])).collect()
}

/// The methods that may be drawn, and take an argument that is no operand.
#[cfg_attr(fuzzing, mica_derive::__uninstrumented)]
fn methods_with_data(table: &Table) -> Vec<usize> {
    let takes_data = |&index: &usize| {
        let method = &table.methods[index];
        method.info.weight > 0 && method.ownership.operands[..method.input_count].iter().any(Option::is_none)
    };
    (0..table.methods.len()).filter(takes_data).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::fixture::{script, table};

    /// Colorizes the argument of one call of `method`. Returns the arguments that are then hinted for that call,
    /// if the code under test makes the comparison that `compare` returns.
    fn hinted_arguments(method: &str, original: Data, compare: fn(&Data) -> Comparison) -> Vec<Data> {
        let mut script = script(&[(method, original)]);
        let site = Site { step: 1, node: 1 };
        let colorized = Colorized::new(table(), &mut script, site, &mut Rng::new(1)).unwrap();
        let comparison = compare(&script.steps[1].args[1]);
        let hints = Mutator::new(table()).hints(&colorized, &script, &[comparison]);
        let plain_hints = hints.iter().filter(|hint| hint.colorized.is_none());
        plain_hints.map(|hint| hint.script.steps[1].args[1].clone()).collect()
    }

    #[test]
    fn a_compared_number_is_hinted_with_its_neighbours() {
        let hinted =
            hinted_arguments("put", Data::Int(0), |key| Comparison::Numbers([500, key.int() as u64], 4));
        assert_eq!(hinted, [501, 499, 500].map(Data::Int));
    }

    #[test]
    fn a_number_is_guessed_through_a_xor() {
        let hinted = hinted_arguments("put", Data::Int(0), |key| {
            Comparison::Numbers([key.int() as u64 ^ 1, 0x1234_5678], 4)
        });
        assert!(hinted.contains(&Data::Int(0x1234_5678 ^ 1)), "{hinted:?}");
    }

    #[test]
    fn a_compared_prefix_is_hinted_in_its_place() {
        let hinted = hinted_arguments("rename", Data::Text("original".into()), |name| {
            Comparison::Bytes([name.text()[..4].into(), b"root".into()])
        });
        assert!(matches!(&hinted[..], [Data::Text(name)] if name.starts_with("root") && name.len() > 4));
    }

    #[test]
    fn a_comparison_of_other_things_gives_no_hint() {
        assert_eq!(hinted_arguments("put", Data::Int(0), |_| Comparison::Numbers([3, 500], 4)), []);
    }

    #[test]
    fn a_value_that_is_hinted_twice_is_drawn_in_other_scripts() {
        const MAGIC: u32 = 0x5eed_1234;
        let mut mutator = Mutator::new(table());
        for seed in 0..2 {
            let mut script = script(&[("put", Data::Int(0))]);
            let site = Site { step: 1, node: 1 };
            let colorized = Colorized::new(table(), &mut script, site, &mut Rng::new(seed)).unwrap();
            let comparison = Comparison::Numbers([colorized.value.int() as u64, MAGIC.into()], 4);
            mutator.hints(&colorized, &script, &[comparison]);
        }
        let mut steps = (0..10).flat_map(|seed| mutator.generator.script(seed, SMALL_MAX_LEN).steps);
        assert!(steps.any(|step| step.args.contains(&Data::Int(MAGIC.into()))));
    }
}

//! The methods that can play each role in a program, whatever the swarm configuration.

use super::effect::{Effect, combines};
use crate::model::{AbstractType, Method, Mode, Table, View};
use crate::search::behaviour::Behaviour;
use crate::search::byte_strings::takes_byte_string;

/// Each list holds positions in the table of methods.
pub struct Roles {
    pub behaviour: Behaviour,
    /// For each method, whether it changes an operand.
    pub changes: Vec<bool>,
    /// For each method, whether it changes a value or makes one.
    pub builds: Vec<bool>,
    /// How many queries run as probes.
    pub probe_count: usize,
    /// The effect of each method.
    pub effects: Vec<Effect>,
    /// Whether some method takes two values.
    pub can_combine: bool,
    /// The queries that return a count.
    pub count_sources: Vec<usize>,
    /// The other queries whose result holds numbers.
    pub key_sources: Vec<usize>,
    /// The queries of both those lists.
    pub number_sources: Vec<usize>,
    /// The methods whose result holds texts or lists of bytes. It is empty if no method takes any.
    pub text_sources: Vec<usize>,
    /// For each method, whether it takes a text or a list of bytes.
    pub takes_text: Vec<bool>,
    /// The queries with arguments that leave their operands alive. No probe can stand in for them.
    pub queries_with_arguments: Vec<usize>,
    /// The queries that take arguments or consume their operand.
    pub final_queries: Vec<usize>,
    /// The suppliers of each kind.
    pub suppliers: Vec<Suppliers>,
}

/// The methods that make a value of one kind out of kinds that are easier to come by.
pub struct Suppliers {
    pub all: Vec<usize>,
    /// Those that always return such a value.
    pub certain: Vec<usize>,
}

impl Roles {
    pub fn new(table: &Table, behaviour: Behaviour) -> Self {
        let changes: Vec<bool> =
            (0..table.methods.len()).map(|index| behaviour.changes(table, index)).collect();
        let builds: Vec<bool> =
            table.methods.iter().zip(&changes).map(|(method, &changes)| changes || method.builds()).collect();
        let queries = |test: &dyn Fn(&Method) -> bool| {
            let mut queries = enabled(table, |method| method.result.is_compared && test(method));
            queries.retain(|&index| !builds[index]);
            queries
        };
        let takes_text: Vec<bool> = table.methods.iter().map(takes_byte_string).collect();
        let has_use_for_texts = takes_text.contains(&true);
        Self {
            text_sources: enabled(table, |method| has_use_for_texts && method.result.has_texts),
            takes_text,
            effects: Effect::of_each(table, &behaviour),
            can_combine: table.methods.iter().any(combines),
            count_sources: queries(&|method| method.result.has_integers && method.result.is_usize),
            key_sources: queries(&|method| method.result.has_integers && !method.result.is_usize),
            number_sources: queries(&|method| method.result.has_integers),
            queries_with_arguments: queries(&|method| method.input_count > 1 && method.ownership.can_loop),
            final_queries: queries(&takes_more_than_a_probe),
            suppliers: (0..table.build_depths.len())
                .map(|kind| Suppliers::new(table, AbstractType(kind as u8)))
                .collect(),
            probe_count: table.probes.iter().filter(|probe| !changes[probe.method]).count(),
            changes,
            builds,
            behaviour,
        }
    }
}

impl Suppliers {
    fn new(table: &Table, kind: AbstractType) -> Self {
        let build_depth = table.build_depths[usize::from(kind.0)];
        let supplies =
            |method: &Method| method.result.slots.contains(&kind) && method.cost.build_depth < build_depth;
        let mut all = enabled(table, supplies);
        if all.is_empty() {
            // Without a value no other method could run, so one that the user has switched off has to do.
            all.extend(table.methods.iter().position(supplies));
        }
        let certain =
            enabled(table, |method| supplies(method) && matches!(method.info.view, View::Abstract(_)));
        Self { all, certain }
    }
}

fn takes_more_than_a_probe(method: &Method) -> bool {
    method
        .ownership
        .operands
        .iter()
        .flatten()
        .any(|operand| method.input_count > 1 || operand.mode == Mode::Move)
}

/// The methods that pass `test`, without those that the user has given a weight of zero.
pub fn enabled(table: &Table, test: impl Fn(&Method) -> bool) -> Vec<usize> {
    let passes = |&index: &usize| table.methods[index].info.weight > 0 && test(&table.methods[index]);
    (0..table.methods.len()).filter(passes).collect()
}

//! Ablation flags: the benchmark turns one technique of the search off, to measure what it earns.

/// A technique that `MICA_WITHOUT=name` turns off, in a build with the feature `__ablation`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AblationFlag {
    /// Drawing earlier arguments again, and their neighbours.
    Reuse,
    /// Drawing the boundary values of integer types.
    Boundaries,
    /// Calling the queries that take no argument after each change.
    Probes,
    /// Taking arguments from earlier results.
    Results,
    Loops,
    /// Putting a large value together from many pieces.
    Pieces,
    /// Leaving some methods out of each program.
    Swarm,
    /// Mutating the literals of an entry.
    ByteMutation,
    /// Mutating the calls of an entry.
    Structure,
    /// Comparison hints, of any kind.
    Hints,
    /// Making a text random where that keeps the path, before its hints are searched.
    Colorization,
    /// Following up a hint that had its effect and showed no new coverage.
    Chains,
    /// Trying the constants in the machine code of a branch, for comparisons that are not traced.
    Immediates,
    /// Adjusting the length fields of a buffer that grows or shrinks.
    LengthFields,
    /// Minimizing a program before it enters the corpus.
    Minimization,
    /// Aiming mutations at the call that earned an entry its place.
    Aim,
    /// Shifting time to the stages that have lately found coverage.
    Rewards,
    /// Extra counters for the classes of results and the sizes of values.
    Counters,
    /// Hiding Mica's own edges from libFuzzer.
    Masking,
}

impl AblationFlag {
    /// Whether the search uses this technique. In a user's build it always does.
    #[cfg(not(feature = "__ablation"))]
    #[inline(always)]
    pub const fn is_on(self) -> bool {
        true
    }

    /// Whether the search uses this technique. It does unless `MICA_WITHOUT` names it.
    #[cfg(feature = "__ablation")]
    pub fn is_on(self) -> bool {
        static OFF: std::sync::LazyLock<Option<AblationFlag>> = std::sync::LazyLock::new(turned_off);
        *OFF != Some(self)
    }
}

#[cfg(feature = "__ablation")]
fn turned_off() -> Option<AblationFlag> {
    const NAMES: [(&str, AblationFlag); 19] = [
        ("reuse", AblationFlag::Reuse),
        ("boundaries", AblationFlag::Boundaries),
        ("probes", AblationFlag::Probes),
        ("results", AblationFlag::Results),
        ("loops", AblationFlag::Loops),
        ("pieces", AblationFlag::Pieces),
        ("swarm", AblationFlag::Swarm),
        ("byte_mutation", AblationFlag::ByteMutation),
        ("colorization", AblationFlag::Colorization),
        ("structure", AblationFlag::Structure),
        ("hints", AblationFlag::Hints),
        ("chains", AblationFlag::Chains),
        ("immediates", AblationFlag::Immediates),
        ("length_fields", AblationFlag::LengthFields),
        ("minimization", AblationFlag::Minimization),
        ("aim", AblationFlag::Aim),
        ("rewards", AblationFlag::Rewards),
        ("counters", AblationFlag::Counters),
        ("masking", AblationFlag::Masking),
    ];
    let wanted = super::variables::non_empty("MICA_WITHOUT")?;
    match NAMES.iter().find(|(name, _)| wanted.eq_ignore_ascii_case(name)) {
        Some(&(_, flag)) => Some(flag),
        None => panic!("MICA_WITHOUT is {wanted:?}, which is none of {:?}", NAMES.map(|(name, _)| name)),
    }
}

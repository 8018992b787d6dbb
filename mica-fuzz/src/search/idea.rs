//! The ideas that make the search strong, by name, so that the benchmark can leave one out.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Idea {
    /// Earlier arguments and their neighbours.
    Reuse,
    Boundaries,
    Probes,
    /// Arguments from earlier results.
    Results,
    Loops,
    /// Values that are put together from many pieces.
    Pieces,
    Swarm,
    /// Literals lent to libFuzzer.
    Lend,
    /// Reading libFuzzer's comparisons straight after a call.
    Bait,
    Crossover,
    /// Extra counters for result classes and sizes.
    Counters,
    /// Hiding the interpreter's own edges from libFuzzer.
    Masking,
}

impl Idea {
    #[cfg(not(feature = "__ablation"))]
    #[inline(always)]
    pub const fn used(self) -> bool {
        true
    }

    /// False if `MICA_WITHOUT` names it.
    #[cfg(feature = "__ablation")]
    pub fn used(self) -> bool {
        use Idea::*;
        static WITHOUT: std::sync::LazyLock<Option<Idea>> = std::sync::LazyLock::new(|| {
            let name = std::env::var("MICA_WITHOUT").ok().filter(|name| !name.is_empty())?;
            let all = [
                Reuse, Boundaries, Probes, Results, Loops, Pieces, Swarm, Lend, Bait, Crossover, Counters,
                Masking,
            ];
            let named = all.into_iter().find(|idea| format!("{idea:?}").eq_ignore_ascii_case(&name));
            Some(named.unwrap_or_else(|| panic!("MICA_WITHOUT is {name:?}, which is none of {all:?}")))
        });
        *WITHOUT != Some(self)
    }
}

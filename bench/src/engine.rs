//! The tools that search for a bug.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    Random,
    Coverage,
    /// libFuzzer on a derived `Vec<Op>`.
    Derived,
    /// proptest-state-machine.
    Machine,
    /// libFuzzer on a target that takes bytes.
    Plain,
    /// The same target, with `-use_value_profile=1`.
    ValueProfile,
}

impl Engine {
    pub const ALL: [Self; 6] =
        [Self::Random, Self::Coverage, Self::Derived, Self::Machine, Self::Plain, Self::ValueProfile];
    pub const MICA: [Self; 2] = [Self::Random, Self::Coverage];
    /// The engines that search a parser or a puzzle.
    pub const PARSING: [Self; 4] = [Self::Random, Self::Coverage, Self::Plain, Self::ValueProfile];
    /// The engines that search a collection.
    pub const STATEFUL: [Self; 4] = [Self::Random, Self::Coverage, Self::Derived, Self::Machine];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Random => "random",
            Self::Coverage => "coverage",
            Self::Derived => "derived",
            Self::Machine => "machine",
            Self::Plain => "plain",
            Self::ValueProfile => "profile",
        }
    }

    /// The cargo feature that builds it, which is also the name of its binary in engines/.
    pub fn feature(self) -> &'static str {
        if self == Self::ValueProfile { Self::Plain.name() } else { self.name() }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Random => "Mica, random",
            Self::Coverage => "Mica, coverage",
            Self::Derived => "Derived `Vec<Op>`",
            Self::Machine => "State machine",
            Self::Plain => "Plain target",
            Self::ValueProfile => "Plain, value profile",
        }
    }

    pub fn is_mica(self) -> bool {
        Self::MICA.contains(&self)
    }

    pub fn is_libfuzzer(self) -> bool {
        !matches!(self, Self::Random | Self::Machine)
    }
}

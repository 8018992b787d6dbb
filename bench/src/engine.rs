//! The tools that search for a bug.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    Random,
    Coverage,
    /// libFuzzer on a derived `Vec<Op>`.
    Derived,
    /// proptest-state-machine.
    Machine,
}

impl Engine {
    pub const ALL: [Self; 4] = [Self::Random, Self::Coverage, Self::Derived, Self::Machine];
    pub const MICA: [Self; 2] = [Self::Random, Self::Coverage];
    /// The engines that can search a type with several methods.
    pub const STATEFUL: [Self; 4] = [Self::Random, Self::Coverage, Self::Derived, Self::Machine];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Random => "random",
            Self::Coverage => "coverage",
            Self::Derived => "derived",
            Self::Machine => "machine",
        }
    }

    /// The cargo feature that builds it, which is also the name of its binary in engines/.
    pub fn feature(self) -> &'static str {
        self.name()
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Random => "Mica, random",
            Self::Coverage => "Mica, coverage",
            Self::Derived => "Derived `Vec<Op>`",
            Self::Machine => "State machine",
        }
    }

    pub fn is_mica(self) -> bool {
        Self::MICA.contains(&self)
    }

    pub fn is_libfuzzer(self) -> bool {
        !matches!(self, Self::Random | Self::Machine)
    }
}

//! What a method's `ensures` and `accept` attributes say, as the macro describes it.

/// What a method promises besides agreeing with the reference, or in place of that.
#[derive(Default)]
pub struct Specification {
    /// Each `ensures`.
    pub postconditions: Vec<Postcondition>,
    /// Its `accept`.
    pub acceptance: Option<Acceptance>,
}

/// The function by which the model checks the candidate's result and follows it.
#[derive(Clone, Copy)]
pub struct Acceptance {
    /// The function, as the user wrote it.
    pub path: &'static str,
    /// Whether the result is an iterator, which is collected first.
    pub collected: bool,
}

/// A condition that holds of each side after a call.
pub struct Postcondition {
    /// The condition.
    pub check: Term,
    /// What stands inside each of its `old(..)`.
    pub olds: Vec<Term>,
    /// Whether it reads `result`. If not, it is checked once the result has been dropped.
    pub reads_result: bool,
}

/// An expression that the user wrote.
pub struct Term {
    /// Its source.
    pub pieces: &'static [Piece],
    /// The arguments that it reads, the receiver among them.
    pub arguments: Vec<ReadArgument>,
}

/// A stretch of the source of a [`Term`].
pub enum Piece {
    /// Source that means the same in an emitted test.
    Text(&'static str),
    /// `self`.
    Receiver,
    /// `Self`.
    Implementor,
    /// The `old(..)` at this position.
    Old(usize),
    /// A path that starts from the trait's module or crate.
    Path(&'static str),
}

/// An argument that a [`Term`] reads.
pub struct ReadArgument {
    /// Its position, where the receiver is 0.
    pub position: usize,
    /// Its name as source.
    pub name: &'static str,
    /// The type of the variable that holds it, if that has a name.
    pub ty: Option<&'static str>,
    /// How the term sees it.
    pub kind: ReadKind,
}

/// How a [`Term`] sees an argument.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ReadKind {
    /// As the call does, in a copy of its own.
    Value,
    /// As a `&` to the operand.
    Operand,
    /// As a `&` to what the call may write to.
    OutParameter,
    /// As a `&mut` to a copy of the closure.
    Closure,
    /// As a `Vec` of its items.
    Collection,
    /// As an iterator over such a `Vec`.
    Iterator,
    /// As a pair of `Bound`s.
    Range,
}

impl Postcondition {
    /// The condition as the user wrote it.
    pub(crate) fn source(&self) -> String {
        self.source_of(&self.check)
    }

    fn source_of(&self, term: &Term) -> String {
        let piece_source = |piece: &Piece| match *piece {
            Piece::Text(text) | Piece::Path(text) => text.to_owned(),
            Piece::Receiver => "self".to_owned(),
            Piece::Implementor => "Self".to_owned(),
            Piece::Old(position) => format!("old({})", self.source_of(&self.olds[position])),
        };
        term.pieces.iter().map(piece_source).collect()
    }

    /// The condition, and then each of its `old(..)`.
    pub(crate) fn terms(&self) -> impl Iterator<Item = &Term> {
        [&self.check].into_iter().chain(&self.olds)
    }
}

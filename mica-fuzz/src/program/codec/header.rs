//! The first bytes of an input, which every format shares.

/// The zero byte makes git treat the file as binary, and so leave its line ends alone.
pub(super) const MAGIC: &[u8] = b"\0mica";

/// The newest version that this release reads.
pub(super) const NEWEST_VERSION: u8 = 1;

/// The format of an input, which the byte after [`MAGIC`] gives.
pub(super) enum Format {
    /// The input does not start with [`MAGIC`].
    Headerless,
    V1,
    /// A later release wrote the input, in this version.
    Newer(u8),
    /// The version is zero or missing.
    Invalid,
}

impl Format {
    pub fn of(bytes: &[u8]) -> Self {
        match bytes.strip_prefix(MAGIC) {
            None => Self::Headerless,
            Some([] | [0, ..]) => Self::Invalid,
            Some([1, ..]) => Self::V1,
            Some([version, ..]) => Self::Newer(*version),
        }
    }
}

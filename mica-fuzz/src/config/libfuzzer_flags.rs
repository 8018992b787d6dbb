//! The flags on a fuzz target's command line that Mica must know about too.

/// What the user told libFuzzer. A field is `None` if the flag was not given.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LibFuzzerFlags {
    /// `-timeout`, in seconds. 0 means that there is no limit.
    pub timeout: Option<u64>,
    /// `-rss_limit_mb`. 0 means that there is no limit.
    pub rss_limit_mb: Option<u64>,
    /// Whether `-ignore_crashes=1` was given.
    pub ignores_crashes: bool,
    /// The file of `-dict`.
    pub dictionary: Option<std::path::PathBuf>,
    /// Whether the command line names a file to run, or asks for a merge, so that nothing is mutated.
    pub only_replays: bool,
    /// Whether the command line names a file to run.
    pub names_file: bool,
}

impl LibFuzzerFlags {
    pub fn of_this_process() -> Self {
        let arguments: Vec<_> =
            std::env::args_os().filter_map(|argument| argument.into_string().ok()).collect();
        Self::parse(&arguments)
    }

    fn parse(arguments: &[String]) -> Self {
        // libFuzzer obeys the last of several flags of one name.
        let number = |prefix: &str| -> Option<u64> {
            arguments.iter().rev().find_map(|argument| argument.strip_prefix(prefix)?.parse().ok())
        };
        let names_file = arguments.iter().skip(1).any(|argument| std::path::Path::new(argument).is_file());
        Self {
            timeout: number("-timeout="),
            rss_limit_mb: number("-rss_limit_mb="),
            dictionary: arguments
                .iter()
                .rev()
                .find_map(|argument| argument.strip_prefix("-dict="))
                .map(Into::into),
            only_replays: number("-merge=").is_some() || number("-runs=") == Some(0) || names_file,
            names_file,
            ignores_crashes: number("-ignore_crashes=") == Some(1),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::LibFuzzerFlags;

    #[test]
    fn the_last_flag_of_a_name_counts() {
        let arguments =
            ["target", "-timeout=5", "-ignore_crashes=1", "-timeout=7", "corpus"].map(String::from);
        let expected =
            LibFuzzerFlags { timeout: Some(7), ignores_crashes: true, ..LibFuzzerFlags::default() };
        assert_eq!(LibFuzzerFlags::parse(&arguments), expected);
    }
}

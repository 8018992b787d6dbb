//! The environment variables, each with its parser.

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

/// Names the folder of a request from `cargo mica`, or from a parent process.
pub(crate) const JOB_VARIABLE: &str = "MICA_JOB";
/// Names the folder in which the child process of an isolated test says how far it has come.
pub(crate) const ISOLATED_VARIABLE: &str = "MICA_ISOLATED";
/// Names the folder in which a fuzz target reports its progress.
pub(crate) const PROGRESS_VARIABLE: &str = "MICA_PROGRESS";
/// Names the file that observations go to.
pub(crate) const OBSERVE_VARIABLE: &str = "MICA_OBSERVE";

/// The value of a variable. An empty one counts as unset, because CI files often leave a variable empty.
pub(super) fn non_empty(name: &str) -> Option<OsString> {
    env::var_os(name).filter(|value| !value.is_empty())
}

fn parse<T: FromStr>(value: &OsString) -> Option<T> {
    value.to_str()?.trim().parse().ok()
}

/// How long a call may run: `MICA_TIMEOUT`, or else `default`. `None` means that there is no limit.
pub(crate) fn timeout(default: Duration) -> Result<Option<Duration>, String> {
    let Some(value) = non_empty("MICA_TIMEOUT") else { return Ok(Some(default)) };
    match parse::<u32>(&value) {
        Some(0) => Ok(None),
        Some(seconds) => Ok(Some(Duration::from_secs(seconds.into()))),
        None => Err(format!("MICA_TIMEOUT is {value:?}, which is not a whole number of seconds")),
    }
}

/// The limit that `MICA_TIME_LIMIT` sets on a search. As with `MICA_TIMEOUT`, 0 means that there is none.
pub(crate) fn time_limit() -> Result<Option<Duration>, String> {
    let Some(value) = non_empty("MICA_TIME_LIMIT") else { return Ok(None) };
    match value.to_str().and_then(parse_duration) {
        Some(Duration::ZERO) => Ok(None),
        Some(limit) => Ok(Some(limit)),
        None => Err(format!(
            "MICA_TIME_LIMIT is {value:?}, which is not a length of time: write seconds, such as 30 or 0.5, or add \
             a unit, as in 500ms, 30s, 5m or 2h"
        )),
    }
}

/// Reads a number of seconds, or a number and its unit.
fn parse_duration(text: &str) -> Option<Duration> {
    let text = text.trim();
    let number = text.trim_end_matches(char::is_alphabetic);
    let seconds_in_unit = match &text[number.len()..] {
        "ms" => 0.001,
        "" | "s" => 1.0,
        "m" => 60.0,
        "h" => 3600.0,
        _ => return None,
    };
    let count: f64 = number.trim_end().parse().ok()?;
    Duration::try_from_secs_f64(count * seconds_in_unit).ok()
}

/// The limit that `MICA_MAX_SIZE` sets on loops, lists and strings.
pub(crate) fn max_size() -> Result<Option<usize>, String> {
    let Some(value) = env::var_os("MICA_MAX_SIZE") else { return Ok(None) };
    match parse(&value) {
        Some(size) => Ok(Some(size)),
        None => Err(format!("MICA_MAX_SIZE is {value:?}, which is not a whole number")),
    }
}

/// Whether `check` saves the failures that it finds. It does unless `MICA_SAVE` is 0.
pub(crate) fn saves_failures() -> Result<bool, String> {
    let Some(value) = non_empty("MICA_SAVE") else { return Ok(true) };
    match value.to_str().map(str::trim) {
        Some("0") => Ok(false),
        Some("1") => Ok(true),
        _ => Err(format!("MICA_SAVE is {value:?}, which is neither 0 nor 1")),
    }
}

/// The folder of further programs that `MICA_CORPUS` asks `check` to replay.
pub(crate) fn extra_corpus() -> Result<Option<PathBuf>, String> {
    let Some(folder) = non_empty("MICA_CORPUS").map(PathBuf::from) else { return Ok(None) };
    if !folder.is_dir() {
        let absolute = std::path::absolute(&folder).unwrap_or(folder);
        return Err(format!("MICA_CORPUS names {}, which is not a folder", absolute.display()));
    }
    Ok(Some(folder))
}

/// Where `MICA_OBSERVE` sends observations.
pub(crate) enum ObservationTarget {
    /// One file for each check, in the folder that Tyche watches.
    Tyche,
    File(PathBuf),
}

/// Where observations go, if the user has asked for them.
pub(crate) fn observation_target() -> Option<ObservationTarget> {
    let value = non_empty(OBSERVE_VARIABLE)?;
    Some(if value == "tyche" { ObservationTarget::Tyche } else { ObservationTarget::File(value.into()) })
}

/// The folder in which `cargo mica fuzz` reads a fuzz target's progress, if it started this process.
pub(crate) fn progress_folder() -> Option<PathBuf> {
    env::var_os(PROGRESS_VARIABLE).map(PathBuf::from)
}

/// The folder in which the parent of an isolated test reads how far the test has come, if this is its child.
pub(crate) fn isolated_folder() -> Option<PathBuf> {
    env::var_os(ISOLATED_VARIABLE).map(PathBuf::from)
}

/// The package whose test is running. This is right even if the test was built elsewhere, as with nextest's
/// archives.
pub(crate) fn running_package() -> Option<PathBuf> {
    env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from)
}

/// The size in bytes of the stack that a test's thread gets.
pub(crate) fn test_stack_size() -> usize {
    const RUST_DEFAULT: usize = 2 << 20;
    env::var("RUST_MIN_STACK").ok().and_then(|size| size.parse().ok()).unwrap_or(RUST_DEFAULT)
}

/// Whether AddressSanitizer has been told what to do about an abort. ClusterFuzz tells it, and reads what it prints.
pub(crate) fn sanitizer_handles_abort() -> bool {
    env::var("ASAN_OPTIONS").is_ok_and(|options| options.contains("handle_abort"))
}

#[cfg(test)]
mod tests {
    use super::parse_duration;

    #[test]
    fn a_duration_is_seconds_or_has_a_unit() {
        let milliseconds = |text| parse_duration(text).map(|duration| duration.as_millis());
        for (text, expected) in
            [("30", 30_000), (" 0.5 ", 500), ("250ms", 250), ("2 s", 2000), ("1.5m", 90_000)]
        {
            assert_eq!(milliseconds(text), Some(expected), "{text}");
        }
        for text in ["soon", "-1", "inf", "NaN", "1e99", "s", "10 days", "1m30s", "5\u{b5}s"] {
            assert_eq!(milliseconds(text), None, "{text}");
        }
    }
}

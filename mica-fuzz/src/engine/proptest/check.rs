//! `Harness::check`: random mode with a memory. It replays what is stored, and saves what it finds.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs, process};

use crate::console::{say, warn};
use crate::exec::{Crash, CrashKind};
use crate::model::hash::Fnv;
use crate::print::{Bug, Context, CrashReport, type_names};
use crate::process::job::{CrashMinimizer, Verdict};
use crate::process::{Host, MB, Reading, Watch};
use crate::program::Script;
use crate::program::codec::{Purpose, encode};
use crate::session::Subject;
use crate::session::saved;
use crate::session::{Provenance, Session};

/// How long one call may run. A test is unoptimized, and shares the machine with others.
const TIMEOUT: Duration = Duration::from_secs(20);
/// How much memory one call may take.
const MEMORY: u64 = 2048 * MB;
/// The folder of the saved failures, in the package.
const FAILURES: &str = "mica-failures";
/// The extension of a saved program that killed the process, and so is replayed in another.
const FATAL: &str = "fatal";

/// Returns the report, if the check fails.
pub(crate) fn check(subject: &Subject) -> Result<(), String> {
    let mut session = subject.session().map_err(|failure| failure.to_string())?;
    let store = Store::of(subject.context)?;
    let _watch = store.watch(crate::config::timeout(TIMEOUT)?);
    let max_size = subject.options.max_size().map_err(|failure| failure.to_string())?;
    for (shelf, paths) in [
        (Shelf::Failures, store.failures()),
        (Shelf::Strays, store.strays()),
        (Shelf::Corpus, store.corpus()?),
    ] {
        paths.iter().try_for_each(|path| store.replay(subject, &mut session, path, shelf, max_size))?;
    }
    // The search counts its own programs, so that a seed means the same with or without stored ones.
    session.cases = 0;
    match super::search(&mut session, subject.options) {
        Ok(stats) => {
            stats.warnings().iter().for_each(|text| warn(text));
            Ok(())
        }
        Err(mut failure) => {
            if let Some(bug) = failure.finding().map(|finding| Bug::of(&subject.context, finding))
                && let Some(path) = store.save(&bug.summary(), &bug.bytes, "txt")
            {
                failure.reword(|how| {
                    let seeded = how.rsplit('\n').next().filter(|command| command.contains("SEED"));
                    let seed = seeded.and_then(|command| command.split_whitespace().next());
                    let seed = seed.map_or(String::new(), |seed| format!(" ({seed})"));
                    let found = format!("Found in program {}{seed}.", session.cases);
                    format!(
                        "{found}\nSaved as {}, which `cargo test` now replays first.{}",
                        store.shown(&path),
                        store.next(None)
                    )
                });
            }
            Err(failure.to_string())
        }
    }
}

/// A variable that is set to nothing is not set, as in many a CI file.
fn variable(name: &str) -> Option<OsString> {
    env::var_os(name).filter(|value| !value.is_empty())
}

/// Where a stored program lies, which decides what it means if it cannot be run.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shelf {
    /// The failures saved for this signature.
    Failures,
    /// Those saved under other names, one of which may have been its own.
    Strays,
    Corpus,
}

/// The files of one harness.
#[derive(Clone)]
struct Store {
    context: Context,
    package: PathBuf,
    /// The NAME of `tests/NAME.rs`, if the harness is in such a test.
    name: Option<String>,
    test: Option<Host>,
    saves: bool,
}

impl Store {
    fn of(context: Context) -> Result<Self, String> {
        let saves = match variable("MICA_SAVE") {
            None => true,
            Some(value) => match value.to_str().map(str::trim) {
                Some(digit @ ("0" | "1")) => digit == "1",
                _ => return Err(format!("MICA_SAVE is {value:?}, which is neither 0 nor 1")),
            },
        };
        // The variable is right even where the tests were built in another place, as nextest's archives are.
        let package = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
        let built_in = context.origin.package_dir.map(PathBuf::from).filter(|folder| folder.is_dir());
        let package = built_in.or(package).unwrap_or_default();
        let krate = context.origin.module.split("::").next().unwrap_or_default();
        let names = entries(&package.join("tests")).into_iter();
        let mut names = names.filter_map(|path| Some(path.file_stem()?.to_str()?.to_owned()));
        let in_src = Path::new(context.origin.file).components().rev().map(|part| part.as_os_str());
        let in_src = in_src
            .into_iter()
            .find(|part| *part == "src" || *part == "tests")
            .is_some_and(|part| part == "src");
        let name = names.find(|name| name.replace('-', "_") == krate).filter(|_| !in_src);
        Ok(Self { context, package, name, test: Host::current_test(), saves })
    }

    /// One folder for each signature in each crate: what broke one type is worth trying on the next,
    /// and renaming a type loses nothing.
    fn folder(&self) -> PathBuf {
        let info = &self.context.table.info;
        let krate = self.context.origin.module.split("::").next().unwrap_or_default();
        let signature: Vec<_> = info.module.split("::").skip(1).chain([info.name]).collect();
        self.package.join(FAILURES).join(krate).join(signature.join(".").replace("r#", ""))
    }

    /// How the names of this harness's own files begin.
    fn prefix(&self) -> String {
        let tested = &type_names(&self.context)[usize::from(self.context.paired)];
        let words = tested.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        words.flat_map(|word| word.chars().chain(['-'])).take(60).collect()
    }

    fn is_own(&self, path: &Path) -> bool {
        path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(&self.prefix()))
    }

    fn failures(&self) -> Vec<PathBuf> {
        let mut paths = files_below(&self.folder());
        paths.sort_by_cached_key(|path| !self.is_own(path));
        paths
    }

    /// Where the failures are left when the trait is renamed or moved, or when the test file is renamed.
    fn strays(&self) -> Vec<PathBuf> {
        let own = self.folder();
        let folders = entries(&self.package.join(FAILURES)).into_iter().flat_map(|krate| entries(&krate));
        let near =
            |folder: &PathBuf| (folder.parent() == own.parent()) != (folder.file_name() == own.file_name());
        folders.filter(near).flat_map(|folder| files_below(&folder)).collect()
    }

    fn corpus(&self) -> Result<Vec<PathBuf>, String> {
        let given = variable("MICA_CORPUS").map(PathBuf::from);
        if let Some(folder) = given.as_ref().filter(|folder| !folder.is_dir()) {
            let whole = std::path::absolute(folder).unwrap_or_else(|_| folder.clone());
            return Err(format!("MICA_CORPUS names {}, which is not a folder", whole.display()));
        }
        let own = self.name.iter().map(|name| self.package.join("corpus").join(name));
        Ok(own.chain(given).flat_map(|folder| files_below(&folder)).collect())
    }

    fn shown(&self, path: &Path) -> String {
        path.strip_prefix(&self.package).unwrap_or(path).display().to_string()
    }

    /// The end of a report: the next command.
    fn next(&self, file: Option<&str>) -> String {
        match (&self.name, &self.test) {
            (Some(name), _) => {
                let file = file.map_or(String::new(), |file| format!(" {}", quoted(file)));
                format!(" To make it a test:\n\n    cargo mica regress {name}{file}")
            }
            (None, Some(Host::Test(test))) => format!(" To run it again:\n\n    cargo test {}", quoted(test)),
            (None, _) => " To run it again:\n\n    cargo test".to_owned(),
        }
    }

    /// Writes a saved failure, whole or not at all, since other tests may be reading the folder.
    fn save(&self, summary: &str, bytes: &[u8], extension: &str) -> Option<PathBuf> {
        if !self.saves {
            return None;
        }
        let (text, hash) = (saved::text(summary, bytes), Fnv::of(bytes).finish());
        let path = self.folder().join(format!("{}{hash:08x}.{extension}", self.prefix()));
        let draft = self.folder().join(format!(".{}-{:?}", process::id(), std::thread::current().id()));
        let written = (fs::create_dir_all(self.folder()))
            .and_then(|()| fs::write(&draft, text))
            .and_then(|()| fs::rename(&draft, &path));
        if let Err(error) = &written {
            let _ = fs::remove_file(&draft);
            warn(&format!("cannot save the failure in {}: {error}", self.folder().display()));
        }
        written.ok().map(|()| path)
    }

    fn replay(
        &self,
        subject: &Subject,
        session: &mut Session,
        path: &Path,
        shelf: Shelf,
        max_size: usize,
    ) -> Result<(), String> {
        let shown = self.shown(path);
        let file = match saved::read(path) {
            Ok(file) => file,
            Err(error) => {
                warn(&format!("cannot read {shown}: {error}"));
                return Ok(());
            }
        };
        let foreign = saved::losses(session, &file).iter().any(saved::is_foreign);
        let (script, warnings) = match (shelf, saved::open(session, &file)) {
            (Shelf::Strays, Ok((script, _))) if saved::is_ours(&file) => (script, Vec::new()),
            // It is another signature's, and the harnesses of one file share its corpus.
            (Shelf::Strays, _) => return Ok(()),
            (Shelf::Corpus, _) if foreign => return Ok(()),
            (Shelf::Corpus, Err(refusal)) => (Script::default(), vec![refusal.to_string()]),
            (Shelf::Failures, Ok((script, _))) if !saved::is_ours(&file) => {
                (script, vec!["this is not a saved failure, and is run as raw bytes".to_owned()])
            }
            // The folder was renamed along with the trait.
            (Shelf::Failures, Ok((script, _))) if foreign => (script, Vec::new()),
            (Shelf::Failures, Err(refusal)) => {
                return Err(format!("{shown}: {refusal}\n\nIf it is of no more use, delete it."));
            }
            (_, Ok(opened)) => opened,
        };
        warnings.iter().for_each(|warning| warn(&format!("{shown}: {warning}")));
        let too_large = script.steps.iter().any(|step| step.iterations as usize > max_size.saturating_mul(4));
        if too_large && !(shelf == Shelf::Failures && self.is_own(path)) {
            return Ok(());
        }
        let how =
            format!("Replayed from {shown}.{}", self.next((shelf != Shelf::Failures).then_some(&shown)));
        if let Some(host) = self.test.clone().filter(|_| path.extension().is_some_and(|end| end == FATAL)) {
            match CrashMinimizer::new(subject, host).and_then(|examiner| examiner.minimize(&script, &how)) {
                Ok(Verdict::Passed) => return Ok(()),
                Ok(Verdict::Failed { report, .. }) => return Err(report),
                Err(error) => warn(&format!("cannot replay {shown} in a process of its own: {error}")),
            }
        }
        session
            .judge(&script, Provenance::Stored)
            .map_or(Ok(()), |finding| Err(session.fail(finding, how).to_string()))
    }

    fn watch(&self, timeout: Option<Duration>) -> Watch {
        let judge = move |reading: &Reading| match timeout? {
            _ if reading.grown_in_call > MEMORY => Some(CrashKind::Memory),
            timeout => (reading.in_call > timeout).then_some(CrashKind::Hang),
        };
        let store = self.clone();
        Watch::start(vec![self.context.table], judge, move |death, script| {
            store.last_words(death, script.unwrap_or_default());
            if death.cause.is_limit() {
                // A thread cannot be stopped alone.
                process::exit(101);
            }
        })
    }

    fn last_words(&self, death: Crash, script: Script) {
        let fatality = CrashReport { context: self.context, script, death, said: String::new() };
        let bytes = encode(self.context.table, &fatality.script, Purpose::Failure);
        let summary = fatality.summary();
        let how =
            match (!fatality.script.steps.is_empty()).then(|| self.save(&summary, &bytes, FATAL)).flatten() {
                Some(path) => format!(
                    "Saved as {}.\n`cargo test` now replays and shrinks it in a process of its own.{}",
                    self.shown(&path),
                    self.next(None)
                ),
                None => format!(
                    "To recover the program, put these lines in a file for `cargo mica minimize`:\n\n{}",
                    saved::text(&summary, &bytes)
                ),
            };
        let patience =
            if death.cause.is_limit() { "MICA_TIMEOUT=0 lifts the limits on a call.\n" } else { "" };
        say(&format!("\nmica: {}\n", fatality.report(None, &format!("{patience}{how}"))));
    }
}

/// What is in `folder`, in order, without hidden files.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let visible = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<_> = visible.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

/// The files in `folder` and below it, as libFuzzer finds them. A link to a folder is not followed.
fn files_below(folder: &Path) -> Vec<PathBuf> {
    let below = |path: PathBuf| match path.is_dir() {
        true if path.is_symlink() => Vec::new(),
        true => files_below(&path),
        false => vec![path],
    };
    entries(folder).into_iter().flat_map(below).collect()
}

/// `word`, as a shell takes it.
fn quoted(word: &str) -> String {
    if word.chars().all(|c| c.is_alphanumeric() || "_-./:\\".contains(c)) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

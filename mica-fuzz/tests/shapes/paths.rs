//! Paths lie in a temporary folder of each side's own, unless they are raw.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};
use std::sync::Mutex;
use std::{fs, io};

use mica_fuzz::{Program, Value, harness};

/// Gives the side's folder. Nothing here touches a path before it has passed this check.
fn folder_of(path: &Path) -> PathBuf {
    let inside = path.strip_prefix(std::env::temp_dir()).expect("a path lies in the temporary folder");
    let names: Vec<_> = inside.components().collect();
    assert!(names.iter().all(|name| matches!(name, Component::Normal(_))), "{path:?}");
    assert!(names.len() >= 2 && inside.to_str().unwrap().starts_with("mica-paths-"), "{path:?}");
    assert!(!path.to_str().unwrap().contains('\0'));
    std::env::temp_dir().join(names[0])
}

/// Returns the new length of the file.
fn append(path: &Path, bytes: &[u8]) -> io::Result<u64> {
    let mut file = fs::File::options().create(true).append(true).open(path)?;
    io::Write::write_all(&mut file, bytes)?;
    Ok(file.metadata()?.len())
}

#[mica_fuzz::signature]
trait Journal: Sized {
    fn open(path: impl AsRef<Path>) -> io::Result<Self>;
    fn append(&mut self, byte: u8);
    fn read(&self) -> Vec<u8>;
    fn path(&self) -> &Path;
}

struct Subject<const BUGGY: bool>(PathBuf);

impl<const BUGGY: bool> Journal for Subject<BUGGY> {
    fn open(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        folder_of(path);
        assert!(!(bug!(panics_on_reopen) && path.is_file()), "{path:?} exists");
        fs::File::options().create(true).write(true).truncate(bug!(truncates)).open(path)?;
        Ok(Self(if bug!(renames) { path.with_extension("db") } else { path.into() }))
    }
    fn append(&mut self, byte: u8) {
        append(&self.0, &[byte]).unwrap();
    }
    fn read(&self) -> Vec<u8> {
        fs::read(&self.0).unwrap_or_default()
    }
    fn path(&self) -> &Path {
        &self.0
    }
}

#[mica_fuzz::signature]
trait Parts {
    fn extension(path: &Path) -> Option<&OsStr>;
    fn names(path: PathBuf) -> Vec<String>;
    fn hash(path: Box<Path>) -> u32;
    fn is_even(path: &Path) -> bool;
    fn is_hidden(path: impl AsRef<Path> + Copy) -> bool;
    fn longest(paths: &[&Path]) -> Option<usize>;
    fn push(path: &mut PathBuf, #[mica(raw_paths)] tail: &Path);
    fn is_rooted(#[mica(raw_paths)] paths: Option<Nested>) -> bool;
    fn saved(path: PathBuf, byte: u8) -> Option<(u32, u64)>;
}

impl<const BUGGY: bool> Parts for Subject<BUGGY> {
    fn extension(path: &Path) -> Option<&OsStr> {
        path.extension().filter(|extension| !(bug!(extension) && extension.is_empty()))
    }
    fn names(path: PathBuf) -> Vec<String> {
        path.iter().map(|name| name.to_str().unwrap().to_owned()).collect()
    }
    fn hash(path: Box<Path>) -> u32 {
        mica_fuzz::digest(&path) ^ u32::from(bug!(hash) && path.ends_with("b"))
    }
    fn is_even(path: &Path) -> bool {
        mica_fuzz::digest(path).is_multiple_of(2)
    }
    fn is_hidden(path: impl AsRef<Path> + Copy) -> bool {
        path.as_ref().file_name().is_some_and(|name| name.as_encoded_bytes()[0] == b'.') && !bug!(is_hidden)
    }
    fn longest(paths: &[&Path]) -> Option<usize> {
        paths.iter().skip(bug!(longest).into()).map(|path| path.as_os_str().len()).max()
    }
    fn push(path: &mut PathBuf, tail: &Path) {
        if !(bug!(push) && tail.starts_with("..")) {
            path.push(tail);
        }
    }
    fn is_rooted(paths: Option<Nested>) -> bool {
        matches!(paths, Some(Nested::Leaf(path)) if path.has_root() && !bug!(is_rooted))
    }
    /// The result depends both on the folder's name and on what the side has written there.
    fn saved(path: PathBuf, byte: u8) -> Option<(u32, u64)> {
        folder_of(&path);
        let length = append(&path, &vec![byte; 1 + usize::from(bug!(saved))]).ok()?;
        Some((mica_fuzz::digest(&path), length))
    }
}

prove! {
    harness!(JournalExpr, Subject<false>, Subject<true>) => { truncates: 4, panics_on_reopen: 2, renames: 2 }
    harness!(PartsExpr, Subject<false>, Subject<true>) => {
        extension: 1, hash: 1, is_hidden: 1, longest: 1, push: 1, is_rooted: 1, saved: 1
    }
}

#[test]
fn a_report_names_no_random_folder() {
    crate::proof::reports(caught(), "renames", "S::open(SideFolder::path(\"a\"))");
    crate::proof::reports(caught(), "renames", "<folder>/mica-files/a.db");
}

type Location = PathBuf;

#[derive(Clone, Debug, Value)]
enum Nested {
    Leaf(Location),
    Many(Vec<Nested>),
}

/// Every path that the `Noting` types were given, with the number of its side.
static NOTED: Mutex<Vec<(usize, PathBuf)>> = Mutex::new(Vec::new());

fn checked(path: PathBuf) -> usize {
    folder_of(&path).iter().count()
}

#[mica_fuzz::signature]
trait Everywhere: Sized {
    fn new(path: impl Into<PathBuf>) -> Self;
    fn borrowed(one: &Path, maybe: Option<&Path>, cow: std::borrow::Cow<'_, Path>);
    fn nested(pairs: Vec<(u8, Location)>, nested: Nested, each: impl IntoIterator<Item = impl AsRef<Path>>);
    fn computed(closure: impl Fn(u8) -> PathBuf + Send, #[mica(with = checked)] depth: usize);
    fn place(&mut self) -> &mut PathBuf;
    fn texts(&self) -> (String, String);
}

struct Noting<const SIDE: usize>(PathBuf);

impl<const SIDE: usize> Noting<SIDE> {
    fn note(path: impl AsRef<Path>) {
        NOTED.lock().unwrap().push((SIDE, path.as_ref().into()));
    }

    fn note_nested(nested: Nested) {
        match nested {
            Nested::Leaf(path) => Self::note(path),
            Nested::Many(parts) => parts.into_iter().for_each(Self::note_nested),
        }
    }
}

impl<const SIDE: usize> Everywhere for Noting<SIDE> {
    fn new(path: impl Into<PathBuf>) -> Self {
        Self(path.into())
    }
    fn borrowed(one: &Path, maybe: Option<&Path>, cow: std::borrow::Cow<'_, Path>) {
        [one, &cow].into_iter().chain(maybe).for_each(Self::note);
    }
    fn nested(pairs: Vec<(u8, Location)>, nested: Nested, each: impl IntoIterator<Item = impl AsRef<Path>>) {
        pairs.into_iter().for_each(|(_, path)| Self::note(path));
        Self::note_nested(nested);
        each.into_iter().for_each(Self::note);
    }
    fn computed(closure: impl Fn(u8) -> PathBuf + Send, _: usize) {
        std::thread::scope(|scope| drop(scope.spawn(move || Self::note(closure(1)))));
    }
    fn place(&mut self) -> &mut PathBuf {
        &mut self.0
    }
    fn texts(&self) -> (String, String) {
        (self.0.display().to_string(), "/../../x".to_owned())
    }
}

impl<const SIDE: usize> Drop for Noting<SIDE> {
    fn drop(&mut self) {
        assert!(SIDE == 0 || folder_of(&self.0).is_dir(), "the folder went before the value");
        Self::note(&self.0);
    }
}

#[test]
fn no_path_escapes_and_no_folder_is_shared_or_left() {
    let harness = harness!(EverywhereExpr, Noting<0>, Noting<1>).max_size(12);
    let stats = harness.samples(["../../x", "/x", "a/\0"]).seed(0).cases(100).run().unwrap();
    assert!(stats.methods().iter().all(|method| method.agreed_panics() == 0));
    for byte in 0..6 {
        let headerless = [[byte, 0, 0, 6].as_slice(), b"/../..", &[0, 0, 3], b"../"].concat();
        harness.replay(&Program::<EverywhereExpr>::from_bytes(&headerless).to_bytes()).unwrap();
    }

    let noted = NOTED.lock().unwrap();
    let folders = |side| noted.iter().filter(move |noted| noted.0 == side).map(|noted| folder_of(&noted.1));
    let [reference, candidate]: [BTreeSet<_>; 2] = [0, 1].map(|side| folders(side).collect());
    assert!(reference.len() >= 90, "only {} folders", reference.len());
    assert!(reference.is_disjoint(&candidate));
    assert!(reference.union(&candidate).all(|folder| !folder.exists()));
}

macro_rules! upward {
        ($module:ident $(, #[$attribute:meta])?) => {
            mod $module {
                #[mica_fuzz::signature]
                pub trait Upward {
                    fn leads_up($(#[$attribute])? path: &std::path::Path) -> bool;
                }
                impl<const BUGGY: bool> Upward for super::Subject<BUGGY> {
                    fn leads_up(path: &std::path::Path) -> bool {
                        BUGGY && path.ends_with("..")
                    }
                }
            }
        };
    }
upward!(raw, #[mica(raw_paths)]);
upward!(confined);

#[test]
fn a_stored_failure_opens_with_or_without_raw_paths() {
    let failure = harness!(raw::UpwardExpr, Subject<false>, Subject<true>).seed(0).run().unwrap_err();
    let stats =
        harness!(confined::UpwardExpr, Subject<false>, Subject<true>).replay(failure.bytes()).unwrap();
    assert!(matches!(stats.warnings(), [only] if only.contains("raw_paths")), "{:?}", stats.warnings());
    assert!(stats.calls() == 1 && stats.methods()[0].narrowed()[0].contains("temporary folder"));
}

#[test]
#[should_panic = "holds no `Path` or `PathBuf`"]
fn raw_paths_must_apply_to_something() {
    #[mica_fuzz::signature]
    trait Named {
        fn length(#[mica(raw_paths)] name: &str) -> usize {
            name.len()
        }
    }
    impl Named for () {}
    harness!(NamedExpr, ()).check();
}

//! The temporary folders in which the two sides get their paths.
//!
//! Each run makes a folder for each side when it first passes a path, and removes both once its values are dropped.
//! [`names`] decides whether a difference is due to the names of those folders.

mod disk;
mod names;

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use self::disk::{Folder, fresh_name};
pub(crate) use self::names::FolderNames;
use super::{Difference, Outcome};
use crate::model::{Data, FILES_FOLDER, Method, Table, confined};

/// The folders of an executor whose signature takes paths.
pub(super) struct Folders {
    /// The system's temporary folder.
    parent: PathBuf,
    /// How the next run names its folders.
    pub names: FolderNames,
    run: Option<RunFolders>,
}

/// The folders of one run.
struct RunFolders {
    /// One for each side.
    own: [Folder; 2],
    /// Where the folder of the running side is moved, if the sides share a name.
    shared: Option<PathBuf>,
    /// The side whose folder is at `shared`.
    shown: Option<usize>,
}

impl Folders {
    /// Gives `None` if the signature takes no paths. Otherwise it clears up after processes that crashed.
    pub fn for_table(table: &Table) -> Option<Box<Self>> {
        if !table.methods.iter().any(|method| method.confines_paths) {
            return None;
        }
        let parent =
            std::path::absolute(env::temp_dir()).unwrap_or_else(|error| give_up(&env::temp_dir(), error));
        disk::sweep(&parent);
        Some(Box::new(Self { parent, names: FolderNames::Separate, run: None }))
    }

    /// `args` as each side gets them, with every path moved into that side's folder.
    ///
    /// All arguments of a call pass through here just before they are built, wherever they came from.
    pub fn arguments(&mut self, method: &Method, args: &[Data]) -> [Vec<Data>; 2] {
        let run = self.run.get_or_insert_with(|| {
            RunFolders::create(&self.parent, self.names).unwrap_or_else(|error| give_up(&self.parent, error))
        });
        [0, 1].map(|side| {
            let files = run.shared.as_ref().unwrap_or(&run.own[side].path).join(FILES_FOLDER);
            let mut args = args.to_vec();
            for (shape, arg) in method.shapes().zip(&mut args) {
                shape.visit_confined_paths(arg, &mut |path| {
                    *path = files.join(confined(path)).display().to_string()
                });
            }
            args
        })
    }

    /// Must come before any code of `side` runs.
    pub fn show(&mut self, side: usize) {
        if let Some(run) = &mut self.run {
            run.show(side).unwrap_or_else(|error| give_up(&self.parent, error));
        }
    }

    /// Removes the folders of the run that has just ended, and returns whether it had any.
    pub fn end_run(&mut self) -> bool {
        self.run.take().is_some()
    }

    /// Whether the two texts differ in nothing but the name of each side's folder.
    pub fn explain(&self, texts: [&str; 2]) -> bool {
        let Some(run) = &self.run else { return false };
        let [reference, candidate] = run.own.each_ref().map(Folder::name);
        texts[0] != texts[1] && texts[0] == texts[1].replace(candidate, reference)
    }
}

impl RunFolders {
    fn create(parent: &Path, names: FolderNames) -> io::Result<Self> {
        // An argument holds its path as a string.
        if parent.to_str().is_none() {
            return Err(io::Error::other("its name is not UTF-8"));
        }
        let create = || {
            let folder = Folder::create(parent.join(fresh_name()))?;
            fs::create_dir(folder.path.join(FILES_FOLDER))?;
            io::Result::Ok(folder)
        };
        let shared = match names {
            FolderNames::Separate => None,
            FolderNames::Shared => Some(parent.join(fresh_name())),
        };
        Ok(Self { own: [create()?, create()?], shared, shown: None })
    }

    fn show(&mut self, side: usize) -> io::Result<()> {
        let Some(shared) = &self.shared else { return Ok(()) };
        if self.shown == Some(side) {
            return Ok(());
        }
        if let Some(other) = self.shown.replace(side) {
            move_folder(shared, &self.own[other].path)?;
        }
        move_folder(&self.own[side].path, shared)
    }
}

impl Drop for RunFolders {
    fn drop(&mut self) {
        if let Some(shared) = &self.shared {
            disk::remove(shared);
        }
    }
}

/// A side may have removed its folder, which then stays away.
fn move_folder(from: &Path, to: &Path) -> io::Result<()> {
    match fs::rename(from, to) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        result => result,
    }
}

/// No path can be passed without a folder, so the search cannot go on.
fn give_up(parent: &Path, error: io::Error) -> ! {
    panic!(
        "Mica cannot keep folders for the `Path` arguments in {parent:?}: {error}. Set TMPDIR to another folder."
    )
}

/// Takes the random part out of each folder's name, so that a report is the same in every run.
fn shorten_names(difference: &mut Difference) {
    let length = fresh_name().len();
    let own_prefix = disk::prefix_of_process();
    for outcome in &mut difference.outcomes {
        let (Outcome::Returned(text) | Outcome::Broke(text) | Outcome::Panicked { message: text, .. }) =
            outcome
        else {
            continue;
        };
        while let Some(start) = text.find(&own_prefix)
            && text.is_char_boundary(start + length)
        {
            text.replace_range(start..start + length, "<folder>");
        }
    }
}

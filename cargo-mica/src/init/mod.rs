//! `cargo mica init`.

mod manifest;
mod needs;
mod services;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use self::needs::Needs;
use crate::files::Text;
use crate::fuzz_crate::FuzzCrate;
use crate::project::{Project, Selection};
use crate::{Verdict, console, files};

#[derive(clap::Args)]
#[command(
    after_help = "It never overwrites a file, and running it again changes nothing. Do run it again when\n\
tests/NAME.rs gains a dependency.\n\nExamples:\n  cargo mica init sets\n  cargo mica init sets --github-actions"
)]
pub struct Args {
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    services: services::Wanted,
}

/// Writes new files, and remembers whether there were any.
#[derive(Default)]
struct Writer {
    changed: bool,
}

impl Writer {
    fn create(&mut self, path: &Path, contents: impl AsRef<[u8]>) -> Result<bool> {
        let created = files::create(path, contents)?;
        if created {
            console::status("Created", files::shown(path));
        }
        self.changed |= created;
        Ok(created)
    }
}

pub fn run(args: Args) -> Result<Verdict> {
    let mut project = Project::find(&args.selection)?;
    let (fuzz, mut writer) = (FuzzCrate::of(&project), Writer::default());
    if fuzz.is_hand_written() {
        let source = fuzz.source().unwrap_or_default();
        console::warning(format!("{} is your own, and is left as it is", files::shown(&source)));
    } else {
        let runtime = needs::runtime(&project)?;
        // Before anything is written, so that a manifest that cannot be edited leaves nothing half done.
        let existing = fuzz.manifest().exists().then(|| Text::read(&fuzz.manifest())).transpose()?;
        let document = manifest::parse(&project, existing.as_ref())
            .with_context(|| format!("cannot edit {}", files::shown(&fuzz.manifest())))?;
        if project.test().is_err() {
            let scaffold = include_str!("templates/scaffold.rs.in").replace("mica_fuzz", &runtime);
            writer.create(&project.root().join(format!("tests/{}.rs", project.name)), scaffold)?;
            project = project.reloaded(project.name.clone())?;
        }
        let needs = Needs::of(&project)?;
        let source =
            fuzz.source().unwrap_or_else(|| fuzz.folder.join(format!("fuzz_targets/{}.rs", project.name)));
        let test = files::relative(project.test()?.src_path.as_std_path(), &fuzz.folder);
        let target = include_str!("templates/target.rs.in")
            .replace("mica_fuzz", &runtime)
            .replace("PATH", &format!("{test:?}"));
        if !writer.create(&source, target)? && fuzz.source().is_none() {
            console::warning(format!("{} exists, and is left as it is", files::shown(&source)));
        }
        let (before, after) = manifest::wire(document, &project, &fuzz, &needs)?;
        match existing {
            Some(_) if before == after => {}
            Some(text) => {
                text.write(&text.in_its_manner(&after))?;
                console::status("Updated", files::shown(&fuzz.manifest()));
                writer.changed = true;
            }
            None => {
                writer.create(&fuzz.manifest(), after)?;
                writer
                    .create(&fuzz.folder.join(".gitignore"), "/target\n/corpus\n/artifacts\n/coverage\n")?;
                // So that the fuzz target starts from the versions that the tests use.
                if let Ok(lock) = fs::read(project.workspace.workspace_root.join("Cargo.lock")) {
                    writer.create(&fuzz.folder.join("Cargo.lock"), lock)?;
                }
            }
        }
    }
    services::write(&args.services, &project, &fuzz, &mut writer)?;
    if !writer.changed {
        console::status("Unchanged", format!("the fuzz target `{}` is set up already", project.name));
    }
    console::next(
        "To fuzz for a minute",
        format!("cargo mica fuzz {} -- -max_total_time=60", project.argument()),
    );
    Ok(Verdict::Clean)
}

//! Writes the files of `init`, and tells the user of each.

use std::path::Path;

use anyhow::Result;

use crate::files::{self, TextFile};
use crate::terminal::console;

#[derive(Default)]
pub(super) struct Writer {
    /// Whether any file has been written.
    pub changed: bool,
}

impl Writer {
    /// Writes `path` unless it exists. Returns whether the file was written.
    pub fn create(&mut self, path: &Path, contents: impl AsRef<[u8]>) -> Result<bool> {
        let created = files::create(path, contents)?;
        if created {
            console::status("Created", files::shown(path));
            self.changed = true;
        }
        Ok(created)
    }

    pub fn update(&mut self, file: &TextFile, text: &str) -> Result<()> {
        file.write(&file.with_same_line_ends(text))?;
        console::status("Updated", files::shown(file.path()));
        self.changed = true;
        Ok(())
    }
}

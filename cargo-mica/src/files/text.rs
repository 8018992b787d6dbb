//! Edits a user's text file without changing its byte-order mark or its line ends.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::paths::shown;
use super::write::replace;

pub struct TextFile {
    path: PathBuf,
    original: String,
}

impl TextFile {
    pub fn read(path: &Path) -> Result<Self> {
        let original = fs::read_to_string(path).with_context(|| format!("cannot read {}", shown(path)))?;
        Ok(Self { path: path.to_owned(), original })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The text as it was read, without the byte-order mark.
    pub fn body(&self) -> &str {
        self.original.trim_start_matches('\u{feff}')
    }

    /// `text` with the line ends that most of this file has.
    pub fn with_same_line_ends(&self, text: &str) -> String {
        let lines = self.original.matches('\n').count();
        let windows_lines = self.original.matches("\r\n").count();
        let line_end = if 2 * windows_lines > lines { "\r\n" } else { "\n" };
        text.replace("\r\n", "\n").replace('\n', line_end)
    }

    /// Replaces all but the byte-order mark.
    pub fn write(&self, body: &str) -> Result<()> {
        let mark = &self.original[..self.original.len() - self.body().len()];
        replace(&self.path, format!("{mark}{body}"))
    }

    /// Puts the file back as it was read.
    pub fn restore(&self) -> Result<()> {
        replace(&self.path, &self.original)
    }
}

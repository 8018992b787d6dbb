//! Paths as arguments.
//!
//! A path is stored as a text. Unless the user asks for raw paths, that text names a place in a temporary folder of
//! the side's own, and [`confined`] keeps it there.

use std::any::TypeId;
use std::path::is_separator;

use super::spelling::owned_string;
use super::{Data, Form, Meaning, Shape};
use crate::syntax::Expr;

/// The folder in which all paths of a side lie. It is one level below the side's own folder, so that even the empty
/// path has a parent and siblings that belong to the side.
pub(crate) const FILES_FOLDER: &str = "mica-files";
/// The function that a printed program calls for a path in the side's folder.
pub(crate) const PATH_FUNCTION: &str = "SideFolder::path";

/// Windows takes these names for devices, in any folder and with any extension or number after them.
const WINDOWS_DEVICES: [&str; 6] = ["AUX", "COM", "CON", "LPT", "NUL", "PRN"];

/// The relative path that `text` stands for. It has no root, no prefix, no `..` and no NUL, and is otherwise as written.
pub(crate) fn confined(text: &str) -> String {
    // A path that an earlier call returned begins with the folder, and means the same file again.
    let below_folder = text.rsplit_once(FILES_FOLDER).map_or(text, |(_, below)| below);
    let relative = below_folder.trim_start_matches(is_separator);
    // A type may read a backslash as a separator on any system.
    relative.split_inclusive(['/', '\\']).map(harmless_component).collect()
}

/// `component` may end in a separator.
fn harmless_component(component: &str) -> String {
    let name = component.trim_end_matches(['/', '\\']);
    // Windows ignores the dots and spaces at the end of a name.
    let leads_upward = name.contains("..") && name.trim_matches(['.', ' ']).is_empty();
    if leads_upward {
        return component.replace('.', "_");
    }
    let component = component.replace('\0', "_");
    if cfg!(windows) { without_drive_or_device(&component) } else { component }
}

fn without_drive_or_device(component: &str) -> String {
    let upper_case = component.to_ascii_uppercase();
    let may_be_device = WINDOWS_DEVICES.iter().any(|device| upper_case.starts_with(device));
    let prefix = if may_be_device { "_" } else { "" };
    format!("{prefix}{}", component.replace(':', "_"))
}

impl Shape {
    /// A path. `raw` writes it from its `&str` if it is raw, and `in_folder` from its `PathBuf` otherwise.
    pub(crate) fn path(raw: fn(Expr) -> Expr, in_folder: fn(Expr) -> Expr) -> Self {
        let text = Self { meaning: Meaning::Path, ..Self::text() };
        text.respelled(move |literal, value| {
            if value.paths.has_raw_paths() {
                return raw(literal);
            }
            let name = match value.data {
                Data::Text(text) if confined(text) != *text => Expr::string(&confined(text)),
                _ => literal,
            };
            in_folder(value.paths.in_side_folder(name))
        })
    }

    /// A `PathBuf`.
    pub(super) fn owned_path() -> Self {
        Self::path(|text| Expr::call("std::path::PathBuf::from", [owned_string(text)]), |path| path)
    }

    /// The same values, with each path inside them passed as it is.
    pub fn with_raw_paths(self) -> Self {
        Self { raw_paths: true, ..self }
    }

    /// Whether some value of the shape holds a path that is kept in the side's folder.
    pub(crate) fn confines_paths(&self) -> bool {
        self.confines_paths_unless_in(&mut Vec::new())
    }

    /// `seen` lists the user's types that have been entered, so that a recursive type ends.
    fn confines_paths_unless_in(&self, seen: &mut Vec<TypeId>) -> bool {
        match &self.form {
            _ if self.raw_paths => false,
            Form::Named(named) if seen.contains(&named.id) => false,
            Form::Named(named) => {
                seen.push(named.id);
                named.get().confines_paths_unless_in(seen)
            }
            Form::Text(_) => self.meaning == Meaning::Path,
            _ => self.children().into_iter().any(|child| child.confines_paths_unless_in(seen)),
        }
    }

    /// Visits the text of each path in `data` that is not raw.
    pub(crate) fn visit_confined_paths(&self, data: &mut Data, visitor: &mut impl FnMut(&mut String)) {
        match (&self.form, data) {
            _ if self.raw_paths => {}
            (Form::Named(named), data) => named.get().visit_confined_paths(data, visitor),
            (_, Data::Text(text)) if self.meaning == Meaning::Path => visitor(text),
            (_, data) => {
                for index in 0..data.items().len() {
                    self.child(data, index).visit_confined_paths(&mut data.items_mut()[index], visitor);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::path::{Component, Path};

    use super::*;

    #[test]
    fn a_path_that_stays_inside_is_kept_as_written() {
        for text in ["", "a", "a.tar.gz", ".a", "a..b", "a//b/", "./a/.", "é "] {
            assert_eq!(confined(text), text);
        }
        assert_eq!(confined("/tmp/mica-paths-1/mica-files/a/b"), "a/b");
    }

    #[test]
    fn no_text_leads_out_of_the_folder() {
        const PIECES: [&str; 8] = ["", "/", "\\", ".", "..", "\0", "a", FILES_FOLDER];
        for number in 0..PIECES.len().pow(5) {
            let piece = |place| PIECES[number / PIECES.len().pow(place) % PIECES.len()];
            let text: String = (0..5).map(piece).collect();
            let path = confined(&text);
            let stays = |component| matches!(component, Component::Normal(_) | Component::CurDir);
            assert!(Path::new(&path).components().all(stays), "{text:?} gives {path:?}");
            assert!(!path.contains('\0') && !path.split(['/', '\\']).any(|name| name == ".."), "{text:?}");
        }
    }

    #[test]
    fn windows_gets_no_drive_and_no_device() {
        assert_eq!(["C:a", "nul.txt", "a"].map(without_drive_or_device), ["C_a", "_nul.txt", "a"]);
    }
}

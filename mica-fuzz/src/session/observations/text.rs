//! The texts in an observation, cut down to size.

use crate::model::hash::Fnv;
use crate::model::{Table, View};

/// The most bytes that are kept of a program's source, or of a report.
pub(super) const TEXT_BYTES: usize = 16 << 10;

/// A long text loses its middle, since a program ends with the call that matters. A hash of the whole keeps
/// different programs different.
pub(super) fn clipped(text: String) -> String {
    if text.len() <= TEXT_BYTES {
        return text;
    }
    let boundary_from =
        |from: usize| (from..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len());
    let head = boundary_from(TEXT_BYTES / 2);
    let tail = boundary_from(text.len() - TEXT_BYTES / 4);
    let hash = Fnv::of(text.as_bytes()).finish();
    format!("{}\n// … {} bytes left out (hash {hash:08x}) …\n{}", &text[..head], tail - head, &text[tail..])
}

/// The type of a result, as far as Mica looks into it.
pub(super) fn result_type(table: &Table, view: &View) -> String {
    let parts =
        view.children().into_iter().map(|part| result_type(table, part)).collect::<Vec<_>>().join(", ");
    match view {
        View::Unit => "()".to_owned(),
        View::Leaf { name, .. } => without_paths(name),
        View::Abstract(kind) => table.info.kinds[usize::from(kind.0)].0.to_owned(),
        View::Option(_) => format!("Option<{parts}>"),
        View::Result(..) => format!("Result<{parts}>"),
        View::Tuple(_) => format!("({parts})"),
        View::Boxed(_) => format!("Box<{parts}>"),
        View::Items { .. } => format!("[{parts}]"),
        View::Iterator { .. } => format!("impl Iterator<Item = {parts}>"),
        View::Place { .. } => "&mut _".to_owned(),
        _ => "_".to_owned(),
    }
}

/// `Vec<String>` for `alloc::vec::Vec<alloc::string::String>`.
fn without_paths(name: &str) -> String {
    let pieces = name.split_inclusive(|c: char| !(c.is_alphanumeric() || "_:".contains(c)));
    pieces.filter_map(|piece| piece.rsplit("::").next()).collect()
}

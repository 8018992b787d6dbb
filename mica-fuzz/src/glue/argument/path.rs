//! Adapters for borrowed paths. A `PathBuf` is a `Value`.
//!
//! The data that they build from is in the side's folder already: `exec::folders` moves it there by its shape.

use std::path::Path;

use super::adapter::{ArgumentAdapter, Build};
use crate::model::{Data, Shape};
use crate::syntax::Expr;

/// `&Path`.
pub struct BorrowedPath;

impl ArgumentAdapter for BorrowedPath {
    fn shape(&self) -> Shape {
        Shape::path(|text| Expr::call("std::path::Path::new", [text]), |path| path.dereferenced().borrowed())
    }
}

impl<'a> Build<'a> for BorrowedPath {
    type Out = &'a Path;
    type Store = ();
    fn build(&self, data: &'a Data, _: &mut ()) -> &'a Path {
        Path::new(data.text())
    }
}

impl Shape {
    /// The `&str` that is passed for an `impl AsRef<Path>`, where a printed program may pass a `PathBuf`.
    pub(in crate::glue) fn as_ref_path(needs_str: bool) -> Self {
        if needs_str {
            Self::path(|text| text, |path| path.method("to_string_lossy", []).dereferenced().borrowed())
        } else {
            Self::path(|text| text, |path| path)
        }
    }
}

//! A signature whose arguments have properties. Nothing here may change, since `golden/v2/properties/` is stored
//! against it.

use std::{fmt, io};

#[mica_fuzz::signature]
#[allow(dead_code)]
pub trait Properties {
    fn extend(items: impl Iterator<Item = u8>);
    fn copy(input: impl io::Read, output: impl io::Write, text: &mut dyn fmt::Write);
}

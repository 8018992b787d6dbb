//! The signatures whose inputs the tests write. This file is compiled into the tests and into the fuzz targets.

#[mica_fuzz::signature]
pub trait Gauge {
    fn new() -> Self;
    fn raise(&mut self);
    fn len(&self) -> usize;
}

#[mica_fuzz::signature]
pub trait Walk {
    fn walk() -> u32;
}

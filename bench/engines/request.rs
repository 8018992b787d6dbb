//! A worker's command line.

use std::error::Error;

/// `CASE SEED [PROGRAMS]`.
pub struct Request {
    pub case: String,
    pub seed: u64,
    pub programs: u32,
}

impl Request {
    pub fn from_arguments() -> Result<Self, Box<dyn Error>> {
        let arguments: Vec<_> = std::env::args().skip(1).collect();
        let (case, seed, programs) = match &arguments[..] {
            [case, seed] => (case, seed, u32::MAX),
            [case, seed, programs] => (case, seed, programs.parse()?),
            _ => return Err("expected CASE SEED [PROGRAMS]".into()),
        };
        Ok(Self { case: case.clone(), seed: seed.parse()?, programs })
    }
}

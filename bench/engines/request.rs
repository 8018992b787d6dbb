//! The command line of an engine that does not use libFuzzer.

use std::error::Error;

/// `CASE SEED [PROGRAMS]`.
pub struct Request {
    pub case: String,
    pub seed: u64,
    pub programs: u32,
}

impl Request {
    pub fn parse(arguments: &[String]) -> Result<Self, Box<dyn Error>> {
        let programs = match arguments {
            [_, _] => u32::MAX,
            [_, _, programs] => programs.parse()?,
            _ => return Err("expected CASE SEED [PROGRAMS]".into()),
        };
        Ok(Self { case: arguments[0].clone(), seed: arguments[1].parse()?, programs })
    }
}

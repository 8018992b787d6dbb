//! Writes a parser's dictionary to `./dictionary`, and its samples into `./samples/`: `CASE`.

#[macro_use]
#[path = "../cases/mod.rs"]
mod cases;

use std::error::Error;
use std::fs;

fn write(dictionary: &[&str], samples: &[&str]) -> Result<(), Box<dyn Error>> {
    let mut lines = String::new();
    for token in dictionary {
        let escaped: String = token.bytes().map(|byte| format!("\\x{byte:02x}")).collect();
        lines += &format!("\"{escaped}\"\n");
    }
    fs::write("dictionary", lines)?;
    fs::create_dir("samples")?;
    for (index, sample) in samples.iter().enumerate() {
        fs::write(format!("samples/{index}"), sample)?;
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let wanted = std::env::args().nth(1).ok_or("expected CASE")?;
    parsers!(wanted, case => write(case::DICTIONARY, case::SAMPLES));
    Err(format!("there is no parser {wanted}").into())
}

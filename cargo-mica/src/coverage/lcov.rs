//! Reads the four kinds of line that Mica needs of what `llvm-cov export --format=lcov` prints.

use std::collections::HashSet;
use std::path::PathBuf;

/// What llvm-cov says of one source file.
#[derive(Default)]
pub struct Record {
    pub path: PathBuf,
    /// The first line and the symbol of each function. A generic function has a symbol for each instantiation.
    pub functions: Vec<(usize, String)>,
    /// The symbols that were called.
    pub called: HashSet<String>,
    /// Each line that has code, in order, and whether it ran.
    pub lines: Vec<(usize, bool)>,
}

pub fn parse(text: &str) -> Vec<Record> {
    let mut records = Vec::new();
    for line in text.lines() {
        let Some((kind, fields)) = line.split_once(':') else { continue };
        if kind == "SF" {
            records.push(Record { path: fields.into(), ..Record::default() });
        } else if let Some(record) = records.last_mut() {
            record.add(kind, fields);
        }
    }
    records
}

impl Record {
    fn add(&mut self, kind: &str, fields: &str) {
        let Some((first, second)) = fields.split_once(',') else { return };
        match (kind, first.parse()) {
            ("FN", Ok(line)) => self.functions.push((line, second.to_owned())),
            ("DA", Ok(line)) => self.lines.push((line, second != "0")),
            ("FNDA", _) if first != "0" => {
                self.called.insert(second.to_owned());
            }
            _ => {}
        }
    }
}

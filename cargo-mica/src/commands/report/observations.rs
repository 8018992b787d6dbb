//! Reads the lines that `MICA_OBSERVE` writes. The counts of one program fit in a `u32`, so no sum of them
//! overflows a `u64`.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Deserialize;

/// All that has been read.
#[derive(Default)]
pub struct Observations {
    pub cases: Vec<Case>,
    pub damage: Vec<Damage>,
}

/// A line that was skipped.
pub struct Damage {
    pub file: String,
    pub line: usize,
    pub reason: String,
}

/// One program.
#[derive(Deserialize)]
pub struct Case {
    pub run_start: f64,
    pub property: String,
    pub status: Status,
    pub status_reason: String,
    pub representation: String,
    pub features: Features,
    pub metadata: Metadata,
}

#[derive(Clone, Copy, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Passed,
    Failed,
    GaveUp,
}

#[derive(Deserialize)]
pub struct Features {
    pub depth: u32,
    pub calls: u32,
    pub distinct_methods: u32,
    pub observed_type: String,
    pub made_by: String,
}

#[derive(Deserialize)]
pub struct Metadata {
    pub mica: Details,
}

#[derive(Deserialize)]
pub struct Details {
    pub signature: String,
    pub types: Vec<String>,
    pub location: String,
    /// The test that ran the program. Files from older releases lack it.
    pub test: Option<String>,
    pub methods: Vec<Method>,
    /// Positions in `methods`.
    pub pairs: Vec<[usize; 2]>,
    /// Whether later programs of the run were left out.
    #[serde(default)]
    pub capped: bool,
    pub failure: Option<Failure>,
}

/// A method, and its counts in one program.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Method {
    pub name: String,
    /// The abstract types of its operands.
    pub takes: Vec<u8>,
    /// The abstract types that the method makes or changes.
    pub leaves: Vec<u8>,
    pub invariant: bool,
    /// Whether its weight is 0.
    pub disabled: bool,
    pub calls: u32,
    pub probes: u32,
    pub panics: u32,
    pub rejected: u32,
    pub results: BTreeMap<String, u32>,
}

#[derive(Deserialize)]
pub struct Failure {
    /// In the order of `Details::types`.
    pub sides: Vec<Side>,
    pub repeats: bool,
    pub report: String,
    pub test: Option<String>,
}

#[derive(Deserialize)]
pub struct Side {
    pub did: String,
    pub value: String,
}

impl Observations {
    /// Adds the lines of one file.
    pub fn add(&mut self, file: &str, bytes: &[u8]) {
        let bytes = as_utf8(bytes);
        // Old Macs and some editors end a line with a carriage return alone.
        let end = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
        for (at, line) in bytes.split(|&byte| byte == end).enumerate() {
            match parse(line) {
                Ok(case) => self.cases.extend(case),
                Err(reason) => self.damage.push(Damage { file: file.to_owned(), line: at + 1, reason }),
            }
        }
    }
}

/// Converts UTF-16, which is what a redirection in Windows PowerShell writes.
fn as_utf8(bytes: &[u8]) -> Cow<'_, [u8]> {
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xff, 0xfe, ..] | [b'{', 0, b'"', 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, b'{', 0, b'"', ..] => u16::from_be_bytes,
        _ => return bytes.into(),
    };
    let units: Vec<_> = bytes.as_chunks().0.iter().copied().map(unit).collect();
    String::from_utf16_lossy(&units).into_bytes().into()
}

/// A blank line, or one of the notes that Tyche allows, gives no case.
fn parse(line: &[u8]) -> Result<Option<Case>, String> {
    let line = str::from_utf8(line).map_err(|_| "it is not UTF-8")?;
    // Joining files leaves a byte-order mark at the start of each.
    let line = line.trim_start_matches('\u{feff}').trim();
    if line.is_empty() {
        return Ok(None);
    }
    let value: serde_json::Value = serde_json::from_str(line).map_err(|error| {
        if error.is_eof() {
            "it is cut short".to_owned()
        } else {
            format!("it is not JSON, from column {}", error.column())
        }
    })?;
    match value["type"].as_str() {
        Some("info" | "alert") => return Ok(None),
        Some("test_case") if value["metadata"]["mica"].is_object() => {}
        Some("test_case") => return Err("Mica did not write it: it has no `metadata.mica`".to_owned()),
        _ => return Err("its `type` is not \"test_case\"".to_owned()),
    }
    let case: Case = serde_json::from_value(value).map_err(|error| format!("{:.200}", error.to_string()))?;
    let details = &case.metadata.mica;
    if details.methods.iter().any(|method| method.name.is_empty()) {
        return Err("one of its `methods` has no name".to_owned());
    }
    if details.pairs.iter().flatten().any(|&method| method >= details.methods.len()) {
        return Err("one of its `pairs` names a method that it does not list".to_owned());
    }
    Ok(Some(case))
}

//! The file that a failure is saved in: its program as comments, for the reader, and then its bytes in hex.
//!
//! It is text so that it can be reviewed, and so that no change of line ends or encoding can harm it.

use std::borrow::Cow;
use std::fmt::Write;
use std::path::Path;
use std::{fs, io};

use crate::model::limits;
use crate::print::Failure;
use crate::program::Script;
use crate::program::codec::{Loss, inspect};
use crate::session::Session;

const HEADER: &str = "# A failure saved by mica-fuzz.";
/// How the bytes of every stored program begin.
const MAGIC: &[u8] = b"\0mica";
const MAGIC_IN_HEX: &[u8] = b"006d696361";
/// Room for the largest program, in hex and as UTF-16.
const LARGEST_FILE: usize = 5 * limits::INPUT_BYTES;
/// The most lines of comment in a file.
const COMMENT_LINES: usize = 60;

/// The text of a file that holds `bytes`.
pub(crate) fn text(comment: &str, bytes: &[u8]) -> String {
    let mut text = format!("{HEADER} Only the hex digits at the end are read.\n#\n");
    for line in comment.lines().take(COMMENT_LINES) {
        let line: String = line.chars().take(200).map(|c| if c.is_control() { ' ' } else { c }).collect();
        text += format!("# {line}").trim_end();
        text.push('\n');
    }
    for line in bytes.chunks(40) {
        line.iter().for_each(|byte| write!(text, "{byte:02x}").expect("a string takes any text"));
        text.push('\n');
    }
    text
}

/// The bytes that `file` holds. Any file but a saved failure holds itself.
pub(crate) fn bytes(file: &[u8]) -> Result<Cow<'_, [u8]>, &'static str> {
    if file.starts_with(MAGIC) || file.len() > LARGEST_FILE {
        return Ok(file.into());
    }
    let text = without_encoding(file);
    let lines = || text.split(|byte| b"\r\n".contains(byte)).map(<[u8]>::trim_ascii);
    if !lines().any(starts_saved_failure) {
        return Ok(file.into());
    }
    let mut digits = Vec::new();
    for &byte in lines().filter(|line| !line.starts_with(b"#")).flatten() {
        match char::from(byte).to_digit(16) {
            Some(digit) => digits.push(digit as u8),
            None if byte.is_ascii_whitespace() => {}
            None => return Err("it has a line that is neither a comment nor hex digits"),
        }
    }
    let (pairs, odd_digit) = digits.as_chunks();
    let bytes: Vec<u8> = pairs.iter().map(|[high, low]| high << 4 | low).collect();
    if !odd_digit.is_empty() || !bytes.starts_with(MAGIC) {
        return Err("some of its hex digits are missing");
    }
    Ok(bytes.into())
}

/// Whether `line` is the header of a saved failure, or the first line of its hex digits.
fn starts_saved_failure(line: &[u8]) -> bool {
    let start = line.get(..MAGIC_IN_HEX.len()).unwrap_or_default();
    line.starts_with(HEADER.as_bytes()) || start.eq_ignore_ascii_case(MAGIC_IN_HEX)
}

/// `file` without a byte order mark, and as single bytes if it is UTF-16, which Windows PowerShell writes.
/// Everything that is read of a saved failure is ASCII.
fn without_encoding(file: &[u8]) -> Cow<'_, [u8]> {
    let narrowed = |units: &[u8], read: fn([u8; 2]) -> u16| {
        units.as_chunks().0.iter().map(|&pair| u8::try_from(read(pair)).unwrap_or(b'?')).collect()
    };
    match file {
        [0xef, 0xbb, 0xbf, rest @ ..] => rest.into(),
        [0xff, 0xfe, rest @ ..] => narrowed(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => narrowed(rest, u16::from_be_bytes),
        _ => file.into(),
    }
}

/// [`Session::open`], for a file of either kind.
pub(crate) fn open(session: &Session, file: &[u8]) -> Result<(Script, Vec<String>), Failure> {
    let damaged = |why: &str| Failure::unchecked(format!("This saved failure is damaged: {why}"), file);
    let bytes = bytes(file).map_err(damaged)?;
    if matches!(bytes, Cow::Owned(_))
        && inspect(session.context.table, &bytes).losses.contains(&Loss::Damaged)
    {
        return Err(damaged(&Loss::Damaged.to_string()));
    }
    session.open(&bytes)
}

/// What keeps `file` from being the program that was stored, under `session`'s signature.
pub(crate) fn losses(session: &Session, file: &[u8]) -> Vec<Loss> {
    bytes(file).map(|bytes| inspect(session.context.table, &bytes).losses).unwrap_or_default()
}

/// Whether `loss` is only that the file was written for a signature of another name.
pub(crate) fn is_foreign(loss: &Loss) -> bool {
    matches!(loss, Loss::OtherSignature(_))
}

/// Whether Mica wrote `file`. Any other bytes are a program too, but hardly one that was meant.
pub(crate) fn is_ours(file: &[u8]) -> bool {
    bytes(file).map_or(true, |bytes| bytes.starts_with(MAGIC))
}

/// Reads no more than it takes to refuse a file that is too large.
pub(crate) fn read(path: &Path) -> io::Result<Vec<u8>> {
    match fs::metadata(path)?.len() as usize {
        size if size > LARGEST_FILE => {
            Err(io::Error::other(Loss::TooLarge { size, limit: limits::INPUT_BYTES }.to_string()))
        }
        _ => fs::read(path),
    }
}

#[cfg(test)]
mod tests {
    use super::{bytes, text};

    const PROGRAM: &[u8] = b"\0mica\x01\r\n and more than forty bytes, to fill a second line \xff";

    #[test]
    fn survives_what_editors_and_git_do() {
        let text = text("a.push(\"\u{10a}\r006d696361\");\n\n00ff", PROGRAM);
        let utf16 =
            |order: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(order).collect();
        for file in [
            text.clone().into_bytes(),
            format!("\u{feff}{}", text.replace('\n', " \r\n")).into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.lines().filter(|line| !line.starts_with('#')).collect::<String>().into_bytes(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            PROGRAM.to_vec(),
        ] {
            assert_eq!(bytes(&file).as_deref(), Ok(PROGRAM));
        }
    }

    #[test]
    fn a_damaged_file_is_no_other_program() {
        let text = text("a.len();", PROGRAM);
        for file in [&text[..text.len() - 2], &text[..60], &format!("<<<<<<< HEAD\n{text}")] {
            assert!(bytes(file.as_bytes()).is_err(), "{file}");
        }
    }
}

//! Reads the file of libFuzzer's `-dict`.
//!
//! libFuzzer puts a word of it into about one mutation in thirteen. Mica reads the words too, to use them more often
//! and in the place of whole words. libFuzzer reports a malformed file itself, so a bad line is passed over here.

/// The words of a dictionary, whose lines look like `name="text\x0a"`. A line may end in a lone CR, though
/// libFuzzer itself then reads the whole file as one line.
pub(super) fn words(file: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    file.split(|byte| b"\r\n".contains(byte))
        .map(<[u8]>::trim_ascii)
        .filter(|line| !line.starts_with(b"#"))
        .filter_map(word)
}

fn word(line: &[u8]) -> Option<Vec<u8>> {
    let opening = line.iter().position(|&byte| byte == b'"')?;
    let mut rest = line[opening + 1..].strip_suffix(b"\"")?;
    let mut word = Vec::new();
    loop {
        let (byte, length) = match rest {
            [] => return Some(word),
            [b'\\', b'x', high, low, ..] => {
                (u8::from_str_radix(str::from_utf8(&[*high, *low]).ok()?, 16).ok()?, 4)
            }
            [b'\\', escaped @ (b'\\' | b'"'), ..] => (*escaped, 2),
            [b'\\', ..] => return None,
            [byte, ..] => (*byte, 1),
        };
        word.push(byte);
        rest = &rest[length..];
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn names_comments_escapes_and_bad_lines() {
        let file = b"# \"no\"\r\nkw=\"if\"\r\n\n  \"a\\x00\\\"\\\\\"  \nopen=\"\nbad=\"\\q\"\n";
        assert_eq!(super::words(file).collect::<Vec<_>>(), [&b"if"[..], b"a\0\"\\"]);
    }

    #[test]
    fn lines_may_end_in_a_carriage_return_alone() {
        let file = b"# keywords\r\"if\"\rkw=\"else\"\r";
        assert_eq!(super::words(file).collect::<Vec<_>>(), [&b"if"[..], b"else"]);
    }
}

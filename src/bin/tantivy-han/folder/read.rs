//! The text of a file, unless it is binary.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use tantivy_han::Result;
use tantivy_han::files::{Encoding, LineReader};

use crate::input::decode;

/// How much of a file tells whether it is binary.
const SAMPLE_BYTES: u64 = 8 << 10;
/// Compressed data has one control character in ten bytes.
const BYTES_PER_CONTROL: usize = 32;

pub fn read(path: &Path, encoding: Encoding) -> Result<Option<String>> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    file.by_ref().take(SAMPLE_BYTES).read_to_end(&mut bytes)?;
    if is_binary(&bytes) {
        return Ok(None);
    }
    file.read_to_end(&mut bytes)?;
    decode(&bytes, Some(encoding)).map(Some)
}

fn is_binary(start: &[u8]) -> bool {
    let byte_order_marks: [&[u8]; 3] = [b"\xFF\xFE", b"\xFE\xFF", b"\0\0\xFE\xFF"];
    if byte_order_marks.iter().any(|mark| start.starts_with(mark)) {
        return false;
    }
    // The sample may end inside a character.
    let is_utf8 = str::from_utf8(start).err().is_none_or(|error| error.error_len().is_none());
    let is_control = |c: char| c.is_ascii_control() && !c.is_whitespace() && c != '\x1B';
    let controls = start.iter().filter(|&&byte| is_control(byte.into())).count();
    let is_suspect =
        start.contains(&0) || !is_utf8 && controls > 1 + start.len() / BYTES_PER_CONTROL;
    // UTF-16 has such bytes, but no such characters.
    let is_text = || {
        let mut lines = LineReader::new(start, Some(Encoding::AUTO));
        let mut count = 0;
        while let Ok(Some(line)) = lines.next_line() {
            if line.contains(is_control) {
                return false;
            }
            count += 1;
        }
        count > 0
    };
    start.starts_with(b"%PDF-") || is_suspect && !is_text()
}

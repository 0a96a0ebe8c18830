//! A sorted text file that is searched where it lies, so that loading it costs nothing.

/// Lines of a key, a tab and a value, in order of key, after any lines of comment.
#[derive(Clone, Copy)]
pub(super) struct Table(pub &'static str);

impl Table {
    /// The rows whose keys `text` starts with, shortest first.
    pub fn prefixes_of(self, text: &str) -> Vec<(&'static str, &'static str)> {
        let mut found = Vec::new();
        let mut rest = self.body();
        for end in text.char_indices().map(|(at, _)| at).chain([text.len()]) {
            let prefix = &text[..end];
            rest = from_key(rest, prefix);
            while rest.strip_prefix(prefix).is_some_and(|it| it.starts_with('\t')) {
                let line;
                (line, rest) = rest.split_once('\n').unwrap_or((rest, ""));
                found.push(row(line));
            }
            if !rest.starts_with(prefix) {
                break;
            }
        }
        found
    }

    /// The lines after the comments.
    pub fn body(self) -> &'static str {
        let comments = self.0.split_inclusive('\n').take_while(|line| line.starts_with('#'));
        &self.0[comments.map(str::len).sum()..]
    }
}

/// The lines from the first whose key is `key` or later.
fn from_key(lines: &'static str, key: &str) -> &'static str {
    /// The keys that start with one character seldom take more bytes.
    const NEAR: usize = 512;
    let (bytes, is_end) = (lines.as_bytes(), |&byte: &u8| byte == b'\n');
    // The tab after a shorter key sorts before any character.
    let is_before = |start: usize| bytes[start..].iter().lt(key.as_bytes());
    if !is_before(0) {
        return lines;
    }
    let (mut low, mut high) = (0, bytes.len());
    let mut middle = NEAR.min(high / 2);
    while low < high {
        let start = bytes[low..middle].iter().rposition(is_end).map_or(low, |end| low + end + 1);
        if is_before(start) {
            low = bytes[middle..].iter().position(is_end).map_or(high, |end| middle + end + 1);
        } else {
            high = start;
        }
        middle = low.midpoint(high);
    }
    &lines[low..]
}

fn row(line: &'static str) -> (&'static str, &'static str) {
    line.split_once('\t').unwrap_or((line, ""))
}

#[cfg(test)]
impl Table {
    /// Fails if the file was generated for other character variants, or put out of order.
    pub fn check(self) {
        let body = self.body();
        assert!(body.lines().map(|line| row(line).0).is_sorted());
        let stale = body.lines().find(|&line| crate::normalize::normalize(line) != line);
        assert_eq!(stale, None, "run dict/inflection/generate.py");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_every_key_that_starts_a_text() {
        let table = Table("# a comment\n\t0\nあ\t1\nあ\t2\nあいう\t3\nか\t4\n");
        let values = |text| String::from_iter(table.prefixes_of(text).iter().map(|row| row.1));
        assert_eq!(
            ["あいうえ", "あい", "か", "ん", ""].map(values),
            ["0123", "012", "04", "0", "0"]
        );
    }

    #[test]
    fn a_search_finds_what_reading_every_line_does() {
        let table = Table(include_str!("../../../../dict/inflection/stems.txt"));
        let rows = Vec::from_iter(table.body().lines().map(row));
        for (key, _) in rows.iter().step_by(499).chain(rows.last()) {
            let text = format!("{key}る");
            let expected = rows.iter().copied().filter(|(key, _)| text.starts_with(key));
            assert_eq!(table.prefixes_of(&text), Vec::from_iter(expected));
        }
    }
}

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
            let mut rows = rest.lines().map(row).peekable();
            found.extend(std::iter::from_fn(|| rows.next_if(|&(key, _)| key == prefix)));
            if !rows.next().is_some_and(|(key, _)| key.starts_with(prefix)) {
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
    let start_of_line = |at: usize| {
        lines.as_bytes()[..at].iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1)
    };
    let (mut low, mut high) = (0, lines.len());
    while low < high {
        let middle = low.midpoint(high);
        let start = start_of_line(middle);
        // The tab after a shorter key sorts before any character.
        if lines[start..] < *key { low = middle + 1 } else { high = start }
    }
    &lines[start_of_line(low)..]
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
}

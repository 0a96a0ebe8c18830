//! A table of readings, searched where it lies: sorted lines of a key, a tab, and values.

use std::cmp::Ordering;

/// The lines whose keys start alike.
#[derive(Clone, Copy)]
pub(super) struct Table {
    lines: &'static str,
    /// How many bytes their keys share.
    depth: usize,
}

impl Table {
    pub fn new(lines: &'static str) -> Self {
        Self { lines, depth: 0 }
    }

    /// The values of `key`.
    pub fn get(mut self, key: &str) -> Option<&'static str> {
        Some(self.descend(key)?.line()?.1)
    }

    /// The lines whose keys go on with `more`.
    ///
    /// It forgets the lines before those, so ask in ascending order. Most questions are then
    /// answered by the first line that is left.
    pub fn descend(&mut self, more: &str) -> Option<Self> {
        let compare = |line: &[u8]| {
            let rest = &line[self.depth..];
            rest[..more.len().min(rest.len())].cmp(more.as_bytes())
        };
        let is_first = |lines: &str, order| !lines.is_empty() && compare(lines.as_bytes()) == order;
        if is_first(self.lines, Ordering::Less) {
            self.lines = &self.lines[partition_point(self.lines, |line| compare(line).is_lt())..];
        }
        is_first(self.lines, Ordering::Equal).then(|| Self {
            lines: &self.lines[..partition_point(self.lines, |line| compare(line).is_eq())],
            depth: self.depth + more.len(),
        })
    }

    /// The keys and values of the lines whose keys go on from here.
    pub fn longer_lines(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let rows = self.lines.lines().filter_map(|line| line.split_once('\t'));
        rows.filter(move |(key, _)| key.len() > self.depth)
    }

    /// The key and values of the line whose key ends here.
    pub fn line(self) -> Option<(&'static str, &'static str)> {
        let (key, rest) = self.lines.split_at_checked(self.depth)?;
        Some((key, rest.strip_prefix('\t')?.split_once('\n')?.0))
    }
}

/// The words among `values`, each with its cost.
pub(super) fn words(values: &'static str) -> impl Iterator<Item = (&'static str, u32)> {
    values.split(' ').filter_map(|value| {
        let word = value.trim_end_matches(|c: char| c.is_ascii_digit());
        Some((word, value[word.len()..].parse().ok()?))
    })
}

/// The offset of the first line that is not `is_before`, which takes the bytes from a line's start.
fn partition_point(lines: &str, is_before: impl Fn(&[u8]) -> bool) -> usize {
    let (bytes, is_end) = (lines.as_bytes(), |&byte: &u8| byte == b'\n');
    let (mut low, mut high) = (0, bytes.len());
    while low < high {
        let middle = low.midpoint(high);
        let start = bytes[low..middle].iter().rposition(is_end).map_or(low, |end| low + end + 1);
        if is_before(&bytes[start..]) {
            low = bytes[middle..].iter().position(is_end).map_or(high, |end| middle + end + 1);
        } else {
            high = start;
        }
    }
    low
}

#[cfg(test)]
mod tests {
    use tantivy_han_readings::{CHARACTERS, JAPANESE, MANDARIN};

    use super::*;
    use crate::normalize::normalize;

    #[test]
    fn a_search_finds_what_reading_every_line_does() {
        for lines in [MANDARIN, JAPANESE, CHARACTERS] {
            for line in lines.lines().step_by(97).chain(lines.lines().next_back()) {
                let (key, values) = line.split_once('\t').unwrap();
                assert_eq!(Table::new(lines).get(key), Some(values));
                assert_eq!(Table::new(lines).get(&format!("{key}?")), None);
            }
        }
    }

    #[test]
    fn the_tables_follow_the_variant_groups() {
        let mut is_seen = vec![false; char::MAX as usize];
        let values = JAPANESE.lines().flat_map(|line| line.split_once('\t')).map(|it| it.1);
        for c in values.chain([MANDARIN, CHARACTERS]).flat_map(str::chars) {
            if !c.is_ascii() && !std::mem::replace(&mut is_seen[c as usize], true) {
                assert_eq!(normalize(&c.to_string()), c.to_string(), "run readings.py");
            }
        }
    }
}

//! A bounded window of normalised text, with offsets back to the source.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u64x8};

use super::class::{Class, Step, is_number_sign, repeats_previous};
use super::cluster::{self, Cluster};
use super::table::{self, BATCH, Entry, Singles, may_continue};
use super::variants;

/// The length of every array that is indexed by cell: the cells, and slack for vector loops.
/// As an odd number of cache lines, it keeps parallel arrays out of each other's cache sets.
pub(crate) const CAPACITY: usize = 1216;
/// The index of the first cell. Those before it are context.
pub(crate) const FIRST: usize = 4;
/// Every window ends before this. Indexes are taken modulo it to spare their bounds checks.
pub(crate) const MAX_END: usize = 1024;
/// A window takes no more source characters once it has this many cells.
const FULL: usize = MAX_END - 2 * cluster::MAX_LENGTH;
/// The boundary cells after the last one, which let rules look ahead unchecked.
const TRAILER: usize = 16;
/// The edges of a text read like the end of a sentence.
const BOUNDARY: char = '。';
/// A longer run of letters, digits or joined emoji becomes several units.
pub(crate) const MAX_UNIT_BYTES: usize = 255;

/// A window of cells. A cell is a unit, a punctuation mark or a stretch of white space.
pub(crate) struct Cells {
    /// The folded character. For a run, a stand-in that tells its class and rough length.
    pub chars: [char; CAPACITY],
    pub classes: [Class; CAPACITY],
    /// Byte offsets in the source. Cells made from one character, such as ㍿, share theirs.
    pub starts: [usize; CAPACITY],
    pub ends: [usize; CAPACITY],
    /// One past the last cell.
    pub end: usize,
    /// The vector instructions to use.
    pub level: Level,
    /// For runs and emoji: where in `spellings` their text starts, and its length.
    spans: [(u32, u8); CAPACITY],
    spellings: String,
    /// The first source byte not yet read.
    cursor: usize,
    /// Whether the last cell must not grow.
    is_sealed: bool,
}

impl Cells {
    pub fn new() -> Self {
        Self {
            chars: [BOUNDARY; CAPACITY],
            classes: [Class::Punctuation; CAPACITY],
            starts: [0; CAPACITY],
            ends: [0; CAPACITY],
            end: FIRST,
            level: Level::new(),
            spans: [(0, 0); CAPACITY],
            // The worst case, so that it never grows. Pages are only touched as they are used.
            spellings: String::with_capacity(CAPACITY * MAX_UNIT_BYTES),
            cursor: 0,
            is_sealed: false,
        }
    }

    /// Reads the first window of `text`.
    pub fn start(&mut self, text: &str) {
        self.chars[..FIRST].fill(BOUNDARY);
        self.classes[..FIRST].fill(Class::Punctuation);
        self.ends[..FIRST].fill(0);
        self.end = FIRST;
        self.spellings.clear();
        self.cursor = if text.starts_with(repeats_previous) { orphaned_bytes(text) } else { 0 };
        let has_orphan = self.cursor > 0;
        self.fill(text);
        if has_orphan {
            self.starts[FIRST] = 0;
        }
    }

    /// Drops the cells before `keep`, and reads on. The last cell must be kept: it may grow.
    pub fn slide(&mut self, keep: usize, text: &str) {
        let kept = keep - FIRST..self.end;
        let first_spelled = kept.clone().find(|&cell| self.is_spelled(cell));
        let dropped = first_spelled.map_or(self.spellings.len() as u32, |cell| self.spans[cell].0);
        self.spellings.drain(..dropped as usize);
        for (to, from) in kept.clone().enumerate() {
            let (at, len) = self.spans[from];
            self.spans[to] = (at.saturating_sub(dropped), len);
        }
        self.chars.copy_within(kept.clone(), 0);
        self.classes.copy_within(kept.clone(), 0);
        self.starts.copy_within(kept.clone(), 0);
        self.ends.copy_within(kept.clone(), 0);
        self.end = kept.len();
        self.fill(text);
    }

    /// Whether the window reaches the end of `text`.
    pub fn is_last(&self, text: &str) -> bool {
        self.cursor == text.len()
    }

    /// The source bytes of a range of cells.
    #[inline]
    pub fn source(&self, cells: Range<usize>) -> Range<usize> {
        self.starts[cells.start]..self.ends[cells.end - 1]
    }

    /// The characters and classes of the `N` cells from `start`.
    #[inline(always)]
    pub fn window<const N: usize>(&self, start: usize) -> (&[char; N], &[Class; N]) {
        let windows = self.chars[start..].first_chunk().zip(self.classes[start..].first_chunk());
        windows.expect("the arrays have slack")
    }

    /// The text of a run or emoji, or nothing for any other cell.
    #[inline]
    pub fn spelling(&self, cell: usize) -> &str {
        if !self.is_spelled(cell) {
            return "";
        }
        let (at, len) = self.spans[cell];
        &self.spellings[at as usize..][..usize::from(len)]
    }

    /// The length of [`spelling`](Self::spelling).
    #[inline]
    pub fn spelled_bytes(&self, cell: usize) -> usize {
        if self.is_spelled(cell) { self.spans[cell].1.into() } else { 0 }
    }

    /// Appends the normalised text of a cell.
    #[inline]
    pub fn write(&self, cell: usize, out: &mut String) {
        if self.is_spelled(cell) {
            out.push_str(self.spelling(cell));
        } else {
            out.push(self.chars[cell]);
        }
    }

    /// Whether a cell inside a word is part of its term: 鈴木　花子 is 鈴木花子, but New York is
    /// not NewYork.
    pub fn is_in_term(&self, cell: usize) -> bool {
        self.classes[cell] != Class::Space
            || self.classes[cell - 1].is_run() && self.classes[cell + 1].is_run()
    }

    #[inline]
    fn is_spelled(&self, cell: usize) -> bool {
        matches!(self.classes[cell], Class::Digit | Class::Letter | Class::Emoji)
    }

    fn fill(&mut self, text: &str) {
        dispatch!(self.level, simd => {
            while self.cursor < text.len() && self.read_up_to_singles(text) {
                self.read_singles(simd, text);
            }
        });
        self.chars[self.end..][..TRAILER].fill(BOUNDARY);
        self.classes[self.end..][..TRAILER].fill(Class::Punctuation);
        self.starts[self.end] = usize::MAX;
    }

    /// The fast path: three-byte characters that are one cell each. There must be one.
    #[inline(always)]
    fn read_singles<S: Simd>(&mut self, simd: S, text: &str) {
        let (mut end, mut cursor) = (self.end, self.cursor);
        let count = loop {
            let Singles { chars, classes, count } = table::singles(simd, text.as_bytes(), cursor);
            let cells = end % MAX_END..end % MAX_END + BATCH;
            self.chars[cells.clone()].copy_from_slice(&chars);
            self.classes[cells.clone()].copy_from_slice(&classes);
            let starts = u64x8::from_fn(simd, |at| 3 * at as u64) + cursor as u64;
            self.starts[cells.clone()].copy_from_slice(&starts.to_array().map(|it| it as usize));
            self.ends[cells].copy_from_slice(&(starts + 3).to_array().map(|it| it as usize));
            if count < BATCH || end + BATCH >= FULL || cursor + 3 * BATCH == text.len() {
                break count.min(FULL - end);
            }
            (end, cursor) = (end + BATCH, cursor + 3 * BATCH);
        };
        (self.end, self.cursor) = (end + count, cursor + 3 * count);
        if text[self.cursor..].starts_with(may_continue) {
            (self.end, self.cursor) = (self.end - 1, self.cursor - 3);
            self.read_cluster(text);
        }
    }

    /// Reads what the fast path cannot, and tells whether that has something to go on with.
    #[inline(never)]
    fn read_up_to_singles(&mut self, text: &str) -> bool {
        while self.end < FULL {
            let mut rest = text[self.cursor..].chars();
            let Some(next) = rest.next() else { break };
            match u16::try_from(next).map(Entry::of) {
                Ok(entry) if entry.is(Step::Single) && next.len_utf8() == 3 => return true,
                Ok(entry) if next.is_ascii_alphanumeric() && self.read_run(entry.class(), text) => {
                }
                Ok(entry)
                    if (entry.is(Step::Single) || entry.is(Step::Run))
                        && !rest.next().is_some_and(may_continue) =>
                {
                    let source = self.cursor..self.cursor + next.len_utf8();
                    self.cursor = source.end;
                    self.push(entry.folded(), entry.class(), source, text);
                }
                _ => self.read_cluster(text),
            }
        }
        false
    }

    /// Reads a run of ASCII letters or digits at once, and tells whether it could.
    #[inline(always)]
    fn read_run(&mut self, class: Class, text: &str) -> bool {
        let (cell, start) = (self.end, self.cursor);
        // The last cell of a full window has only the first character of its run.
        if self.classes[cell - 1] == class || cell + 1 == FULL {
            return false;
        }
        let bytes = text[start..].bytes().take(MAX_UNIT_BYTES);
        let len = match class {
            Class::Digit => bytes.take_while(u8::is_ascii_digit).count(),
            _ => bytes.take_while(u8::is_ascii_alphabetic).count(),
        };
        let (run, rest) = text[start..].split_at(len);
        if rest.starts_with(may_continue) {
            return false;
        }
        let at = self.spellings.len();
        self.spellings.push_str(run);
        self.spellings[at..].make_ascii_lowercase();
        self.spans[cell] = (at as u32, len as u8);
        (self.chars[cell], self.classes[cell]) = (stand_in(class, len as u8), class);
        (self.starts[cell], self.ends[cell]) = (start, start + len);
        (self.end, self.cursor, self.is_sealed) = (cell + 1, start + len, false);
        true
    }

    #[inline(never)]
    fn read_cluster(&mut self, text: &str) {
        let cluster = Cluster::read(&text[self.cursor..]);
        let source = self.cursor..self.cursor + cluster.source_len;
        self.cursor = source.end;
        let stands_alone = text[source.start..].starts_with(is_number_sign);
        self.is_sealed |= stands_alone;
        for &c in cluster.chars() {
            let previous = self.end - 1;
            if repeats_previous(c) && self.classes[previous].is_han() {
                self.push(self.chars[previous], self.classes[previous], source.clone(), text);
            } else {
                let c = variants::fold(c);
                self.push(c, Class::of(c), source.clone(), text);
            }
        }
        self.is_sealed |= stands_alone;
    }

    #[inline(always)]
    fn push(&mut self, c: char, class: Class, source: Range<usize>, text: &str) {
        if !self.lengthens_last(c, class, &text.as_bytes()[..source.start]) {
            self.classes[self.end] = class;
            self.starts[self.end] = source.start;
            self.spans[self.end] = (self.spellings.len() as u32, 0);
            self.chars[self.end] = ' ';
            self.end += 1;
            self.is_sealed = false;
        }
        let cell = self.end - 1;
        self.ends[cell] = source.end;
        if self.is_spelled(cell) {
            self.spellings.push(c);
            self.spans[cell].1 += c.len_utf8() as u8;
        }
        self.chars[cell] = match class {
            Class::Digit | Class::Letter => stand_in(class, self.spans[cell].1),
            Class::Space if is_line_break(c) => '\n',
            Class::Space => self.chars[cell],
            _ => c,
        };
    }

    #[inline]
    fn lengthens_last(&self, c: char, class: Class, before: &[u8]) -> bool {
        let last = self.end - 1;
        let has_room = || usize::from(self.spans[last].1) + c.len_utf8() <= MAX_UNIT_BYTES;
        self.classes[last] == class
            && match class {
                Class::Space => true,
                Class::Digit => has_room() && !self.is_sealed,
                Class::Letter => has_room(),
                Class::Emoji => has_room() && continues_emoji(self.spelling(last), c, before),
                _ => false,
            }
    }
}

/// What the model sees of a run of that many bytes.
#[inline]
fn stand_in(class: Class, bytes: u8) -> char {
    match (class, bytes) {
        (Class::Digit, _) => char::from(b'0' + bytes.min(5)),
        (_, 1) => 'a',
        _ => 'b',
    }
}

/// A query copied from the middle of 佐々木 must find it, but cannot say what 々 repeats. So a
/// leading 々 counts as part of the next word, as does any punctuation between them.
#[cold]
fn orphaned_bytes(text: &str) -> usize {
    let is_unit = |c: char| {
        Cluster::read(c.encode_utf8(&mut [0; 4])).chars().iter().any(|&c| Class::of(c).is_unit())
    };
    text.find(|c| !repeats_previous(c) && is_unit(c)).unwrap_or(0)
}

fn is_line_break(c: char) -> bool {
    matches!(c, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Whether `next` is the second half of a flag, or follows a joiner.
fn continues_emoji(emoji: &str, next: char, before: &[u8]) -> bool {
    let is_flag_half = |c| matches!(c, '\u{1F1E6}'..='\u{1F1FF}');
    before.ends_with("\u{200D}".as_bytes())
        || is_flag_half(next) && emoji.parse().is_ok_and(is_flag_half)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{normalize, random_text, vector};

    /// The text of every cell but white space, window after window.
    fn spelled(text: &str) -> String {
        let (mut cells, mut spelled) = (Box::new(Cells::new()), String::new());
        cells.start(text);
        loop {
            let end = cells.end - usize::from(!cells.is_last(text));
            (FIRST..end).for_each(|cell| cells.write(cell, &mut spelled));
            if cells.is_last(text) {
                return spelled.replace(char::is_whitespace, "");
            }
            cells.slide(end, text);
        }
    }

    fn contents(cells: &Cells) -> Vec<(char, Class, Range<usize>, &str)> {
        let of =
            |at| (cells.chars[at], cells.classes[at], cells.source(at..at + 1), cells.spelling(at));
        (FIRST..cells.end).map(of).collect()
    }

    #[test]
    fn the_fast_paths_give_the_cells_of_one_cluster_at_a_time() {
        let lengths = (0..24).chain(FULL - FIRST - 4..FULL - FIRST);
        let ends = ["", "a", "Ab1", "é", "12\u{301}", "aＢc", "2½3", "か\u{3099}", "a字"];
        let short = lengths.flat_map(|len| ends.map(|end| "漢".repeat(len) + end));
        let runs = (MAX_UNIT_BYTES - 1..MAX_UNIT_BYTES + 2)
            .flat_map(|len| ["X", "7"].map(|it| it.repeat(len)));
        let random = random_text::samples(200).map(|text| format!("。{text}"));
        let mut fast = Box::new(Cells::new());
        for text in short.chain(runs).chain(random) {
            let mut plain = Box::new(Cells::new());
            while plain.end < FULL && !plain.is_last(&text) {
                plain.read_cluster(&text);
            }
            for level in vector::levels() {
                fast.level = level;
                fast.start(&text);
                assert_eq!(contents(&fast), contents(&plain), "{text:?}");
            }
        }
    }

    #[test]
    fn the_tables_fold_as_the_plain_algorithm_does() {
        let basic_plane = String::from_iter(('\0'..='\u{FFFF}').flat_map(|c| [c, '、']));
        for text in random_text::samples(200).chain([basic_plane]).map(|text| format!("。{text}"))
        {
            assert_eq!(
                spelled(&text),
                normalize(&text).replace(char::is_whitespace, ""),
                "{text:?}"
            );
        }
    }
}

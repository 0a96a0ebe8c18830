//! A bounded window of normalised text, with offsets back to the source.

use std::ops::Range;

use super::class::{Class, Step, repeats_previous};
use super::cluster::{self, Cluster};
use super::variants;

/// The length of every array that is indexed by cell: the cells, and slack for vector loops.
/// As an odd number of cache lines, it keeps parallel arrays out of each other's cache sets.
pub(crate) const CAPACITY: usize = 1216;
/// The index of the first cell. Those before it are context.
pub(crate) const FIRST: usize = 4;
/// A window takes no more source characters once it has this many cells.
const FULL: usize = 1024;
/// The boundary cells after the last one, which let rules look ahead unchecked.
const TRAILER: usize = 16;
/// The edges of a text read like the end of a sentence.
const BOUNDARY: char = '。';
/// A longer run of letters, digits or joined emoji becomes several units.
pub(crate) const MAX_UNIT_BYTES: usize = 255;

/// For each code point of the basic plane: folded character, [`Class`] and [`Step`].
static BMP: &[u8; 4 << 16] = include_bytes!(concat!(env!("OUT_DIR"), "/bmp.bin"));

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
    /// For runs and emoji: where in `spellings` their text starts, and its length.
    spans: [(u32, u8); CAPACITY],
    spellings: String,
    /// The first source byte not yet read.
    cursor: usize,
}

impl Cells {
    pub fn new() -> Self {
        Self {
            chars: [BOUNDARY; CAPACITY],
            classes: [Class::Punctuation; CAPACITY],
            starts: [0; CAPACITY],
            ends: [0; CAPACITY],
            end: FIRST,
            spans: [(0, 0); CAPACITY],
            // The worst case, so that it never grows. Pages are only touched as they are used.
            spellings: String::with_capacity(CAPACITY * MAX_UNIT_BYTES),
            cursor: 0,
        }
    }

    /// Reads the first window of `text`.
    pub fn start(&mut self, text: &str) {
        self.chars[..FIRST].fill(BOUNDARY);
        self.classes[..FIRST].fill(Class::Punctuation);
        self.ends[..FIRST].fill(0);
        self.end = FIRST;
        self.spellings.clear();
        // A query copied from the middle of 佐々木 must find it, but cannot say what 々 repeats.
        // So a leading 々 counts as part of the unit after it.
        let rest = text.trim_start_matches(repeats_previous);
        let skip = rest.len() < text.len() && rest.starts_with(char::is_alphanumeric);
        self.cursor = if skip { text.len() - rest.len() } else { 0 };
        self.fill(text);
        if skip {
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

    /// The text of a run or emoji, or nothing for any other cell.
    pub fn spelling(&self, cell: usize) -> &str {
        if !self.is_spelled(cell) {
            return "";
        }
        let (at, len) = self.spans[cell];
        &self.spellings[at as usize..][..usize::from(len)]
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
        loop {
            let read_singles = self.read_singles(text);
            let mut rest = text[self.cursor..].chars();
            let Some(next) = rest.next() else { break };
            if read_singles && may_continue(next) {
                self.end -= 1;
                self.cursor = self.starts[self.end];
                self.read_cluster(text);
                continue;
            }
            if self.end >= FULL {
                break;
            }
            match u16::try_from(next).map(look_up) {
                Ok((folded, class, step))
                    if step <= Step::Run as u8 && !rest.next().is_some_and(may_continue) =>
                {
                    let source = self.cursor..self.cursor + next.len_utf8();
                    self.cursor = source.end;
                    self.push(folded, class, source, text);
                }
                _ => self.read_cluster(text),
            }
        }
        self.chars[self.end..][..TRAILER].fill(BOUNDARY);
        self.classes[self.end..][..TRAILER].fill(Class::Punctuation);
        self.starts[self.end] = usize::MAX;
    }

    /// The fast path: three-byte characters that are one cell each. Tells whether it read any.
    #[inline]
    fn read_singles(&mut self, text: &str) -> bool {
        let (mut cursor, mut cell) = (self.cursor, self.end);
        while cell < FULL
            && let Some(&[a @ 0xE0..=0xEF, b, c]) = text.as_bytes().get(cursor..cursor + 3)
        {
            let code = u16::from(a) << 12 | u16::from(b & 0x3F) << 6 | u16::from(c & 0x3F);
            let (folded, class, step) = look_up(code);
            if step != Step::Single as u8 {
                break;
            }
            self.chars[cell] = folded;
            self.classes[cell] = class;
            self.starts[cell] = cursor;
            cursor += 3;
            self.ends[cell] = cursor;
            cell += 1;
        }
        let read_any = cell > self.end;
        (self.cursor, self.end) = (cursor, cell);
        read_any
    }

    #[inline(never)]
    fn read_cluster(&mut self, text: &str) {
        let cluster = Cluster::read(&text[self.cursor..]);
        let source = self.cursor..self.cursor + cluster.source_len;
        self.cursor = source.end;
        for &c in cluster.chars() {
            let previous = self.end - 1;
            if repeats_previous(c) && self.classes[previous].is_han() {
                self.push(self.chars[previous], self.classes[previous], source.clone(), text);
            } else {
                let c = variants::fold(c);
                self.push(c, Class::of(c), source.clone(), text);
            }
        }
    }

    #[inline]
    fn push(&mut self, c: char, class: Class, source: Range<usize>, text: &str) {
        if !self.lengthens_last(c, class, &text.as_bytes()[..source.start]) {
            self.classes[self.end] = class;
            self.starts[self.end] = source.start;
            self.spans[self.end] = (self.spellings.len() as u32, 0);
            self.chars[self.end] = ' ';
            self.end += 1;
        }
        let cell = self.end - 1;
        self.ends[cell] = source.end;
        if self.is_spelled(cell) {
            self.spellings.push(c);
            self.spans[cell].1 += c.len_utf8() as u8;
        }
        self.chars[cell] = match (class, self.spans[cell].1) {
            (Class::Digit, length) => char::from(b'0' + length.min(5)),
            (Class::Letter, 1) => 'a',
            (Class::Letter, _) => 'b',
            (Class::Space, _) if is_line_break(c) => '\n',
            (Class::Space, _) => self.chars[cell],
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
                Class::Digit | Class::Letter => has_room(),
                Class::Emoji => has_room() && continues_emoji(self.spelling(last), c, before),
                _ => false,
            }
    }
}

#[inline]
fn look_up(code: u16) -> (char, Class, u8) {
    use Class::*;
    const CLASSES: [Class; 32] = {
        let mut classes = [Space; 32];
        let all = [Punctuation, Digit, Letter, Numeral, Han, Hiragana, Katakana, Hangul, Emoji];
        let mut index = 0;
        while index < all.len() {
            classes[all[index] as usize] = all[index];
            index += 1;
        }
        classes
    };
    let [low, high, class, step] = BMP.as_chunks().0[usize::from(code)];
    let folded = char::from_u32(u16::from_le_bytes([low, high]).into()).unwrap_or('\0');
    (folded, CLASSES[usize::from(class) % 32], step)
}

#[inline]
fn may_continue(c: char) -> bool {
    match u16::try_from(c) {
        Ok(code) => look_up(code).2 == Step::Continuation as u8,
        Err(_) => cluster::may_continue(c),
    }
}

fn is_line_break(c: char) -> bool {
    matches!(c, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Whether `next` is a skin tone, the second half of a flag, or follows a joiner.
fn continues_emoji(emoji: &str, next: char, before: &[u8]) -> bool {
    let is_flag_half = |c| matches!(c, '\u{1F1E6}'..='\u{1F1FF}');
    matches!(next, '\u{1F3FB}'..='\u{1F3FF}')
        || before.ends_with("\u{200D}".as_bytes())
        || is_flag_half(next) && emoji.parse().is_ok_and(is_flag_half)
}

const _: () = assert!(FULL + cluster::MAX_LENGTH + TRAILER + 128 <= CAPACITY);

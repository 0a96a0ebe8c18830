//! Gathers text into passages, each under its headings.

use std::mem;

use super::lines::LineMap;

// A passage ends at a heading, or at the first boundary of each kind after so many characters.
const ENDS_AT_BLOCK: usize = 500;
const ENDS_AT_SENTENCE: usize = 1000;
const ENDS_AT_PAUSE: usize = 2000;
const ENDS_ANYWHERE: usize = 20_000;
const MAX_HEADING_CHARS: usize = 200;

#[derive(Default)]
pub struct Outline {
    pub title: Option<String>,
    /// There is at least one, so that an empty file is found by its name.
    pub sections: Vec<Section>,
}

#[derive(Default)]
pub struct Section {
    pub headings: Vec<String>,
    /// It is empty for a heading with nothing under it.
    pub text: String,
    pub lines: LineMap,
}

/// The white space that is due before the next character. A greater one takes a lesser one's place.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    #[default]
    None,
    Space,
    /// The source goes on in its next line, which is no space between Chinese or Japanese characters.
    Wrap,
    Block,
}

#[derive(Default)]
pub struct Writer {
    outline: Outline,
    section: Section,
    /// How many characters it has.
    chars: usize,
    gap: Gap,
    /// The headings in force, each after its level.
    headings: Vec<(u8, String)>,
    /// The level of the heading that the section's text is so far.
    open_heading: Option<u8>,
}

impl Writer {
    /// Running text from `line` on, in which a line's end is only white space.
    pub fn write(&mut self, text: &str, mut line: usize) {
        for c in text.chars() {
            match c {
                '\n' => (self.gap, line) = (self.gap.max(Gap::Wrap), line + 1),
                _ if c.is_ascii_whitespace() => self.gap = self.gap.max(Gap::Space),
                _ => self.push(c, line),
            }
        }
    }

    /// Text in which each line is a block.
    pub fn write_lines(&mut self, text: &str, line: usize) {
        for (offset, part) in text.split('\n').enumerate() {
            if offset > 0 {
                self.end_block();
            }
            self.write(part, line + offset);
        }
    }

    pub fn end_block(&mut self) {
        self.gap = Gap::Block;
    }

    pub fn set_title(&mut self, title: &str) {
        if self.outline.title.is_none() {
            self.outline.title = Some(as_heading(title)).filter(|title| !title.is_empty());
        }
    }

    pub fn start_heading(&mut self, level: u8) {
        self.end_heading();
        let is_sibling = self.headings.last().is_some_and(|&(last, _)| last >= level);
        if self.chars > 0 || is_sibling {
            self.end_section();
        }
        self.headings.retain(|&(outer, _)| outer < level);
        (self.open_heading, self.section) = (Some(level), Section::default());
    }

    pub fn end_heading(&mut self) {
        if let Some(level) = self.open_heading.take() {
            let heading = as_heading(&mem::take(&mut self.section.text));
            if level == 1 {
                self.set_title(&heading);
            }
            self.headings.push((level, heading));
            self.section.lines.keep_first();
            self.chars = 0;
        }
    }

    pub fn finish(mut self) -> Outline {
        self.end_heading();
        self.end_section();
        if self.outline.sections.is_empty() {
            self.outline.sections.push(Section::default());
        }
        self.outline
    }

    fn push(&mut self, c: char, line: usize) {
        // What is too long for a heading is text: its tag may never be closed.
        if self.chars >= MAX_HEADING_CHARS {
            self.open_heading = None;
        }
        let (gap, last) = (mem::take(&mut self.gap), self.section.text.chars().next_back());
        let enough = match last {
            _ if gap == Gap::Block => ENDS_AT_BLOCK,
            Some('。' | '！' | '？') => ENDS_AT_SENTENCE,
            Some('.' | '!' | '?') if gap != Gap::None => ENDS_AT_SENTENCE,
            Some(last) if gap == Gap::Space || !last.is_alphanumeric() => ENDS_AT_PAUSE,
            _ => ENDS_ANYWHERE,
        };
        match (gap, last) {
            _ if self.chars >= enough => self.end_section(),
            (Gap::None, _) | (_, None) => {}
            (Gap::Wrap, Some(last)) if is_unspaced(last) && is_unspaced(c) => {}
            (Gap::Space | Gap::Wrap, _) => self.section.text.push(' '),
            (Gap::Block, _) => self.section.text.push('\n'),
        }
        self.section.lines.note(self.section.text.len(), line);
        self.section.text.push(c);
        self.chars += 1;
    }

    fn end_section(&mut self) {
        let mut section = mem::take(&mut self.section);
        self.chars = 0;
        if section.lines.first().is_some() {
            // The title is searched already.
            let headings = self.headings.iter().map(|(_, heading)| heading);
            let is_new = |&heading: &&String| Some(heading) != self.outline.title.as_ref();
            section.headings = headings.filter(is_new).cloned().collect();
            self.outline.sections.push(section);
        }
    }
}

fn as_heading(text: &str) -> String {
    text.trim().chars().take(MAX_HEADING_CHARS).collect()
}

/// Han, kana and their punctuation.
fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{2E80}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}' | '\u{FF00}'..='\u{FFEF}' | '\u{20000}'..='\u{3FFFF}')
}

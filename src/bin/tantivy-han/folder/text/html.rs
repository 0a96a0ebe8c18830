//! The text of HTML, as a browser shows it.

use std::cell::{RefCell, RefMut};

use html5ever::tokenizer::states::RawKind;
use html5ever::tokenizer::{
    BufferQueue, Tag, TagKind, Token, TokenSink, TokenSinkResult, Tokenizer, TokenizerOpts,
};

use super::outline::{Outline, Writer};

/// Any other element, such as `<b>` or one of the page's own, is part of its line.
const BLOCKS: [&str; 35] = [
    "address",
    "article",
    "aside",
    "blockquote",
    "body",
    "br",
    "button",
    "caption",
    "dd",
    "details",
    "dialog",
    "div",
    "dl",
    "dt",
    "fieldset",
    "figcaption",
    "figure",
    "footer",
    "form",
    "header",
    "hr",
    "legend",
    "li",
    "main",
    "nav",
    "ol",
    "option",
    "p",
    "pre",
    "section",
    "summary",
    "table",
    "td",
    "th",
    "ul",
];

/// Reads HTML piece by piece, as Markdown has it.
pub struct Reader(Tokenizer<Sink>);

#[derive(Default)]
struct Sink(RefCell<State>);

#[derive(Default)]
struct State {
    writer: Writer,
    /// The line that is being read.
    line: usize,
    place: Place,
    title: String,
    is_preformatted: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Place {
    #[default]
    Text,
    Title,
    /// Scripts, styles, and the readings above a word, which would part its characters.
    Hidden,
}

impl Default for Reader {
    fn default() -> Self {
        Self(Tokenizer::new(Sink::default(), TokenizerOpts::default()))
    }
}

impl Reader {
    /// `html` starts on `line`.
    pub fn feed(&self, html: &str, line: usize) {
        let input = BufferQueue::default();
        for (offset, part) in html.split_inclusive('\n').enumerate() {
            self.0.sink.0.borrow_mut().line = line + offset;
            input.push_back(part.into());
            let _ = self.0.feed(&input);
        }
    }

    pub fn writer(&self) -> RefMut<'_, Writer> {
        RefMut::map(self.0.sink.0.borrow_mut(), |state| &mut state.writer)
    }

    /// It also ends a reading that was left open.
    pub fn end_block(&self) {
        let state = &mut *self.0.sink.0.borrow_mut();
        state.place = Place::Text;
        state.writer.end_block();
    }

    pub fn is_hidden(&self) -> bool {
        self.0.sink.0.borrow().place == Place::Hidden
    }

    pub fn finish(self) -> Outline {
        self.0.end();
        self.0.sink.0.into_inner().writer.finish()
    }
}

impl TokenSink for Sink {
    type Handle = ();

    fn process_token(&self, token: Token, _: u64) -> TokenSinkResult<()> {
        let state = &mut *self.0.borrow_mut();
        match (token, state.place) {
            (Token::TagToken(tag), _) => {
                return state.tag(&tag).map_or(TokenSinkResult::Continue, TokenSinkResult::RawData);
            }
            (Token::CharacterTokens(text), Place::Title) => state.title.push_str(&text),
            (Token::CharacterTokens(text), Place::Text) if state.is_preformatted => {
                state.writer.write_lines(&text, state.line);
            }
            (Token::CharacterTokens(text), Place::Text) => state.writer.write(&text, state.line),
            _ => {}
        }
        TokenSinkResult::Continue
    }
}

impl State {
    /// Tells how to read the element's content, if that has no tags.
    fn tag(&mut self, tag: &Tag) -> Option<RawKind> {
        let (name, opens) = (&*tag.name, tag.kind == TagKind::StartTag && !tag.self_closing);
        let (place, raw) = match name.as_bytes() {
            b"script" if opens => (Place::Hidden, Some(RawKind::ScriptData)),
            b"style" | b"iframe" | b"noembed" if opens => (Place::Hidden, Some(RawKind::Rawtext)),
            b"title" if opens => (Place::Title, Some(RawKind::Rcdata)),
            b"rt" | b"rp" if opens => (Place::Hidden, None),
            b"script" | b"style" | b"iframe" | b"noembed" | b"rt" | b"rp" | b"rb" | b"ruby" => {
                (Place::Text, None)
            }
            b"title" => {
                self.writer.set_title(&std::mem::take(&mut self.title));
                (Place::Text, None)
            }
            &[b'h', digit @ b'1'..=b'6'] => {
                if opens {
                    self.writer.start_heading(digit - b'0')
                } else {
                    self.writer.end_heading()
                }
                (Place::Text, None)
            }
            _ if BLOCKS.contains(&name) => {
                self.is_preformatted = if name == "pre" { opens } else { self.is_preformatted };
                self.writer.end_block();
                (Place::Text, None)
            }
            _ => (self.place, None),
        };
        self.place = place;
        raw
    }
}

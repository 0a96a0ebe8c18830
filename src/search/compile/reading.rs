//! How a text reads a piece of a query. Only here does the layout of the text matter.

use std::collections::HashSet;
use std::iter;
use std::ops::Range;

use tantivy::Term;
use tantivy::schema::Field;
use tantivy::tokenizer::Token;

use crate::normalize::{Class, variants};
use crate::search::field::{BREAK, Text, WithoutSymbols};
use crate::search::pattern::{Key, Near, Phrase};
use crate::search::scorers::Node;

/// Fewer units than this, found across punctuation, are mostly chance: 北京 in 往北，京都.
const FEWEST_ACROSS: usize = 4;

pub(super) struct Unit {
    pub term: String,
    pub bytes: Range<usize>,
    pub class: Class,
    /// Whether it makes a pair with the unit before it.
    pub is_joined: bool,
}

/// The tokens of a piece of a query.
///
/// Words and units are related by offset alone, as the word field may number its positions
/// consecutively, or have a filter that drops some.
pub(super) struct Reading<'a> {
    pub text: &'a Text,
    pub source: &'a str,
    pub units: Vec<Unit>,
    pub words: Vec<Token>,
    /// The words that spell a run with its symbols, as in C++.
    pub symbols: Vec<Token>,
}

impl<'a> Reading<'a> {
    pub fn new(text: &'a Text, source: &'a str) -> Self {
        Self::of_runs(text, source, iter::once(0..source.len()))
    }

    /// Cuts each of the `runs` of `source` into words by itself.
    pub fn of_runs(
        text: &'a Text,
        source: &'a str,
        runs: impl IntoIterator<Item = Range<usize>>,
    ) -> Self {
        let (mut words, mut symbols) = (Vec::<Token>::new(), Vec::new());
        for run in runs {
            let (mut is_word, position) = (WithoutSymbols::test(), words.last().map_or(0, end));
            text.words.for_each_token(&source[run.clone()], |token| {
                if is_word(token) { &mut words } else { &mut symbols }.push(Token {
                    offset_from: run.start + token.offset_from,
                    offset_to: run.start + token.offset_to,
                    position: position + token.position,
                    ..token.clone()
                });
            });
        }
        Self { text, source, units: read_units(text, source), words, symbols }
    }

    /// The indexes of all units.
    pub fn all(&self) -> Range<usize> {
        0..self.units.len()
    }

    /// The indexes of the units that lie within `bytes`.
    pub fn units_in(&self, bytes: &Range<usize>) -> Range<usize> {
        let first = self.units.partition_point(|unit| unit.bytes.start < bytes.start);
        first..self.units.partition_point(|unit| unit.bytes.end <= bytes.end).max(first)
    }

    /// Matches wherever one or more `units` are a substring.
    pub fn substring(&self, units: Range<usize>) -> Phrase {
        self.phrase(units, false, |_, unit| self.key(&unit.term))
    }

    /// Like [`substring`](Self::substring), with punctuation anywhere between the units.
    pub fn unpunctuated(&self, units: Range<usize>) -> Phrase {
        self.phrase(units, true, |_, unit| self.key(&unit.term))
    }

    /// Whether text typed without its punctuation, such as ジョンレノン, is sought with it too.
    pub fn may_lack_punctuation(&self, units: Range<usize>) -> bool {
        units.len() >= FEWEST_ACROSS && self.units[units][1..].iter().any(|unit| unit.is_joined)
    }

    /// The `units` in one piece, as loosely as is safe for their number.
    pub fn in_one_piece(&self, units: Range<usize>) -> Phrase {
        match self.may_lack_punctuation(units.clone()) {
            true => self.unpunctuated(units),
            false => self.substring(units),
        }
    }

    /// The whole source as a substring, whose last run of letters or digits may go on.
    pub fn prefix(&self) -> Phrase {
        self.phrase(self.all(), false, |index, unit| {
            let term = Term::from_field_text(self.text.grams.field, &unit.term);
            let goes_on = index + 1 == self.units.len() && unit.class.is_run();
            if goes_on { Key::Prefix(term) } else { Key::Term(term) }
        })
    }

    /// Its words, within `slop` units of where they are in the source. `None` for a single word.
    pub fn near(&self, slop: u32) -> Option<Near> {
        let words = self.word_ranges().into_iter().map(|bytes| self.units_in(&bytes));
        let words = words.filter(|units| !units.is_empty());
        let words = Vec::from_iter(words.map(|units| (units.start, self.substring(units))));
        (words.len() > 1).then(|| Near::new(words, slop, self.break_mark()))
    }

    /// Matches wherever the source is a substring in the same spelling.
    pub fn exact_spelling(&self) -> Option<Node> {
        let exact = self.text.exact.as_ref()?;
        phrase_of(exact.field, &exact.tokens(self.source))
    }

    /// Matches where a document is cut into the same words.
    ///
    /// Without positions, it matches where the document has each of the longer words, anywhere.
    pub fn whole_words(&self) -> Option<Node> {
        let (words, field) = (self.outermost_words(), self.text.field());
        if self.text.layout.has_word_positions() {
            return phrase_of(field, words);
        }
        let indexed = words.into_iter().filter(|word| self.text.indexes(word));
        Node::all(indexed.map(|word| Node::Key(Key::text(field, &word.text))))
    }

    /// The terms of the word field that join several of the words.
    pub fn compounds(&self) -> Vec<Token> {
        let Some(long_words) = self.text.long_words.as_ref().filter(|_| self.words.len() > 1)
        else {
            return Vec::new();
        };
        let known =
            HashSet::<&str>::from_iter(self.words.iter().chain(&self.symbols).map(|it| &*it.text));
        long_words.tokens(self.source).into_iter().filter(|it| !known.contains(&*it.text)).collect()
    }

    /// Whether a match of [`whole_words`](Self::whole_words) is one of the whole source.
    pub fn are_words_enough(&self) -> bool {
        (self.text.layout.has_word_positions() || self.outermost_words().len() == 1)
            && self.has_all_words()
    }

    /// Whether the word field may know spellings that units do not, such as 弁護 for 辯護.
    pub fn may_have_word_variants(&self) -> bool {
        // The user's own groups cannot be listed from here, but are single words.
        self.words.len() == 1 || self.words.iter().any(|word| spellings(word).next().is_some())
    }

    /// The source with its words in any spelling of their groups, for where words have no positions.
    pub fn respelt_units(&self) -> Option<Node> {
        let mut choices = vec![Vec::new(); self.units.len()];
        let mut nodes = Vec::new();
        for word in self.words.iter().filter(|word| spellings(word).next().is_some()) {
            nodes.push(Node::Key(Key::text(self.text.field(), &word.text)).unmarked());
            let units = self.units_in(&(word.offset_from..word.offset_to));
            for spelling in spellings(word).chain([word.text.as_str()]) {
                choices[units.clone()]
                    .iter_mut()
                    .zip(spelling.chars())
                    .for_each(|(all, c)| all.push(c));
            }
        }
        let term = |c: &char| Term::from_field_text(self.text.grams.field, &c.to_string());
        let key = |index: usize, unit: &Unit| match &choices[index][..] {
            chars if chars.iter().all(|c| unit.term.starts_with(*c)) => self.key(&unit.term),
            chars => Key::AnyOf(chars.iter().map(term).collect()),
        };
        nodes.first()?;
        nodes.push(self.phrase(self.all(), true, key).into());
        Node::all(nodes)
    }

    /// Where the words are in the source. One that has parts gives those.
    pub fn word_ranges(&self) -> Vec<Range<usize>> {
        let mut parts = Vec::from_iter(&self.words);
        parts.dedup_by_key(|word| word.position);
        let mut ranges = Vec::from_iter(parts.iter().map(|word| word.offset_from..word.offset_to));
        // The words of ㍿ share one range.
        ranges.dedup();
        ranges
    }

    /// Whether every unit is in a word, which a stop-word filter prevents.
    pub fn has_all_words(&self) -> bool {
        let words = self.word_ranges();
        self.units.iter().all(|unit| {
            let word = words.get(words.partition_point(|word| word.end <= unit.bytes.start));
            word.is_some_and(|word| word.contains(&unit.bytes.start))
        })
    }

    /// The key of a unit or a pair.
    pub fn key(&self, gram: &str) -> Key {
        Key::text(self.text.grams.field, gram)
    }

    /// The term that stands for punctuation between CJK units, if the text has one.
    pub fn break_mark(&self) -> Option<Key> {
        (!self.text.layout.has_pairs()).then(|| self.key(BREAK))
    }

    fn phrase(
        &self,
        range: Range<usize>,
        is_unpunctuated: bool,
        key: impl Fn(usize, &Unit) -> Key,
    ) -> Phrase {
        let units = &self.units[range.clone()];
        let own_key = |n: usize| key(range.start + n, &units[n]);
        if self.text.layout.has_pairs() && !is_unpunctuated {
            // A unit that is in a pair would only cost time.
            let gram = |n: usize| match units.get(n + 1) {
                Some(next) if next.is_joined => {
                    Some(self.key(&[&*units[n].term, &next.term].concat()))
                }
                _ => (n == 0 || !units[n].is_joined).then(|| own_key(n)),
            };
            let ends_in_pair = units.len() > 1 && units[units.len() - 1].is_joined;
            let grams = (0..units.len()).filter_map(|n| Some((n, gram(n)?)));
            return Phrase::new(grams, 1 + usize::from(ends_in_pair));
        }
        let phrase = Phrase::new((0..units.len()).map(|n| (n, own_key(n))), 1);
        if self.text.layout.has_pairs() {
            return phrase;
        }
        phrase.with_breaks(
            || self.key(BREAK),
            |n| {
                let are_cjk = units[n - 1].class.is_cjk() && units[n].class.is_cjk();
                are_cjk && (is_unpunctuated || !units[n].is_joined)
            },
        )
    }

    /// The words, without the parts of those that also come whole.
    fn outermost_words(&self) -> Vec<&Token> {
        let mut words: Vec<&Token> = Vec::new();
        for word in &self.words {
            // Tokens come in order of start, then of end: a whole follows its first part.
            words.pop_if(|last| last.position == word.position);
            if words.last().is_none_or(|last| end(last) <= word.position) {
                words.push(word);
            }
        }
        words
    }
}

fn read_units(text: &Text, source: &str) -> Vec<Unit> {
    let mut units = Vec::<Unit>::new();
    // One layout tells which units are joined, and the other which are not.
    let has_pairs = text.layout.has_pairs();
    let mut has_sign = false;
    text.grams.for_each_token(source, |token| {
        if token.position_length > 1 || token.text == BREAK {
            has_sign = true;
            return;
        }
        let class = token.text.chars().next().map_or(Class::Letter, Class::of);
        let are_cjk = class.is_cjk() && units.last().is_some_and(|last| last.class.is_cjk());
        let is_joined = std::mem::take(&mut has_sign) == has_pairs && are_cjk;
        let bytes = token.offset_from..token.offset_to;
        units.push(Unit { term: token.text.clone(), bytes, class, is_joined });
    });
    units
}

fn phrase_of<'t>(field: Field, tokens: impl IntoIterator<Item = &'t Token>) -> Option<Node> {
    let tokens = Vec::from_iter(tokens);
    let keys = tokens.iter().map(|token| (token.position, Key::text(field, &token.text)));
    Some(Phrase::new(keys, tokens.last()?.position_length).into())
}

/// The other spellings of a word's built-in group.
fn spellings(word: &Token) -> impl Iterator<Item = &str> {
    variants::spellings().iter().filter(|&&(_, term)| term == word.text).map(|&(other, _)| other)
}

/// The position after a token's last.
fn end(token: &Token) -> usize {
    token.position + token.position_length
}

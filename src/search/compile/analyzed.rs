//! A piece of a query as one field analyzes it, and the nodes that search for it in that layout.

use std::collections::{BTreeSet, HashSet};
use std::iter;
use std::ops::Range;

use tantivy::Term;
use tantivy::schema::Field;
use tantivy::tokenizer::Token;

use crate::normalize::variants;
use crate::query::{Unit, Units, Words};
use crate::search::field::{BREAK, FieldAnalyzers, WithoutSymbols};
use crate::search::plan::pattern::{Key, Near, Phrase};
use crate::search::plan::{ExactMatch, Node};

/// Fewer units than this, found across punctuation, are mostly chance: 北京 in 往北，京都.
const MIN_UNITS_ACROSS_PUNCTUATION: usize = 4;

/// Where a document may have punctuation between the units of a phrase.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Punctuation {
    AsTyped,
    Anywhere,
}

/// The tokens of a piece of a query.
///
/// Words and units are related by offset alone, as the word field may number its positions
/// consecutively, or have a filter that drops some.
pub(super) struct AnalyzedQuery<'a> {
    pub analyzers: &'a FieldAnalyzers,
    pub source: &'a str,
    pub units: Units<'a>,
    pub words: Vec<Token>,
    /// The words that spell a run with its symbols, as in C++.
    pub symbols: Vec<Token>,
    /// The length that the gram field would have.
    gram_count: u32,
}

impl<'a> AnalyzedQuery<'a> {
    pub fn new(analyzers: &'a FieldAnalyzers, source: &'a str) -> Self {
        Self::of_chunks(analyzers, source, iter::once(0..source.len()))
    }

    /// Cuts each of the `chunks` of `source` into words by itself.
    pub fn of_chunks(
        analyzers: &'a FieldAnalyzers,
        source: &'a str,
        chunks: impl IntoIterator<Item = Range<usize>>,
    ) -> Self {
        let (mut words, mut symbols) = (Vec::<Token>::new(), Vec::new());
        for chunk in chunks {
            let (mut is_word, position) = (WithoutSymbols::test(), words.last().map_or(0, end));
            analyzers.words.for_each_token(&source[chunk.clone()], |token| {
                if is_word(token) { &mut words } else { &mut symbols }.push(Token {
                    offset_from: chunk.start + token.offset_from,
                    offset_to: chunk.start + token.offset_to,
                    position: position + token.position,
                    ..token.clone()
                });
            });
        }
        let (units, gram_count) = read_units(analyzers, source);
        Self { analyzers, source, units, words, symbols, gram_count }
    }

    /// The indexes of all units.
    pub fn all(&self) -> Range<usize> {
        0..self.units.len()
    }

    /// The indexes of the units that lie within `bytes`.
    pub fn units_in(&self, bytes: &Range<usize>) -> Range<usize> {
        self.units.within(bytes)
    }

    /// The bytes of one or more `units`.
    pub fn bytes(&self, units: Range<usize>) -> Range<usize> {
        self.units.bytes(units)
    }

    /// The terms of `units` as one.
    pub fn term(&self, units: Range<usize>) -> String {
        self.units.term(units)
    }

    /// How much each of its words tells.
    pub fn weighed_words(&self) -> Words {
        Words::new(&self.units, &self.word_ranges())
    }

    /// Whether the unit `first` and the next make a pair. 1998年, New York and Wi-Fi do too,
    /// though no index has them as terms.
    pub fn is_pair(&self, first: usize) -> bool {
        let [a, b] = [&self.units[first], &self.units[first + 1]];
        let are_cjk = a.class.is_cjk() && b.class.is_cjk();
        b.is_joined
            || a.class.is_run() && b.class.is_run()
            || !are_cjk && self.units.gap_before(first + 1).trim().is_empty()
    }

    /// Matches the unit `first` and the next. Where that is no term, the words and `compounds` that
    /// hold the pair help to tell how common it is.
    pub fn pair(&self, first: usize, compounds: &[Token]) -> Node {
        let (units, field) = (first..first + 2, self.analyzers.field());
        let pattern = match self.substring(units.clone()).into() {
            Node::Pattern(pattern) => pattern,
            term => return term,
        };
        let (bytes, term) = (self.bytes(units.clone()), self.term(units));
        let holders = [&self.words[..], compounds].into_iter().filter_map(|tokens| {
            let before = &tokens[..tokens.partition_point(|it| it.offset_from <= bytes.start)];
            before.last().filter(|it| bytes.end <= it.offset_to && it.text != term)
        });
        let words = holders.map(|word| &word.text).chain([&term]);
        Node::Pair(pattern, words.map(|word| Key::text(field, word)).collect())
    }

    /// Matches a field whose whole text is the source, with its symbols.
    pub fn exact_match(&self) -> Option<ExactMatch> {
        self.units.first()?;
        // Were breaks optional, a text with another unit in place of one would have the length too.
        let phrase = self.with_breaks().unwrap_or_else(|| self.substring(self.all()));
        let node = Node::all(iter::once(phrase.into()).chain(self.symbol_keys()))?;
        Some(ExactMatch { node, field: self.analyzers.grams.field, length: self.gram_count })
    }

    /// A key for each distinct run with its symbols.
    pub fn symbol_keys(&self) -> impl Iterator<Item = Node> {
        let terms = BTreeSet::from_iter(self.symbols.iter().map(|symbol| &symbol.text));
        terms.into_iter().map(|term| Node::Key(Key::text(self.analyzers.field(), term)))
    }

    /// Matches wherever one or more `units` are a substring.
    pub fn substring(&self, units: Range<usize>) -> Phrase {
        self.phrase(units, Punctuation::AsTyped, |_, unit| self.key(&unit.term))
    }

    /// Like [`substring`](Self::substring), with punctuation anywhere between the units.
    pub fn unpunctuated(&self, units: Range<usize>) -> Phrase {
        self.phrase(units, Punctuation::Anywhere, |_, unit| self.key(&unit.term))
    }

    /// The whole source with its breaks required. `None` in the layout that has no breaks.
    pub fn with_breaks(&self) -> Option<Phrase> {
        let break_key = self.break_key()?;
        let keys = self.units.iter().enumerate().flat_map(|(index, unit)| {
            let follows_cjk = index > 0 && self.units[index - 1].class.is_cjk();
            let follows_break = follows_cjk && unit.class.is_cjk() && !unit.is_joined;
            follows_break.then(|| break_key.clone()).into_iter().chain([self.key(&unit.term)])
        });
        Some(Phrase::new(keys.enumerate(), 1))
    }

    /// Whether text typed without its punctuation, such as ジョンレノン, is sought with it too.
    pub fn may_lack_punctuation(&self, units: Range<usize>) -> bool {
        units.len() >= MIN_UNITS_ACROSS_PUNCTUATION
            && self.units[units][1..].iter().any(|unit| unit.is_joined)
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
        self.phrase(self.all(), Punctuation::AsTyped, |index, unit| {
            let term = Term::from_field_text(self.analyzers.grams.field, &unit.term);
            let goes_on = index + 1 == self.units.len() && unit.class.is_run();
            if goes_on { Key::Prefix(term) } else { Key::Term(term) }
        })
    }

    /// Its words, within `slop` units of where they are in the source. `None` for a single word.
    pub fn near(&self, slop: u32) -> Option<Near> {
        let words = self.word_ranges().into_iter().map(|bytes| self.units_in(&bytes));
        let words = words.filter(|units| !units.is_empty());
        let words = Vec::from_iter(words.map(|units| (units.start, self.substring(units))));
        (words.len() > 1).then(|| Near::new(words, slop, self.break_key()))
    }

    /// Matches wherever the source is a substring in the same spelling.
    pub fn exact_spelling(&self) -> Option<Node> {
        let exact = self.analyzers.exact.as_ref()?;
        phrase_of(exact.field, &exact.tokens(self.source))
    }

    /// Matches where a document is cut into the same words.
    ///
    /// Without positions, it matches where the document has each of the longer words, anywhere.
    pub fn whole_words(&self) -> Option<Node> {
        let (words, field) = (self.outermost_words(), self.analyzers.field());
        if self.analyzers.layout.has_word_positions() {
            return phrase_of(field, words);
        }
        let indexed = words.into_iter().filter(|word| self.analyzers.indexes(word));
        Node::all(indexed.map(|word| Node::Key(Key::text(field, &word.text))))
    }

    /// The terms of the word field that join several of the words.
    pub fn compounds(&self) -> Vec<Token> {
        let Some(compact_words) =
            self.analyzers.compact_words.as_ref().filter(|_| self.words.len() > 1)
        else {
            return Vec::new();
        };
        let known =
            HashSet::<&str>::from_iter(self.words.iter().chain(&self.symbols).map(|it| &*it.text));
        compact_words
            .tokens(self.source)
            .into_iter()
            .filter(|it| !known.contains(&*it.text))
            .collect()
    }

    /// Whether a match of [`whole_words`](Self::whole_words) is one of the whole source.
    pub fn are_words_enough(&self) -> bool {
        (self.analyzers.layout.has_word_positions() || self.outermost_words().len() == 1)
            && self.has_all_words()
    }

    /// Whether the word field may know spellings that units do not, such as 弁護 for 辯護.
    pub fn may_have_word_variants(&self) -> bool {
        // The user's own groups cannot be listed from here, but are single words.
        self.words.len() == 1
            || self.words.iter().any(|word| !variants::spellings_of(&word.text).is_empty())
    }

    /// The source with its words in any spelling of their groups, for where words have no positions.
    pub fn respelt_units(&self) -> Option<Node> {
        let mut choices = vec![Vec::new(); self.units.len()];
        let mut nodes = Vec::new();
        for word in self.words.iter().filter(|word| !variants::spellings_of(&word.text).is_empty())
        {
            nodes.push(Node::Key(Key::text(self.analyzers.field(), &word.text)).unmarked());
            let units = self.units_in(&(word.offset_from..word.offset_to));
            for spelling in variants::spellings_of(&word.text).iter().copied().chain([&*word.text])
            {
                choices[units.clone()]
                    .iter_mut()
                    .zip(spelling.chars())
                    .for_each(|(all, c)| all.push(c));
            }
        }
        let term = |c: &char| Term::from_field_text(self.analyzers.grams.field, &c.to_string());
        let key = |index: usize, unit: &Unit| match &choices[index][..] {
            chars if chars.iter().all(|c| unit.term.starts_with(*c)) => self.key(&unit.term),
            chars => Key::AnyOf(chars.iter().map(term).collect()),
        };
        if nodes.is_empty() {
            return None;
        }
        nodes.push(self.phrase(self.all(), Punctuation::Anywhere, key).into());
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
        Key::text(self.analyzers.grams.field, gram)
    }

    /// The term that stands for punctuation between CJK units, if the text has one.
    pub fn break_key(&self) -> Option<Key> {
        (!self.analyzers.layout.has_pairs()).then(|| self.key(BREAK))
    }

    fn phrase(
        &self,
        range: Range<usize>,
        punctuation: Punctuation,
        key: impl Fn(usize, &Unit) -> Key,
    ) -> Phrase {
        let (units, is_unpunctuated) =
            (&self.units[range.clone()], punctuation == Punctuation::Anywhere);
        let own_key = |n: usize| key(range.start + n, &units[n]);
        if self.analyzers.layout.has_pairs() && !is_unpunctuated {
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
        if self.analyzers.layout.has_pairs() {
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

/// The units, and the number of all the grams.
fn read_units<'a>(analyzers: &FieldAnalyzers, source: &'a str) -> (Units<'a>, u32) {
    let (mut units, mut gram_count) = (Units::new(source), 0);
    // A pair before a unit joins it in one layout, and a break before it parts it in the other.
    let has_pairs = analyzers.layout.has_pairs();
    let mut follows_non_unit = false;
    analyzers.grams.for_each_token(source, |token| {
        gram_count += 1;
        if token.position_length > 1 || token.text == BREAK {
            follows_non_unit = true;
        } else {
            units.push(token, has_pairs != std::mem::take(&mut follows_non_unit));
        }
    });
    (units, gram_count)
}

fn phrase_of<'t>(field: Field, tokens: impl IntoIterator<Item = &'t Token>) -> Option<Node> {
    let tokens = Vec::from_iter(tokens);
    let keys = tokens.iter().map(|token| (token.position, Key::text(field, &token.text)));
    Some(Phrase::new(keys, tokens.last()?.position_length).into())
}

/// The position after a token's last.
fn end(token: &Token) -> usize {
    token.position + token.position_length
}

//! A set of words, and the search for them in text.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::text::Line;

/// A word's number in its [`Lexicon`].
pub type WordId = u32;

const ROOT: WordId = 0;

/// A trie. Every prefix of a word has a node, and a word's number is that of its node.
#[derive(Default)]
pub struct Lexicon {
    children: FxHashMap<(WordId, char), Node>,
}

#[derive(Clone, Copy)]
struct Node {
    id: WordId,
    is_word: bool,
}

impl Lexicon {
    /// The words of `lines`.
    pub fn of<'a>(lines: impl IntoIterator<Item = &'a Line>) -> Self {
        lines.into_iter().flat_map(Line::words).collect()
    }

    pub fn insert(&mut self, word: &[char]) -> WordId {
        (1..).zip(word).fold(ROOT, |parent, (len, &c)| {
            let new = Node { id: self.children.len() as WordId + 1, is_word: false };
            let node = self.children.entry((parent, c)).or_insert(new);
            node.is_word |= len == word.len();
            node.id
        })
    }

    pub fn contains(&self, word: &[char]) -> bool {
        self.prefixes(word).any(|(len, _)| len == word.len())
    }

    /// The length and number of each word that `text` starts with, shortest first.
    pub fn prefixes(&self, text: &[char]) -> impl Iterator<Item = (usize, WordId)> {
        let nodes = text.iter().scan(ROOT, |parent, &c| {
            self.children.get(&(*parent, c)).inspect(|node| *parent = node.id)
        });
        (1..).zip(nodes).filter(|(_, node)| node.is_word).map(|(len, node)| (len, node.id))
    }

    /// The longest words of `text` from left to right, without overlap.
    pub fn find_all(&self, text: &[char]) -> impl Iterator<Item = (Range<usize>, WordId)> {
        let mut end = 0;
        std::iter::from_fn(move || {
            let longest = |start| Some((start, self.prefixes(&text[start..]).last()?));
            let (start, (len, id)) = (end..text.len()).find_map(longest)?;
            end = start + len;
            Some((start..end, id))
        })
    }
}

impl<W: AsRef<[char]>> FromIterator<W> for Lexicon {
    fn from_iter<I: IntoIterator<Item = W>>(words: I) -> Self {
        let mut lexicon = Self::default();
        for word in words {
            lexicon.insert(word.as_ref());
        }
        lexicon
    }
}

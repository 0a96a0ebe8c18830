//! A term of a pool.

use std::io;
use std::sync::Arc;

use tantivy::postings::TermInfo;
use tantivy::{DocId, InvertedIndexReader, Score, Term};

use super::blocks::Blocks;
use super::bm25::Saturation;
use super::cursors::Cursor;
use super::tally::Tally;
use crate::search::pattern::Key;

pub(super) struct Summand {
    pub key: Key,
    /// What it adds to a tally, before saturation.
    pub worth: Tally,
    pub saturation: Saturation,
    pub postings: Box<Blocks>,
    /// That of the phrases with this term, which would decode the same blocks.
    pub cursor: Option<usize>,
    /// Opens `postings` afresh, to explain a document that they have passed.
    origin: (Arc<InvertedIndexReader>, TermInfo),
}

impl Summand {
    /// `None` if the segment lacks `term`.
    pub fn open(
        index: Arc<InvertedIndexReader>,
        term: &Term,
        saturation: Saturation,
    ) -> io::Result<Option<Self>> {
        let Some(info) = index.get_term_info(term)? else { return Ok(None) };
        let postings = Box::new(Blocks::open(&index, &info)?);
        let (key, worth) = (Key::Term(term.clone()), Tally::default());
        Ok(Some(Self { key, worth, saturation, postings, cursor: None, origin: (index, info) }))
    }

    /// Its score and frequency in any document.
    pub fn look_up(&self, doc: DocId) -> Option<(Score, u32)> {
        let mut postings = Blocks::open(&self.origin.0, &self.origin.1).ok()?;
        let frequency = (postings.seek(doc) == doc).then(|| postings.frequency())?;
        Some((self.worth.score * self.saturation.share(doc, frequency), frequency))
    }

    pub fn cost(&self) -> u64 {
        self.postings.doc_freq().into()
    }

    /// How well it pays to lead. A rare word is worth little, but next to nothing to read.
    pub fn merit(&self) -> Score {
        (self.worth.score + self.worth.hope) / (self.cost() as Score).sqrt()
    }

    /// Adds itself to the tally of `doc`, if it is there.
    #[inline]
    pub fn add_to(&mut self, tally: &mut Tally, doc: DocId, cursors: &mut [Cursor]) {
        let frequency = match self.cursor {
            Some(cursor) => cursors[cursor].frequency(doc),
            None => (self.postings.seek(doc) == doc).then(|| self.postings.frequency()),
        };
        if let Some(frequency) = frequency {
            *tally = *tally + self.worth.scaled(self.saturation.share(doc, frequency));
        }
    }
}

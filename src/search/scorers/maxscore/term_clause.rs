//! A clause that is one term.

use std::io;
use std::sync::Arc;

use tantivy::postings::TermInfo;
use tantivy::query::Explanation;
use tantivy::{DocId, InvertedIndexReader, Score, Term};

use super::partial_score::PartialScore;
use crate::search::plan::pattern::Key;
use crate::search::scorers::bm25::{Saturation, explain_bm25};
use crate::search::scorers::postings::{Blocks, Cursor};

pub(in crate::search::scorers) struct TermClause {
    pub key: Key,
    /// What it adds to a partial score, before saturation.
    pub max: PartialScore,
    pub saturation: Saturation,
    pub postings: Box<Blocks>,
    /// That of the phrases with this term. Looking it up there decodes its blocks only once.
    pub cursor: Option<usize>,
    /// These open `postings` afresh, to explain a document that they have passed.
    index: Arc<InvertedIndexReader>,
    info: TermInfo,
}

impl TermClause {
    /// `None` if the segment lacks `term`.
    pub fn open(
        index: Arc<InvertedIndexReader>,
        term: &Term,
        saturation: Saturation,
    ) -> io::Result<Option<Self>> {
        let Some(info) = index.get_term_info(term)? else { return Ok(None) };
        let postings = Box::new(Blocks::open(&index, &info)?);
        let (key, max) = (Key::Term(term.clone()), PartialScore::default());
        Ok(Some(Self { key, max, saturation, postings, cursor: None, index, info }))
    }

    pub fn cost(&self) -> u64 {
        self.postings.doc_freq().into()
    }

    /// How well it pays to keep it essential. A rare word may weigh little, but costs next to
    /// nothing to read.
    pub fn priority(&self) -> Score {
        (self.max.score + self.max.expansion_bound) / (self.cost() as Score).sqrt()
    }

    /// Adds itself to the partial score of `doc`, if it is there.
    #[inline]
    pub fn add_to(&mut self, partial: &mut PartialScore, doc: DocId, cursors: &mut [Cursor]) {
        let frequency = match self.cursor {
            Some(cursor) => cursors[cursor].frequency(doc),
            None => self.postings.frequency_in(doc),
        };
        if let Some(frequency) = frequency {
            *partial += self.max.saturated(self.saturation.share(doc, frequency));
        }
    }

    /// `None` if `doc` lacks it.
    pub fn explain(&self, doc: DocId) -> Option<Explanation> {
        let frequency = Blocks::open(&self.index, &self.info).ok()?.frequency_in(doc)?;
        let score = self.max.score * self.saturation.share(doc, frequency);
        Some(explain_bm25(std::slice::from_ref(&self.key), score, self.max.score, frequency))
    }
}

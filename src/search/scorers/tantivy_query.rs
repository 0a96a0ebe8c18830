//! Matches by a query of tantivy's own.

use tantivy::fieldnorm::FieldNormReader;
use tantivy::query::{
    Bm25Weight, BooleanQuery, EnableScoring, ExistsQuery, Explanation, PhraseQuery, Query,
    RangeQuery, Scorer, TermQuery, TermSetQuery, Weight,
};
use tantivy::{DocId, DocSet, Score, SegmentReader, Term};

use super::matcher::{Branch, Matcher, Shared};
use super::work::{Cost, POSTING};

/// The weight of such a query, with a bound on its scores. Without one, a filter beside our own
/// clauses would keep them from skipping any document.
pub(super) struct BoundedWeight {
    pub weight: Box<dyn Weight>,
    max_score: Score,
}

impl BoundedWeight {
    pub fn new(query: &dyn Query, scoring: EnableScoring<'_>) -> tantivy::Result<Self> {
        Ok(Self { weight: query.weight(scoring)?, max_score: max_score(query, scoring)? })
    }

    pub fn branch(&self, segment: &SegmentReader, boost: Score) -> tantivy::Result<Branch> {
        let scorer = self.weight.scorer(segment, 1.0)?;
        let cost = Cost::of_list(scorer.cost(), segment.max_doc(), POSTING);
        let is_scoring = self.max_score > 0.0 && boost > 0.0;
        let (boost, max_score) =
            if is_scoring { (boost, self.max_score * boost) } else { (0.0, 0.0) };
        Ok(Branch::new(TantivyMatcher { scorer, boost }, max_score, cost))
    }
}

/// It knows the kinds of query that tantivy's parser makes. Any other is unbounded.
fn max_score(query: &dyn Query, scoring: EnableScoring<'_>) -> tantivy::Result<Score> {
    let EnableScoring::Enabled { searcher, statistics_provider } = scoring else { return Ok(0.0) };
    let bm25 = |terms: &[Term]| {
        let entry = searcher.schema().get_field_entry(terms[0].field());
        let record = entry.field_type().get_index_record_option();
        let max_frequency = if record.is_some_and(|it| it.has_freq()) { u32::MAX } else { 1 };
        let shortest = FieldNormReader::fieldnorm_to_id(1);
        Ok(Bm25Weight::for_terms(statistics_provider, terms)?.score(shortest, max_frequency))
    };
    if let Some(query) = query.downcast_ref::<TermQuery>() {
        bm25(std::slice::from_ref(query.term()))
    } else if let Some(query) = query.downcast_ref::<PhraseQuery>() {
        bm25(&query.phrase_terms())
    } else if let Some(query) = query.downcast_ref::<BooleanQuery>() {
        query.clauses().iter().map(|(_, clause)| max_score(&**clause, scoring)).sum()
    } else if query.is::<RangeQuery>() || query.is::<TermSetQuery>() || query.is::<ExistsQuery>() {
        Ok(1.0)
    } else {
        Ok(Score::INFINITY)
    }
}

struct TantivyMatcher {
    scorer: Box<dyn Scorer>,
    /// Applied here, as tantivy's prefix phrases ignore theirs.
    boost: Score,
}

impl Matcher for TantivyMatcher {
    fn next(&mut self, target: DocId, _: &mut Shared) -> DocId {
        match self.scorer.doc() {
            doc if doc >= target => doc,
            doc if doc + 1 == target => self.scorer.advance(),
            _ => self.scorer.seek(target),
        }
    }

    fn score(&mut self, doc: DocId, shared: &mut Shared) -> Option<Score> {
        let is_match = self.next(doc, shared) == doc;
        is_match.then(|| if self.boost > 0.0 { self.scorer.score() * self.boost } else { 0.0 })
    }

    /// tantivy's own explanations seek backwards, which panics in a debug build.
    fn explain(&mut self, _: DocId, score: Score, _: &mut Shared) -> Explanation {
        Explanation::new("tantivy's score on an ordinary field", score)
    }
}

//! BM25, with constants that suit characters.

use std::io;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tantivy::directory::OwnedBytes;
use tantivy::fieldnorm::FieldNormReader;
use tantivy::query::{Bm25StatisticsProvider, Explanation};
use tantivy::schema::Field;
use tantivy::{DocId, Score, SegmentReader, Term};

use crate::search::plan::pattern::Key;
use crate::search::plan::{Node, Plan, Scale};

/// A character comes back in unrelated words, so its repeats say less than a word's, the more so
/// the shorter the text. For passages k1 is tantivy's.
const K1_OF_TITLES: Score = 0.5;
const K1_OF_PASSAGES: Score = 1.2;
const B: Score = 0.78;
/// The mean lengths of such fields, in units. Between them, k1 rises evenly.
const TITLE_LENGTH: Score = 64.0;
const PASSAGE_LENGTH: Score = 400.0;
/// tantivy's k1 + 1, so that our scores add up with those of its queries.
const SCALE: Score = 2.2;
/// Units that are neighbours in a query are so in documents this many times as often as by chance.
const AFFINITY: Score = 4.0;
/// A match at this position is half as early as one at the start.
const HALF_EARLY_POSITION: Score = 16.0;

/// For each code of a document's length: the frequency that earns half of a term's score.
type NormCache = Arc<[Score; 256]>;

/// What a plan needs to know of the whole collection. The default serves where nothing scores.
#[derive(Default)]
pub(super) struct Statistics {
    documents: Score,
    doc_freqs: FxHashMap<Term, Score>,
    /// Each with its mean length.
    fields: Vec<(Field, Score, NormCache)>,
}

impl Statistics {
    pub fn gather(plan: &Plan, provider: &dyn Bm25StatisticsProvider) -> tantivy::Result<Self> {
        let documents = provider.total_num_docs()?.max(1) as Score;
        let mut statistics = Self { documents, ..Self::default() };
        let mut keys = Vec::new();
        plan.root.for_each_key(&mut |key, _| keys.push(key));
        for key in keys {
            if let Key::Term(term) = key
                && !statistics.doc_freqs.contains_key(term)
            {
                let doc_freq = (provider.doc_freq(term)? as Score).min(documents);
                statistics.doc_freqs.insert(term.clone(), doc_freq);
            }
            let field = key.field();
            if statistics.field(field).is_none() {
                let mean = provider.total_num_tokens(field)?.max(1) as Score / documents;
                let units = if plan.pair_fields.contains(&field) { mean / 2.0 } else { mean };
                let size =
                    ((units - TITLE_LENGTH) / (PASSAGE_LENGTH - TITLE_LENGTH)).clamp(0.0, 1.0);
                let k1 = K1_OF_TITLES + (K1_OF_PASSAGES - K1_OF_TITLES) * size;
                let norm = |code| {
                    let length = FieldNormReader::id_to_fieldnorm(code as u8) as Score;
                    k1 * (1.0 - B + B * length / mean)
                };
                statistics.fields.push((field, mean, Arc::new(std::array::from_fn(norm))));
            }
        }
        Ok(statistics)
    }

    /// Its idf times [`SCALE`]: the score that `key` approaches as a document repeats it.
    pub fn max_term_score(&self, key: &Key) -> Score {
        self.max_term_score_at(self.doc_freq(key))
    }

    fn max_term_score_at(&self, doc_freq: Score) -> Score {
        SCALE * ((self.documents - doc_freq + 0.5) / (doc_freq + 0.5)).ln_1p()
    }

    pub fn doc_freq(&self, key: &Key) -> Score {
        match key {
            Key::Term(term) => self.doc_freqs.get(term).copied().unwrap_or(0.0),
            // Each shard has other members of a set, so all sets count as middling.
            Key::Prefix(_) | Key::AnyOf(_) => self.documents.sqrt(),
        }
    }

    /// The documents in which two `units` are neighbours: by chance, and in one of some `words`.
    fn pair_doc_freq(&self, units: &[Key], words: &[Key]) -> Score {
        let Some((mean_length, _)) = self.field(units[0].field()) else { return 0.0 };
        let [first, second] = [&units[0], &units[units.len() - 1]].map(|unit| self.doc_freq(unit));
        // How often a document has a unit, were its occurrences spread at random.
        let rate = |doc_freq: Score| -(-doc_freq / (self.documents + 0.5)).ln_1p();
        let pairs = AFFINITY * rate(first) * rate(second) / mean_length;
        let by_chance = self.documents * -(-pairs).exp_m1();
        let in_words = words.iter().map(|word| self.doc_freq(word)).fold(0.0, Score::max);
        (by_chance + in_words).min(first).min(second)
    }

    fn field(&self, field: Field) -> Option<(Score, &NormCache)> {
        self.fields.iter().find(|it| it.0 == field).map(|(_, mean, norms)| (*mean, norms))
    }

    /// The most that `node` could score in any segment, leaving out tantivy's own queries and
    /// exact matches.
    pub fn max_score(&self, node: &Node) -> Score {
        match node {
            Node::Key(key) => self.max_term_score(key),
            Node::Pattern(pattern) => {
                pattern.keys().required().iter().map(|it| self.max_term_score(it)).sum()
            }
            Node::Pair(pattern, words) => {
                self.max_term_score_at(self.pair_doc_freq(pattern.keys().required(), words))
            }
            Node::TantivyQuery(_) | Node::Not(_) => 0.0,
            Node::All(nodes) | Node::Any(nodes) => nodes.iter().map(|it| self.max_score(it)).sum(),
            Node::DisMax(nodes) | Node::FirstOf(nodes) => {
                nodes.iter().map(|it| self.max_score(it)).fold(0.0, Score::max)
            }
            Node::Early(node)
            | Node::Constant(node)
            | Node::Optional(node)
            | Node::Unmarked(node) => self.max_score(node),
            Node::Boost(node, boost) => self.max_score(node) * boost,
            Node::Substitute { typed, scale: Scale::Equal, .. } => self.max_score(typed),
            Node::Substitute { spelling, typed, scale: Scale::AtMost } => {
                self.max_score(spelling).min(self.max_score(typed))
            }
            Node::Coverage(it) => {
                it.clauses.iter().map(|clause| self.max_score(&clause.node)).sum()
            }
        }
    }

    pub fn saturation(&self, segment: &SegmentReader, field: Field) -> io::Result<Saturation> {
        Ok(match self.field(field).zip(fieldnorm_ids(segment, field)?) {
            Some(((_, norms), fieldnorm_ids)) => Saturation { norms: norms.clone(), fieldnorm_ids },
            None => Saturation {
                norms: Arc::new([K1_OF_TITLES; 256]),
                fieldnorm_ids: OwnedBytes::empty(),
            },
        })
    }
}

/// The code of each document's length, if `field` keeps them.
pub(super) fn fieldnorm_ids(
    segment: &SegmentReader,
    field: Field,
) -> io::Result<Option<OwnedBytes>> {
    let file = segment.fieldnorms_readers().get_inner_file().open_read(field);
    file.map(|file| file.read_bytes()).transpose()
}

/// Weighs frequencies in one field of one segment.
#[derive(Clone)]
pub(super) struct Saturation {
    pub norms: NormCache,
    /// It is empty where lengths are not used, and then all the `norms` are equal.
    pub fieldnorm_ids: OwnedBytes,
}

impl Saturation {
    /// The share of its idf that a term earns. It is under 1.
    #[inline]
    pub fn share(&self, doc: DocId, frequency: u32) -> Score {
        frequency as Score / (frequency as Score + self.norm(doc))
    }

    /// The frequency that earns half.
    #[inline]
    pub fn norm(&self, doc: DocId) -> Score {
        self.norms[usize::from(self.fieldnorm_ids.get(doc as usize).copied().unwrap_or(0))]
    }
}

/// From 1 at the start of a text towards 0. Texts open with their subject.
#[inline]
pub(super) fn earliness(position: u32) -> Score {
    HALF_EARLY_POSITION / (HALF_EARLY_POSITION + position as Score)
}

pub(super) fn explain_bm25(
    keys: &[Key],
    score: Score,
    weight: Score,
    frequency: u32,
) -> Explanation {
    let describe = |key: &Key| {
        let terms =
            key.terms().iter().map(|it| String::from_utf8_lossy(it.serialized_value_bytes()));
        Vec::from_iter(terms).join("|") + if matches!(key, Key::Prefix(_)) { "*" } else { "" }
    };
    let terms = Vec::from_iter(keys.iter().map(describe)).join(" ");
    let description = format!("BM25 of {terms:?} in field {}", keys[0].field().field_id());
    let mut explanation = Explanation::new_with_string(description, score);
    explanation.add_const("weight × idf × 2.2", weight);
    explanation.add_const("frequency", frequency as Score);
    explanation
}

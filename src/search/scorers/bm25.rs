//! BM25, with constants that suit characters.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use tantivy::fieldnorm::FieldNormReader;
use tantivy::query::Bm25StatisticsProvider;
use tantivy::schema::Field;
use tantivy::{DocId, Score, SegmentReader, Term};

use super::plan::Node;
use crate::search::pattern::Key;

/// A character comes back in unrelated words, so its repeats say less than a word's, and least in
/// a title. tantivy has 1.2 and 0.75.
const K1_OF_TITLES: Score = 0.6;
const K1_OF_PASSAGES: Score = 0.9;
const B: Score = 0.6;
/// The mean lengths of such fields, in tokens. Between them, k1 rises evenly.
const TITLE_LENGTH: Score = 64.0;
const PASSAGE_LENGTH: Score = 256.0;
/// tantivy's k1 + 1, so that our scores add up with those of its queries.
const SCALE: Score = 2.2;
/// Units that are neighbours in a query are so in documents this many times as often as by chance.
const AFFINITY: Score = 2.0;

/// For each code of a document's length: the frequency that earns half of a term's score.
type Halves = Arc<[Score; 256]>;

/// What a plan needs to know of the whole collection. The default serves where nothing scores.
#[derive(Default)]
pub(super) struct Statistics {
    documents: Score,
    doc_freqs: FxHashMap<Term, Score>,
    /// Each with its mean length.
    fields: Vec<(Field, Score, Halves)>,
}

impl Statistics {
    pub fn gather(root: &Node, provider: &dyn Bm25StatisticsProvider) -> tantivy::Result<Self> {
        let documents = provider.total_num_docs()?.max(1) as Score;
        let mut statistics = Self { documents, ..Self::default() };
        let mut keys = Vec::new();
        root.for_each_key(&mut |key, _| keys.push(key));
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
                let size =
                    ((mean - TITLE_LENGTH) / (PASSAGE_LENGTH - TITLE_LENGTH)).clamp(0.0, 1.0);
                let k1 = K1_OF_TITLES + (K1_OF_PASSAGES - K1_OF_TITLES) * size;
                let half = |code| {
                    let length = FieldNormReader::id_to_fieldnorm(code as u8) as Score;
                    k1 * (1.0 - B + B * length / mean)
                };
                statistics.fields.push((field, mean, Arc::new(std::array::from_fn(half))));
            }
        }
        Ok(statistics)
    }

    /// The score that `key` approaches as a document repeats it.
    pub fn rarity(&self, key: &Key) -> Score {
        self.rarity_at(self.doc_freq(key))
    }

    fn rarity_at(&self, doc_freq: Score) -> Score {
        SCALE * ((self.documents - doc_freq + 0.5) / (doc_freq + 0.5)).ln_1p()
    }

    pub fn doc_freq(&self, key: &Key) -> Score {
        match key {
            Key::Term(term) => self.doc_freqs.get(term).copied().unwrap_or(0.0),
            // Each shard has other members of a set, so all sets count as middling.
            Key::Prefix(_) | Key::AnyOf(_) => self.documents.sqrt(),
        }
    }

    /// The documents in which two `units` are neighbours: by chance, and as a `word`.
    fn pair_doc_freq(&self, units: &[Key], word: &Key) -> Score {
        let Some((mean_length, _)) = self.field(units[0].field()) else { return 0.0 };
        let [first, second] = [&units[0], &units[units.len() - 1]].map(|unit| self.doc_freq(unit));
        // How often a document has a unit, were its occurrences spread at random.
        let rate = |doc_freq: Score| -(-doc_freq / (self.documents + 0.5)).ln_1p();
        let pairs = AFFINITY * rate(first) * rate(second) / mean_length;
        let by_chance = self.documents * -(-pairs).exp_m1();
        (by_chance + self.doc_freq(word)).min(first).min(second)
    }

    fn field(&self, field: Field) -> Option<(Score, &Halves)> {
        self.fields.iter().find(|it| it.0 == field).map(|(_, mean, halves)| (*mean, halves))
    }

    /// The most that `node` could score in any segment, leaving out tantivy's own queries.
    pub fn most(&self, node: &Node) -> Score {
        match node {
            Node::Key(key) => self.rarity(key),
            Node::Pattern(pattern) => {
                pattern.keys().needed().iter().map(|it| self.rarity(it)).sum()
            }
            Node::Pair(pattern, word) => {
                self.rarity_at(self.pair_doc_freq(pattern.keys().needed(), word))
            }
            Node::Stock(_) | Node::Not(_) => 0.0,
            Node::All(nodes) | Node::Any(nodes) => nodes.iter().map(|it| self.most(it)).sum(),
            Node::Best(nodes) => nodes.iter().map(|it| self.most(it)).fold(0.0, Score::max),
            Node::Optional(node) | Node::Unmarked(node) => self.most(node),
            Node::Boost(node, boost) => self.most(node) * boost,
            Node::Instead { spelling, typed } => self.most(spelling).min(self.most(typed)),
            Node::Pool(clues, _) => clues.iter().map(|clue| self.most(&clue.node)).sum(),
        }
    }

    pub fn saturation(&self, segment: &SegmentReader, field: Field) -> tantivy::Result<Saturation> {
        let halves = self.field(field);
        let lengths = segment.fieldnorms_readers().get_field(field)?;
        Ok(match halves.zip(lengths) {
            Some(((_, halves), lengths)) => Saturation { halves: halves.clone(), lengths },
            None => Saturation {
                halves: Arc::new([K1_OF_TITLES; 256]),
                lengths: FieldNormReader::constant(segment.max_doc(), 1),
            },
        })
    }
}

/// Weighs frequencies in one field of one segment.
#[derive(Clone)]
pub(super) struct Saturation {
    halves: Halves,
    lengths: FieldNormReader,
}

impl Saturation {
    /// The share of its rarity that a term earns. It is under 1.
    #[inline]
    pub fn share(&self, doc: DocId, frequency: u32) -> Score {
        saturate(frequency, self.half(doc))
    }

    /// [`share`](Self::share) for many documents. The second loop compiles to vectors.
    pub fn shares(&self, docs: &[DocId], frequencies: &[u32], shares: &mut [Score]) {
        shares.iter_mut().zip(docs).for_each(|(half, &doc)| *half = self.half(doc));
        shares.iter_mut().zip(frequencies).for_each(|(it, &count)| *it = saturate(count, *it));
    }

    #[inline]
    fn half(&self, doc: DocId) -> Score {
        self.halves[usize::from(self.lengths.fieldnorm_id(doc))]
    }
}

#[inline]
fn saturate(frequency: u32, half: Score) -> Score {
    // Vectors convert only signed integers in one step.
    let frequency = frequency.cast_signed() as Score;
    frequency / (frequency + half)
}

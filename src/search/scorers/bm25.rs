//! BM25F, with constants that suit characters (Robertson, Zaragoza and Taylor, 2004).

use std::io;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use tantivy::directory::OwnedBytes;
use tantivy::fieldnorm::FieldNormReader;
use tantivy::query::{Bm25StatisticsProvider, Explanation};
use tantivy::schema::Field;
use tantivy::{DocId, Score, SegmentReader};

use crate::query::{WEIGHTS, ramp};
use crate::search::plan::pattern::Key;
use crate::search::plan::{BoostedField, FieldGroup, Node, Plan};

/// Boosts multiply, and a score must stay finite.
pub(super) const MAX_BOOST: Score = 1e12;

/// For each code of a document's length: what one occurrence of a term counts as.
type NormCache = Arc<[Score; 256]>;

/// What a plan needs to know of the whole collection. The default serves where nothing scores.
#[derive(Default)]
pub(super) struct Statistics {
    documents: Score,
    groups: Vec<Group>,
}

/// Fields that score as one text.
struct Group {
    fields: Vec<(Field, NormCache)>,
    /// By the text of each term, the most that any of the fields has.
    doc_freqs: FxHashMap<Box<[u8]>, Score>,
    /// Of all the fields together, in units.
    mean_length: Score,
    boost: Score,
}

impl Group {
    fn new(
        FieldGroup { boost, fields }: &FieldGroup,
        provider: &dyn Bm25StatisticsProvider,
        documents: Score,
    ) -> tantivy::Result<Self> {
        let mean = |it: &BoostedField| {
            Ok(provider.total_num_tokens(it.field)?.max(1) as Score / documents)
        };
        let means = fields.iter().map(mean).collect::<tantivy::Result<Vec<_>>>()?;
        let fields = || fields.iter().zip(means.iter().copied());
        let units =
            |(it, mean): (&BoostedField, Score)| if it.has_pairs { mean / 2.0 } else { mean };
        let mean_length = fields().map(units).sum();
        let size = ramp(mean_length, WEIGHTS.title_length, WEIGHTS.passage_length);
        let k1 = WEIGHTS.k1_of_titles + (WEIGHTS.k1_of_passages - WEIGHTS.k1_of_titles) * size;
        let with_norms = |(it, mean): (&BoostedField, Score)| {
            let norm = |code| {
                let length = FieldNormReader::id_to_fieldnorm(code as u8) as Score;
                it.boost / (k1 * (1.0 - WEIGHTS.b + WEIGHTS.b * length / mean))
            };
            (it.field, Arc::new(std::array::from_fn(norm)))
        };
        Ok(Self {
            fields: fields().map(with_norms).collect(),
            doc_freqs: FxHashMap::default(),
            mean_length,
            boost: boost.min(MAX_BOOST),
        })
    }
}

impl Statistics {
    pub fn gather(plan: &Plan, provider: &dyn Bm25StatisticsProvider) -> tantivy::Result<Self> {
        let documents = provider.total_num_docs()?.max(1) as Score;
        let mut statistics = Self { documents, ..Self::default() };
        let (mut keys, mut seen) = (Vec::new(), FxHashSet::default());
        plan.root.for_each_key(&mut |key, _| keys.push(key));
        for key in keys {
            let field = key.field();
            let group = match statistics.group(field) {
                Some(group) => group,
                None => {
                    let mut groups = plan.field_groups.iter();
                    let own = groups.find(|group| group.fields.iter().any(|it| it.field == field));
                    let fields = vec![BoostedField { field, boost: 1.0, has_pairs: false }];
                    let alone = FieldGroup { boost: 1.0, fields };
                    statistics.groups.push(Group::new(own.unwrap_or(&alone), provider, documents)?);
                    statistics.groups.len() - 1
                }
            };
            if let Key::Term(term) = key
                && seen.insert(term)
            {
                let doc_freq = (provider.doc_freq(term)? as Score).min(documents);
                let doc_freqs = &mut statistics.groups[group].doc_freqs;
                let most = doc_freqs.entry(term.serialized_value_bytes().into()).or_default();
                *most = most.max(doc_freq);
            }
        }
        Ok(statistics)
    }

    fn group(&self, field: Field) -> Option<usize> {
        self.groups.iter().position(|group| group.fields.iter().any(|it| it.0 == field))
    }

    /// The score that a term of `field` approaches as a document repeats it.
    fn max_term_score(&self, field: Field, doc_freq: Score) -> Score {
        let boost = self.group(field).map_or(1.0, |group| self.groups[group].boost);
        boost * WEIGHTS.scale * ((self.documents - doc_freq + 0.5) / (doc_freq + 0.5)).ln_1p()
    }

    pub fn doc_freq(&self, key: &Key) -> Score {
        match (key, self.group(key.field())) {
            (Key::Term(term), Some(group)) => {
                let doc_freqs = &self.groups[group].doc_freqs;
                doc_freqs.get(term.serialized_value_bytes()).copied().unwrap_or(0.0)
            }
            // Each shard has other members of a set, so all sets count as middling.
            _ => self.documents.sqrt(),
        }
    }

    /// The documents in which two `units` are neighbours: by chance, and in one of some `words`.
    fn pair_doc_freq(&self, units: &[Key], words: &[Key]) -> Score {
        let Some(group) = self.group(units[0].field()) else { return 0.0 };
        let [first, second] = [&units[0], &units[units.len() - 1]].map(|unit| self.doc_freq(unit));
        // How often a document has a unit, were its occurrences spread at random.
        let rate = |doc_freq: Score| -(-doc_freq / (self.documents + 0.5)).ln_1p();
        let pairs = rate(first) * rate(second) / self.groups[group].mean_length;
        let by_chance = self.documents * -(-pairs).exp_m1();
        let in_words = words.iter().map(|word| self.doc_freq(word)).fold(0.0, Score::max);
        (by_chance + in_words).min(first).min(second)
    }

    /// The most that `node` could score in any segment, leaving out tantivy's own queries, and
    /// whole and exact matches.
    pub fn max_score(&self, node: &Node) -> Score {
        let of_key = |key: &Key| self.max_term_score(key.field(), self.doc_freq(key));
        match node {
            Node::Key(key) => of_key(key),
            Node::Pattern(pattern) => pattern.keys().required().iter().map(of_key).sum(),
            Node::Pair(pattern, words) => {
                let units = pattern.keys().required();
                self.max_term_score(units[0].field(), self.pair_doc_freq(units, words))
            }
            Node::TantivyQuery(_) | Node::Not(_) => 0.0,
            Node::All(nodes) | Node::Any(nodes) => nodes.iter().map(|it| self.max_score(it)).sum(),
            Node::DisMax(nodes) | Node::FirstOf(nodes) => {
                nodes.iter().map(|it| self.max_score(it)).fold(0.0, Score::max)
            }
            Node::Early(node)
            | Node::Constant(node)
            | Node::Optional(node)
            | Node::Unmarked(node)
            | Node::Substitute { typed: node, .. } => self.max_score(node),
            Node::Boost(node, boost) => self.max_score(node) * boost,
            Node::Coverage(it) => {
                it.clauses.iter().map(|it| self.max_score(&it.node) * it.weight).sum()
            }
        }
    }

    pub fn saturation(&self, segment: &SegmentReader, field: Field) -> io::Result<Saturation> {
        let norms = self.groups.iter().flat_map(|group| &group.fields).find(|it| it.0 == field);
        Ok(match (norms, fieldnorm_ids(segment, field)?) {
            (Some((_, norms)), Some(fieldnorm_ids)) => {
                Saturation { norms: norms.clone(), fieldnorm_ids }
            }
            // Without lengths, every document counts as one term long.
            (norms, _) => Saturation {
                norms: Arc::new([norms.map_or(1.0, |it| it.1[1]); 256]),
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
    /// The share of its idf that a term earns in this field alone.
    #[inline]
    pub fn share(&self, doc: DocId, frequency: u32) -> Score {
        saturate(frequency as Score * self.norm(doc))
    }

    /// What one occurrence counts as, with the field's boost, the document's length and k1.
    #[inline]
    pub fn norm(&self, doc: DocId) -> Score {
        self.norms[usize::from(self.fieldnorm_ids.get(doc as usize).copied().unwrap_or(0))]
    }
}

/// The share of its idf that a term earns for a normalised `frequency`.
#[inline]
pub(super) fn saturate(frequency: Score) -> Score {
    frequency / (frequency + 1.0)
}

/// From 1 at the start of a text towards 0.
#[inline]
pub(super) fn earliness(position: u32) -> Score {
    WEIGHTS.half_early_position / (WEIGHTS.half_early_position + position as Score)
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

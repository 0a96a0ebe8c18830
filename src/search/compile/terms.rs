//! The weights and the floor of a query, for a host that has a scorer of its own.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashSet;
use tantivy::Score;

use super::analyzed::AnalyzedQuery;
use super::clauses::Clauses;
use super::evidence::{Mark, WeighedQuery};
use super::slots::{FloorRule, SlotBits, slots};
use crate::normalize::Class;
use crate::query::WEIGHTS;
use crate::query::Words;
use crate::search::field::FieldAnalyzers;
use crate::search::plan::Node;
use crate::tokenizer::HanTokenizer;

/// The terms of a plain-text query, with the weights and the floor that
/// [`parse_best`](crate::search::HanQueryParser::parse_best) gives them, for another search engine.
///
/// ```
/// use tantivy_han::HanTokenizer;
/// use tantivy_han::search::WeightedTerms;
///
/// let query = "请问护照怎么申请";
/// let terms = WeightedTerms::new(&HanTokenizer::default(), query);
/// let weight = |gram: &str| terms.grams.iter().find(|it| it.0 == gram).unwrap().1;
/// assert!(weight("護") > 2.0 * weight("怎"));
///
/// let is_hit = |text: &str| {
///     terms.floor.iter().all(|condition| {
///         let found = condition.parts.iter().filter(|it| text.contains(&query[it.0.clone()]));
///         found.map(|it| it.1).sum::<u32>() >= condition.minimum
///     })
/// };
/// assert!(is_hit("护照丢了") && !is_hit("请问怎么办") && !is_hit("照片"));
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct WeightedTerms {
    /// Terms of [`Mode::Grams`](crate::Mode::Grams), each once, with what multiplies its BM25 score.
    pub grams: Vec<(String, Score)>,
    /// The same for [`Mode::Search`](crate::Mode::Search).
    pub words: Vec<(String, Score)>,
    /// The bytes of each chunk between spaces, with what multiplies its units' scores if a text has
    /// it in one piece. A chunk that is one gram has that weight among the grams instead.
    pub phrases: Vec<(Range<usize>, Score)>,
    /// A hit meets all of these.
    pub floor: Vec<FloorCondition>,
}

/// The values of the `parts` that a text has must add up to `minimum`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FloorCondition {
    /// The bytes of each part of the query, and its value. A text has it as a substring or a word.
    pub parts: Vec<(Range<usize>, u32)>,
    /// At least 1.
    pub minimum: u32,
}

impl WeightedTerms {
    /// Cuts `query` with the dictionaries and settings of `tokenizer`, whatever its mode.
    pub fn new(tokenizer: &HanTokenizer, query: &str) -> Self {
        let field = FieldAnalyzers::detached(tokenizer);
        let start = |chunk: &str| chunk.as_ptr().addr() - query.as_ptr().addr();
        let chunks =
            &Vec::from_iter(query.split_whitespace().map(|it| start(it)..start(it) + it.len()));
        let query = &AnalyzedQuery::of_chunks(&field, query, chunks.iter().cloned());
        let words = &query.weighed_words();
        let mut terms = Self { floor: floor(query, words), ..Self::default() };

        let weighed = WeighedQuery { query, words, chunks, content_words: &[], slots: &[] };
        let (mut clauses, mut wholes) = (Clauses::default(), BTreeMap::new());
        for evidence in weighed.evidence() {
            let whole = (evidence.mark == Mark::WholeChunk).then(|| evidence.bytes.clone());
            let place = evidence.bytes.clone();
            let clause = clauses.add_evidence(evidence, 1.0, place);
            wholes.extend(whole.map(|bytes| (clause, bytes)));
        }
        for (index, clause) in clauses.finish(|_| 0).into_iter().enumerate() {
            match (&clause.node, wholes.remove(&index)) {
                (Node::Key(key), _) => {
                    let term = String::from_utf8_lossy(key.terms()[0].serialized_value_bytes());
                    match key.field() == field.field() {
                        true => {
                            terms.words.push((term.into(), clause.weight * WEIGHTS.word_in_host))
                        }
                        false => terms.grams.push((term.into(), clause.weight)),
                    }
                }
                (_, Some(bytes)) => terms.phrases.push((bytes, clause.weight)),
                _ => {}
            }
        }
        for all in [&mut terms.grams, &mut terms.words] {
            all.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        }
        terms
    }
}

fn floor(query: &AnalyzedQuery, words: &Words) -> Vec<FloorCondition> {
    let mut slots = slots(query, words, FloorRule::Default);
    // A host knows no inflections, so 食べる can find 食べた only by its stem.
    let class = |unit: usize| query.units[unit].class;
    for slot in slots.iter_mut().filter(|it| class(it.units.start) == Class::Hiragana) {
        if !class(words.of_unit(slot.units.start).units.start).is_kana() {
            slot.characters = 0;
        }
    }
    let bits = SlotBits::new(&slots, FloorRule::Default, 0);
    let [share, mut most] = [bits.floor.weight, bits.floor.characters].map(|quota| {
        let mut parts = BTreeMap::new();
        for (index, slot) in slots.iter().enumerate() {
            let bit = bits.of(index..index + 1).trailing_zeros() as usize;
            if let Some(&value) = quota.values.get(bit).filter(|&&value| value > 0) {
                parts.entry(bit).or_insert((slot.bytes.clone(), u32::from(value)));
            }
        }
        FloorCondition { parts: parts.into_values().collect(), minimum: quota.minimum }
    });
    let mut seen = FxHashSet::default();
    for mut units in words.content_words(&query.units) {
        // For the same reason, the last kana of a longer ending is not sought.
        let okurigana = units.clone().rev().take_while(|&it| class(it) == Class::Hiragana).count();
        if okurigana > 1 && !class(units.start).is_kana() {
            units.end -= 1;
        }
        if seen.insert(query.term(units.clone())) {
            most.parts.push((query.bytes(units), most.minimum));
        }
    }
    [share, most].into_iter().filter(|it| it.minimum > 0).collect()
}

//! The score of `parse_best`, worked out from the documents' text as `docs/ranking.md` defines it.
//!
//! It shares only the tokenizers and the weights with the product. It knows Han characters,
//! punctuation, one stop word and one synonym, in words too rare to lose weight.

use std::ops::Range;

use fastrand::Rng;
use tantivy::collector::TopDocs;
use tantivy::fieldnorm::FieldNormReader;
use tantivy::indexer::NoMergePolicy;
use tantivy::schema::{FAST, INDEXED, Schema};
use tantivy::tokenizer::{TextAnalyzer, Token};
use tantivy::{Index, TantivyDocument, Term};
use tantivy_han::search::{HanField, HanQueryParser};
use tantivy_han::{HanTokenizer, UserDictionary};

use self::weights::{WEIGHTS, ramp};
use super::IS_COMPACT;
use super::support::options;

#[allow(dead_code)]
#[path = "../../src/query/weights.rs"]
mod weights;

const WORDS: [&str; 7] = ["麒麟", "琥珀", "翡翠", "珀麟", "珊瑚礁", TYPED, SYNONYM];
const TYPED: &str = "瑪瑙";
const SYNONYM: &str = "琉璃";
const STOP: char = '的';

fn tokens(analyzer: &TextAnalyzer, text: &str) -> Vec<Token> {
    let mut all = Vec::new();
    analyzer.clone().token_stream(text).process(&mut |token| all.push(token.clone()));
    all
}

/// One tantivy field of one document.
#[derive(Default)]
struct Indexed {
    /// Each term at its position.
    terms: Vec<(String, usize)>,
    /// Each character, with whether it follows the last without punctuation. `None` parts values.
    units: Vec<Option<(char, bool, usize)>>,
}

impl Indexed {
    fn new(analyzer: &TextAnalyzer, values: &[String]) -> Self {
        let (mut field, mut first) = (Self::default(), 0);
        for value in values {
            let (mut end, mut last_offset) = (first, usize::MAX);
            for token in tokens(analyzer, value) {
                let position = first + token.position;
                end = end.max(position + token.position_length);
                if let (1, Some(c @ '一'..)) = (token.position_length, token.text.chars().next()) {
                    field.units.push(Some((c, token.offset_from == last_offset, position)));
                    last_offset = token.offset_to;
                }
                field.terms.push((token.text, position));
            }
            field.units.push(None);
            first = end + 1;
        }
        field
    }

    fn places(&self, term: &str) -> Vec<usize> {
        self.terms.iter().filter(|it| it.0 == term).map(|it| it.1).collect()
    }

    /// Where it has `text`, with punctuation only before the characters that `may_break`.
    fn phrases(&self, text: &[char], may_break: impl Fn(usize) -> bool) -> Vec<usize> {
        let is_match = |units: &&[Option<(char, bool, usize)>]| {
            units.iter().zip(text).enumerate().all(|(n, (unit, &typed))| {
                unit.is_some_and(|(c, is_joined, _)| {
                    c == typed && (n == 0 || is_joined || may_break(n))
                })
            })
        };
        self.units.windows(text.len()).filter(is_match).map(|it| it[0].unwrap().2).collect()
    }

    fn length_id(&self) -> u8 {
        FieldNormReader::fieldnorm_to_id(self.terms.len() as u32)
    }
}

/// The fields that score as one text: for each, those of all the documents.
struct Group {
    fields: [Vec<Indexed>; 2],
    means: [f32; 2],
    mean_units: f32,
    has_frequencies: bool,
    boosts: [f32; 2],
}

impl Group {
    fn new(analyzer: &TextAnalyzer, records: &[[Vec<String>; 2]], is_grams: bool) -> Self {
        let fields =
            [0, 1].map(|n| Vec::from_iter(records.iter().map(|it| Indexed::new(analyzer, &it[n]))));
        let total = |field: &Vec<Indexed>| field.iter().map(|it| it.terms.len()).sum::<usize>();
        let means = fields.each_ref().map(|field| total(field) as f32 / records.len() as f32);
        let mean_units = (means[0] + means[1]) / if is_grams && !IS_COMPACT { 2.0 } else { 1.0 };
        Self {
            fields,
            means,
            mean_units,
            has_frequencies: is_grams || !IS_COMPACT,
            boosts: [1.0; 2],
        }
    }

    fn documents(&self) -> f32 {
        self.fields[0].len() as f32
    }

    fn doc_freq(&self, term: &str) -> f32 {
        let count =
            |field: &Vec<Indexed>| field.iter().filter(|it| !it.places(term).is_empty()).count();
        count(&self.fields[0]).max(count(&self.fields[1])) as f32
    }

    /// The second boost is the nearer to 1.
    fn idf(&self, doc_freq: f32) -> f32 {
        let odds = (self.documents() - doc_freq + 0.5) / (doc_freq + 0.5);
        self.boosts[1] * WEIGHTS.scale * (1.0 + odds).ln()
    }

    fn frequency(&self, doc: usize, field: usize, count: usize) -> f32 {
        let count = if self.has_frequencies { count } else { count.min(1) };
        let size = ramp(self.mean_units, WEIGHTS.title_length, WEIGHTS.passage_length);
        let k1 = WEIGHTS.k1_of_titles + size * (WEIGHTS.k1_of_passages - WEIGHTS.k1_of_titles);
        let length = FieldNormReader::id_to_fieldnorm(self.fields[field][doc].length_id()) as f32;
        let norm = k1 * (1.0 - WEIGHTS.b + WEIGHTS.b * length / self.means[field]);
        count as f32 * self.boosts[field] / self.boosts[1] / norm
    }

    fn term_share(&self, doc: usize, term: &str) -> f32 {
        let own =
            |field: usize| self.frequency(doc, field, self.fields[field][doc].places(term).len());
        saturate(own(0) + own(1))
    }

    fn phrase_share(&self, doc: usize, text: &[char], is_early: bool) -> f32 {
        let own = |field: usize| {
            let places = self.fields[field][doc].phrases(text, |_| text.len() >= 4);
            let first = places.first().filter(|_| is_early).map_or(0.0, |&at| at as f32);
            let earliness = WEIGHTS.half_early_position / (WEIGHTS.half_early_position + first);
            saturate(self.frequency(doc, field, places.len())) * earliness
        };
        own(0).max(own(1))
    }
}

fn saturate(frequency: f32) -> f32 {
    frequency / (frequency + 1.0)
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Units,
    Early,
    Word,
}

struct Clause {
    kind: Kind,
    text: Vec<char>,
    idf: f32,
    /// The units of each occurrence in the query, with its weight.
    occurrences: Vec<(Range<usize>, f32)>,
}

impl Clause {
    fn is_term(&self) -> bool {
        self.kind == Kind::Word
            || self.kind == Kind::Units && self.text.len() <= 2 - usize::from(IS_COMPACT)
    }

    fn max_score(&self) -> f32 {
        let mut all = self.occurrences.clone();
        all.sort_by(|a, b| a.0.start.cmp(&b.0.start).then(b.1.total_cmp(&a.1)));
        all.dedup_by_key(|it| it.0.start);
        let weights = all.iter().map(|it| it.1).filter(|&weight| weight > 0.0);
        let weight = (0..).zip(weights).fold(0.0, |sum: f32, (repeats, own)| {
            sum.max(own) + WEIGHTS.repeat * sum.min(own) / repeats.max(1) as f32
        });
        weight * self.idf
    }
}

struct Collection {
    grams: Group,
    words: Group,
    /// The tokenizers of the two fields.
    analyzers: [TextAnalyzer; 2],
}

struct Query {
    units: Vec<char>,
    chunks: Vec<Range<usize>>,
    /// The units of each word that has the synonym.
    respelt: Vec<Range<usize>>,
    clauses: Vec<Clause>,
    gram_count: u32,
}

impl Query {
    fn new(chunks: &[String], Collection { grams, words, analyzers }: &Collection) -> Self {
        let (units, typed) = (Vec::from_iter(chunks.concat().chars()), chunks.join(" "));
        let unit_at = |byte: usize| typed[..byte].chars().filter(|&c| c != ' ').count();
        let range = |token: Token| unit_at(token.offset_from)..unit_at(token.offset_to);
        let word_ranges = Vec::from_iter(tokens(&analyzers[1], &typed).into_iter().map(range));
        let text = |range: &Range<usize>| String::from_iter(&units[range.clone()]);
        let mut end = 0;
        let chunks = Vec::from_iter(chunks.iter().map(|chunk| {
            end += chunk.chars().count();
            end - chunk.chars().count()..end
        }));
        let weight = |range: Range<usize>| match units[range].iter().all(|&c| c == STOP) {
            true => WEIGHTS.wording,
            false => 1.0,
        };
        let idf = |range: Range<usize>| grams.idf(grams.doc_freq(&text(&range)));

        let mut clauses = Vec::<Clause>::new();
        let mut add = |kind, range: Range<usize>, weight, idf| {
            let text = units[range.clone()].to_vec();
            match clauses.iter_mut().find(|it| it.kind == kind && it.text == text) {
                Some(known) => known.occurrences.push((range, weight)),
                None => {
                    clauses.push(Clause { kind, text, idf, occurrences: vec![(range, weight)] })
                }
            }
        };
        for unit in (0..units.len()).map(|at| at..at + 1) {
            add(Kind::Units, unit.clone(), weight(unit.clone()), idf(unit.clone()));
            if units[unit.start] != STOP {
                add(Kind::Early, unit.clone(), WEIGHTS.early, idf(unit));
            }
        }
        let sentence = ramp(units.len() as f32, WEIGHTS.keyword_units, WEIGHTS.sentence_units);
        // A space parts no characters.
        for pair in (1..units.len()).map(|at| at - 1..at + 1) {
            let halves = [pair.start, pair.start + 1].map(|at| at..at + 1);
            let [first, second] = halves.clone().map(weight);
            let own = first.min(second) + WEIGHTS.pair_across_words * (first - second).abs();
            if first.min(second) < 1.0
                && (sentence == 0.0 || WEIGHTS.pair * own < WEIGHTS.negligible_pair)
            {
                continue;
            }
            let own = WEIGHTS.pair * own * sentence;
            let [a, b] = halves.map(|half| grams.doc_freq(&text(&half)));
            let rate = |doc_freq: f32| -(1.0 - doc_freq / (grams.documents() + 0.5)).ln();
            let pairs = rate(a) * rate(b) / grams.mean_units;
            let holders =
                word_ranges.iter().filter(|it| it.start <= pair.start && pair.end <= it.end);
            let in_words =
                holders.chain([&pair]).map(|it| words.doc_freq(&text(it))).fold(0.0, f32::max);
            let estimate = (grams.documents() * (1.0 - (-pairs).exp()) + in_words).min(a).min(b);
            add(
                Kind::Units,
                pair.clone(),
                own,
                if IS_COMPACT { grams.idf(estimate) } else { idf(pair) },
            );
        }
        for chunk in chunks.iter().filter(|chunk| chunk.len() > 1) {
            let length = if IS_COMPACT || chunk.len() >= 4 { 1 } else { 2 };
            let mut terms =
                Vec::from_iter((chunk.start..=chunk.end - length).map(|at| at..at + length));
            terms.sort_by_key(text);
            terms.dedup_by_key(|term| text(term));
            let own = WEIGHTS.whole_chunk * weight(chunk.clone());
            add(Kind::Units, chunk.clone(), own, terms.into_iter().map(idf).sum());
        }
        for word in &word_ranges {
            let is_alone = word.len() > 1 && chunks.contains(word);
            let own = if word.len() == 1 { WEIGHTS.one_unit_word } else { WEIGHTS.word };
            let own = if is_alone { WEIGHTS.word_typed_alone } else { own };
            add(
                Kind::Word,
                word.clone(),
                own * weight(word.clone()),
                words.idf(words.doc_freq(&text(word))),
            );
        }
        let respelt = word_ranges.iter().filter(|word| text(word) == TYPED).cloned().collect();
        let gram_count = tokens(&analyzers[0], &typed).len() as u32;
        Self { units, chunks, respelt, clauses, gram_count }
    }

    fn score(&self, doc: usize, Collection { grams, words, .. }: &Collection) -> f32 {
        let synonym = Vec::from_iter(SYNONYM.chars());
        let (mut terms, mut positional, mut present, mut possible) = (0.0, 0.0, 0.0, 0.0);
        for clause in &self.clauses {
            let (group, is_early) =
                (if clause.kind == Kind::Word { words } else { grams }, clause.kind == Kind::Early);
            let term = String::from_iter(&clause.text);
            let mut share = match clause.is_term() {
                true => group.term_share(doc, &term),
                false => grams.phrase_share(doc, &clause.text, is_early),
            };
            let is_replaced = clause.occurrences.iter().any(|(own, _)| {
                self.respelt.iter().any(|word| word.start <= own.start && own.end <= word.end)
            });
            if is_replaced {
                share +=
                    (1.0 - share) * WEIGHTS.variant * grams.phrase_share(doc, &synonym, is_early);
            }
            if !clause.is_term() {
                positional += share * clause.max_score();
            } else if is_replaced || group.doc_freq(&term) > 0.0 {
                terms += share * clause.max_score();
                present += if share > 0.0 { clause.max_score() } else { 0.0 };
                possible += clause.max_score();
            }
        }
        let discount = (present / possible / WEIGHTS.undiscounted_share).min(1.0).powi(4);
        let gain: f32 = self.clauses.iter().map(Clause::max_score).sum();
        terms + positional * discount + gain * (self.whole(doc, grams) + self.exact(doc, grams))
    }

    fn whole(&self, doc: usize, grams: &Group) -> f32 {
        let in_field = |chunk: &Range<usize>, field: usize| {
            let (text, typed) = (&grams.fields[field][doc], &self.units[chunk.clone()]);
            let words =
                Vec::from_iter(self.respelt.iter().filter(|word| chunk.contains(&word.start)));
            let is_edge =
                |n| words.iter().any(|it| [it.start, it.end].contains(&(chunk.start + n)));
            let has_mix = |choice: usize| {
                let mut mix = typed.to_vec();
                for (_, word) in words.iter().enumerate().filter(|(n, _)| choice >> n & 1 == 1) {
                    mix.splice(word.start - chunk.start..word.end - chunk.start, SYNONYM.chars());
                }
                !text.phrases(&mix, is_edge).is_empty()
            };
            let prominence =
                1.0 + (grams.boosts[field] / grams.boosts[0].min(grams.boosts[1])).log2();
            if !text.phrases(typed, |_| false).is_empty() {
                prominence * WEIGHTS.whole_as_typed
            } else if !text.phrases(typed, |_| typed.len() >= 4).is_empty()
                || (1..1 << words.len()).any(has_mix)
            {
                prominence
            } else {
                0.0
            }
        };
        let each =
            Vec::from_iter(self.chunks.iter().map(|it| in_field(it, 0).max(in_field(it, 1))));
        if each.contains(&0.0) { 0.0 } else { each.iter().sum::<f32>() / each.len() as f32 }
    }

    /// How many fields are just the query.
    fn exact(&self, doc: usize, grams: &Group) -> f32 {
        let is_query = |text: &&Indexed| {
            text.length_id() == FieldNormReader::fieldnorm_to_id(self.gram_count)
                && !text.phrases(&self.units, |_| false).is_empty()
        };
        grams.fields.iter().map(|field| &field[doc]).filter(is_query).count() as f32
    }
}

fn text(rng: &mut Rng, most_words: usize, marks: &[&str]) -> String {
    let word = |rng: &mut Rng| {
        let mark = if rng.u8(..5) == 0 { marks[rng.usize(..marks.len())] } else { "" };
        [WORDS[(rng.f32().powi(2) * WORDS.len() as f32) as usize], mark].concat()
    };
    (0..rng.usize(1..=most_words)).map(|_| word(rng)).collect()
}

#[test]
fn scores_agree_with_the_manual() {
    let mut rng = Rng::with_seed(1);
    let mut values = |count: Range<usize>, words| {
        Vec::from_iter((0..rng.usize(count)).map(|_| text(&mut rng, words, &["的", "，"])))
    };
    let records = Vec::from_iter(
        (0..90).map(|n| [values(0..2, 2), values(1..3, if n % 9 == 0 { 400 } else { 6 })]),
    );

    let mut schema = Schema::builder();
    let fields = ["title", "body"].map(|it| HanField::declare_with(&mut schema, it, options()));
    let number = schema.add_u64_field("number", FAST | INDEXED);
    let index = Index::create_in_ram(schema.build());
    let entries = format!("{}\n{TYPED} => {SYNONYM}", WORDS.join("\n"));
    let dictionary = UserDictionary::parse(&entries).unwrap();
    tantivy_han::register_with(&index, &HanTokenizer::default().with_user_dictionary(dictionary));
    let mut writer = index.writer_with_num_threads(1, 50_000_000).unwrap();
    writer.set_merge_policy(Box::new(NoMergePolicy));
    for (n, record) in (0..).zip(&records) {
        let mut document = TantivyDocument::new();
        for (field, values) in fields.iter().zip(record) {
            values.iter().for_each(|value| field.add_text(&mut document, value));
        }
        document.add_u64(number, n);
        writer.add_document(document).unwrap();
        if [2, 60].contains(&n) {
            writer.commit().unwrap();
        }
    }
    writer.delete_term(Term::from_field_u64(number, 7));
    writer.commit().unwrap();
    let searcher = index.reader().unwrap().searcher();

    let analyzers =
        [fields[0].grams(), fields[0].words()].map(|it| index.tokenizer_for_field(it).unwrap());
    let [grams, words] = [0, 1].map(|n| Group::new(&analyzers[n], &records, n == 0));
    let (mut collection, mut compared) = (Collection { grams, words, analyzers }, 0);
    for boosts in [[3.0, 1.0], [1.0, 1.0], [0.25, 2.0]].into_iter().cycle().take(60) {
        (collection.grams.boosts, collection.words.boosts) = (boosts, boosts);
        let parser = HanQueryParser::new(&index, fields).unwrap().with_loose_spelling(false);
        let parser = parser.with_boost(fields[0], boosts[0]).with_boost(fields[1], boosts[1]);
        let chunks = Vec::from_iter((0..rng.usize(1..=2)).map(|_| text(&mut rng, 4, &["的"])));
        let (query, reference) =
            (parser.parse_best(&chunks.join(" ")).unwrap(), Query::new(&chunks, &collection));
        let hits = searcher.search(&query, &TopDocs::with_limit(90).order_by_score()).unwrap();
        for &(score, address) in hits.iter().step_by(7) {
            let numbers = searcher.segment_reader(address.segment_ord).fast_fields().u64("number");
            let doc = numbers.unwrap().first(address.doc_id).unwrap() as usize;
            let expected = reference.score(doc, &collection);
            assert!(
                (score / expected - 1.0).abs() < 1e-3,
                "{chunks:?} {boosts:?} {doc}: {score} for {expected}"
            );
            compared += 1;
        }
    }
    assert!(compared > 400, "{compared}");
}

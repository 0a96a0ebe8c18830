//! Other spellings are the same however the documents are ordered and cut into segments.

#![cfg(feature = "sound")]

use std::collections::BTreeMap;

use fastrand::Rng;
use tantivy::collector::TopDocs;
use tantivy::directory::RamDirectory;
use tantivy::indexer::NoMergePolicy;
use tantivy::query::{AllQuery, Query};
use tantivy::schema::{FAST, Schema};
use tantivy::{Index, IndexSettings, IndexWriter, Score, Searcher};
use tantivy_han::search::{HanField, HanQuery, HanQueryParser, Highlighter};

use super::support::{document, options};

struct Collection {
    directory: RamDirectory,
    body: HanField,
    searcher: Searcher,
    parser: HanQueryParser,
}

impl Collection {
    /// The `texts` are dealt out to the segments in turn.
    fn new(texts: &[impl AsRef<str>], segments: usize) -> Self {
        let mut schema = Schema::builder();
        let body = HanField::declare_with(&mut schema, "body", options());
        let id = schema.add_u64_field("id", FAST);
        let directory = RamDirectory::create();
        let index = Index::create(directory.clone(), schema.build(), IndexSettings::default());
        let (index, mut writer) = with_writer(index.unwrap());
        for segment in 0..segments {
            for (number, text) in texts.iter().enumerate().skip(segment).step_by(segments) {
                let mut document = document(body, &[text.as_ref()]);
                document.add_u64(id, number as u64);
                writer.add_document(document).unwrap();
            }
            writer.commit().unwrap();
        }
        let searcher = index.reader().unwrap().searcher();
        assert_eq!(searcher.segment_readers().len(), segments);
        let parser = HanQueryParser::new(&index, [body]).unwrap();
        Self {
            directory,
            body,
            searcher,
            parser: parser.with_loose_spelling(true).with_sound(true),
        }
    }

    fn best(&self, query: &str) -> BTreeMap<usize, Score> {
        scores(&self.searcher, &self.parser.parse_best(query).unwrap())
    }

    /// The texts that are left in a copy of the index after a deletion.
    fn left_after(&self, deletion: HanQuery) -> Vec<usize> {
        let copy = RamDirectory::create();
        self.directory.persist(&copy).unwrap();
        let (index, mut writer) = with_writer(Index::open(copy).unwrap());
        writer.delete_query(Box::new(deletion)).unwrap();
        writer.commit().unwrap();
        scores(&index.reader().unwrap().searcher(), &AllQuery).into_keys().collect()
    }
}

fn with_writer(index: Index) -> (Index, IndexWriter) {
    tantivy_han::register(&index);
    let writer = index.writer_with_num_threads(1, 50_000_000).unwrap();
    writer.set_merge_policy(Box::new(NoMergePolicy));
    (index, writer)
}

/// By the number of each text that `query` finds.
fn scores(searcher: &Searcher, query: &dyn Query) -> BTreeMap<usize, Score> {
    let hits = searcher.search(query, &TopDocs::with_limit(10_000).order_by_score()).unwrap();
    let numbered = |(score, address): (Score, tantivy::DocAddress)| {
        let ids = searcher.segment_reader(address.segment_ord).fast_fields().u64("id").unwrap();
        (ids.first(address.doc_id).unwrap() as usize, score)
    };
    hits.into_iter().map(numbered).collect()
}

#[track_caller]
fn assert_same(one: &BTreeMap<usize, Score>, other: &BTreeMap<usize, Score>, query: &str) {
    assert_eq!(Vec::from_iter(one.keys()), Vec::from_iter(other.keys()), "{query}");
    for (one, other) in one.values().zip(other.values()) {
        assert!((one - other).abs() <= 1e-5 * one.abs(), "{query}: {one} and {other}");
    }
}

fn letters(rng: &mut Rng, count: usize) -> String {
    (0..count).map(|_| rng.lowercase()).collect()
}

/// Characters that are all read shi, or ji.
const HOMOPHONES: &str = "是時事市式十實使世石師史失施視試識士始示機及級基計記集即技際極擊紀積濟";
/// Kanji that are read as parts of しんげきのきょじん.
const KANJI: &str = "新進心真神信身親深市子四死氏下毛劇激撃気木期機野之巨去居許人陣仁時字自";
const WORDS: &str = "勉強して しない なかった する 泳いだ 泳ぐ 着た 着る リンゴ ねこの写真 サーバー 進撃の巨人 \
    シミュレーション ゲーム 図書館 東京 北京 天气 彗星 雨花台 中国 K歌 04月07日 第三章 幻想Ⅶ E-mail \
    03-5555-0123 printers crème JavaScript 子ども 承(うけたまわ)る";
pub const QUERIES: &str = "book ook shishi sj jishi ss shiji shishiji する 泳ぎます 着る りんご ネコ サ－バ－ \
    シュミレーション シミュレーションゲム shingekinokyojin しんげき としょかん toky beijingtianqi 慧星 雨化台 \
    事記 zongguo kge 4月7日 第3章 幻想7 email 0355550123 printer creme javascirpt bookaa 子供 承る";

/// Enough runs and homophones to pass the caps on them, and more than 500 texts with some pairs of
/// characters in either order.
pub fn crowded_texts(rng: &mut Rng) -> Vec<String> {
    let (words, homophones) =
        (Vec::from_iter(WORDS.split(' ')), Vec::from_iter(HOMOPHONES.chars()));
    let mut text = |number: usize| match number % 8 {
        0 => format!("book{} 式，是", letters(rng, 2)),
        1 => rng.choose_multiple(words.iter().copied(), 2).concat(),
        _ => format!("{}，是、式", String::from_iter(rng.choose_multiple(&homophones, 3))),
    };
    (0..720).map(&mut text).collect()
}

#[test]
fn hits_scores_deletions_and_marks_agree_on_any_segments() {
    let mut rng = Rng::with_seed(20);
    let texts = crowded_texts(&mut rng);
    let (whole, parted) = (Collection::new(&texts, 1), Collection::new(&texts, 5));
    let runs = texts.iter().filter(|text| text.starts_with("book")).count();
    assert!((64..runs).contains(&whole.best("book").len()), "the cap on runs is reached");

    let words = Vec::from_iter(QUERIES.split(' '));
    let mut queries = Vec::from_iter(words.iter().map(|&word| word.to_owned()));
    for (count, between) in [(2, " "), (2, " OR "), (3, ""), (12, " OR ")].repeat(2) {
        queries.push(rng.choose_multiple(words.iter().copied(), count).join(between));
    }
    for typed in &queries {
        let parse = [HanQueryParser::parse, HanQueryParser::parse_best][rng.usize(..2)];
        let has_prefix = rng.u8(..4) == 0;
        let [one, other] = [&whole, &parted]
            .map(|it| parse(&it.parser.clone().with_prefix(has_prefix), typed).unwrap());
        let hits = scores(&parted.searcher, &other);
        assert_same(&scores(&whole.searcher, &one), &hits, typed);
        assert_eq!(
            one.correction(&whole.searcher).unwrap(),
            other.correction(&parted.searcher).unwrap()
        );

        let highlighter = Highlighter::new(&other, parted.body);
        for &hit in rng.choose_multiple(hits.keys(), 12) {
            let text = &texts[hit];
            assert!(!highlighter.snippet(text).highlighted().is_empty(), "{typed}: {text}");
        }
        if rng.u8(..4) == 0 || typed == "book" {
            let others = Vec::from_iter((0..texts.len()).filter(|it| !hits.contains_key(it)));
            assert_eq!(parted.left_after(other), others, "{typed}");
        }
    }
}

#[test]
fn a_term_that_many_segments_have_is_charged_once() {
    const SEGMENTS: usize = 10;
    // Each stretch has a share of the million terms, which these would pass ten times over.
    let query = format!("book{}", String::from_iter((0..200).map(|n| format!(" OR 鑫{n}鑫"))));
    let mut rng = Rng::with_seed(2);
    let words = String::from_iter((0..1000).map(|_| format!("a{} ", letters(&mut rng, 3))));
    let texts =
        Vec::from_iter((0..SEGMENTS).map(|_| format!("{words} z{}book", letters(&mut rng, 3))));
    assert_eq!(Collection::new(&texts, SEGMENTS).best(&query).len(), SEGMENTS);
}

#[test]
fn a_spelling_whose_units_are_in_different_segments_scores_the_same() {
    let texts = ["勉強して", "しない", "なかった", "する"];
    let [whole, parted] = [1, 4].map(|segments| Collection::new(&texts, segments).best("する"));
    assert!(whole.contains_key(&0));
    assert_same(&whole, &parted, "する");
}

#[test]
fn costly_sides_of_or_leave_the_last_its_spellings_and_its_score() {
    let mut texts = crowded_texts(&mut Rng::with_seed(4));
    texts.push("新建的图书馆".into());
    let collection = Collection::new(&texts, 1);
    let costly = "ss sj js jj shis jis shij jij sshi sji jshi jji shishi jiji shiji jishi";
    let hits = collection.best(&format!("{} OR tushuguan", costly.replace(' ', " OR ")));
    assert!(hits.contains_key(&(texts.len() - 1)));
    assert!(hits.values().all(|&score| score > 0.0));
}

#[test]
fn a_phrase_is_found_by_its_sound_among_texts_that_have_its_other_kanji() {
    let (mut rng, kanji) = (Rng::with_seed(5), Vec::from_iter(KANJI.chars()));
    let mut texts = vec!["進撃の巨人".to_owned()];
    let noise =
        |_| String::from_iter(rng.choose_multiple(&kanji, 12).iter().map(|c| format!("{c}、")));
    texts.extend((0..700).map(noise));
    for query in ["shingekinokyojin", "しんげきのきょじん"] {
        let collection = Collection::new(&texts, 2);
        assert!(
            scores(&collection.searcher, &collection.parser.parse(query).unwrap()).contains_key(&0)
        );
    }
}

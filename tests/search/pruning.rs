//! Skipping documents changes no result, with deletions, several segments and shards.

use std::collections::HashSet;

use fastrand::Rng;
use tantivy::collector::{Count, DocSetCollector, TopDocs};
use tantivy::indexer::NoMergePolicy;
use tantivy::query::{Bm25StatisticsProvider, Query};
use tantivy::schema::{Field, INDEXED, Schema};
use tantivy::{DocAddress, Index, Searcher, Term};
use tantivy_han::search::{HanField, HanQueryParser};

use super::support::{Library, document, options};

/// The earlier are the commoner.
const PIECES: [&str; 26] = [
    "的",
    "の",
    "，",
    "山",
    "臺北",
    "車站",
    "川",
    "する",
    "カメラ",
    "弁護",
    "7",
    "圖書館",
    "した",
    "草",
    "usb",
    "taibei",
    "やま",
    "辯護",
    "りんご",
    "軟體",
    "リンゴ",
    "软件",
    "C++",
    "石",
    "泳ぐ",
    "泳いだ",
];

fn text(rng: &mut Rng, most_pieces: usize) -> String {
    let piece = |rng: &mut Rng| PIECES[(rng.f32().powi(2) * PIECES.len() as f32) as usize];
    (0..rng.usize(1..=most_pieces)).map(|_| piece(rng)).collect()
}

fn query(rng: &mut Rng) -> String {
    let forms =
        ["_", "_", "_", "_", "_", "_^3", "「_」", "+_", "-_", "_ OR _", "_ AND _", "title:_"];
    let operand = |rng: &mut Rng| {
        let form = forms[rng.usize(..forms.len())].chars();
        String::from_iter(form.map(|c| if c == '_' { text(rng, 4) } else { c.into() }))
    };
    Vec::from_iter((0..rng.usize(1..=3)).map(|_| operand(rng))).join(" ")
}

/// One segment is longer than what the scorers take at a time.
fn collection(rng: &mut Rng) -> (Searcher, [HanQueryParser; 4]) {
    let mut schema = Schema::builder();
    let [title, body] =
        ["title", "body"].map(|it| HanField::declare_with(&mut schema, it, options()));
    let lot = schema.add_u64_field("lot", INDEXED);
    let index = Index::create_in_ram(schema.build());
    tantivy_han::register(&index);
    let mut writer = index.writer_with_num_threads(1, 50_000_000).unwrap();
    writer.set_merge_policy(Box::new(NoMergePolicy));
    for count in [4300, 200, 3] {
        for _ in 0..count {
            let mut document = document(body, &[&text(rng, 7)]);
            if rng.u8(..10) == 0 {
                title.add_text(&mut document, text(rng, 2));
            }
            document.add_u64(lot, rng.u64(..5));
            writer.add_document(document).unwrap();
        }
        writer.commit().unwrap();
    }
    writer.delete_term(Term::from_field_u64(lot, 0));
    writer.commit().unwrap();

    let one = HanQueryParser::new(&index, [body]).unwrap().with_regional_vocabulary(true);
    let both = HanQueryParser::new(&index, [title, body]).unwrap().with_boost(title, 2.0);
    #[cfg(feature = "sound")]
    let one = one.with_sound(true);
    let parsers = [
        one.clone().with_loose_spelling(true).with_floor(1.0),
        both.clone().with_conjunction_by_default(false).with_floor(0.8),
        one,
        both,
    ];
    (index.reader().unwrap().searcher(), parsers)
}

#[test]
fn pruned_search_is_exact_and_parse_best_finds_all_that_parse_finds() {
    let mut rng = Rng::with_seed(1);
    let (searcher, parsers) = collection(&mut rng);
    let top = || TopDocs::with_limit(10).order_by_score();
    let longest = searcher.segment_readers().iter().position(|it| it.max_doc() == 4300);
    let longest = longest.unwrap() as u32;
    for parser in parsers.iter().cycle().take(80) {
        let typed = query(&mut rng);
        let entries =
            [HanQueryParser::parse, HanQueryParser::parse_best, HanQueryParser::parse_any];
        let [strict, best, _] = entries.map(|parse| {
            let query = parse(parser, &typed).unwrap();
            // Beside another collector, `TopDocs` is given every hit.
            let (expected, hits) = searcher.search(&query, &(top(), DocSetCollector)).unwrap();
            assert_eq!(searcher.search(&query, &top()).unwrap(), expected, "{typed}");
            assert_eq!(searcher.search(&query, &Count).unwrap(), hits.len(), "{typed}");
            for &(score, address) in expected.iter().step_by(5) {
                assert_eq!(query.explain(&searcher, address).unwrap().value(), score, "{typed}");
            }
            // Explaining goes past the prefilter and the window, straight to the document.
            for address in (0..4).map(|_| DocAddress::new(longest, rng.u32(..4300))) {
                let is_hit = query.explain(&searcher, address).is_ok()
                    && !searcher.segment_reader(longest).is_deleted(address.doc_id);
                assert_eq!(hits.contains(&address), is_hit, "{typed} {address:?}");
            }
            hits
        });
        assert_eq!(&strict - &best, HashSet::new(), "{typed} {parser:?}");
    }
}

/// The bounds are rounded by length and by frequency, so both vary widely here.
#[test]
fn pruning_is_exact_among_texts_of_any_length() {
    let mut rng = Rng::with_seed(3);
    let texts = Vec::from_iter((0..9000).map(|_| match rng.u16(..300) {
        0 => text(&mut rng, 3).repeat(rng.usize(10..300)),
        1..10 => text(&mut rng, 120),
        _ => text(&mut rng, 12),
    }));
    let Library { searcher, parser, .. } = Library::of(&texts);
    for _ in 0..40 {
        let (typed, limit) = (text(&mut rng, 5), rng.usize(1..30));
        let query = parser.parse_best(&typed).unwrap();
        let top = || TopDocs::with_limit(limit).order_by_score();
        let (expected, _) = searcher.search(&query, &(top(), Count)).unwrap();
        assert_eq!(searcher.search(&query, &top()).unwrap(), expected, "{typed}");
        // Explaining tests the floor for one document, without the quantized bounds.
        let hits = searcher.search(&query, &DocSetCollector).unwrap();
        for address in (0..25).map(|_| DocAddress::new(0, rng.u32(..9000))) {
            assert_eq!(
                hits.contains(&address),
                query.explain(&searcher, address).is_ok(),
                "{typed}"
            );
        }
    }
}

/// A value is bounded by the terms that name it, however they are spread over its spellings.
#[test]
fn pruning_is_exact_among_values_in_several_spellings() {
    const PARTS: [&str; 12] =
        ["月", "3", "の", "三", "日", "-", "5", "年", "五", "十", "2019", "令和元"];
    let mut rng = Rng::with_seed(4);
    let mut parts = |most| {
        let count = rng.usize(2..=most);
        String::from_iter((0..count).map(|_| PARTS[rng.usize(..PARTS.len())]))
    };
    let Library { searcher, parser, .. } =
        Library::of(&Vec::from_iter((0..5000).map(|_| parts(16))));
    let values = ["3月5日", "三月", "2019年", "2019年3月", "3-5", "十五日"];
    for typed in values.iter().flat_map(|it| [it.to_string(), format!("{it}の{}", parts(3))]) {
        let query = parser.parse_best(&typed).unwrap();
        let top = || TopDocs::with_limit(20).order_by_score();
        let (expected, count) = searcher.search(&query, &(top(), Count)).unwrap();
        assert!(count > 20, "{typed}");
        assert_eq!(searcher.search(&query, &top()).unwrap(), expected, "{typed}");
    }
}

#[test]
fn repeats_count_beyond_what_a_byte_holds() {
    let texts = ["山川".repeat(300), "山川".repeat(255) + &"草".repeat(90)];
    let Library { searcher, parser, .. } =
        Library::of(&[&texts[..], &vec!["山川".to_owned(); 130]].concat());
    for parse in [HanQueryParser::parse, HanQueryParser::parse_best] {
        let query = parse(&parser, "山 川").unwrap();
        let hits = searcher.search(&query, &TopDocs::with_limit(200).order_by_score()).unwrap();
        let [more, fewer] = [0, 1].map(|doc| *hits.iter().find(|it| it.1.doc_id == doc).unwrap());
        assert!(more.0 > fewer.0);
        // An explanation reads the terms afresh.
        let explanation = query.explain(&searcher, more.1).unwrap();
        assert_eq!(explanation.value(), more.0);
        assert!(explanation.to_pretty_json().contains("300.0"));
    }
}

struct Shards<'a>(&'a [Library]);

impl Bm25StatisticsProvider for Shards<'_> {
    fn total_num_tokens(&self, field: Field) -> tantivy::Result<u64> {
        self.0.iter().map(|shard| shard.searcher.total_num_tokens(field)).sum()
    }

    fn total_num_docs(&self) -> tantivy::Result<u64> {
        self.0.iter().map(|shard| shard.searcher.total_num_docs()).sum()
    }

    fn doc_freq(&self, term: &Term) -> tantivy::Result<u64> {
        self.0.iter().map(|shard| shard.searcher.doc_freq(term)).sum()
    }
}

#[test]
fn shards_with_shared_statistics_score_as_one_index() {
    let mut rng = Rng::with_seed(2);
    let texts = Vec::from_iter((0..120).map(|_| text(&mut rng, 7)));
    let (whole, shards) = (Library::of(&texts), [&texts[..20], &texts[20..]].map(Library::of));
    let scores = |query: &dyn Query, libraries: &[Library]| {
        let (top, statistics) = (TopDocs::with_limit(200).order_by_score(), Shards(libraries));
        let search =
            |it: &Library| it.searcher.search_with_statistics_provider(query, &top, &statistics);
        let mut scores =
            Vec::from_iter(libraries.iter().flat_map(|it| search(it).unwrap()).map(|it| it.0));
        scores.sort_by(f32::total_cmp);
        scores
    };
    for _ in 0..30 {
        let typed = text(&mut rng, 5);
        for parse in [HanQueryParser::parse, HanQueryParser::parse_best] {
            let query = parse(&whole.parser, &typed).unwrap();
            let (one, two) =
                (scores(&query, std::slice::from_ref(&whole)), scores(&query, &shards));
            assert_eq!(one.len(), two.len(), "{typed}");
            assert!(one.iter().zip(two).all(|(a, b)| (a - b).abs() <= a * 1e-5), "{typed}");
        }
    }
}

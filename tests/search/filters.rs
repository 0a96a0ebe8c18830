//! Our query among others: filters, boosts, deletions, and the fields that it may name.

use tantivy::collector::{Count, DocSetCollector, TopDocs};
use tantivy::indexer::NoMergePolicy;
use tantivy::query::{BooleanQuery, BoostQuery, ConstScoreQuery, Query, TermQuery};
use tantivy::schema::{FAST, INDEXED, IndexRecordOption, STRING, Schema, TEXT};
use tantivy::{DocAddress, Index, IndexWriter, Searcher, Term};
use tantivy_han::search::{HanField, HanQueryParser};

use super::support::{Library, document, options};

/// Three segments of texts, each with a tag, a note and a year.
fn tagged() -> (Searcher, HanQueryParser) {
    let mut schema = Schema::builder();
    let body = HanField::declare_with(&mut schema, "body", options());
    let (tag, note) = (schema.add_text_field("tag", STRING), schema.add_text_field("note", TEXT));
    let year = schema.add_u64_field("year", INDEXED | FAST);
    let index = Index::create_in_ram(schema.build());
    tantivy_han::register(&index);
    let mut writer = index.writer_with_num_threads(1, 50_000_000).unwrap();
    writer.set_merge_policy(Box::new(NoMergePolicy));
    let mut rng = fastrand::Rng::with_seed(1);
    for count in [2500, 300, 5] {
        for _ in 0..count {
            let words = ["臺北", "車站", "咖啡", "的", "高雄", "便當"];
            let text = String::from_iter((0..rng.usize(1..9)).map(|_| words[rng.usize(..6)]));
            let mut document = document(body, &[&text]);
            document.add_text(tag, ["a", "b"][rng.usize(..2)]);
            document.add_text(note, "red tea ".repeat(rng.usize(..4)));
            document.add_u64(year, rng.u64(2000..2004));
            writer.add_document(document).unwrap();
        }
        writer.commit().unwrap();
    }
    (index.reader().unwrap().searcher(), HanQueryParser::new(&index, [body]).unwrap())
}

#[test]
fn filters_keep_pruning_exact() {
    let (searcher, parser) = tagged();
    let top = || TopDocs::with_limit(10).order_by_score();
    let repeated = "+tag:a ".repeat(1000);
    for filter in [
        "tag:a",
        "note:tea",
        "note:\"red tea\"",
        "year:2001",
        "year:>2001",
        "tag: IN [b]",
        &repeated,
    ] {
        let query = parser.parse_best(&format!("台北車站的咖啡 {filter}")).unwrap();
        // Beside another collector, `TopDocs` is given every hit.
        let (expected, _) = searcher.search(&query, &(top(), Count)).unwrap();
        assert_eq!(expected.len(), 10);
        assert_eq!(searcher.search(&query, &top()).unwrap(), expected, "{filter}");
    }
}

#[test]
fn the_callers_filter_drops_hits_and_keeps_scores() {
    let (searcher, parser) = tagged();
    let term = Term::from_field_text(searcher.schema().get_field("tag").unwrap(), "a");
    let filter = TermQuery::new(term, IndexRecordOption::Basic);
    let allowed = searcher.search(&filter, &DocSetCollector).unwrap();
    for typed in ["咖啡", "台北車站的便當", "+高雄 -便當 咖啡"] {
        let query = parser.parse_best(typed).unwrap();
        let mut expected =
            searcher.search(&query, &TopDocs::with_limit(9999).order_by_score()).unwrap();
        expected.retain(|(_, address)| allowed.contains(address));
        let unscored = ConstScoreQuery::new(Box::new(filter.clone()), 0.0);
        let beside = BooleanQuery::intersection(vec![Box::new(query.clone()), Box::new(unscored)]);
        let within = query.with_filter(Box::new(filter.clone()));
        for filtered in [&within as &dyn Query, &beside] {
            assert_eq!(searcher.search(filtered, &Count).unwrap(), expected.len());
            let top = searcher.search(filtered, &TopDocs::with_limit(10).order_by_score()).unwrap();
            assert_eq!(top, expected[..10], "{typed}");
        }
    }
}

#[test]
fn a_field_that_is_not_allowed_is_text() {
    let (searcher, parser) = tagged();
    let parser = parser.with_allowed_fields([searcher.schema().get_field("tag").unwrap()]);
    let count = |typed| searcher.search(&parser.parse(typed).unwrap(), &Count).unwrap();
    assert!(count("tag:a") > 0 && count("body:台北") > 0);
    for typed in ["note:tea", "note:\"te\"*", "year:>0", "year:*", "year:(2001 OR 2002)"] {
        assert_eq!(count(typed), 0, "{typed}");
    }
}

#[test]
fn a_boost_of_any_sign_scales_the_score_as_explained() {
    let Library { searcher, parser, .. } = Library::of(&["臺北車站", "高雄"]);
    for parse in [HanQueryParser::parse, HanQueryParser::parse_best] {
        let query = parse(&parser, "台北").unwrap();
        let plain = query.explain(&searcher, DocAddress::new(0, 0)).unwrap().value();
        for boost in [-1.0, 0.0, 2.0] {
            let boosted = BoostQuery::new(Box::new(query.clone()), boost);
            let hits = searcher.search(&boosted, &TopDocs::with_limit(9).order_by_score()).unwrap();
            assert_eq!(hits, [(plain * boost, DocAddress::new(0, 0))]);
            assert_eq!(boosted.explain(&searcher, hits[0].1).unwrap().value(), hits[0].0);
        }
    }
}

#[test]
fn a_deletion_keeps_to_the_caps_of_a_search() {
    let Library { index, body, parser, .. } = Library::of(&["臺北"]);
    let mut writer: IndexWriter = index.writer_with_num_threads(1, 15_000_000).unwrap();
    writer.set_merge_policy(Box::new(NoMergePolicy));
    for first in 'a'..='d' {
        for second in 'a'..='t' {
            writer.add_document(document(body, &[&format!("book{first}{second}x")])).unwrap();
        }
        writer.commit().unwrap();
    }
    let query = parser.with_loose_spelling(true).parse("book").unwrap();
    let hits = index.reader().unwrap().searcher().search(&query, &Count).unwrap() as u64;
    assert!(hits > 20);
    writer.delete_query(Box::new(query)).unwrap();
    writer.commit().unwrap();
    assert_eq!(index.reader().unwrap().searcher().num_docs(), 81 - hits);
}

#[test]
fn a_merge_before_the_commit_changes_no_deletion() {
    // Counted twice, the right spelling would be common enough to correct the other.
    let Library { index, body, parser, .. } = Library::of(&["kubernetis"]);
    let first = index.searchable_segment_ids().unwrap();
    let mut writer: IndexWriter = index.writer_with_num_threads(1, 15_000_000).unwrap();
    writer.set_merge_policy(Box::new(NoMergePolicy));
    for _ in 0..2 {
        for _ in 0..10 {
            writer.add_document(document(body, &["kubernetes"])).unwrap();
        }
        writer.commit().unwrap();
    }
    let query = parser.with_loose_spelling(true).parse("kubernetis").unwrap();
    assert_eq!(index.reader().unwrap().searcher().search(&query, &Count).unwrap(), 1);

    writer.delete_query(Box::new(query)).unwrap();
    let mut others = index.searchable_segment_ids().unwrap();
    others.retain(|id| !first.contains(id));
    writer.merge(&others).wait().unwrap();
    writer.commit().unwrap();
    assert_eq!(index.reader().unwrap().searcher().num_docs(), 20);
}

#[test]
fn a_deletion_reaches_documents_that_are_not_committed_yet() {
    let Library { index, body, parser, .. } = Library::of(&["臺北"]);
    let mut writer: IndexWriter = index.writer_with_num_threads(1, 15_000_000).unwrap();
    writer.add_document(document(body, &["青森のリンゴ"])).unwrap();
    writer.delete_query(Box::new(parser.parse_best("りんご").unwrap())).unwrap();
    writer.commit().unwrap();
    assert_eq!(index.reader().unwrap().searcher().num_docs(), 1);
}

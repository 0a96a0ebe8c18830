//! A search behaves as if the index held only the live documents that pass its filter.

#![cfg(feature = "sound")]

use fastrand::Rng;
use tantivy::collector::DocSetCollector;
use tantivy::indexer::NoMergePolicy;
use tantivy::query::TermQuery;
use tantivy::schema::{FAST, IndexRecordOption, STRING, Schema};
use tantivy::{Index, Searcher, Term};
use tantivy_han::search::{HanField, HanQuery, HanQueryParser};

use super::segments::{QUERIES, crowded_texts};
use super::support::{document, options};

struct Tenants {
    searcher: Searcher,
    parser: HanQueryParser,
}

impl Tenants {
    /// Each text comes after its number and its owner. Those of `gone` are deleted.
    fn new<'a>(texts: impl IntoIterator<Item = (usize, (&'a str, &'a str))>) -> Self {
        let mut schema = Schema::builder();
        let body = HanField::declare_with(&mut schema, "body", options());
        let (id, owner) =
            (schema.add_u64_field("id", FAST), schema.add_text_field("owner", STRING));
        let index = Index::create_in_ram(schema.build());
        tantivy_han::register(&index);
        let mut writer = index.writer_with_num_threads(1, 50_000_000).unwrap();
        writer.set_merge_policy(Box::new(NoMergePolicy));
        for (number, (name, text)) in texts {
            let mut document = document(body, &[text]);
            document.add_u64(id, number as u64);
            document.add_text(owner, name);
            writer.add_document(document).unwrap();
            if number % 700 == 699 {
                writer.commit().unwrap();
            }
        }
        writer.delete_term(Term::from_field_text(owner, "gone"));
        writer.commit().unwrap();
        let parser = HanQueryParser::new(&index, [body]).unwrap().with_loose_spelling(true);
        Self { searcher: index.reader().unwrap().searcher(), parser: parser.with_sound(true) }
    }

    fn own(&self, query: HanQuery) -> HanQuery {
        let owner =
            Term::from_field_text(self.searcher.schema().get_field("owner").unwrap(), "own");
        query.with_filter(Box::new(TermQuery::new(owner, IndexRecordOption::Basic)))
    }

    fn hits_and_correction(&self, query: &HanQuery) -> (Vec<u64>, Option<String>) {
        let query = query.rewrite(&self.searcher).unwrap();
        let hits = self.searcher.search(&query, &DocSetCollector).unwrap().into_iter();
        let mut ids = Vec::from_iter(hits.filter_map(|hit| {
            let segment = self.searcher.segment_reader(hit.segment_ord);
            segment.fast_fields().u64("id").unwrap().first(hit.doc_id)
        }));
        ids.sort_unstable();
        (ids, query.correction(&self.searcher).unwrap())
    }
}

#[test]
fn hits_and_corrections_are_those_of_an_index_of_the_visible_documents() {
    let mut rng = Rng::with_seed(1);
    let texts = [crowded_texts(&mut rng), crowded_texts(&mut rng)].concat();
    let owners = ["own", "own", "other", "gone"];
    let texts = Vec::from_iter(texts.iter().map(|it| (owners[rng.usize(..4)], &**it)).enumerate());
    let only =
        |kept: &[&str]| Tenants::new(texts.iter().copied().filter(|it| kept.contains(&it.1.0)));
    let (all, alive, own) = (only(&owners), only(&owners[..3]), only(&owners[..1]));
    let runs =
        texts.iter().filter(|(_, (owner, text))| *owner == "own" && text.starts_with("book"));
    let found = own.hits_and_correction(&own.parser.parse("book").unwrap()).0.len();
    assert!((64..runs.count()).contains(&found), "the cap on runs is reached");

    let words = Vec::from_iter(QUERIES.split(' '));
    let mut queries = Vec::from_iter(words.iter().map(|&word| word.to_owned()));
    queries.extend(
        [2, 3, 12].map(|count| rng.choose_multiple(words.iter().copied(), count).join(" OR ")),
    );
    for typed in &queries {
        let parse = [HanQueryParser::parse, HanQueryParser::parse_best][rng.usize(..2)];
        let has_prefix = rng.u8(..4) == 0;
        let query =
            |it: &Tenants| parse(&it.parser.clone().with_prefix(has_prefix), typed).unwrap();
        let filtered = all.hits_and_correction(&all.own(query(&all)));
        assert_eq!(filtered, own.hits_and_correction(&query(&own)), "{typed}");
        assert_eq!(
            all.hits_and_correction(&query(&all)),
            alive.hits_and_correction(&query(&alive)),
            "{typed}"
        );
    }
}

#[test]
fn another_tenant_changes_no_hit_and_no_correction() {
    let numbers = Vec::from_iter((100..199).map(|n| format!("{n}0123")));
    for other in ["other", "gone"] {
        let own = [("own", "JavaScript 教程"), ("own", "0255550123")];
        let others =
            ["javascirpt", "kubernetes"].into_iter().chain(numbers.iter().map(String::as_str));
        let tenants = Tenants::new(own.into_iter().chain(others.map(|it| (other, it))).enumerate());
        for (typed, hits, meant) in [
            ("javascirpt", &[0][..], Some("javascript")),
            ("0123", &[1], None),
            ("kubernetse", &[], None),
        ] {
            let query = tenants.own(tenants.parser.parse_best(typed).unwrap());
            assert_eq!(tenants.hits_and_correction(&query), (hits.into(), meant.map(Into::into)));
            for filter in ["owner:own", "-owner:other", "(owner:own OR owner:nobody) AND"] {
                let query = tenants.parser.parse_best(&format!("{filter} {typed}")).unwrap();
                let meant = meant.map(|meant| format!("{filter} {meant}"));
                assert_eq!(tenants.hits_and_correction(&query), (hits.into(), meant), "{filter}");
            }
        }
    }
}

#[test]
fn a_correction_leaves_quotes_exclusions_and_filters_as_typed() {
    let tenants =
        Tenants::new([("慧星", "哈雷彗星"), ("own", "JavaScript")].into_iter().enumerate());
    for (typed, meant) in [
        ("慧星 OR body:\"王慧星\"", "彗星 OR body:\"王慧星\""),
        ("慧星 owner:慧星 -慧星人", "彗星 owner:慧星 -慧星人"),
        ("「javascirpt」 OR javascirpt", "「javascirpt」 OR javascript"),
    ] {
        let query = tenants.parser.parse_best(typed).unwrap();
        assert_eq!(query.correction(&tenants.searcher).unwrap().as_deref(), Some(meant));
    }
}

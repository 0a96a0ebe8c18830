//! Ranking among thousands of records of a title and a text, as the manual sets them up.

use fastrand::Rng;
use tantivy::collector::TopDocs;
use tantivy::indexer::NoMergePolicy;
use tantivy::query::TermQuery;
use tantivy::schema::{FAST, INDEXED, IndexRecordOption, STRING, Schema};
use tantivy::{Index, Searcher, TantivyDocument, Term};
use tantivy_han::search::{HanField, HanQueryParser};
use tantivy_han::{HanTokenizer, UserDictionary};

use super::support::options;

const OTHERS: usize = 2000;
/// The others are made of these, so that the characters of the cases are common.
const FILLER: &str = "的五个风险条法第年十大台正门市场区超盘型号眠りの森青西工藤太一章卷目，";

struct Records {
    searcher: Searcher,
    parser: HanQueryParser,
    fields: [HanField; 2],
}

impl Records {
    /// The `records`, among others in several segments, some of them deleted or filtered out.
    fn new(records: &[[&str; 2]], entries: &str) -> Self {
        let mut schema = Schema::builder();
        // The title has the other layout, in one of the two runs.
        let title = HanField::compact(&mut schema, "title");
        let fields = [title, HanField::declare_with(&mut schema, "text", options())];
        let number = schema.add_u64_field("number", FAST | INDEXED);
        let shop = schema.add_text_field("shop", STRING);
        let index = Index::create_in_ram(schema.build());
        let dictionary = UserDictionary::parse(entries).unwrap();
        tantivy_han::register_with(
            &index,
            &HanTokenizer::default().with_user_dictionary(dictionary),
        );

        let (mut rng, filler) = (Rng::with_seed(1), Vec::from_iter(FILLER.chars()));
        let mut text =
            |length| String::from_iter((0..length).map(|_| filler[rng.usize(..filler.len())]));
        let others = Vec::from_iter((0..OTHERS).map(|_| [text(6), text(30)]));
        let others = others.iter().map(|record| record.each_ref().map(String::as_str));
        let mut writer = index.writer_with_num_threads(1, 50_000_000).unwrap();
        writer.set_merge_policy(Box::new(NoMergePolicy));
        for (n, record) in (0..).zip(records.iter().copied().chain(others)) {
            let mut document = TantivyDocument::new();
            fields.iter().zip(record).for_each(|(field, text)| field.add_text(&mut document, text));
            document.add_u64(number, n);
            document.add_text(shop, if n > 100 && n % 3 == 0 { "other" } else { "own" });
            writer.add_document(document).unwrap();
            if n % 900 == 0 {
                writer.commit().unwrap();
            }
        }
        (200..300).for_each(|n| _ = writer.delete_term(Term::from_field_u64(number, n)));
        writer.commit().unwrap();
        let parser = HanQueryParser::new(&index, fields).unwrap().with_boost(title, 3.0);
        Self { searcher: index.reader().unwrap().searcher(), parser, fields }
    }

    /// The hits among the records that were given, best first.
    fn ranked(&self, typed: &str) -> Vec<u64> {
        let own = Term::from_field_text(self.searcher.schema().get_field("shop").unwrap(), "own");
        let filter = Box::new(TermQuery::new(own, IndexRecordOption::Basic));
        let query = self.parser.parse_best(typed).unwrap().with_filter(filter);
        let hits =
            self.searcher.search(&query, &TopDocs::with_limit(OTHERS).order_by_score()).unwrap();
        let numbers = hits.into_iter().filter_map(|(_, address)| {
            let segment = self.searcher.segment_reader(address.segment_ord);
            segment.fast_fields().u64("number").unwrap().first(address.doc_id)
        });
        let given = self.searcher.num_docs() + 100 - OTHERS as u64;
        numbers.filter(|&number| number < given).collect()
    }
}

#[test]
fn a_whole_match_ranks_above_parts_in_any_field() {
    let rows = include_str!("order.tsv").lines().skip(1).map(|it| Vec::from_iter(it.split('\t')));
    let rows = Vec::from_iter(rows);
    let synonyms = rows.iter().filter_map(|row| row[0].strip_prefix("synonym "));
    // The second of each row comes first, which wins a tie, and is in the boosted title too.
    let records = rows.iter().flat_map(|row| [[row[3], ""], ["", row[3]], ["", row[2]]]);
    let records = Records::new(&Vec::from_iter(records), &Vec::from_iter(synonyms).join("\n"));
    for (n, row) in (0..).zip(&rows) {
        let best = records.ranked(row[1]).into_iter().find(|hit| hit / 3 == n);
        assert_eq!(best, Some(3 * n + 2), "{row:?}");
    }
}

#[test]
fn a_keyword_in_the_boosted_field_comes_first() {
    let mut records = Records::new(
        &[["廚房用品", "水壺，水壺，水壺"], ["一個很長的標題，說的是露營用的水壺", "容量兩公升"]],
        "",
    );
    assert_eq!(records.ranked("水壺"), [1, 0]);
    records.parser = records.parser.with_boost(records.fields[1], 6.0);
    assert_eq!(records.ranked("水壺"), [0, 1]);
}

#[test]
fn a_word_reaches_the_floor_only_within_one_field() {
    let mut records = Records::new(&[["西瓜", "工具"], ["洛阳", "西工区"], ["西工", "咖啡"]], "");
    assert_eq!(records.ranked("西工"), [2, 1]);
    records.parser = records.parser.with_floor(1.0);
    assert_eq!(records.ranked("西工 咖啡"), [2]);
}

#[test]
fn a_variant_of_the_users_stands_in_for_the_typed_word() {
    let records =
        Records::new(&[["", "鰐梨汁的做法"], ["", "我們來看看酪梨沙拉的做法"]], "鰐梨 = 酪梨");
    assert_eq!(records.ranked("鰐梨沙拉")[0], 1);
}

#[test]
fn a_typo_or_a_sound_stays_below_what_was_typed() {
    let long = |word| format!("這是一篇很長的文章，到了最後才順便提到 {word}");
    let texts = [long("zorbin"), long("zorbinate"), long("tushuguan"), long("tushuguanli")];
    let mut records = vec![["zorban", ""]; 30];
    records.push(["圖書館", ""]);
    records.extend(texts.iter().map(|text| ["", text]));
    let mut records = Records::new(&records, "");
    for has_prefix in [false, true] {
        records.parser = records.parser.with_prefix(has_prefix);
        let as_typed = 1 + usize::from(has_prefix);
        assert_eq!(records.ranked("zorbin")[..as_typed], [31, 32][..as_typed]);
        #[cfg(feature = "sound")]
        {
            records.parser = records.parser.with_sound(true);
            let hits = records.ranked("tushuguan");
            assert_eq!((&hits[..as_typed], hits.last()), (&[33, 34][..as_typed], Some(&30)));
        }
    }
}

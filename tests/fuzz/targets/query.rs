//! Gives any text to an entry point of the parser, then searches, explains and highlights.
#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use tantivy::collector::{Count, TopDocs};
use tantivy::query::Query;
use tantivy::schema::{FAST, INDEXED, STRING, Schema, TEXT};
use tantivy::{DocAddress, Index, Searcher, TantivyDocument};
use tantivy_han::search::{FieldOptions, HanField, HanQuery, HanQueryParser, Highlighter};
use tantivy_han::{HanTokenizer, UserDictionary};

const TEXTS: [&str; 6] = [
    "台北車站離市立圖書館很遠，作者是張曉明。",
    "東京都の山田太郎は、りんごを3,980円で買った。海の図書室 -春の章-",
    "新款蘋果iPhone 15 Pro，C++與MacBook，第三章，2031年3月",
    "色即是空，空即是色。哈哈哈哈哈哈，北京大学的软件",
    "承(うけたまわ)る。引っ越しのコーヒー、泳いだ ｶﾞｲﾄﾞ㍿ café 서울에서 👩‍💻",
    "",
];
const USER_DICTIONARY: &str = "市立圖書館 5 n\n甴 = 由\n北大, 北京大學\nC++ => 蘋果";
const ORDINARY: &str = r#"{"tag": "news", "note": "plain text 台北", "year": 2020, "price": 19.9,
    "day": "2031-03-01T00:00:00Z", "open": true, "attrs": {"price": 5, "name": "車站"}}"#;

struct Library {
    searcher: Searcher,
    parser: HanQueryParser,
    texts: [HanField; 2],
}

static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    let mut schema = Schema::builder();
    let options = FieldOptions::default();
    let body =
        HanField::declare_with(&mut schema, "body", options.clone().with_exact_spelling(true));
    let title = HanField::declare_with(&mut schema, "title", options.with_compact(true));
    let note = schema.add_text_field("note", TEXT);
    schema.add_text_field("tag", STRING | FAST);
    schema.add_u64_field("year", INDEXED | FAST);
    schema.add_f64_field("price", INDEXED);
    schema.add_date_field("day", FAST);
    schema.add_bool_field("open", INDEXED);
    schema.add_json_field("attrs", TEXT | FAST);
    let index = Index::create_in_ram(schema.build());
    let words = UserDictionary::parse(USER_DICTIONARY).unwrap();
    tantivy_han::register_with(&index, &HanTokenizer::default().with_user_dictionary(words));

    let mut writer = index.writer_with_num_threads(1, 15_000_000).unwrap();
    for (text, other) in TEXTS.iter().zip(TEXTS.iter().rev()) {
        let mut document = TantivyDocument::parse_json(&index.schema(), ORDINARY).unwrap();
        body.add_text(&mut document, text);
        title.add_text(&mut document, other);
        writer.add_document(document).unwrap();
    }
    writer.commit().unwrap();
    Library {
        searcher: index.reader().unwrap().searcher(),
        parser: HanQueryParser::new(&index, [body.into(), title.into(), note]).unwrap(),
        texts: [body, title],
    }
});

// The last byte picks the settings, so that a seed is a plain query. Sounds are slow, and so rare.
fuzz_target!(|input: &[u8]| {
    let Some((&settings, text)) = input.split_last() else { return };
    let text = String::from_utf8_lossy(text);
    let is_on = |bit: u8| settings >> bit & 1 == 0;
    let parser = (LIBRARY.parser.clone())
        .with_loose_spelling(is_on(0))
        .with_sound(settings & 0b1110 == 0)
        .with_regional_vocabulary(is_on(4))
        .with_conjunction_by_default(is_on(5));
    let entry_points = [
        HanQueryParser::parse_best,
        HanQueryParser::parse,
        HanQueryParser::parse_all,
        HanQueryParser::parse_any,
    ];
    if let Ok(query) = entry_points[usize::from(settings >> 6)](&parser, &text) {
        run(&query, &text);
    }
});

/// What parses must search, and every way of asking must give the same hits.
fn run(query: &HanQuery, typed: &str) {
    let Library { searcher, texts, .. } = &*LIBRARY;
    let hits = searcher.search(query, &TopDocs::with_limit(10).order_by_score()).unwrap();
    assert_eq!(searcher.search(query, &Count).unwrap(), hits.len());
    // Beside another collector `TopDocs` is given every hit, and alone it prunes.
    let first = || TopDocs::with_limit(1).order_by_score();
    let (unpruned, _) = searcher.search(query, &(first(), Count)).unwrap();
    assert_eq!(searcher.search(query, &first()).unwrap(), unpruned);
    // Each of these may compile the query again, so the input picks one of each.
    let document = DocAddress::new(0, (typed.len() % TEXTS.len()) as u32);
    let is_hit = hits.iter().any(|&(_, hit)| hit == document);
    assert_eq!(query.explain(searcher, document).is_ok(), is_hit);

    let text = TEXTS.get(typed.len() % (2 * TEXTS.len())).copied().unwrap_or(typed);
    let snippet = Highlighter::new(query, texts[typed.chars().count() % 2]).snippet(text);
    assert_eq!(&text[snippet.fragment_range()], snippet.fragment());
    assert_eq!(String::from_iter(snippet.parts().map(|(part, _)| part)), snippet.fragment());
}

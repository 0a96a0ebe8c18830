//! Several texts beside ordinary fields.

use tantivy::collector::TopDocs;
use tantivy::query::{Query, QueryParserError};
use tantivy::schema::{FAST, Field, INDEXED, STORED, STRING, Schema, TEXT};
use tantivy::{DocAddress, Index, TantivyDocument};
use tantivy_han::search::{HanField, HanQueryParser, Highlighter, QueryError};

use super::support::{Library, commit, options, ranked, sorted};

struct News {
    index: Index,
    title: HanField,
    body: HanField,
}

impl News {
    fn new() -> Self {
        let mut schema = Schema::builder();
        let title = HanField::declare_with(&mut schema, "標題", options());
        let body = HanField::declare_with(&mut schema, "body", options());
        schema.add_text_field("tag", STRING);
        schema.add_text_field("note", TEXT);
        schema.add_text_field("url", STORED);
        schema.add_i64_field("year", INDEXED | FAST);
        schema.add_date_field("at", INDEXED);
        schema.add_json_field("meta", TEXT);
        let index = Index::create_in_ram(schema.build());
        tantivy_han::register(&index);
        let articles = [
            ("圖書館", "開放時間", r#"{"tag":"a:b","year":-5,"note":"opening hours"}"#),
            ("開放時間", "圖書館", r#"{"tag":"c","year":2020,"at":"2020-01-02T03:04:05Z"}"#),
            ("體育館", "url:比賽", r#"{"tag":"d","meta":{"city":"taipei"}}"#),
        ];
        let documents = articles.map(|(heading, text, rest)| {
            let mut document = TantivyDocument::parse_json(&index.schema(), rest).unwrap();
            title.add_text(&mut document, heading);
            body.add_text(&mut document, text);
            document
        });
        commit(&index, documents);
        Self { index, title, body }
    }

    fn field(&self, name: &str) -> Field {
        self.index.schema().get_field(name).unwrap()
    }

    fn parser(&self, default_fields: &[&str]) -> HanQueryParser {
        HanQueryParser::new(&self.index, default_fields.iter().map(|name| self.field(name)))
            .unwrap()
    }

    fn ranked(&self, parser: &HanQueryParser, query: &str) -> Vec<usize> {
        ranked(&self.index.reader().unwrap().searcher(), &parser.parse(query).unwrap())
    }
}

#[test]
fn a_query_can_name_any_field() {
    let news = News::new();
    let parser = news.parser(&["body"]);
    let cases: [(&str, &[usize]); 17] = [
        ("图书馆", &[1]),
        ("標題:图书馆", &[0]),
        ("標題:\u{3000}「图书馆」", &[0]),
        ("標題:(館 -體育) body:開放", &[0]),
        ("標題:(體育 OR body:圖書)", &[1, 2]),
        ("tag:a:b", &[0]),
        ("tag: IN [c d]", &[1, 2]),
        ("note:\"opening ho\"*", &[0]),
        ("year:-5", &[0]),
        ("year:[2000\u{3000}TO 2020]", &[1]),
        ("year:{-5 TO 2020}", &[]),
        ("year:(<0 OR >= 2020)", &[0, 1]),
        ("year:*", &[0, 1]),
        ("at:2020-01-02T03:04:05Z", &[1]),
        ("at:(>2020-01-01T00:00:00Z)", &[1]),
        ("meta.city:taipei", &[2]),
        // A field that is only stored cannot be meant.
        ("url:比賽", &[2]),
    ];
    for (query, documents) in cases {
        assert_eq!(sorted(news.ranked(&parser, query)), documents, "{query}");
    }
}

#[test]
fn the_words_of_a_run_may_be_in_different_texts() {
    let news = News::new();
    assert_eq!(sorted(news.ranked(&news.parser(&["標題", "body"]), "圖書館開放時間")), [0, 1]);
}

#[test]
fn ordinary_fields_can_be_default_fields() {
    let news = News::new();
    let parser = news.parser(&["body", "note", "year", "tag"]);
    assert_eq!(news.ranked(&parser, "hours 開放 。"), [0]);
    assert_eq!(news.ranked(&parser, "2020"), [1]);
    let question = parser.parse_any("which hours?").unwrap();
    assert_eq!(ranked(&news.index.reader().unwrap().searcher(), &question), [0]);
}

#[test]
fn a_field_can_be_boosted() {
    let news = News::new();
    let parser = news.parser(&["標題", "body", "note"]);
    assert_eq!(news.ranked(&parser.clone().with_boost(news.title, 5.0), "圖書館"), [0, 1]);
    assert_eq!(news.ranked(&parser.clone().with_boost(news.body, 5.0), "圖書館"), [1, 0]);
    assert_eq!(news.ranked(&parser, "hours OR 體育館"), [2, 0]);
    assert_eq!(
        news.ranked(&parser.with_boost(news.field("note"), 50.0), "hours OR 體育館"),
        [0, 2]
    );
}

#[test]
fn the_boost_of_one_field_leaves_the_scores_in_another_as_they_are() {
    let news = News::new();
    let searcher = news.index.reader().unwrap().searcher();
    // The second article has 圖書館 in its body, and none of it in its title.
    let score = |boost| {
        let parser = news.parser(&["標題", "body"]).with_boost(news.title, boost);
        let query = parser.parse_best("圖書館在哪裡").unwrap();
        query.explain(&searcher, DocAddress::new(0, 1)).unwrap().value()
    };
    for boost in [0.1, 10.0] {
        assert!((score(boost) / score(1.0) - 1.0).abs() < 1e-5, "{boost}");
    }
}

#[test]
fn any_boost_of_a_field_gives_finite_scores() {
    let news = News::new();
    let searcher = news.index.reader().unwrap().searcher();
    for boost in [f32::INFINITY, f32::MAX, f32::NAN, -1.0] {
        let parser = news.parser(&["標題", "body"]).with_boost(news.title, boost);
        let page = TopDocs::with_limit(10).order_by_score();
        let hits = searcher.search(&parser.parse_best("圖書館").unwrap(), &page).unwrap();
        assert_eq!(hits.len(), 2, "{boost}");
        assert!(hits.iter().all(|(score, _)| score.is_finite()), "{boost}: {hits:?}");
    }
}

#[test]
fn a_value_that_its_field_cannot_hold_is_an_error() {
    let news = News::new();
    let error = |fields, query| news.parser(fields).parse(query).unwrap_err();
    for error in [error(&["body"], "圖書館 year:soon"), error(&["year"], "soon")] {
        assert!(matches!(error, QueryError::Field(QueryParserError::ExpectedInt(_))), "{error}");
    }
    assert_eq!(
        error(&["body"], "body:*").to_string(),
        "Unsupported query: body:* needs a fast field"
    );
}

#[test]
fn only_the_field_that_was_searched_is_marked() {
    let news = News::new();
    let query = news.parser(&["body"]).parse("標題:圖書 開放").unwrap();
    let html = |field| Highlighter::new(&query, field).snippet("圖書館開放").to_html();
    assert_eq!(html(news.title), "<b>圖書</b>館開放");
    assert_eq!(html(news.body), "圖書館<b>開放</b>");
}

#[test]
fn stray_characters_are_marked_only_if_no_other_field_shows_the_match() {
    let news = News::new();
    for (query, title, body) in [
        ("小米", "<b>小米</b>耳机", "续航30小时"),
        ("インク", "<b>インク</b>ジェット", "A4サイズ"),
        ("北大", "<b>北大</b>簡介", "<b>北</b>京<b>大</b>學"),
        ("北大", "<b>北</b>方", "<b>大</b>雪"),
    ] {
        let query = news.parser(&["標題", "body"]).parse_best(query).unwrap();
        let (mut document, fields) = (TantivyDocument::new(), [news.title, news.body]);
        for (field, html) in fields.iter().zip([title, body]) {
            field.add_text(&mut document, html.replace("<b>", "").replace("</b>", ""));
        }
        let html = |field| Highlighter::new(&query, field).snippet_from_doc(&document).to_html();
        assert_eq!(fields.map(html), [title, body]);
    }
}

#[test]
fn an_ordinary_field_is_not_recovered_as_a_text() {
    let schema = News::new().index.schema();
    for name in ["note", "year", "body_grams", "missing"] {
        let error = HanField::from_schema(&schema, name).unwrap_err();
        assert!(error.to_string().contains(name), "{error}");
    }
}

#[test]
fn a_parser_needs_the_tokenizers() {
    let news = News::new();
    let error = HanQueryParser::new(&Index::create_in_ram(news.index.schema()), [news.body]);
    assert!(error.unwrap_err().to_string().contains("tantivy_han::register"));
}

#[test]
fn a_text_is_stored_once_or_not_at_all() {
    for stored in [true, false] {
        let options = options().with_exact_spelling(true).with_stored(stored);
        let library = Library::with(&["臺北"], options, tantivy_han::register);
        let document: TantivyDocument =
            library.searcher.doc(tantivy::DocAddress::new(0, 0)).unwrap();
        assert_eq!(document.field_values().count(), usize::from(stored));
        assert_eq!(library.found("台北"), [0]);
    }
}

//! Queries at and past the limits.

use tantivy::collector::{Count, TopDocs};
use tantivy::query::Query;
use tantivy_han::search::{HanQueryParser, Highlighter, QueryError};

use super::support::{Library, ranked};

const MAX_CHARS: usize = HanQueryParser::MAX_CHARS;
const MAX_DEPTH: usize = HanQueryParser::MAX_DEPTH;

#[test]
fn length_is_limited_in_characters() {
    let longest: String = "我們在臺北車站見面。".chars().cycle().take(MAX_CHARS).collect();
    let library = Library::of(&["見面的車站在我們臺北"]);
    for parse in [
        HanQueryParser::parse,
        HanQueryParser::parse_best,
        HanQueryParser::parse_all,
        HanQueryParser::parse_any,
    ] {
        let query = parse(&library.parser, &longest).unwrap();
        assert_eq!(ranked(&library.searcher, &query), [0]);
        assert!(!Highlighter::new(&query, library.body).snippet("臺北").highlighted().is_empty());

        let error = parse(&library.parser, &format!("{longest}a")).unwrap_err();
        assert!(matches!(error, QueryError::TooLong { limit: MAX_CHARS, .. }));
        assert_eq!(error.to_string(), "the query is longer than 10000 characters");
    }
}

/// Test threads have 2 MB of stack, and debug builds the largest frames.
#[test]
fn nesting_is_limited_to_what_the_stack_holds() {
    let library = Library::of(&["臺北"]);
    for (open, close) in
        [("(", ")"), ("(", ""), ("高雄 OR 台北 AND body:(台北 ", ")^2"), ("-(", ")")]
    {
        let nested = |depth| format!("{}台北{}", open.repeat(depth), close.repeat(depth));
        assert_eq!(library.found(&nested(MAX_DEPTH)), [0], "{open}");

        for depth in [MAX_DEPTH + 1, 300] {
            let error = library.parser.parse(&nested(depth)).unwrap_err();
            assert!(matches!(error, QueryError::TooDeep { limit: MAX_DEPTH, .. }), "{error}");
        }
    }
}

#[test]
fn long_chains_and_quoted_parentheses_are_not_nesting() {
    let library = Library::of(&["臺北"]);
    assert_eq!(library.found(&format!("{}台北", "NOT ".repeat(2000))), [0]);
    assert_eq!(library.found(&format!("{}台北", "(高雄) OR ".repeat(1000))), [0]);
    assert_eq!(library.found(&format!("\"{}台北\"", "(".repeat(1000))), [0]);
}

#[test]
fn ranges_and_slop_are_limited() {
    let library = Library::of(&["臺北"]);
    let field = library.index.schema().get_field_name(library.body.grams()).to_owned();
    let ranges = |count| format!("{field}:({})", ">0 ".repeat(count));
    assert_eq!(library.found(&ranges(256)), [0]);
    let error = library.parser.parse_best(&ranges(257)).unwrap_err();
    assert_eq!(error.to_string(), "the query has more than 256 ranges");
    assert_eq!(library.found(&"「台北」~1 ".repeat(500)), [0]);
    let error = library.parser.parse(&"「台北」~1 ".repeat(501)).unwrap_err();
    assert!(matches!(error, QueryError::TooMany { limit: 1000, .. }), "{error}");
}

fn characters(count: usize) -> Vec<char> {
    Vec::from_iter(('丽'..).take(count))
}

/// Any stretch of three or more of 30 characters. Each needs positions, in either layout.
fn any_phrase() -> String {
    let all = characters(30);
    let phrases = (3..=all.len()).flat_map(|length| all.windows(length).map(String::from_iter));
    Vec::from_iter(phrases.map(|phrase| format!("「{phrase}」"))).join(" OR ")
}

#[test]
fn many_phrases_are_refused_only_where_their_characters_are_common() {
    let (text, mut texts) = (String::from_iter(characters(30)), vec!["臺北".to_owned(); 5000]);
    texts[..50].fill(text.clone());
    let count = |library: Library| {
        library.searcher.search(&library.parser.parse(&any_phrase()).unwrap(), &Count)
    };
    assert_eq!(count(Library::of(&texts)).unwrap(), 50);

    texts.fill(text);
    texts.extend_from_within(..);
    let error = count(Library::of(&texts)).unwrap_err().to_string();
    assert!(error.contains("too many common terms and phrases"), "{error}");
}

#[test]
fn a_deletion_is_never_refused() {
    let library = Library::of(&vec![String::from_iter(characters(30)); 10_000]);
    let mut writer: tantivy::IndexWriter = library.index.writer(50_000_000).unwrap();
    let query = library.parser.parse(&any_phrase()).unwrap();
    assert!(library.searcher.search(&query, &Count).is_err());
    writer.delete_query(Box::new(query)).unwrap();
    writer.commit().unwrap();
    assert_eq!(library.index.reader().unwrap().searcher().num_docs(), 0);
}

#[test]
fn a_pasted_text_of_more_clauses_than_score_ranks_by_how_much_a_document_has() {
    let all = characters(1500);
    let texts = [600, 1500, 10, 1000].map(|length| String::from_iter(&all[..length]));
    let library = Library::of(&texts);
    assert_eq!(library.ranked_best(&String::from_iter(&all[..1400])), [1, 3, 0]);
}

#[test]
fn many_prefixes_each_stand_for_any_number_of_terms() {
    let library = Library::of(&Vec::from_iter((10_000..14_200).map(|n| format!("第{n}號"))));
    let typed = String::from_iter((1..=100).map(|boost| format!("第1*^{boost} ")));
    let query = library.parser.parse(&typed).unwrap();
    assert_eq!(library.searcher.search(&query, &Count).unwrap(), 4200);
}

#[test]
fn a_long_repetition_is_marked_in_a_longer_one() {
    let (library, text) = (Library::of(&[""]), "哈".repeat(20_000));
    let highlighter = library.highlighter(&format!("「{}」", "哈".repeat(4000)));
    let snippet = highlighter.with_max_chars(usize::MAX).snippet(&text);
    assert_eq!(Vec::from_iter(snippet.parts()), [(&*text, true)]);
}

#[test]
fn nested_boosts_leave_scores_finite() {
    let library = Library::of(&["臺北", "高雄"]);
    let typed = format!("{}台北 OR 高雄^0{}", "(".repeat(MAX_DEPTH), ")^999999".repeat(MAX_DEPTH));
    for parse in [HanQueryParser::parse, HanQueryParser::parse_best] {
        let top = TopDocs::with_limit(2).order_by_score();
        let hits = library.searcher.search(&parse(&library.parser, &typed).unwrap(), &top).unwrap();
        assert!(hits.len() == 2 && hits.iter().all(|(score, _)| score.is_finite()), "{hits:?}");
    }
}

#[test]
fn a_part_that_is_repeated_scores_as_it_does_alone() {
    let library = Library::of(&["臺北車站", "車站在臺北", "高雄車站", "高雄", "臺北的便當"]);
    let scores = |typed: &str| {
        let query = library.parser.parse_best(typed).unwrap();
        let score = |doc| query.explain(&library.searcher, tantivy::DocAddress::new(0, doc));
        assert_eq!(ranked(&library.searcher, &query).len(), 3);
        Vec::from_iter((0..5).map(|doc| score(doc).map_or(0.0, |it| it.value())))
    };
    let part = "(+台北車站 OR (高雄 便當 -「高雄」)) OR 「高雄車站」^2 OR 「北車」";
    let (once, often) = (scores(part), scores(&vec![part; 100].join(" OR ")));
    assert!(
        once.iter().zip(&often).all(|(a, b)| (100.0 * a - b).abs() <= b * 1e-4),
        "{once:?} {often:?}"
    );
}

#[test]
fn past_many_mixed_groups_the_rest_need_every_word() {
    let library = Library::of(&["臺北車站"]);
    let after = |count, last| format!("{}({last} -高雄)", "(東京 -高雄) OR ".repeat(count));
    assert_eq!(library.ranked_best(&after(100, "台北機場")), [0]);
    assert!(library.ranked_best(&after(200, "台北機場")).is_empty());
    assert_eq!(library.ranked_best(&after(200, "台北車站")), [0]);
}

#[test]
fn a_repeated_operand_runs_once_and_scores_each_time() {
    let library = Library::of(&["臺北", "高雄"]);
    let explain = |typed: &str| {
        let query = library.parser.parse(typed).unwrap();
        tantivy::query::Query::explain(&query, &library.searcher, tantivy::DocAddress::new(0, 0))
            .unwrap()
    };
    let (once, often) = (explain("「臺北」"), explain(&"「臺北」 * ".repeat(1000)));
    assert!((often.value() / once.value() - 1000.0).abs() < 1.0);
    assert!(often.to_pretty_json().len() < 3 * once.to_pretty_json().len());
}

#[test]
fn a_phrase_with_slop_needs_each_repeat_of_a_word() {
    let library = Library::of(&["山，".repeat(497), "山，".repeat(498)]);
    assert_eq!(library.found(&format!("「{}」~9999", "山，".repeat(498))), [1]);
}

//! The parser and the highlighter follow whatever tokenizers the index has.

use tantivy::tokenizer::TextAnalyzer;
use tantivy::{Index, Term};
use tantivy_han::search::{HanQueryParser, Highlighter, stop_words};
use tantivy_han::{HanTokenizer, UserDictionary, register_with};

use super::support::{Library, NONE, options, ranked, tokenizer_with_words};

#[test]
fn a_new_user_word_finds_the_documents_indexed_before_it() {
    let library = Library::of(&["我們的雲端原生平臺", "雲端上的原生植物", "雲端硬碟"]);
    let before = library.ranked("云端原生");
    assert_eq!(before, [0, 1]);

    register_with(&library.index, &tokenizer_with_words(&["雲端原生", "們的雲"]));
    let parser = HanQueryParser::new(&library.index, [library.body]).unwrap();
    let library = library.with_parser(|_| parser);
    assert_eq!(library.ranked("云端原生"), before);
    for word in ["雲端原生", "們的雲"] {
        assert_eq!(library.found(&format!("「{word}」")), [0]);
        assert_eq!(library.found_by_stock(word), [0]);
        // The word field alone would have lost it.
        let term = Term::from_field_text(library.body.words(), word);
        assert_eq!(library.searcher.doc_freq(&term).unwrap(), 0);
    }
}

#[test]
fn user_variants_are_searched_and_marked() {
    let mut dictionary = UserDictionary::builder();
    dictionary.add_variant("喵", "貓").unwrap().add_variant("蕃薯", "甘薯").unwrap();
    let tokenizer = HanTokenizer::default().with_user_dictionary(dictionary.build());
    let text = "小喵愛吃蕃薯";
    let library = Library::with(&[text], options(), |index| register_with(index, &tokenizer));
    for query in ["貓 甘薯", "「貓」 「甘薯」"] {
        assert_eq!(library.found(query), [0]);
        assert_eq!(library.html(query, text), "小<b>喵</b>愛吃<b>蕃薯</b>");
        assert_eq!(Library::of(&[text]).found(query), NONE);
    }
    // Free words too, where the variant is not all that there is to mark.
    let question = library.parser.parse_best("小貓哪裡有甘薯賣").unwrap();
    let snippet = Highlighter::new(&question, library.body).snippet(text);
    assert_eq!(snippet.to_html(), "<b>小喵</b>愛吃<b>蕃薯</b>");
}

#[test]
fn a_built_in_variant_is_marked_among_other_free_words() {
    let text = "図書館で弁護士に相談する";
    let library = Library::of(&[text]);
    let question = library.parser.parse_best("辯護士哪裡有圖書館").unwrap();
    let snippet = Highlighter::new(&question, library.body).snippet(text);
    assert_eq!(snippet.to_html(), "<b>図書館</b>で<b>弁護士</b>に相談する");
}

#[test]
fn consecutive_positions_change_no_result() {
    let texts = ["図書館の弁護士に相談する", "圖書館週末開放", "開放圖書館"];
    let tokenizer = HanTokenizer::default().with_consecutive_positions(true);
    let options = options().with_word_tokenizer("han_words");
    let library = Library::with(&texts, options, |index| register_with(index, &tokenizer));
    if !super::IS_COMPACT {
        assert_eq!(library.found_by_stock(r#"body:"圖書館 開放"~1"#), [1], "the slop counts words");
    }

    assert_eq!(library.found("「圖書館の辯護士」"), [0]);
    assert_eq!(library.found("圖書館開放"), [1, 2]);
    assert_eq!(library.found(r#""圖書館 開放"~1"#), NONE);
    assert_eq!(library.found(r#""圖書館 開放"~2"#), [1]);
    assert_eq!(library.html("辯護士に相談", texts[0]), "図書館の<b>弁護士に相談</b>する");
}

fn register_with_stop_words(index: &Index) {
    tantivy_han::register(index);
    let analyzer = TextAnalyzer::builder(HanTokenizer::default()).filter(stop_words()).build();
    index.tokenizers().register("han", analyzer);
}

#[test]
fn stop_words_match_in_any_script() {
    let library = Library::with(&[""], options(), register_with_stop_words);
    let mut analyzer = library.index.tokenizers().get("han").unwrap();
    for text in ["這個與音樂", "这个与音乐", "甚麼音樂", "什么音乐", "その音楽です"]
    {
        let mut terms = Vec::new();
        analyzer.token_stream(text).process(&mut |token| terms.push(token.text.clone()));
        assert_eq!(terms, ["音樂"], "{text}");
    }
}

#[test]
fn stop_words_are_optional_in_a_run_and_needed_in_quotes() {
    let texts = ["臺北車站", "臺北的車站", "臺北和車站"];
    let library = Library::with(&texts, options(), register_with_stop_words);
    assert_eq!(library.found("台北的車站"), [0, 1, 2]);
    assert_eq!(library.ranked("台北的車站")[0], 1);
    assert_eq!(library.found("的車站"), [0, 1, 2]);
    for query in ["「台北的車站」", "「的車站」", "的"] {
        assert_eq!(library.found(query), [1], "{query}");
    }
    let all = library.parser.parse_all("台北的車站").unwrap();
    assert_eq!(ranked(&library.searcher, &all).len(), 3);
}

//! What the highlighter marks and shows.

use tantivy::TantivyDocument;
use tantivy_han::search::{HanQueryParser, Highlighter, Snippet};

use super::support::{Library, document, ranked};

fn library() -> Library {
    Library::of(&[""])
}

#[test]
fn only_matches_are_marked() {
    let library = library();
    for (query, html) in [
        ("京都", "北京、東<b>京都</b>と<b>京都</b>の都"),
        ("泷泽 ガイド", "<b>滝沢</b>の<b>ｶﾞｲﾄﾞ</b>"),
        ("辯護士", "<b>弁護士</b>の弁当"),
        ("株式会社", "<b>㍿</b>山川"),
        ("辻", "<b>辻\u{E0100}</b>堂"),
        ("鈴木花子", "氏名：<b>鈴木　花子</b>。"),
        ("哈哈", "<b>哈哈哈</b>，哈"),
        ("台北車站", "車站：<b>臺北車站</b>在臺北"),
        ("台北車站", "<b>車站</b>在<b>臺北</b>"),
        ("「台北車站」", "車站在臺北"),
        ("車站 -台北", "<b>車站</b>在臺北"),
        ("蘋果ip*", "<b>蘋果iPhone</b>和iPad"),
        (r#""台北 車站"~1"#, "<b>臺北</b>的<b>車站</b>不是高雄車站"),
        ("。", "句號。"),
    ] {
        assert_eq!(library.html(query, &html.replace("<b>", "").replace("</b>", "")), html);
    }
}

#[test]
fn a_question_marks_its_words_or_else_its_grams() {
    let library = library();
    let query = library.parser.parse_any("京都有哪些寺院？").unwrap();
    let html = |text| Highlighter::new(&query, library.body).snippet(text).to_html();
    assert_eq!(html("北京と京都の寺院"), "北京と<b>京都</b>の<b>寺院</b>");
    assert_eq!(html("北京"), "北<b>京</b>");
}

#[test]
fn text_stays_text_in_html() {
    assert_eq!(
        library().html("台北&高雄", r#"<i a='b' c="d">臺北&高雄</i>"#),
        "&lt;i a=&#x27;b&#x27; c=&quot;d&quot;&gt;<b>臺北&amp;高雄</b>&lt;/i&gt;"
    );
}

#[test]
fn the_limit_counts_characters() {
    let highlighter = library().highlighter("台北車站");
    let html = |limit, text| highlighter.clone().with_max_chars(limit).snippet(text).to_html();
    assert_eq!(html(8, "甲乙丙丁臺北車站abcd"), "丙丁<b>臺北車站</b>ab");
    assert_eq!(html(8, "甲乙丙丁戊臺北車站"), "乙丙丁戊<b>臺北車站</b>");
    assert_eq!(html(8, "臺北車站甲乙丙丁戊"), "<b>臺北車站</b>甲乙丙丁");
    assert_eq!(html(3, "甲乙臺北車站"), "<b>臺北車</b>");
    assert_eq!(html(0, "甲乙臺北車站"), "");
    assert_eq!(html(3, "甲乙丙丁"), "甲乙丙");
    assert_eq!(html(usize::MAX, "「臺北車站」。"), "「<b>臺北車站</b>」。");
    assert_eq!(html(6, "ｶﾞ臺北車站、ｶﾞ"), "<b>臺北車站</b>、");
}

#[test]
fn the_fragment_with_most_of_the_query_wins() {
    let text = format!("臺北臺北臺北{0}臺北的車站{0}", "。".repeat(50));
    let snippet = library().highlighter("台北 車站").with_max_chars(7).snippet(&text);
    assert_eq!(snippet.to_html(), "。<b>臺北</b>的<b>車站</b>。");
    assert_eq!(&text[snippet.fragment_range()], snippet.fragment());
}

#[test]
fn the_best_value_of_a_document_is_shown() {
    let library = library();
    let document = document(library.body, &["高雄", "在臺北", "車站在臺北", "臺北的車站"]);
    let html = |query| library.highlighter(query).snippet_from_doc(&document).to_html();
    assert_eq!(html("台北 車站"), "<b>車站</b>在<b>臺北</b>");
    assert_eq!(html("東京"), "高雄");
    let empty = library.highlighter("東京").snippet_from_doc(&TantivyDocument::new());
    assert_eq!(empty, Snippet::default());
}

#[test]
fn a_whole_match_in_one_value_beats_pieces_in_another() {
    let library = library();
    let document = document(library.body, &["北京的都市", "京都"]);
    for parse in [HanQueryParser::parse, HanQueryParser::parse_best, HanQueryParser::parse_any] {
        let highlighter = Highlighter::new(&parse(&library.parser, "京都").unwrap(), library.body);
        assert_eq!(highlighter.snippet_from_doc(&document).to_html(), "<b>京都</b>");
    }
}

#[test]
fn only_the_branch_that_matched_is_marked() {
    let library = library();
    for parse in [HanQueryParser::parse, HanQueryParser::parse_best] {
        let query = parse(&library.parser, "(台北 AND 機場) OR 高雄").unwrap();
        let html = |text| Highlighter::new(&query, library.body).snippet(text).to_html();
        assert_eq!(html("臺北到高雄"), "臺北到<b>高雄</b>");
        assert_eq!(html("臺北的機場到高雄"), "<b>臺北</b>的<b>機場</b>到<b>高雄</b>");
    }
}

#[test]
fn a_hit_shows_its_best_match() {
    for (query, html) in
        [("北大", "东北的大米在<b>北</b>京<b>大</b>学"), ("什么", "這是<b>甚麼</b>")]
    {
        let text = html.replace("<b>", "").replace("</b>", "");
        let library = Library::of(&[&text]);
        let query = library.parser.parse_best(query).unwrap();
        let html_now = || Highlighter::new(&query, library.body).snippet(&text).to_html();
        let before_search = html_now();
        assert_eq!(ranked(&library.searcher, &query), [0]);
        assert_eq!([before_search, html_now()], [html; 2]);
    }
}

#[test]
fn the_whole_query_is_marked_in_any_mix_of_spellings() {
    const WORDS: [[&str; 2]; 6] = [
        ["2段", "二段"],
        ["8號", "八號"],
        ["りんご", "リンゴ"],
        ["辯護", "弁護"],
        ["公園", "公園"],
        ["第3章", "第三章"],
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    let mixes = Vec::from_iter((0..40).map(|_| {
        let count = rng.usize(2..=3);
        let mut words = rng.choose_multiple(WORDS, count);
        rng.shuffle(&mut words);
        let typed = String::from_iter(words.iter().map(|it| it[0]));
        (typed, String::from_iter(words.iter().map(|it| it[rng.usize(..2)])))
    }));
    let texts = Vec::from_iter(mixes.iter().map(|(_, written)| format!("前言，{written}。結語")));
    let library = Library::of(&texts).with_parser(|parser| parser.with_loose_spelling(true));
    for ((typed, written), text) in mixes.iter().zip(&texts) {
        for parse in [HanQueryParser::parse, HanQueryParser::parse_best] {
            let query = parse(&library.parser, typed).unwrap().rewrite(&library.searcher).unwrap();
            let html = Highlighter::new(&query, library.body).snippet(text).to_html();
            assert_eq!(html, format!("前言，<b>{written}</b>。結語"), "{typed}");
        }
    }
}

#[test]
fn a_snippet_does_not_depend_on_earlier_searches() {
    let (library, elsewhere) = (Library::of(&["zorbun"]), Library::of(&["zorbin"]));
    let query = library.parser.parse_best("zorbun").unwrap();
    let html = |query| Highlighter::new(query, library.body).snippet("zorbin").to_html();
    assert_eq!(ranked(&elsewhere.searcher, &query), [0]);
    assert_eq!(html(&query), "zorbin");
    assert_eq!(html(&query.rewrite(&elsewhere.searcher).unwrap()), "<b>zorbin</b>");
}

#[test]
fn a_snippet_says_which_value_it_is_from() {
    let library = library();
    let document = super::support::document(library.body, &["高雄", "臺北車站", "臺北"]);
    let index = |typed| library.highlighter(typed).snippet_from_doc(&document).value_index();
    assert_eq!(["高雄", "台北 車站", "花蓮"].map(index), [0, 1, 0]);
}

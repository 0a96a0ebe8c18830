//! Words with a slip or a wrong character, and what was meant by them.

use tantivy::Term;
use tantivy::query::TermQuery;
use tantivy::schema::IndexRecordOption;
use tantivy_han::search::Highlighter;

use super::support::{Library, NONE};

fn library(texts: &[impl AsRef<str>]) -> Library {
    Library::of(texts).with_parser(|parser| parser.with_loose_spelling(true))
}

fn correction(library: &Library, query: &str) -> Option<String> {
    library.parser.parse_best(query).unwrap().correction(&library.searcher).unwrap()
}

/// The first hit of `query`, with its marks.
fn first_html(library: &Library, texts: &[&str], query: &str) -> String {
    let query = library.parser.parse_best(query).unwrap();
    let first = super::support::ranked(&library.searcher, &query)[0];
    Highlighter::new(&query, library.body).snippet(texts[first]).to_html()
}

/// `word` with each kind of slip, at each place.
fn slips(word: &str, stray: char) -> Vec<String> {
    let chars = Vec::from_iter(word.chars());
    let mut slips = Vec::new();
    for at in 0..chars.len() {
        let mut edit = |edit: &dyn Fn(&mut Vec<char>)| {
            let mut chars = chars.clone();
            edit(&mut chars);
            slips.push(String::from_iter(chars));
        };
        edit(&|chars| chars.insert(at, stray));
        edit(&|chars| _ = chars.remove(at));
        edit(&|chars| chars[at] = stray);
        edit(&|chars| chars.swap(at, at.saturating_sub(1)));
    }
    slips.retain(|slip| !word.contains(slip));
    slips
}

#[test]
fn any_one_slip_is_forgiven_and_corrected() {
    // The compound is cut into words, so no term of the index is near it.
    let words =
        [("kubernetes", 'q'), ("シミュレーション", 'ヌ'), ("オンラインゲームサービス", 'ヌ')];
    let library = library(&words.map(|(word, _)| format!("新しい{word}の話")));
    for (number, (word, stray)) in words.into_iter().enumerate() {
        for typed in slips(word, stray) {
            assert_eq!(library.found(&typed), [number], "{typed}");
            assert_eq!(correction(&library, &typed).as_deref(), Some(word), "{typed}");
        }
    }
}

#[test]
fn a_slip_is_forgiven_in_a_sentence_and_in_a_long_name() {
    let library = library(&["シミュレーションの例", "AbstractSingletonProxyFactoryBeanDefinition"]);
    let sentence = "昨日の会議で見た新しいシュミレーションはどこにありますか";
    assert_eq!(correction(&library, sentence).unwrap(), sentence.replace("シュミ", "シミュ"));
    assert_eq!(library.found("AbstractSingletonProxyFactroyBeanDefinition"), [1]);
}

#[test]
fn a_correction_is_highlighted() {
    let texts = ["JavaScript 教程", "シミュレーションの例", "サーバーの設定"];
    let library = library(&texts);
    assert_eq!(first_html(&library, &texts, "javascirpt"), "<b>JavaScript</b> 教程");
    assert_eq!(first_html(&library, &texts, "シュミレーション"), "<b>シミュレーション</b>の例");
    assert_eq!(first_html(&library, &texts, "サ－バ－"), "<b>サーバー</b>の設定");
}

#[test]
fn short_words_numbers_codes_and_quoted_text_have_no_slips() {
    let library = library(&["from カメラ 1234567 abcdef12 abcdef-12 kubernetes"]);
    for query in
        ["form", "カメタ", "1234568", "abcdeg12", "abcdeg-12", "\"kubernetse\"", "kubernxtse"]
    {
        assert_eq!(library.found(query), NONE, "{query}");
        assert_eq!(correction(&library, query), None, "{query}");
    }
    assert_eq!(library.found("from -kubernetse"), [0]);
}

#[test]
fn the_commoner_correction_comes_first() {
    let library = library(&["zorban", "zorbin 和較長的文字", "zorbin 和較長的文字"]);
    assert_eq!(library.ranked("zorbun"), [1, 2, 0]);
    assert_eq!(library.ranked_best("zorbun"), [1, 2, 0]);
    assert_eq!(correction(&library, "zorbun").unwrap(), "zorbin");
}

#[test]
fn a_word_that_documents_have_is_corrected_only_to_a_far_commoner_one() {
    let with_copies =
        |copies| library(&[vec!["zorbun 和較長的文字"], vec!["zorbin"; copies]].concat());
    assert_eq!(with_copies(10).found("zorbun"), [0]);
    let library = with_copies(40);
    for hits in [library.ranked("zorbun"), library.ranked_best("zorbun")] {
        assert_eq!((hits[0], hits.len()), (0, 41));
    }
}

#[test]
fn a_text_that_no_search_has_seen_makes_no_word_a_typo() {
    let library = library(&["zorbun"]);
    assert_eq!(library.html("zorbun", "zorbin"), "zorbin");
}

#[test]
fn the_rest_of_the_query_stays_as_it_was_typed() {
    let library = Library::of(&["JavaScript 教程", "Kubernetes", "サーバーのシミュレーション"]);
    for (typed, meant) in [
        ("Javascirpt　教程 -发烧", "Javascript　教程 -发烧"),
        ("body:(JAVASCIRPT OR kubernetse)^2", "body:(JAVASCRIPT OR kubernetes)^2"),
        ("javascirpt xxjavascirpt", "javascript xxjavascirpt"),
        ("サ－バ－のｼｭﾐﾚｰｼｮﾝ", "サーバーのシミュレーション"),
    ] {
        assert_eq!(correction(&library, typed).as_deref(), Some(meant));
        assert_eq!(correction(&library, meant), None);
    }
}

#[test]
fn a_correction_tells_nothing_of_documents_that_a_filter_hides() {
    let library = library(&["zorbin secret", "zorbin secret", "zorban public"]);
    let own = |word| {
        let term = Term::from_field_text(library.body.grams(), word);
        let filter = Box::new(TermQuery::new(term, IndexRecordOption::Basic));
        let query = library.parser.parse("zorbun").unwrap().with_filter(filter);
        query.correction(&library.searcher).unwrap()
    };
    assert_eq!([own("public").as_deref(), own("nobody").as_deref()], [Some("zorban"), None]);
}

#[cfg(feature = "sound")]
mod homophones {
    use super::*;

    fn library(texts: &[&str]) -> Library {
        Library::of(texts).with_parser(|parser| parser.with_sound(true))
    }

    #[test]
    fn they_need_sounds_and_are_highlighted() {
        let texts = ["哈雷彗星", "南京雨花台"];
        assert_eq!(super::library(&texts).found("雨化台"), NONE);
        assert_eq!(first_html(&library(&texts), &texts, "雨化台"), "南京<b>雨花台</b>");
        assert_eq!(first_html(&library(&texts), &texts, "慧星"), "哈雷<b>彗星</b>");
    }

    #[test]
    fn the_meant_word_ranks_above_the_typed_characters_apart() {
        let library = library(&["四个人的伤亡", "死亡的原因有很多种"]);
        assert_eq!(library.ranked_best("四亡")[0], 1);
    }

    #[test]
    fn a_correction_is_in_the_script_of_the_query_or_else_of_the_documents() {
        let simplified = library(&["宝宝发烧怎么办", "头发很长", "面瘫的治疗"]);
        let traditional = library(&["寶寶發燒怎麼辦", "頭髮很長", "面癱的治療"]);
        for library in [&simplified, &traditional] {
            for (typed, meant) in [
                ("法烧", "发烧"),
                ("法燒", "發燒"),
                ("頭罰", "頭髮"),
                ("宝宝法烧怎么办", "宝宝发烧怎么办"),
            ] {
                assert_eq!(correction(library, typed).as_deref(), Some(meant));
            }
        }
        assert_eq!(correction(&simplified, "面坦").unwrap(), "面瘫");
        assert_eq!(correction(&traditional, "面坦").unwrap(), "面癱");
    }

    #[test]
    fn pinyin_that_finds_its_word_is_no_typo() {
        assert_eq!(correction(&library(&["图书馆", "tushugan"]), "tushuguan"), None);
    }
}

//! A search as the user types.

use tantivy_han::search::HanQueryParser;

use super::support::{Library, NONE, ranked};

fn library(texts: &[&str]) -> Library {
    Library::of(texts).with_parser(|parser| parser.with_prefix(true))
}

/// The starts of `query` that find nothing.
fn empty_pages<'q>(library: &Library, query: &'q str) -> Vec<&'q str> {
    let is_empty = |typed: &&str| {
        [HanQueryParser::parse, HanQueryParser::parse_best].iter().any(|parse| {
            ranked(&library.searcher, &parse(&library.parser, typed).unwrap()).is_empty()
        })
    };
    query.char_indices().map(|(at, c)| &query[..at + c.len_utf8()]).filter(is_empty).collect()
}

#[test]
fn only_the_very_end_may_be_unfinished() {
    let library = library(&["Python 教程"]);
    for query in ["py", "教程 py", "教程py", "body:py", "教程 AND py", "\"教程 py"] {
        assert_eq!(library.found(query), [0], "{query}");
    }
    for query in ["py 教程", "py ", "\"py\"", "pz", "py AND happy"] {
        assert_eq!(library.found(query), NONE, "{query}");
    }
    assert_eq!(library.found("教程 -py"), [0]);
    assert_eq!(library.ranked_any("py"), [0]);
    assert_eq!(library.html("py", "Python 教程"), "<b>Python</b> 教程");
    assert_eq!(Library::of(&["Python 教程"]).found("py"), NONE);
}

#[test]
fn a_finished_word_ranks_above_a_longer_one() {
    let common = "java 是一種很常見的程式語言";
    let library = library(&["javascript", common, common, common]);
    assert_eq!(library.ranked("java"), [1, 2, 3, 0]);
    assert_eq!(library.ranked_best("java"), [1, 2, 3, 0]);
}

#[test]
fn the_rarest_of_many_completions_is_found() {
    let mut texts =
        Vec::from_iter(('a'..='z').flat_map(|a| ('a'..='z').map(move |b| format!("p{a}{b}"))));
    texts.push("教程 pzzzz".into());
    let library = Library::of(&texts).with_parser(|parser| parser.with_prefix(true));
    assert_eq!(library.found("教程 p"), [texts.len() - 1]);
}

#[test]
fn no_page_is_empty_on_the_way_to_a_hit() {
    let mut empty = Vec::new();
    for (query, text) in [
        ("iPhone 15 Pro 的價格", "iPhone 15 Pro 的價格是多少"),
        ("2031年4月のC++講座", "2031年4月のC++講座"),
        ("台北 AND taipei OR 高雄", "台北 Taipei"),
        ("台北 NOT 高雄", "台北車站"),
        ("泳ぎませんでした", "海で泳いだ"),
        ("引っ越し", "来月の引越"),
        ("りんご", "青森のリンゴ"),
        ("ばいおりん", "ヴァイオリンの教室"),
        ("studies", "study"),
        ("running", "run"),
        ("creme", "crème"),
        ("résumé", "resume"),
        ("email", "E-mail"),
        ("t-shirt", "tshirt"),
        ("0355550123", "03-5555-0123"),
        ("03-5555-0123", "0355550123"),
        ("3,980円", "3980円"),
        ("book", "MacBook"),
        ("javascirpt", "JavaScript"),
        ("シミュレーシヨン", "シミュレーション"),
    ] {
        let library = library(&[text]).with_parser(|parser| parser.with_loose_spelling(true));
        empty.extend(empty_pages(&library, query));
    }
    assert_eq!(empty, [""; 0]);
}

#[cfg(feature = "sound")]
#[test]
fn no_page_is_empty_on_the_way_to_a_sound() {
    let mut empty = Vec::new();
    for (queries, text) in [
        ("tushuguan, tu shu guan, tu2shu1guan3, tsg, 图书guan, ㄊㄨˊㄕㄨㄍㄨㄢˇ", "新建的图书馆"),
        ("zhangxiaoming, zangxiaoming", "作者是張曉明"),
        ("beijingtianqi, xi'an", "西安和北京的天气"),
        ("kge", "K歌之王"),
        ("tokyo, toukyou, とうきょう", "東京の天気"),
        ("toshokan, としょかん", "市立図書館"),
        ("matcha, shimbun", "抹茶と新聞"),
        ("pikachuu, sakura", "ピカチュウとさくら"),
        ("shingekinokyojin, yamada tarou", "山田太郎と進撃の巨人"),
    ] {
        let library = library(&[text]).with_parser(|parser| parser.with_sound(true));
        empty.extend(queries.split(", ").flat_map(|query| empty_pages(&library, query)));
    }
    assert_eq!(empty, [""; 0]);
}

/// Among many texts that start alike, the search for the last syllable gives up.
#[cfg(feature = "sound")]
#[test]
fn no_page_is_empty_among_many_near_sounds() {
    let characters = Vec::from_iter(('一'..='龥').step_by(3));
    let mut texts = Vec::from_iter(
        characters.chunks(8).map(|others| format!("越，經，期，月，{}", String::from_iter(others))),
    );
    texts.push("月經期間的飲食".into());
    let library = Library::of(&texts).with_parser(|it| it.with_prefix(true).with_sound(true));
    for typed in ["yuejingqij", "yuejingqiji", "yuejingqijia", "yuejingqijian"] {
        assert!(library.found(typed).contains(&(texts.len() - 1)), "{typed}");
    }
}

#[cfg(feature = "sound")]
#[test]
fn a_finished_sound_ranks_above_a_longer_one() {
    let library = library(&["東京", "投棄された物"]).with_parser(|parser| parser.with_sound(true));
    assert_eq!(library.ranked("とうき"), [1, 0]);
    assert_eq!(library.ranked_best("とうき"), [1, 0]);
    assert_eq!(library.html("toky", "東京の天気"), "<b>東京</b>の天気");
}

#[test]
fn an_exclusion_holds_while_the_rest_is_typed() {
    let library = library(&["手機 iPhone Wi-Fi", "手機 Pixel Wi-Fi", "血型 A", "血型 B"]);
    for rank in [Library::ranked, Library::ranked_best] {
        assert_eq!(rank(&library, "手機 -iphone wi-"), [1]);
        assert_eq!(rank(&library, "血型 NOT A"), [3]);
    }
}

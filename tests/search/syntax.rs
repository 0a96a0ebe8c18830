//! What queries mean.

use super::support::{Library, NONE, ranked, sorted};

fn stations() -> Library {
    Library::of(&[
        "我們在臺北車站見面",
        "車站離台北很遠",
        "高雄車站的便當",
        "台北機場的巴士",
        "列車於09:45從東京(大阪)出發",
        "台北，車站 Taipei Station AND more",
    ])
}

#[track_caller]
fn assert_finds(library: &Library, cases: &[(&str, &[usize])]) {
    for &(query, documents) in cases {
        assert_eq!(library.found(query), documents, "{query}");
    }
}

#[test]
fn quoted_text_is_an_exact_substring() {
    let library = stations();
    assert_eq!(library.found("台北車站"), [0, 1, 5]);
    for query in [r#""台北车站""#, "'台北車站'", "「台北車站」", "『台北車站』", "“台北 車站”"]
    {
        assert_eq!(library.found(query), [0], "{query}");
    }
}

#[test]
fn a_long_quotation_must_match_to_its_end() {
    let start = "我們在臺北車站見面".repeat(10);
    let library = Library::of(&[format!("{start}了"), format!("{start}吧")]);
    assert_eq!(library.found(&format!("「{start}吧」")), [1]);
}

#[test]
fn quoted_text_finds_other_spellings_of_its_words() {
    let library = Library::of(&["弁護士に相談する", "相談する弁護人"]);
    assert_eq!(library.found("「辯護士に相談」"), [0]);
}

#[test]
fn operators_combine() {
    assert_finds(
        &stations(),
        &[
            ("台北 車站", &[0, 1, 5]),
            ("台北 AND 巴士", &[3]),
            ("高雄 OR 巴士", &[2, 3]),
            ("「高雄」OR「巴士」", &[2, 3]),
            ("車站 -台北", &[2]),
            ("車站 NOT 台北", &[2]),
            ("車站 AND NOT 台北", &[2]),
            ("車站 AND (NOT 台北)", &[2]),
            ("車站 NOT NOT 高雄", &[2]),
            ("-台北", &[2, 4]),
            ("巴士 OR -台北", &[2, 3, 4]),
            ("車站 -(高雄 OR 見面)", &[1, 5]),
            ("(高雄 OR 見面)AND(車站)", &[0, 2]),
            ("高雄 AND 便當 OR 台北 AND 巴士", &[2, 3]),
            ("body:(高雄 OR 巴士) body:便當", &[2]),
            ("*", &[0, 1, 2, 3, 4, 5]),
        ],
    );
}

#[test]
fn a_space_binds_less_tightly_than_operators() {
    assert_finds(
        &stations(),
        &[
            ("台北 見面 OR 巴士", &[0, 3]),
            ("台北 OR 高雄 見面 OR 便當", &[0, 2]),
            ("台北 AND 車站 高雄 AND 便當", &[]),
            ("台北 見面 OR 見面", &[0]),
        ],
    );
}

#[test]
fn a_space_can_mean_or() {
    let library = stations().with_parser(|parser| parser.with_conjunction_by_default(false));
    assert_finds(
        &library,
        &[("高雄 巴士", &[2, 3]), ("+高雄 巴士", &[2]), ("高雄 巴士 -台北", &[2])],
    );
}

#[test]
fn exclusion_needs_the_substring() {
    assert_eq!(stations().found("車站 -台北車站"), [1, 2, 5]);
}

#[test]
fn what_is_no_syntax_is_text() {
    assert_finds(
        &stations(),
        &[
            ("台北\u{3000}巴士", &[3]),
            ("台北\u{A0}巴士", &[3]),
            ("高雄\u{3000}OR\u{3000}巴士", &[2, 3]),
            ("09:45", &[4]),
            ("09:46", &[]),
            ("東京(大阪)", &[4]),
            ("東京(京都)", &[]),
            ("東京（大阪）", &[4]),
            ("(東京(大阪) OR 高雄)", &[2, 4]),
            ("車站(高雄 OR 見面)", &[0, 2]),
            ("\"台北 巴士", &[3]),
            ("「台北 巴士", &[3]),
            ("(台北 巴士", &[3]),
            ("台北) 巴士", &[3]),
            ("台北:巴士", &[3]),
            ("台北 - 巴士 ?! ()", &[3]),
            ("--巴士", &[3]),
            ("[巴士] <台北> /機場/", &[3]),
            ("body:[巴士]", &[3]),
            ("巴士\\", &[3]),
            ("body\\:巴士", &[]),
            ("台北^巴士", &[3]),
            ("OR 巴士 AND", &[3]),
            ("AND", &[5]),
            ("", &[]),
            ("。", &[]),
        ],
    );
}

#[test]
fn slop_counts_units_between_words() {
    let library =
        Library::of(&["圖書館開放", "圖書館週末開放", "圖書館在每個週末開放", "開放圖書館"]);
    assert_finds(
        &library,
        &[
            (r#""圖書館 開放"~1"#, &[0]),
            (r#""圖書館 開放"~2"#, &[0, 1]),
            (r#""图书馆开放"~4"#, &[0, 1]),
            (r#""圖書館 開放"~5"#, &[0, 1, 2, 3]),
            (r#""圖書館 開放"~99999999999"#, &[0, 1, 2, 3]),
            (r#"開放 -"圖書館 開放"~2"#, &[2, 3]),
        ],
    );
    assert_eq!(library.ranked(r#""圖書館 開放"~5"#)[0], 0);
}

#[test]
fn a_prefix_goes_on_to_the_end_of_its_unit() {
    let library = Library::of(&["新款蘋果iPhone手機", "蘋果的iPad", "新款蘋果派", "iPhone 2031"]);
    assert_finds(
        &library,
        &[
            (r#""新款苹果ip"*"#, &[0]),
            (r#""蘋果 ip"*"#, &[0]),
            (r#""果ip"*"#, &[0]),
            (r#""新款蘋"*"#, &[0, 2]),
            (r#""iphone 20"*"#, &[3]),
            ("ip*", &[0, 1, 3]),
            ("ip", &[]),
        ],
    );
}

#[test]
fn a_prefix_stands_for_many_terms() {
    let texts: Vec<_> = (100..300).map(|number| format!("型號7{number}")).collect();
    let library = Library::of(&texts);
    assert_eq!(library.found("型號7*").len(), texts.len());
    assert_eq!(library.found("7*").len(), texts.len());
}

#[test]
fn plain_text_has_no_syntax() {
    let library = stations();
    let all = |text| sorted(ranked(&library.searcher, &library.parser.parse_all(text).unwrap()));
    assert_eq!(all("車站 -高雄"), [2]);
    assert_eq!(all("高雄 OR 巴士"), NONE);
    assert_eq!(all("「台北車站」"), [0, 1, 5]);
    assert_eq!(library.ranked_any("高雄有什麼好吃的便當？ -高雄")[0], 2);
    assert_eq!(library.ranked_any("？"), NONE);
}

#[test]
fn a_name_is_found_without_its_dot_unless_it_is_quoted() {
    let library = Library::of(&["ジョン・レノンの歌", "總統喬治·布希表示", "コカ・コーラを飲む"]);
    assert_finds(
        &library,
        &[("ジョンレノン", &[0]), ("乔治布希", &[1]), ("コカコーラ", &[2]), ("「乔治布希」", &[])],
    );
}

#[test]
fn skin_tones_and_small_counting_kana_are_folded() {
    let library = Library::of(&["いいね👍🏽", "霞ヶ関の官庁"]);
    assert_finds(&library, &[("👍", &[0]), ("霞ケ関", &[1])]);
}

#[test]
fn a_hyphen_that_another_closes_is_text() {
    let titles =
        ["海の図書室 -春の章-", "晴れの日 -Live 2031-（初回盤）", "海の図書室 wi-fi", "海の図書室"];
    assert_finds(
        &Library::of(&titles),
        &[
            (titles[0], &[0]),
            (titles[1], &[1]),
            ("図書室 -春の章", &[2, 3]),
            ("図書室 -wi-fi", &[0, 3]),
            ("図書室 -春の章 -wi-fi", &[3]),
            ("図書室 -春の章 wi-fi", &[2]),
            ("図書室 -春の章 - 海", &[2, 3]),
            ("図書室 -「春の章-」", &[2, 3]),
        ],
    );
}

#[test]
fn text_without_its_punctuation_finds_its_source_and_ranks_it_lower() {
    let library = Library::of(&["學而時習之，不亦說乎", "學而時習之不亦說乎", "往北，京都"]);
    assert_eq!(library.ranked("時習之不亦說"), [1, 0]);
    assert_eq!(library.html("時習之不亦說", "學而時習之，不亦說乎"), "學而<b>時習之，不亦說</b>乎");
    assert_finds(
        &library,
        &[("「時習之不亦說」", &[1]), ("「習之，不亦」", &[0, 1]), ("北京", &[])],
    );
    assert_finds(&library, &[("「時，之」", &[]), ("「往，京」", &[])]);
}

#[test]
fn a_repeated_operand_loses_no_other() {
    let library = stations().with_parser(|parser| parser.with_conjunction_by_default(false));
    let all: &[usize] = &[0, 1, 2, 3, 5];
    assert_finds(
        &library,
        &[("高雄 台北 AND 台北", all), ("高雄 (+台北)", all), ("高雄 (台北 台北)", all)],
    );
}

#[test]
fn an_escaped_star_is_text() {
    let library = Library::of(&["sta", "station"]);
    assert_finds(
        &library,
        &[
            (r"sta\*", &[0]),
            (r"\*", &[]),
            (r"body:\*", &[]),
            (r"sta\\*", &[0, 1]),
            ("sta*", &[0, 1]),
        ],
    );
}

#[test]
fn an_exclusion_needs_its_symbols() {
    let library = Library::of(&["C++ 入門", "C# 入門", "C 入門", "1.5 入門", "1、5 入門"]);
    assert_eq!(library.found("入門 -C++"), [1, 2, 3, 4]);
    assert_eq!(library.found("入門 -\"1.5\""), [0, 1, 2, 4]);
    assert_eq!(library.found("入門 -C"), [3, 4]);
}

#[test]
fn under_slop_no_two_words_match_the_same_text() {
    let library = Library::of(&["臺北", "臺北到臺北", "臺北以北", "北，臺北"]);
    assert_eq!(library.found("\"台北 台北\"~2"), [1]);
    assert_eq!(library.found("\"台北 北\"~9"), [1, 2, 3]);
}

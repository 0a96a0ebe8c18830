//! Dates, amounts and addresses in other spellings. The rows of `values.tsv` are model-labelled.

use fastrand::Rng;

use super::support::{Library, NONE};

fn library(texts: &[impl AsRef<str>]) -> Library {
    Library::of(texts).with_parser(|parser| parser.with_loose_spelling(true))
}

/// Each is a query, a text with the same value, and one with another.
fn failures(rows: &[[String; 3]]) -> Vec<&[String; 3]> {
    let library = library(&Vec::from_iter(rows.iter().flat_map(|[_, same, other]| [same, other])));
    let holds = |index: usize, query: &str| {
        let (same, other) = (2 * index, 2 * index + 1);
        let (found, best) = (library.found(query), library.ranked_best(query));
        let first = best.iter().find(|hit| [same, other].contains(hit));
        found.contains(&same) && !found.contains(&other) && first == Some(&same)
    };
    rows.iter().enumerate().filter(|(index, row)| !holds(*index, &row[0])).map(|it| it.1).collect()
}

#[test]
fn the_same_value_is_found_and_ranks_above_another() {
    let row = |line: &str| Vec::from_iter(line.split('\t').skip(1).map(String::from)).try_into();
    let rows =
        Vec::from_iter(include_str!("values.tsv").lines().skip(1).map(|it| row(it).unwrap()));
    let failures = failures(&rows);
    assert!(failures.is_empty(), "{failures:?}");
}

#[test]
fn a_value_ranks_above_one_that_has_its_characters() {
    for (query, same, other) in [
        ("二月", "到了2月的時候天氣還是很冷", "十二月"),
        ("百分之二十", "今年的營收比去年成長了20%", "百分之二十五"),
        ("誰在2024年3月5日發表演說", "他在2024-03-05發表演說", "他在2024年5月3日發表演說"),
    ] {
        assert_eq!(library(&[other, same]).ranked_best(query)[0], 1, "{query}");
    }
}

#[test]
fn quoted_text_is_as_typed_and_every_substring_is_found() {
    let library = library(&["2021-06-09", "十二月", "本町2-14-30"]);
    assert_eq!(library.found("\"2021年6月9日\""), NONE);
    assert_eq!([library.found("二月"), library.found("14-30")], [[1], [2]]);
}

#[test]
fn any_word_may_follow_a_month_and_day_that_follow_a_year() {
    let texts =
        ["2024-03-05 日本出張", "1999/3/5,人事異動", "3-5人", "2024年 3-5人", "2024-05-03 日本"];
    let library = library(&texts);
    assert_eq!(library.found("3月5日"), [0, 1]);
    assert_eq!(library.html_of_hit("3月5日", texts[0]), "2024-<b>03-05</b> 日本出張");
}

#[test]
fn words_that_look_like_numbers_stay_words() {
    let library = library(&["1般 10分 1000葉 3重 9州 100度"]);
    for word in ["一般", "十分", "千葉", "三重", "九州", "百度"] {
        assert_eq!(library.found(word), NONE, "{word}");
    }
}

#[test]
fn the_whole_value_is_highlighted() {
    for (query, html) in [
        ("2021/6/9", "9月の<b>令和3年6月9日</b>に発売"),
        ("2-14-3", "3階は<b>二丁目14番地の3</b>です"),
        ("15:30", "30人在<b>下午3點半</b>集合"),
        ("三万五", "年收入<b>35,000</b>"),
        ("0912345678", "手機<b>886 912 345 678</b>"),
    ] {
        let text = html.replace("<b>", "").replace("</b>", "");
        assert_eq!(library(&[&text]).html(query, &text), html);
    }
}

/// From 1 to 99.
fn han(number: u32) -> String {
    let digit =
        |digit: u32| ["", "一", "二", "三", "四", "五", "六", "七", "八", "九"][digit as usize];
    match number / 10 {
        0 => digit(number).into(),
        1 => format!("十{}", digit(number % 10)),
        tens => format!("{}十{}", digit(tens), digit(number % 10)),
    }
}

/// Some spellings of the value of one `kind` that three numbers make. They are from 1 to 9.
fn spellings(kind: usize, [a, b, c]: [u32; 3]) -> Vec<String> {
    let (tens, day) = (10 * a + b, 10 + c + b);
    match kind {
        0 => vec![format!("第{tens}季"), format!("第{}季", han(tens)), format!("第0{tens}季")],
        1 => vec![
            format!("{}年{a}月{day}日", 2018 + c),
            format!("{}-0{a}-{day}", 2018 + c),
            format!("{}0{a}{day}", 2018 + c),
            format!("R{c}.{a}.{day}"),
            format!("令和{}年{}月{}日", han(c), han(a), han(day)),
            format!("民國{}年{a}月{day}號", 107 + c),
        ],
        2 => vec![
            format!("{}:{}", 12 + a, 10 + b),
            format!("下午{}點{}分", han(a), han(10 + b)),
            format!("午後{a}時{}分", 10 + b),
        ],
        3 => vec![
            format!("{tens},000元"),
            format!("{a}.{b}万元"),
            format!("{a}萬{b}千元"),
            format!("{}万{}千元", han(a), han(b)),
        ],
        4 => vec![format!("{tens}%"), format!("百分之{}", han(tens)), format!("{a}割{b}分")],
        5 => vec![
            format!("本町{a}-{day}-{c}"),
            format!("本町{a}ー{day}ー{c}"),
            format!("本町{}丁目{day}番{c}号", han(a)),
            format!("本町{a}丁目{}番地の{}", han(day), han(c)),
        ],
        6 => vec![
            format!("中山路{c}段{day}-{a}號{b}樓"),
            format!("中山路{}段{day}之{a}號{b}F", han(c)),
            format!("中山路{c}段{day}號之{a} {}樓", han(b)),
        ],
        _ => vec![
            format!("09{tens}-{c}45-678"),
            format!("09{tens}{c}45678"),
            format!("+886 9{tens} {c}45 678"),
        ],
    }
}

#[test]
fn a_random_value_is_found_in_another_spelling_and_its_neighbour_is_not() {
    const KINDS: usize = 8;
    let mut rng = Rng::with_seed(32);
    let row = |index: usize| {
        let numbers @ [a, b, c] = [(); 3].map(|()| rng.u32(1..=9));
        let mut spelt = |numbers| rng.choice(spellings(index % KINDS, numbers)).unwrap();
        [spelt(numbers), spelt(numbers), spelt([a % 9 + 1, b, c])]
    };
    let rows = Vec::from_iter((0..20 * KINDS).map(row));
    let failures = failures(&rows);
    assert!(failures.is_empty(), "{failures:?}");
}

//! Words found by their sounds.

#![cfg(feature = "sound")]

use super::support::{Library, NONE};

fn library(texts: &[&str]) -> Library {
    Library::of(texts).with_parser(|parser| parser.with_sound(true))
}

/// The model-labelled cases of `sound.tsv`, with each document alone and among all the others.
#[test]
fn every_case_holds() {
    let columns = |line| Vec::from_iter(str::split(line, '\t')).try_into().unwrap();
    let rows: Vec<[&str; 4]> = include_str!("sound.tsv").lines().skip(1).map(columns).collect();
    let together = library(&Vec::from_iter(rows.iter().map(|&[.., document]| document)));
    for (index, row @ &[_, expect, query, document]) in rows.iter().enumerate() {
        let is_hit = expect == "hit";
        assert_eq!(library(&[document]).found(query) == [0], is_hit, "{row:?}");
        assert_eq!(together.found(query).contains(&index), is_hit, "{row:?}");
        assert!(!is_hit || together.html_of_hit(query, document).contains("<b>"), "{row:?}");
    }
}

#[test]
fn every_way_of_typing_reaches_the_word() {
    for (queries, html) in [
        ("Tu Shu Guan, tu2 shu1 guan3, t s g, 图shu馆, ㄊㄨˊ ㄕㄨ ㄍㄨㄢˇ", "新建的<b>图书馆</b>"),
        ("ㄇㄚ˙ㄇㄚ, ㄇㄚㄇㄚ˙, ma1ma5, māma", "我的<b>媽媽</b>"),
        ("lu:you, lǚyóu, lv3you2", "出国<b>旅游</b>指南"),
        ("zhang xiaoming, zxm, 張xiaoming", "作者是<b>張曉明</b>"),
        ("tōkyō, toukyou, とうきょう, ﾄｳｷｮｳ", "<b>東京</b>の天気"),
        ("yamada tarou, やまだたろう, Yamada Taro", "担当は<b>山田太郎</b>です"),
        ("bengoshi, べんごし", "<b>弁護士</b>に相談する"),
        ("shigoto, しごと", "今日の<b>仕事</b>は終わった"),
        ("zuangxiu, zhuanxiu", "房屋<b>装修</b>"),
        ("kalaok", "去唱<b>卡拉OK</b>"),
        ("aqzhengzhuan", "讀<b>阿Q正傳</b>"),
        ("jihua", "新的<b>計劃</b>"),
        ("beijingtianqi, beijing tianqi", "今天<b>北京</b>的<b>天气</b>"),
        ("iphone shouji, iphone 手ji", "<b>iPhone</b>是<b>手机</b>"),
    ] {
        let text = html.replace("<b>", "").replace("</b>", "");
        let library = library(&[&text]);
        for query in queries.split(", ") {
            assert_eq!(library.found(query), [0], "{query}");
            assert_eq!(library.html(query, &text), html, "{query}");
        }
    }
}

#[test]
fn a_sound_ranks_below_the_text_as_typed() {
    let library = library(&["大阪の天気", "osakaの天気", "卵を使う", "たまごを使う"]);
    assert_eq!(library.ranked("osaka"), [1, 0]);
    assert_eq!(library.ranked("たまご"), [3, 2]);
}

#[test]
fn fuzzy_pinyin_ranks_below_the_exact_sound() {
    let library = library(&["南京", "蓝鲸是最大的动物"]);
    assert_eq!(library.ranked("lanjing"), [1, 0]);
    assert_eq!(library.ranked_best("lanjing"), [1, 0]);
}

#[test]
fn sounds_are_off_by_default_and_for_quoted_or_excluded_text() {
    assert_eq!(Library::of(&["新建的图书馆"]).found("tushuguan"), NONE);
    let library = library(&["新建的图书馆"]);
    assert_eq!(library.found("\"tushuguan\""), NONE);
    assert_eq!(library.found("新建 -tushuguan"), [0]);
}

#[test]
fn sounds_that_can_be_cut_in_countless_ways_are_answered() {
    let library = library(&["新建的图书馆", "是是是是", "東京の天気"]);
    for piece in ["s", "shi ", "ㄕ", "こう"] {
        let query = format!("tushuguan OR ({}新)", piece.repeat(80));
        assert_eq!(library.found(&query), [0], "{piece}");
    }
}

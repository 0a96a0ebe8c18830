use tantivy_han::{Kind, Segmenter};

use crate::{assert_word, cut};

#[track_caller]
fn assert_all(kind: Kind, marked: &[&str]) {
    marked.iter().for_each(|marked| assert_word(marked, kind));
}

#[test]
fn numbers() {
    assert_all(
        Kind::Number,
        &["共有{1,298}人", "約{３．５億}人", "人口{三千五百萬}人", "計{壹萬貳仟}件", "{第15}屆"],
    );
}

#[test]
fn a_full_width_comma_groups_only_full_width_digits() {
    assert_word("票价50，{120元}可买三张", Kind::Money);
    assert_word("共有{１，２９８}人", Kind::Number);
}

#[test]
fn dates_and_times() {
    assert_all(
        Kind::Date,
        &[
            "訂於{2031年3月14日}舉行",
            "{民國98年}成立",
            "{令和元年5月}に開業",
            "{平成十二年}の調査",
            "于{二〇〇八年八月}开幕",
            "期限是{2031-03-14}。",
        ],
    );
    assert_all(Kind::Time, &["列車於{09:45}出發", "{下午三點半}開會", "{午後3時20分}に始まる"]);
}

#[test]
fn an_era_or_a_spoken_percentage_needs_no_context() {
    assert_all(Kind::Date, &["{令和元年}", "{平成元年}", "{大正元年}", "{民國元年}", "{令和二年}"]);
    assert_all(
        Kind::Percent,
        &["{百分之一}", "{百分之五}", "{百分之十}。", "{百分之五十}", "{百分之百}"],
    );
}

#[test]
fn amounts() {
    assert_all(Kind::Money, &["耗資{300萬美元}興建", "售價{$5.99}起", "価格は{1,200円}です"]);
    assert_all(
        Kind::Percent,
        &["成長{12.5%}以上", "增长了{百分之五}。", "{百分之三十五}的人", "下降{百分之二点五}，"],
    );
    assert_all(
        Kind::Fraction,
        &["約占{三分之一}。", "全体の{4分の1}を占める", "加入{3/4}杯水", "只有{五百分之一}。"],
    );
}

#[test]
fn addresses() {
    assert_all(
        Kind::Address,
        &[
            "位於{臺北市中山北路二段45號}的大樓",
            "{東京都港区六本木6-10-1}に移転",
            "本社は{港区六本木6丁目10番1号}にある",
            "{千代田区丸の内1丁目}にある",
            "{丸の内1丁目}にある",
            "本社は{自由が丘2丁目}です",
            "{港区虎ノ門1-2-3}に移転",
            "会社の{銀座4丁目}の店",
            "位於{彌敦道100號}的大樓",
            "地址：{廣東道5號}",
            "地址：{皇后大道中99號}",
        ],
    );
    assert_all(Kind::Url, &["請見{https://example.com/a?b=1}。", "上{www.example.org}查詢"]);
    assert_all(Kind::Email, &["寄到{a.b@example.org}即可"]);
    assert_all(Kind::IpAddress, &["連到{192.168.0.1}。", "位址是{2001:db8::1}。"]);
}

#[test]
fn a_word_that_ends_like_a_road_starts_no_address() {
    let segmenter = Segmenter::new();
    for text in ["我不知道3號是誰", "電視頻道5號"] {
        assert!(segmenter.segment(text).all(|word| word.kind != Kind::Address), "{text}");
    }
}

#[test]
fn timestamps() {
    assert_all(
        Kind::Date,
        &[
            "於{2031-03-14T09:45}開始",
            "於{2031-03-14T09:45:30Z}開始",
            "at {2031-03-14T09:45:30.125+08:00}.",
            "{2031-03-14t09:45:30-0500}",
            "備份{20310314T094530Z}完成",
        ],
    );
    let parts = cut(&Segmenter::new().with_parts(true), "2031-03-14T09:45:30+08:00");
    assert_eq!(parts, "2031-03-14|T|09:45:30|+08:00");
}

#[test]
fn other_scripts() {
    assert_all(Kind::OtherScript, &["支援{Wi-Fi}連線", "前往{서울}開會", "他說{Привет}。"]);
    assert_all(Kind::Emoji, &["好{👨‍👩‍👧}啊", "去{🇯🇵}玩"]);
}

#[test]
fn reduplicated_and_affixed_words() {
    assert_all(
        Kind::Reduplication,
        &["大家{開開心心}地回家", "我們再{研究研究}吧", "你來{想一想}吧"],
    );
    assert_all(Kind::Affixed, &["{學生們}都來了"]);
}

#[test]
fn words_that_look_like_numbers_are_settled_by_score() {
    assert_all(Kind::Word, &["{一切}都很順利", "{萬一}下雨就取消", "他{十分}高興"]);
    assert_word("在{三點十分}出發", Kind::Time);
}

#[test]
fn parts_follow_the_habit_of_the_language() {
    let segmenter = Segmenter::new().with_parts(true);
    assert_eq!(cut(&segmenter, "成長了25%"), "成長|了|25%");
    assert_eq!(cut(&segmenter, "成長は25%だ"), "成長|は|25|%|だ");
}

//! Questions in people's own words, and what ranks first.

use tantivy::collector::TopDocs;
use tantivy_han::search::Highlighter;
use tantivy_han::{HanTokenizer, UserDictionary};

use super::support::{Library, NONE, options, sorted};

#[test]
fn wording_neither_makes_a_hit_nor_is_marked() {
    for (question, subject, only_wording) in [
        ("請問簽證怎麼辦理", "<b>簽證</b>的種類", "請問這個怎麼吃"),
        ("请问感冒应该怎么办", "<b>感冒</b>了，应该多喝水", "请问堵车应该怎么办"),
        ("唔該，點樣去機場", "<b>機場</b>快線", "唔該，點樣煮飯"),
        (
            "年金について教えてください",
            "<b>年金</b>の手続きをしてください",
            "犬について教えてください",
        ),
    ] {
        let text = subject.replace("<b>", "").replace("</b>", "");
        let library = Library::of(&[only_wording, &text]);
        assert_eq!(library.ranked_best(question), [1], "{question}");
        assert_eq!(library.ranked_any(question), [1, 0], "{question}");
        let query = library.parser.parse_best(question).unwrap();
        assert_eq!(Highlighter::new(&query, library.body).snippet(&text).to_html(), subject);
    }
}

#[test]
fn a_query_of_wording_alone_finds_it_and_quotes_keep_it() {
    let library = Library::of(&["牙疼怎麼辦", "牙疼的原因", "教えてください", "辦公室"]);
    assert_eq!(library.ranked_best("怎么办"), [0]);
    assert_eq!(library.ranked_best("教えてください"), [2]);
    assert_eq!(library.ranked_best("「怎么办」 牙疼"), [0]);
}

#[test]
fn wording_ranks_as_typed_first_and_the_repeats_of_its_phrases_do_not_count() {
    let library = Library::of(&["勉強して、運動して", "勉強するのが好きな人のための本です"]);
    assert_eq!(library.ranked_best("する"), [1, 0]);

    // The same characters make the phrase twice, and once.
    let Library { searcher, parser, .. } = Library::of(&["山のは川のは", "山のは川はの"]);
    let top = TopDocs::with_limit(2).order_by_score();
    let hits = searcher.search(&parser.parse_best("のは").unwrap(), &top).unwrap();
    // In the full layout a pair is a term, whose repeats cost nothing to count.
    assert_eq!(hits[0].0 == hits[1].0, super::IS_COMPACT);
}

#[test]
fn a_hit_has_a_whole_word_or_most_of_the_characters() {
    let library = Library::of(&["北京大学", "東北", "水泳", "iPhone 14", "15歲", "貓的照片"]);
    assert_eq!(library.ranked_best("北大"), [0]);
    assert_eq!(library.ranked_best("泳ぐ"), NONE);
    assert_eq!(library.ranked_best("iphone15"), [3]);
    assert_eq!(library.ranked_best("貓 咖啡"), [5]);
    assert_eq!(library.ranked_best("貓咖啡"), NONE);
}

#[test]
fn an_early_match_ranks_above_a_late_one() {
    let filler = "今天天氣很好，我們出去走了一圈。".repeat(4);
    let library = Library::of(&[format!("{filler}護照。"), format!("護照。{filler}")]);
    assert_eq!(library.ranked_best("護照"), [1, 0]);
    assert_eq!(library.ranked_any("護照"), [1, 0]);
}

#[test]
fn the_whole_text_comes_first_among_thousands() {
    let mut texts = Vec::from_iter((0..3000).map(|n| match n % 3 {
        0 => "中國，中國，中國".to_owned(),
        1 => "國中".to_owned(),
        _ => format!("第{n}號"),
    }));
    texts.insert(2500, "中國".into());
    let Library { searcher, parser, .. } = Library::of(&texts);
    let query = parser.parse_best("中国").unwrap();
    let best = searcher.search(&query, &TopDocs::with_limit(1).order_by_score()).unwrap();
    assert_eq!(best[0].1.doc_id, 2500);
}

#[test]
fn a_longer_text_is_not_the_whole_of_a_query_with_punctuation() {
    let library = Library::of(&["臺北車站前", "臺北車站", "臺北、車站"]);
    assert_eq!(library.ranked_best("台北，车站"), [2, 1, 0]);
}

#[test]
fn a_keyword_as_a_word_outweighs_a_shorter_text_that_has_it_across_words() {
    let others = ["今天天气很好", "学校下周放假", "大阪の天気", "我们去公园散步吧"];
    let compounds = [
        ("华为", "我昨天在商场买了一部华为手机送给妈妈", "中华为何强大"),
        ("研究生", "他是一位在學校很認真的研究生", "研究生命科學"),
    ];
    let words = [
        ("市长", "市长今天上午到开发区调研企业复工情况", "南京市长江大桥"),
        ("京都", "京都の紅葉は十一月が見頃です", "東京都の人口"),
        ("京都 紅葉", "京都の紅葉は十一月が見頃です", "東京都の紅葉スポット"),
    ];
    // The full layout indexes only the parts of a compound, as `docs/search.md` says.
    let compounds = compounds.into_iter().filter(|_| super::IS_COMPACT);
    for (query, word, across) in words.into_iter().chain(compounds) {
        let library = Library::of(&[&[across, word][..], &others].concat());
        assert_eq!(library.ranked_best(query), [1, 0], "{query}");
    }
}

#[test]
fn a_synonym_counts_nearly_as_the_word() {
    let words = UserDictionary::parse("番茄, 西红柿\n手機 => iPhone").unwrap();
    let tokenizer = HanTokenizer::default().with_user_dictionary(words);
    let texts = ["番茄炒饭", "西红柿炒蛋", "番茄炒蛋的做法", "計算機", "新款iPhone", "新手機"];
    let library = Library::with(&texts, options(), |it| tantivy_han::register_with(it, &tokenizer));
    assert_eq!(library.ranked_best("番茄炒蛋"), [2, 1, 0]);
    assert_eq!(library.ranked_any("手機"), [5, 4, 3]);
}

#[test]
fn without_syntax_a_line_finds_itself() {
    let lines = ["rm -rf", "温度 -5度", "NOT NULL 约束", "\"body:* OR (", "rm 温度 约束"];
    let library = Library::of(&lines).with_parser(|parser| parser.with_syntax(false));
    for (n, line) in lines.iter().enumerate().take(4) {
        assert_eq!(library.found(line), [n], "{line}");
        assert_eq!(library.ranked_best(line)[0], n, "{line}");
    }
    let library = library.with_parser(|parser| parser.with_conjunction_by_default(false));
    assert_eq!(sorted(library.ranked("rm -rf")), [0, 4]);
}

#[test]
fn a_repeated_word_gains_as_much_in_a_phrase_as_in_its_characters() {
    let library = Library::of(&["我愛咖啡", "啡色的咖哩", "紅茶"]);
    let gains = ["咖啡", "咖啡 咖啡"].map(|typed| {
        let query = library.parser.parse_best(typed).unwrap();
        let hits = library.searcher.search(&query, &TopDocs::with_limit(2).order_by_score());
        Vec::from_iter(hits.unwrap().into_iter().map(|(score, _)| score))
    });
    let [phrase, characters] = [0, 1].map(|rank| gains[1][rank] / gains[0][rank]);
    assert!(phrase > 1.5 && (phrase - characters).abs() < 0.01, "{phrase} {characters}");
}

#[test]
fn wording_alone_is_still_respelt_and_beside_a_subject_need_not_be() {
    let library = Library::of(&["這是甚麼", "勉強して", "甚麼是量子"]);
    assert_eq!(library.ranked_best("这是什么"), [0]);
    assert_eq!(library.ranked_best("する"), [1]);
    assert_eq!(library.ranked_best("什么是量子"), [2]);
}

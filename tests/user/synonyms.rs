use tantivy_han::{Fingerprint, HanTokenizer, UserDictionary};

use crate::parse;

fn fingerprint(dictionary: UserDictionary) -> Fingerprint {
    HanTokenizer::default().with_user_dictionary(dictionary).fingerprint()
}

#[test]
fn synonyms_change_no_fingerprint() {
    for synonyms in [
        "北大 = 北京大學",
        "TV = television",
        "雲端,雲計算",
        "911, 九一一",
        "甲, 乙, 丙, 丁",
        "i-pod, i pod => ipod",
        "北大=>北京大學",
        "Aa01A01= 人 士 人物\nAa01A02# 白人 黑人\nAa01A03@ 獨身",
        "7-11,7-Eleven,統一超商\n110,110番,報警\n雲端,雲計算",
        "西紅柿,番茄,洋柿子\n電腦, computer\n臺灣,台湾\n頻率, frequency\n土豆,馬鈴薯",
    ] {
        assert_eq!(fingerprint(parse(synonyms)), fingerprint(parse("")), "{synonyms}");
    }
    let words = "雲端原生 5 n\n蘋果,brand\n芝士 = 起司\n";
    let with_synonyms = parse(&format!("{words}北大, 北京大學\n手機 => 電話"));
    assert_eq!(fingerprint(with_synonyms), fingerprint(parse(words)));
}

#[test]
fn a_list_that_may_be_a_row_keeps_its_word_unless_the_file_is_all_synonyms() {
    for line in ["雲端,cloud", "雲端, cloud", "雲端,術語,註記", "雲端, 術語, ウンタン"]
    {
        assert_eq!(fingerprint(parse(line)), fingerprint(parse("雲端")), "{line}");
    }
}

#[test]
fn the_builder_takes_variants_of_unequal_length_as_synonyms() {
    let mut builder = UserDictionary::builder();
    builder.add_variant("北大", "北京大學").unwrap();
    assert!(builder.add_variant("北大", "……").is_err());
    assert_eq!(fingerprint(builder.build()), fingerprint(parse("")));
}

#[test]
fn what_is_given_as_synonyms_is_never_a_word() {
    for line in [
        "tv,television",
        "FIDIC,Fédération Internationale",
        "雲端,cloud",
        "關西機場,關西 機場",
        "雲端,5,n",
        "芝士 = 起司",
        "喆 = 哲",
        "000001,1,0,1,0,0,0,(),曖昧,,",
    ] {
        let mut builder = UserDictionary::builder();
        builder.add_synonyms(line).unwrap();
        assert_eq!(fingerprint(builder.build()), fingerprint(parse("")), "{line}");
    }
}

#[test]
fn a_bad_line_of_synonyms_is_refused_with_its_number_and_cause() {
    for (text, expected) in [
        ("甲,乙\n丙 =>", "line 2: expected a word on each side"),
        ("\r……,&", "line 2: the entry \"……\" has no letter"),
        ("# 詞\n電腦 計算機\n手機 電話", "line 2: expected synonyms with commas"),
        ("000001,1,0,1,0", "line 1: expected a word in Sudachi's ninth column"),
        ("000001,1,3,1,0,0,0,(),曖昧,,", "line 1: expected 0, 1 or 2"),
        ("1.0,1,0,1,0,0,0,(IT),曖昧,,", "line 1: expected a whole number"),
        ("甲,乙\u{7}", "line 1: the line holds the control character"),
    ] {
        let error = UserDictionary::builder().add_synonyms(text).unwrap_err().to_string();
        assert!(error.starts_with(expected), "{text}: {error}");
    }
}

#[test]
fn what_cannot_be_used_is_reported_with_its_line() {
    let mut builder = UserDictionary::builder();
    builder.set_file("a.txt").add_synonyms("and, &\n€,歐元\n丙 =>\n番茄,西红柿").unwrap();
    let skipped = Vec::from_iter(builder.build().skipped().iter().map(ToString::to_string));
    let starts = ["line 1: the entry \"&\"", "line 2: the entry \"€\"", "line 3: expected a word"];
    assert_eq!(skipped.len(), starts.len());
    for (skipped, start) in skipped.iter().zip(starts) {
        assert!(skipped.starts_with(&format!("a.txt: {start}")), "{skipped}");
    }
}

#[cfg(feature = "tantivy")]
mod searching {
    use tantivy::collector::DocSetCollector;
    use tantivy::schema::Schema;
    use tantivy::{Index, TantivyDocument};
    use tantivy_han::search::{HanField, HanQueryParser};

    use super::*;

    /// Those of `texts` that `query` finds.
    fn found<'t>(synonyms: &str, query: &str, texts: &[&'t str]) -> Vec<&'t str> {
        let mut builder = UserDictionary::builder();
        builder.add_synonyms(synonyms).unwrap();
        found_with(builder.build(), query, texts)
    }

    fn found_with<'t>(dictionary: UserDictionary, query: &str, texts: &[&'t str]) -> Vec<&'t str> {
        let mut schema = Schema::builder();
        let field = HanField::declare(&mut schema, "body");
        let index = Index::create_in_ram(schema.build());
        let tokenizer = HanTokenizer::default().with_user_dictionary(dictionary);
        tantivy_han::register_with(&index, &tokenizer);
        let mut writer = index.writer_with_num_threads(1, 15_000_000).unwrap();
        for text in texts {
            let mut document = TantivyDocument::new();
            field.add_text(&mut document, text);
            writer.add_document(document).unwrap();
        }
        writer.commit().unwrap();
        let query = HanQueryParser::new(&index, [field]).unwrap().parse(query).unwrap();
        let hits = index.reader().unwrap().searcher().search(&query, &DocSetCollector).unwrap();
        let mut ids = Vec::from_iter(hits.iter().map(|hit| hit.doc_id as usize));
        ids.sort_unstable();
        ids.into_iter().map(|id| texts[id]).collect()
    }

    #[test]
    fn solr_lines_are_read_however_they_look() {
        for (synonyms, query, text) in [
            ("tv,television", "tv", "television"),
            ("FIDIC,Fédération Internationale", "fidic", "Fédération Internationale"),
            ("九一一,911", "九一一", "911"),
            ("名詞,noun,n", "noun", "名詞"),
            ("電腦，計算機、computer", "电脑", "computer"),
            ("電腦\t計算機", "电脑", "计算机"),
            ("電腦;計算機;", "电脑", "计算机"),
            ("\"電腦 => 計算機\",\"\"", "电脑", "计算机"),
            ("芝士 = 起司", "芝士", "起司"),
            ("シュタゲ, Steins;Gate", "シュタゲ", "Steins;Gate"),
            ("lone\n\n電腦, 計算機 # 註解", "电脑", "计算机"),
            ("維生素 => vitamin 12 b", "维生素", "vitamin 12 b"),
        ] {
            assert_eq!(found(synonyms, query, &["Gate", text]), [text], "{synonyms}");
        }
    }

    #[test]
    fn a_solr_line_is_split_at_every_ascii_comma_and_nowhere_else() {
        let texts = ["7-Eleven", "110番", "一不做，二不休", "二不休", "10,000円", "Euro"];
        let lines = "7-11,7-Eleven,統一超商\n110,110番,報警\n一不做，二不休,索性\n\
                     乾脆 => 一不做，二不休\n10\\,000円,一萬日圓\n€,歐元,euro";
        for (query, text) in [
            ("统一超商", 0),
            ("7-11", 0),
            ("报警", 1),
            ("索性", 2),
            ("干脆", 2),
            ("一万日圆", 4),
            ("欧元", 5),
        ] {
            assert_eq!(found(lines, query, &texts), [texts[text]], "{query}");
        }
        for (query, text) in [("统一超商", 0), ("报警", 1), ("索性", 2), ("干脆", 2)] {
            assert_eq!(found_with(parse(lines), query, &texts), [texts[text]], "{query}");
        }
    }

    #[test]
    fn cilin_s_equal_words_are_synonyms_and_its_related_ones_are_not() {
        let many = String::from_iter((0..100).map(|number| format!(" 第{number}人")));
        let lines = format!("Aa01A01= 人士 人物{many}\nAa01B02#\u{3000}男士 女士\nAa01B03@ 獨身");
        let texts = ["人物", "女士", "第99人"];
        assert_eq!(found(&lines, "人士", &texts), ["人物", "第99人"]);
        assert_eq!(found_with(parse(&lines), "人士", &texts), ["人物", "第99人"]);
        assert_eq!(found(&lines, "男士", &texts), [""; 0]);
    }

    #[test]
    fn sudachi_rows_are_grouped_by_number_and_follow_their_flags() {
        let rows = "000001,1,0,1,0,0,0,(),自転車,,\n\n\
                    000002,,,,,,,,ユーロ,,\n000002,,,,,,,,€,,\n000002,,,,,,,,euro,,\n\
                    000001,1,1,2,0,0,0,(交通),バイク,,\n\
                    000001,1,2,3,0,0,0,(),チャリ,,\n\
                    1,1,0,4,0,0,1,(),cycle\\u002C pedal,,";
        let texts = ["自転車", "バイク", "チャリ", "cycle, pedal", "euro"];
        assert_eq!(found(rows, "自転車", &texts), ["自転車", "バイク", "cycle, pedal"]);
        assert_eq!(found(rows, "バイク", &texts), ["バイク"]);
        assert_eq!(found(rows, "チャリ", &texts), ["チャリ"]);
        assert_eq!(found(rows, "ユーロ", &texts), ["euro"]);
    }
}

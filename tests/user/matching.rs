use tantivy_han::{Mode, Segmenter, UserDictionary, UserWord};

use crate::{matches, parse, terms};

#[test]
fn an_entry_matches_in_every_spelling() {
    let spellings = ["廣澤圖書站", "广泽图书站", "広沢図書站"];
    for entry in spellings {
        for text in spellings {
            assert_eq!(matches(&parse(entry), &format!("他在{text}工作")), [text]);
        }
    }
}

#[test]
fn an_entry_may_mix_scripts_and_hold_spaces() {
    let dictionary = parse("A咖\n维生素B12\nNew York\nC++\n哆啦A夢 の 秘密");
    let text = "ａ咖在NEW\u{3000} YORK買維生素Ｂ１２，用c++寫哆啦a梦 の 秘密";
    let expected = ["ａ咖", "NEW\u{3000} YORK", "維生素Ｂ１２", "c++", "哆啦a梦 の 秘密"];
    assert_eq!(matches(&dictionary, text), expected);
}

#[test]
fn an_entry_does_not_cut_a_run_of_letters_or_digits() {
    assert!(matches(&parse("A咖\n维生素B1"), "NBA咖啡和维生素B12").is_empty());
}

#[test]
fn an_entry_beats_a_guessed_name() {
    let text = "記者王小明報導";
    assert!(Segmenter::new().segment(text).any(|it| it.text == "王小明" && it.kind.is_name()));
    assert_eq!(matches(&parse("小明報"), text), ["小明報"]);
}

#[test]
fn the_longer_and_then_the_more_frequent_entry_wins() {
    assert_eq!(matches(&parse("甲乙\n丙丁\n甲乙丙丁"), "甲乙丙丁"), ["甲乙丙丁"]);
    assert_eq!(matches(&parse("鑫淼 1000000\n淼焱 1"), "鑫淼焱"), ["鑫淼"]);
    assert_eq!(matches(&parse("鑫淼 1\n淼焱 1000000"), "鑫淼焱"), ["淼焱"]);
}

#[test]
fn search_gives_the_whole_and_its_parts() {
    let text = "國際機場";
    assert_eq!(terms(&parse(text), Mode::Words, text), [text]);
    assert_eq!(terms(&parse(text), Mode::Search, text), ["國際", text, "機場"]);

    let mut builder = UserDictionary::builder();
    builder.add_word(UserWord::new(text).with_parts(["国", "际机场"])).unwrap();
    assert_eq!(terms(&builder.build(), Mode::Search, text), ["國", text, "際機場"]);
}

#[test]
fn frequency_zero_withdraws_an_entry_in_any_spelling() {
    assert!(matches(&parse("藍牙耳機 0"), "藍牙耳機").is_empty());
    assert!(matches(&parse("藍牙耳機 9\n蓝牙耳机 0 n\n其他"), "藍牙耳機").is_empty());
    assert_eq!(matches(&parse("藍牙耳機 0\n蓝牙耳机"), "藍牙耳機"), ["藍牙耳機"]);
}

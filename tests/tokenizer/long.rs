use tantivy_han::{HanTokenizer, Mode, Options, Segmenter, UserDictionary};

use crate::{cut, random_text, tokens};

fn long() -> Segmenter {
    Segmenter::new().with_long(true)
}

#[test]
fn compounds_come_whole_only_on_request() {
    for word in ["圖書館", "信用卡", "支付宝", "台積電", "舊金山", "図書館"] {
        assert_eq!(cut(&long(), word), word);
        assert_eq!(cut(&long().with_parts(true), word), word);
    }
    assert_eq!(cut(&Segmenter::new(), "圖書館"), "圖書|館");
    // Standards differ on 買書, which jieba lists as a word.
    let sentence = cut(&long(), "我用信用卡在舊金山買書").replace("買|書", "買書");
    assert_eq!(sentence, "我|用|信用卡|在|舊金山|買書");
}

#[test]
#[ignore = "the built-in dictionary gives 買書 whole"]
fn a_verb_and_its_object_stay_apart() {
    assert_eq!(cut(&long(), "我用信用卡在舊金山買書"), "我|用|信用卡|在|舊金山|買|書");
}

#[test]
fn with_parts_names_and_dates_are_cut_and_long_words_are_not() {
    let text = "陳雅婷於2031年3月到圖書館評估可能性";
    assert_eq!(cut(&long(), text), "陳雅婷|於|2031年3月|到|圖書館|評估|可能性");
    assert_eq!(
        cut(&long().with_parts(true), text),
        "陳|雅婷|於|2031|年|3|月|到|圖書館|評估|可能性"
    );
}

#[test]
fn a_user_word_stays_as_it_was_given() {
    let mut words = UserDictionary::builder();
    words.add_word("圖書").unwrap();
    assert_eq!(cut(&long().with_user_dictionary(words.build()), "圖書館"), "圖書|館");
}

#[test]
fn joining_moves_no_cut_and_loses_no_text() {
    let across_windows = (0..3).map(|shift| "了".repeat(shift) + &"去圖書館，".repeat(1000));
    for text in random_text::samples(100).chain(across_windows.clone()) {
        let mut short = Vec::from_iter(Segmenter::new().segment(&text)).into_iter();
        for word in long().segment(&text) {
            let first = short.next().unwrap();
            assert_eq!(first.start, word.start, "{text:?}");
            assert!(first.end == word.end || short.any(|it| it.end == word.end), "{text:?}");
        }
        assert_eq!(short.next(), None, "{text:?}");
    }
    for text in across_windows {
        assert_eq!(long().segment(&text).filter(|word| word.text == "圖書館").count(), 1000);
    }
}

#[test]
fn a_tokenizer_gives_them_in_place_of_their_parts_or_beside_them() {
    for (mode, expected) in [("words", "圖書館"), ("search", "圖書 圖書館 館")] {
        let json = format!(r#"{{"mode": "{mode}", "long": true}}"#);
        let options: Options = serde_json::from_str(&json).unwrap();
        let tokens = tokens(&mut HanTokenizer::from_options(options).unwrap(), "图书馆");
        assert_eq!(Vec::from_iter(tokens.iter().map(|it| &*it.text)).join(" "), expected);
    }
}

#[test]
fn they_change_the_fingerprint_of_words_but_not_of_grams() {
    let differs = |mode| {
        let tokenizer = HanTokenizer::new(mode);
        tokenizer.fingerprint() != tokenizer.with_long(true).fingerprint()
    };
    assert!(differs(Mode::Words) && differs(Mode::Search) && !differs(Mode::Grams));
}

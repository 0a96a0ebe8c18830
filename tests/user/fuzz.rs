use fastrand::Rng;
use tantivy_han::{Error, Mode, Segmenter, UserDictionary};

use crate::{matches, terms};

const WORDS: [&str; 16] = [
    "臺",
    "湾",
    "東京",
    "ｶﾞ",
    "の",
    "々",
    "𠮷",
    "㍿",
    "ﷺ",
    "a",
    "nz",
    "名詞",
    "0",
    "12",
    "５",
    "👩‍💻",
];
const MARKS: [&str; 23] = [
    "=>", ", ", "\\", " ", " ", "\u{3000}", "\t", ",", ",", "，", ";", "\"", "=", " = ", "#", ".",
    "-", "\n", "\r", "\0", "\u{FEFF}", "\u{301}", "\u{200D}",
];

fn noise(rng: &mut Rng) -> String {
    let mut text = String::new();
    for _ in 0..rng.usize(..12) {
        match rng.u8(..20) {
            0 => text.push(rng.char(..)),
            1..8 => text.push_str(MARKS[rng.usize(..MARKS.len())]),
            _ => text.push_str(WORDS[rng.usize(..WORDS.len())]),
        }
    }
    text
}

#[test]
fn any_text_is_refused_by_line_or_gives_a_working_dictionary() {
    let mut rng = Rng::with_seed(1);
    let mut accepted = 0;
    for _ in 0..1500 {
        let text = noise(&mut rng);
        match UserDictionary::parse(&text) {
            Ok(dictionary) => {
                accepted += dictionary.word_count();
                let tokens = terms(&dictionary, Mode::Search, &text);
                assert!(tokens.iter().all(|term| !term.is_empty()), "{text:?}");
                let segmenter = Segmenter::new().with_user_dictionary(dictionary);
                let words = Vec::from_iter(segmenter.segment(&text));
                assert!(words.is_sorted_by(|a, b| a.end <= b.start), "{text:?}");
            }
            Err(error) => assert!(matches!(error, Error::Line { .. }), "{text:?}: {error}"),
        }
    }
    assert!(accepted > 400, "{accepted}");
}

#[test]
fn quotes_make_any_word_an_entry() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..300 {
        let inner = noise(&mut rng).replace(char::is_control, "").replace('ﷺ', "");
        let word = format!("甲{inner}乙");
        let quoted = format!("\"{}\"", word.replace('"', "\"\""));
        for line in [format!("{quoted} 3 n"), format!("{quoted},名詞,ヨミ"), quoted] {
            assert_eq!(matches(&crate::parse(&line), &word), [&word], "{line:?}");
        }
    }
}

#[test]
fn any_synonyms_are_refused_by_line_or_add_no_word() {
    let mut rng = Rng::with_seed(2);
    let mut accepted = 0;
    for _ in 0..1500 {
        let text =
            ["", "甲,", "000001,1,0,1,0,0,0,(),\\u"][rng.usize(..3)].to_owned() + &noise(&mut rng);
        let mut builder = UserDictionary::builder();
        match builder.add_synonyms(&text) {
            Ok(_) => accepted += 1,
            Err(error) => assert!(matches!(error, Error::Line { .. }), "{text:?}: {error}"),
        }
        assert_eq!(builder.build().word_count(), 0, "{text:?}");
    }
    assert!(accepted > 400, "{accepted}");
}

use tantivy::tokenizer::{TokenStream, Tokenizer};
use tantivy_han::{Dictionary, HanTokenizer, Mode, Segmenter, UserDictionary, normalize};

use crate::fixture;

#[test]
fn the_variant_tables_are_those_released() {
    let entries = |table: &str| {
        String::from_iter(
            table.lines().filter(|line| !line.starts_with('#')).flat_map(|line| [line, "\n"]),
        )
    };
    let digests = [
        include_str!("../../dict/generated/variants.txt"),
        include_str!("../../dict/generated/word-variants.txt"),
    ]
    .map(|table| crc32fast::hash(entries(table).as_bytes()));
    assert_eq!(digests, [0x227D_3C75, 0x7328_68F5]);
    assert_eq!(HanTokenizer::new(Mode::Grams).fingerprint().to_string(), "543bf8c7-00000000");
}

/// Unicode never changes how these blocks decompose, and has all but filled them.
///
/// The digest is from before radicals were folded, which `tests/search/radicals.rs` pins.
#[test]
fn characters_fold_as_released() {
    let blocks = [
        ' '..='\u{52F}',
        '\u{2E80}'..='\u{9FFF}',
        '\u{F900}'..='\u{FAD9}',
        '\u{FF01}'..='\u{FFEE}',
        '\u{20000}'..='\u{2FA1D}',
    ];
    let text = String::from_iter(blocks.into_iter().flatten().flat_map(|c| [c, ' ']));
    let is_radical = |c| matches!(c, '\u{2E80}'..='\u{2E9E}' | '\u{2EA0}'..='\u{2EF2}');
    let folded = String::from_iter(text.split_inclusive(is_radical).map(|piece| {
        let others = piece.trim_end_matches(is_radical);
        normalize(others) + &piece[others.len()..]
    }));
    assert_eq!(crc32fast::hash(folded.as_bytes()), 0x7C63_DC89);
}

#[test]
fn grams_are_those_released() {
    let mut tokenizer = HanTokenizer::new(Mode::Grams);
    for line in std::fs::read_to_string(fixture("grams.tsv")).unwrap().lines() {
        let (text, expected) = line.split_once('\t').unwrap();
        let mut tokens = Vec::new();
        tokenizer.token_stream(text).process(&mut |it| {
            tokens.push(format!(
                "{}@{}+{}:{}-{}",
                it.text, it.position, it.position_length, it.offset_from, it.offset_to
            ));
        });
        assert_eq!(tokens.join(" "), expected);
    }
}

#[track_caller]
fn assert_cuts_as_taught(dictionary: &str, corpus: &str) {
    let segmenter =
        Segmenter::new().with_dictionary(Dictionary::open(fixture(dictionary)).unwrap());
    for line in std::fs::read_to_string(fixture(corpus)).unwrap().lines() {
        let text = line.replace(' ', "");
        assert_eq!(Vec::from_iter(segmenter.segment(&text).map(|word| word.text)).join(" "), line);
    }
}

#[test]
fn a_dictionary_of_format_1_cuts_as_it_was_taught() {
    assert_cuts_as_taught("v1.dict", "v1-corpus.txt");
}

/// The lines of `v2-corpus.txt` differ only in kana that no context of a cut reaches.
#[test]
fn a_dictionary_of_format_2_keeps_its_corrections_near_kana() {
    assert_cuts_as_taught("v2.dict", "v1-corpus.txt");
    assert_cuts_as_taught("v2.dict", "v2-corpus.txt");
}

/// `v2.dict` was given `v2-long-words.txt`.
#[test]
fn long_words_come_with_format_2() {
    let count = |file| {
        let dictionary = Dictionary::open(fixture(file)).unwrap();
        Segmenter::new().with_dictionary(dictionary).with_long(true).segment("他研究生命").count()
    };
    assert_eq!(["v1.dict", "v2.dict"].map(count), [3, 2]);
}

#[test]
fn a_user_dictionary_of_the_first_release_keeps_its_meaning() {
    let user = UserDictionary::open(fixture("v1-user.txt")).unwrap();
    let mut terms = Vec::new();
    let mut tokenizer = HanTokenizer::new(Mode::Words).with_user_dictionary(user);
    tokenizer
        .token_stream("云端原生，関西国際空港，Ａ咖，峠")
        .process(&mut |it| terms.push(it.text.clone()));
    assert_eq!(terms, ["雲端原生", "關西國際空港", "a咖", "嶺"].map(normalize));
}

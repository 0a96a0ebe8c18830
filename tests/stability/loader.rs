use fastrand::Rng;
use tantivy::tokenizer::{TokenStream, Tokenizer};
use tantivy_han::{Dictionary, Error, HanTokenizer, Segmenter};

use crate::{fixture, random_text};

const HEADER: usize = 64;
const CHECKED_FROM: usize = 16;

fn bytes() -> Vec<u8> {
    std::fs::read(fixture("v1.dict")).unwrap()
}

fn refusal(bytes: Vec<u8>) -> String {
    Dictionary::from_bytes(bytes).unwrap_err().to_string()
}

#[test]
fn a_truncated_file_is_refused() {
    let whole = bytes();
    for len in (1..=HEADER).chain((HEADER..whole.len()).step_by(997)).chain([whole.len() - 1]) {
        assert!(refusal(whole[..len].to_vec()).contains("truncated"), "{len}");
    }
}

#[test]
fn any_flipped_bit_is_noticed() {
    let (whole, mut rng) = (bytes(), Rng::with_seed(0));
    let anywhere = Vec::from_iter((0..200).map(|_| rng.usize(..8 * whole.len())));
    for bit in (0..8 * HEADER).chain(anywhere) {
        let mut damaged = whole.clone();
        damaged[bit / 8] ^= 1 << (bit % 8);
        assert!(Dictionary::from_bytes(damaged).is_err(), "{bit}");
    }
}

#[test]
fn a_newer_format_asks_for_an_upgrade() {
    let mut newer = bytes();
    newer[8] = 200;
    let error = Dictionary::from_bytes(newer).unwrap_err();
    assert!(matches!(error, Error::NewerDictionary { found: 200, .. }));
    assert!(error.to_string().ends_with("upgrade tantivy-han"));
}

#[test]
fn another_sort_of_file_is_named() {
    let error = Dictionary::open(fixture("v1-user.txt")).unwrap_err().to_string();
    assert!(error.contains("v1-user.txt: not a usable dictionary"), "{error}");
}

/// A writer with a bug would give wrong tables under a right checksum.
#[test]
fn nonsense_under_a_right_checksum_is_refused_or_harmless() {
    let corpus = std::fs::read_to_string(fixture("v1-corpus.txt")).unwrap().replace(' ', "");
    let texts = Vec::from_iter(random_text::samples(6).chain([corpus]));
    let (whole, mut accepted) = (bytes(), 0);
    // The table of IDs is most of the file, and is checked in full.
    let after_ids = HEADER + (2 << 16);
    for seed in 0..300 {
        let (mut damaged, mut rng) = (whole.clone(), Rng::with_seed(seed));
        let start = if seed % 10 == 0 {
            rng.usize(CHECKED_FROM..HEADER)
        } else {
            rng.usize(after_ids..whole.len())
        };
        let (len, byte) = (1 << rng.u8(..16), rng.choice([None, Some(0x7F), Some(0x80)]).unwrap());
        damaged[start..].iter_mut().take(len).for_each(|it| *it = byte.unwrap_or(rng.u8(..)));
        let checksum = crc32fast::hash(&damaged[CHECKED_FROM..]);
        damaged[CHECKED_FROM - 4..CHECKED_FROM].copy_from_slice(&checksum.to_le_bytes());

        let Ok(dictionary) = Dictionary::from_bytes(damaged) else { continue };
        accepted += 1;
        let segmenter = Segmenter::new().with_dictionary(dictionary.clone()).with_parts(true);
        let mut tokenizer = HanTokenizer::default().with_dictionary(dictionary);
        for text in &texts {
            assert!(segmenter.segment(text).is_sorted_by_key(|word| word.start));
            tokenizer
                .token_stream(text)
                .process(&mut |it| assert!(text.get(it.offset_from..it.offset_to).is_some()));
        }
    }
    assert!((1..300).contains(&accepted), "{accepted}");
}

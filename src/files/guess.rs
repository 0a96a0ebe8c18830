//! Tells encodings apart by which of them makes the likeliest text.
//!
//! The same bytes are often valid Big5, GBK and EUC-JP, and a short text has too few characters for
//! `chardetng`, which knows no words. Costs are base-10 logarithms of rarity.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8};

use super::detect::decodes;
use super::utf16;
use crate::frequency::{Language, zipf};
use crate::normalize::normalize;

/// How many bytes beyond ASCII are enough to judge by.
const EVIDENCE: usize = 256;
const MAX_WORD_CHARS: usize = 3;

/// That of a word with a Zipf frequency of 0.
const UNLISTED: f32 = 9.0;
const PUNCTUATION: f32 = 2.5;
/// That of any character in valid UTF-8, which other text is only by chance.
const IN_UTF8: f32 = 2.0;
/// That of a byte in another language. It is between those of real and misread Chinese.
const FOREIGN_BYTE: f32 = 2.7;
/// Any bytes are text in an alphabet, but only a few Chinese characters in a row pass for Hangul.
const KOREAN_BYTE: f32 = 1.9;
/// That of a language that is not ours, or not the encoding's own. It decides for a word or two.
const FOREIGN: f32 = 3.0;
/// That of a control or private character, or of a fault.
const UNWRITTEN: f32 = 14.0;
/// That of a fault anywhere. A damaged text should still be told by its own encoding, and refused.
const DAMAGE: f32 = 15.0;

/// `sample` may not be valid in it. Unless it `is_last`, its last character may be cut short.
pub(super) fn likeliest(sample: &[u8], is_last: bool) -> &'static Encoding {
    let mut beyond_ascii = (0..sample.len()).filter(|&index| !sample[index].is_ascii());
    let start = &sample[..beyond_ascii.nth(EVIDENCE).unwrap_or(sample.len())];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(start, false);
    let foreign = detector.guess(None, Utf8Detection::Deny);

    let ours =
        [UTF_8, GBK, BIG5, SHIFT_JIS, EUC_JP].into_iter().chain(utf16::by_characters(sample));
    let ours = ours.map(|encoding| {
        let mut text = String::with_capacity(3 * start.len() + 4);
        let _ =
            encoding.new_decoder_without_bom_handling().decode_to_string(start, &mut text, false);
        let cost = match encoding == UTF_8 {
            true => text.chars().map(cost_in_utf8).sum(),
            false => cost_as_cjk(&text, encoding),
        };
        (encoding, cost)
    });
    let mut costs = Vec::from_iter(ours);
    if costs.iter().all(|&(encoding, _)| encoding != foreign) {
        let bytes = start.iter().filter(|byte| !byte.is_ascii()).count();
        let per_byte = if foreign == EUC_KR { KOREAN_BYTE } else { FOREIGN_BYTE };
        costs.push((foreign, FOREIGN + per_byte * bytes as f32));
    }
    for (encoding, cost) in &mut costs {
        *cost += if decodes(encoding, sample, is_last) { 0.0 } else { DAMAGE };
    }
    costs.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(UTF_8, |(encoding, _)| encoding)
}

fn cost_in_utf8(c: char) -> f32 {
    match c {
        '\0'..='\x7F' => 0.0,
        char::REPLACEMENT_CHARACTER => UNWRITTEN,
        _ => IN_UTF8,
    }
}

/// The cheapest reading of `text` as words, in either language.
fn cost_as_cjk(text: &str, encoding: &Encoding) -> f32 {
    // Only these are normalised: that would turn a rare symbol such as ⑵ into ASCII.
    let is_letter = |c| matches!(c, '\u{3041}'..='\u{30FA}' | 'ー' | '\u{4E00}'..='\u{9FFF}' | '\u{FF66}'..='\u{FF9F}');
    let others = text.chars().filter(|&c| !is_letter(c)).map(|c| match c {
        '\0'..='\x7F' => 0.0,
        '·'
        | '・'
        | '\u{2010}'..='\u{2027}'
        | '\u{3000}'..='\u{3011}'
        | '\u{FF01}'..='\u{FF5E}' => PUNCTUATION,
        '\u{80}'..='\u{9F}' | '\u{E000}'..='\u{F8FF}' | char::REPLACEMENT_CHARACTER => UNWRITTEN,
        _ => UNLISTED,
    });
    let runs =
        Vec::from_iter(text.split(|c| !is_letter(c)).filter(|run| !run.is_empty()).map(normalize));
    let usual = if [SHIFT_JIS, EUC_JP].contains(&encoding) {
        Language::Japanese
    } else {
        Language::Chinese
    };
    let cost_in = |language| {
        let words: f32 = runs.iter().map(|run| cost_as_words(run, language)).sum();
        words + if language == usual { 0.0 } else { FOREIGN }
    };
    others.sum::<f32>() + cost_in(Language::Chinese).min(cost_in(Language::Japanese))
}

fn cost_as_words(run: &str, language: Language) -> f32 {
    // Where each word may start, with the least cost of all before it.
    let mut starts = vec![(0, 0.0)];
    for (offset, c) in run.char_indices() {
        let end = offset + c.len_utf8();
        let words = starts.iter().rev().take(MAX_WORD_CHARS).filter_map(|&(start, before)| {
            let zipf = zipf(&run[start..end], language);
            (zipf > 0.0 || start == offset).then_some(before + UNLISTED - zipf)
        });
        starts.push((end, words.fold(f32::MAX, f32::min)));
    }
    starts[starts.len() - 1].1
}

//! What a sample of bytes tells about its encoding.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE};

use super::encoding::Undecodable;

type Verdict<T> = Result<T, Undecodable>;

/// The encoding that the start of a text settles, if any.
pub(super) fn at_start(
    sample: &[u8],
    given: Option<&'static Encoding>,
) -> Verdict<Option<&'static Encoding>> {
    if sample.starts_with(b"\xFF\xFE\0\0") || sample.starts_with(b"\0\0\xFE\xFF") {
        return Err(Undecodable::Utf32);
    }
    if let Some((marked, _)) = Encoding::for_bom(sample) {
        return Ok(Some(marked));
    }
    if is_clearly_utf8(sample) {
        return Ok(Some(UTF_8));
    }
    // A stray NUL does not make a page of ASCII UTF-16.
    let nuls = sample.iter().filter(|&&byte| byte == 0).count();
    let may_be_utf16 = nuls > 0 && (16 * nuls >= sample.len() || !is_utf8(sample));
    if may_be_utf16 && let Some(order) = utf16_by_line_breaks(sample) {
        return Ok(Some(order));
    }
    if sample.is_ascii() && sample.ends_with(b"\n") {
        return Ok(None);
    }
    match given {
        Some(given) => Ok([UTF_16LE, UTF_16BE].contains(&given).then_some(given)),
        None if nuls > 0 && !is_utf8(sample) => Err(diagnose(sample, UTF_8)),
        None if may_be_utf16 => {
            utf16_by_characters(sample).map_or(Ok(None), |order| Err(mistaken(UTF_8, order)))
        }
        None => Ok(None),
    }
}

/// The encoding of a text that has been plain ASCII up to `sample`.
pub(super) fn after_ascii(
    sample: &[u8],
    given: Option<&'static Encoding>,
) -> Verdict<&'static Encoding> {
    match given {
        _ if is_clearly_utf8(sample) => Ok(UTF_8),
        Some(given) if given.is_ascii_compatible() || given == ISO_2022_JP => {
            Ok(if is_utf8(sample) && !decodes(given, sample) { UTF_8 } else { given })
        }
        _ if sample.starts_with(b"\x1B$") => Err(mistaken(UTF_8, ISO_2022_JP)),
        _ if is_utf8(sample) => Ok(UTF_8),
        // Refusing at once keeps back lines that only happen to be valid, such as 谢谢 in GBK.
        _ => Err(diagnose(sample, UTF_8)),
    }
}

/// Why `sample` does not decode as `tried`.
pub(super) fn diagnose(sample: &[u8], tried: &'static Encoding) -> Undecodable {
    let damaged = Undecodable::Damaged(super::Encoding(tried));
    if !tried.is_ascii_compatible() || is_clearly_utf8(sample) {
        return damaged;
    }
    if sample.contains(&0) {
        return utf16_by_characters(sample).map_or(Undecodable::Binary, |it| mistaken(tried, it));
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    // A few CJK characters often pass for Cyrillic or Thai, unless the detector expects them.
    let likely = [None, Some("cn"), Some("tw"), Some("jp")]
        .into_iter()
        .map(|country| detector.guess(country.map(str::as_bytes), Utf8Detection::Deny))
        .find(|&guess| !guess.is_single_byte() && decodes(guess, sample))
        .or_else(|| utf16_by_characters(sample));
    match likely {
        Some(likely) if likely != tried => mistaken(tried, likely),
        None if tried == UTF_8 => mistaken(tried, detector.guess(None, Utf8Detection::Deny)),
        _ => damaged,
    }
}

fn mistaken(tried: &'static Encoding, likely: &'static Encoding) -> Undecodable {
    Undecodable::Mistaken { tried: super::Encoding(tried), likely: super::Encoding(likely) }
}

/// Whether `sample` is valid, but for a last character that may be cut short.
fn decodes(encoding: &'static Encoding, sample: &[u8]) -> bool {
    let mut text = String::with_capacity(3 * sample.len() + 4);
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (result, _) = decoder.decode_to_string_without_replacement(sample, &mut text, false);
    result == DecoderResult::InputEmpty
}

fn is_utf8(sample: &[u8]) -> bool {
    decodes(UTF_8, sample)
}

/// Whether valid UTF-8 outweighs any damage by more than chance. One GBK character in seven is a
/// valid two-byte sequence, but legacy text hardly ever forms a CJK character.
fn is_clearly_utf8(sample: &[u8]) -> bool {
    const ENOUGH: usize = 16;
    let weight = |c| match c {
        '\0'..='\x7F' => 0,
        '\u{3000}'..='\u{9FFF}' | '\u{FF00}'..='\u{FFEF}' | '\u{1F000}'..='\u{3FFFF}' => ENOUGH,
        _ => 1,
    };
    // There is a chunk for each fault, and one for what follows the last.
    let (chunks, evidence) = sample.utf8_chunks().fold((0, 0), |(chunks, evidence), chunk| {
        let valid: usize = chunk.valid().chars().map(weight).sum();
        (chunks + 1, evidence + valid)
    });
    evidence >= ENOUGH * chunks.max(1)
}

fn units(sample: &[u8], order: &Encoding) -> impl Iterator<Item = u16> {
    let read = if order == UTF_16LE { u16::from_le_bytes } else { u16::from_be_bytes };
    sample.as_chunks().0.iter().copied().map(read)
}

fn utf16_by_line_breaks(sample: &[u8]) -> Option<&'static Encoding> {
    [UTF_16LE, UTF_16BE].into_iter().find(|order| {
        units(sample, order).any(|unit| matches!(unit, 0x0A | 0x0D))
            && units(sample, order).all(|unit| unit != 0)
            && decodes(order, sample)
    })
}

/// The byte order in which `sample` is all everyday characters. This is only a hint.
fn utf16_by_characters(sample: &[u8]) -> Option<&'static Encoding> {
    let is_common = |unit| matches!(unit, 0x09..=0x0D | 0x20..=0xFF | 0x2010..=0x30FF | 0x4E00..=0x9FFF | 0xFF01..=0xFFEE);
    [UTF_16BE, UTF_16LE]
        .into_iter()
        .filter(|order| sample.len().is_multiple_of(2) && units(sample, order).all(is_common))
        .max_by_key(|order| units(sample, order).filter(|&unit| unit < 0x80).count())
}

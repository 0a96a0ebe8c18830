//! What a sample of bytes tells about its encoding.

use encoding_rs::{DecoderResult, Encoding, ISO_2022_JP, UTF_8};

use super::encoding::Undecodable;
use super::{guess, utf16};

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
    if let Some(order) = unmarked_utf16(sample) {
        return Ok(Some(order));
    }
    let has_nul = sample.contains(&0);
    match given {
        Some(given) if utf16::ORDERS.contains(&given) => {
            // Nearly any bytes are valid UTF-16, so it is ruled out by what they would mean.
            let is_utf8_lines = sample.ends_with(b"\n") && !has_nul && is_utf8(sample);
            Ok((!is_utf8_lines || utf16::may_start(sample, given)).then_some(given))
        }
        Some(_) => Ok(None),
        None if is_clearly_utf8(sample) => Ok(Some(UTF_8)),
        None if sample.is_ascii() && sample.ends_with(b"\n") => Ok(None),
        None if has_nul && !is_utf8(sample) => Err(diagnose(sample, UTF_8)),
        None if has_nuls_of_utf16(sample) => {
            utf16::by_characters(sample).map_or(Ok(None), |order| Err(mistaken(UTF_8, order)))
        }
        None => Ok(None),
    }
}

/// Whether `sample`, the start of a stream, holds a line that can be given out with no more read.
///
/// A program may be waiting for the answer to that line. But the bytes of 上 and 不 in UTF-16
/// hold those of LF and CR, and a read may end inside a line break.
pub(super) fn has_first_line(sample: &[u8], given: Option<&'static Encoding>) -> bool {
    let is_control = |byte: &u8| byte.is_ascii_control() && !b"\t\n\r\x1B".contains(byte);
    let is_typed_line = || {
        (sample.ends_with(b"\n") || sample.ends_with(b"\r") && !sample.is_ascii())
            && !sample.iter().any(is_control)
            && [Some(UTF_8), given].into_iter().flatten().any(|it| decodes(it, sample, true))
    };
    match given.filter(|given| utf16::ORDERS.contains(given)) {
        _ if !has_line_break(sample) => false,
        _ if Encoding::for_bom(sample).is_some() || unmarked_utf16(sample).is_some() => true,
        Some(order) => !utf16::may_start(sample, order) && is_utf8(sample) && is_typed_line(),
        None => !may_start_utf16(sample) || is_clearly_utf8(sample) || is_typed_line(),
    }
}

pub(super) fn has_line_break(sample: &[u8]) -> bool {
    sample.iter().any(|byte| matches!(byte, b'\n' | b'\r'))
}

pub(super) fn may_start_utf16(sample: &[u8]) -> bool {
    utf16::ORDERS.iter().any(|order| utf16::may_start(sample, order))
}

/// Refuses a text whose `start` has turned out to be UTF-16, after a line of it passed for ASCII.
pub(super) fn confirm_start(start: &[u8]) -> Verdict<()> {
    let order = unmarked_utf16(start).filter(|order| utf16::may_start(start, order));
    order.map_or(Ok(()), |order| Err(mistaken(UTF_8, order)))
}

/// The encoding of a text that has been plain ASCII up to `sample`, which may be its last bytes.
pub(super) fn after_ascii(
    sample: &[u8],
    is_last: bool,
    given: Option<&'static Encoding>,
) -> Verdict<&'static Encoding> {
    match given.filter(|given| !utf16::ORDERS.contains(given)) {
        // Legacy text can be valid UTF-8: 蜀地 in Shift_JIS is 冒n.
        Some(given) if decodes(given, sample, is_last) => Ok(given),
        _ if is_clearly_utf8(sample) => Ok(UTF_8),
        Some(given) => Ok(if decodes(UTF_8, sample, is_last) { UTF_8 } else { given }),
        None if sample.starts_with(b"\x1B$") => Err(mistaken(UTF_8, ISO_2022_JP)),
        None if is_utf8(sample) => Ok(UTF_8),
        // Refusing at once keeps back lines that only happen to be valid, such as 谢谢 in GBK.
        None => Err(diagnose(sample, UTF_8)),
    }
}

/// Like [`at_start`], for a text that may be in any encoding.
pub(super) fn guess_at_start(sample: &[u8]) -> Verdict<Option<&'static Encoding>> {
    match at_start(sample, None) {
        Err(Undecodable::Mistaken { likely, .. }) => Ok(Some(likely.0)),
        Ok(None) if !sample.is_ascii() && utf16::by_characters(sample).is_some() => {
            Ok(Some(guess::likeliest(sample, false)).filter(|it| utf16::ORDERS.contains(it)))
        }
        verdict => verdict,
    }
}

/// Like [`after_ascii`], for a text that may be in any encoding.
pub(super) fn guess_after_ascii(sample: &[u8], is_last: bool) -> &'static Encoding {
    if is_clearly_utf8(sample) {
        UTF_8
    } else if sample.starts_with(b"\x1B$") {
        ISO_2022_JP
    } else {
        Some(guess::likeliest(sample, is_last))
            .filter(|it| it.is_ascii_compatible())
            .unwrap_or(UTF_8)
    }
}

/// Why `sample` does not decode as `tried`.
pub(super) fn diagnose(sample: &[u8], tried: &'static Encoding) -> Undecodable {
    let damaged = Undecodable::Damaged(super::Encoding(tried));
    if !tried.is_ascii_compatible() || is_clearly_utf8(sample) {
        return damaged;
    }
    if sample.contains(&0) {
        return utf16::by_characters(sample).map_or(Undecodable::Binary, |it| mistaken(tried, it));
    }
    let guess = guess::likeliest(sample, false);
    let likely = Some(guess)
        .filter(|&guess| !guess.is_single_byte() && decodes(guess, sample, false))
        .or_else(|| utf16::by_characters(sample));
    match likely {
        Some(likely) if likely != tried => mistaken(tried, likely),
        None if tried == UTF_8 && guess != UTF_8 => mistaken(tried, guess),
        _ => damaged,
    }
}

fn mistaken(tried: &'static Encoding, likely: &'static Encoding) -> Undecodable {
    Undecodable::Mistaken { tried: super::Encoding(tried), likely: super::Encoding(likely) }
}

/// Whether `sample` is valid. Unless it `is_last`, its last character may be cut short.
pub(super) fn decodes(encoding: &'static Encoding, sample: &[u8], is_last: bool) -> bool {
    let mut text = String::with_capacity(3 * sample.len() + 4);
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (result, _) = decoder.decode_to_string_without_replacement(sample, &mut text, is_last);
    result == DecoderResult::InputEmpty
}

fn is_utf8(sample: &[u8]) -> bool {
    decodes(UTF_8, sample, false)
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

/// No other encoding has a NUL beside each line break.
fn unmarked_utf16(sample: &[u8]) -> Option<&'static Encoding> {
    let order = utf16::by_line_breaks(sample)?;
    // UTF-8 with a stray NUL can have such a line break too.
    let is_utf8_text = is_utf8(sample) && !utf16::may_start(sample, order);
    (!is_utf8_text || has_nuls_of_utf16(sample) && !is_clearly_utf8(sample)).then_some(order)
}

/// A stray NUL does not make a page of ASCII UTF-16.
fn has_nuls_of_utf16(sample: &[u8]) -> bool {
    let nuls = sample.iter().filter(|&&byte| byte == 0).count();
    nuls > 0 && (16 * nuls >= sample.len() || !is_utf8(sample))
}

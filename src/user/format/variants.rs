//! Lines of variants: `喆 = 哲`.

use super::quotes;
use crate::error::{Error, Result};
use crate::normalize::Class;

/// The variants on `line` and their standard spelling, if it is such a line.
///
/// The sign needs spaces around it, since ジャン＝ポール and E=mc2 are words.
pub(super) fn parse(line: &str) -> Result<Option<(Vec<String>, String)>> {
    let is_sign = |c| matches!(c, '=' | '＝');
    let sides = quotes::split(line, |_, c| is_sign(c));
    let is_spaced = line.split_whitespace().any(|item| item.parse().is_ok_and(is_sign));
    match sides[..] {
        [ref variants @ .., standard] if is_spaced && !variants.is_empty() => {
            if sides.contains(&"") {
                return Err(Error::Invalid("expected a spelling on each side of `=`".into()));
            }
            let variants = variants.iter().copied().map(quotes::unquote).collect::<Result<_>>()?;
            Ok(Some((variants, quotes::unquote(standard)?)))
        }
        [left, right] if !line.is_ascii() && look_like_variants(left, right) => {
            Err(Error::Invalid(format!(
                "write `{left} = {right}` with spaces for variants, or \"{line}\" in quotes for a \
                 word"
            )))
        }
        _ => Ok(None),
    }
}

fn look_like_variants(left: &str, right: &str) -> bool {
    let is_katakana = |c| Class::of(c) == Class::Katakana;
    let length = left.chars().count();
    let is_name = length > 1 && left.ends_with(is_katakana) && right.starts_with(is_katakana);
    length == right.chars().count() && !is_name
}

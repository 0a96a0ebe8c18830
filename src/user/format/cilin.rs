//! Lines of a thesaurus in the layout of 同义词词林: `Aa01A01= 人 士 人物`.

use super::solr::Rule;

/// `A` stands for a capital, `a` for a small letter and `0` for a digit.
const CODE: &str = "Aa00A00";

/// The rule of such a line. It is empty unless the mark is `=`, since `#` marks words that are only
/// related, and `@` a word that stands alone.
pub(super) fn parse(line: &str) -> Option<Rule> {
    let (code, rest) = line.split_at_checked(CODE.len())?;
    let fits = |(byte, shape): (u8, u8)| match shape {
        b'A' => byte.is_ascii_uppercase(),
        b'a' => byte.is_ascii_lowercase(),
        _ => byte.is_ascii_digit(),
    };
    if !code.bytes().zip(CODE.bytes()).all(fits) {
        return None;
    }
    let words = rest.get(1..)?.split(|c: char| c.is_whitespace() || c == ',');
    match rest.as_bytes()[0] {
        b'=' => Some(Rule::mutual(words.filter(|it| !it.is_empty()).map(String::from).collect())),
        b'#' | b'@' => Some(Rule::default()),
        _ => None,
    }
}

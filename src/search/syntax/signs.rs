//! Tells the signs that are syntax from those that are text.

pub(super) const QUOTES: [(char, char); 6] =
    [('"', '"'), ('\'', '\''), ('“', '”'), ('＂', '＂'), ('「', '」'), ('『', '』')];
pub(super) const KEYWORDS: [&str; 3] = ["AND", "OR", "NOT"];

/// Whether a backslash before `c` makes it text, instead of being text itself.
pub(super) fn is_escapable(c: char) -> bool {
    c.is_whitespace() || "-+^`:{}\"'[]()!\\*".contains(c)
}

pub(super) fn opens_quote(c: char) -> bool {
    QUOTES.iter().any(|&(open, _)| open == c)
}

/// Whether a hyphen before `text` is closed by another, as in the title 海の図書室 -春の章-.
///
/// While a query `is_unfinished`, one at the end of a later word may be on its way to wi-fi.
pub(super) fn has_closing_hyphen(text: &str, is_unfinished: bool) -> bool {
    let may_go_on = is_unfinished && text.contains(char::is_whitespace);
    let text = text.strip_suffix('-').filter(|_| may_go_on).unwrap_or(text);
    if text.starts_with(|c| c == '(' || opens_quote(c)) {
        return false;
    }
    let is_text = |chunk: &&str| !chunk.starts_with(['+', '-', '"']) && !KEYWORDS.contains(chunk);
    text.split_whitespace().take_while(is_text).any(|chunk| {
        chunk.match_indices('-').any(|(at, _)| {
            let goes_on = |c: char| c.is_alphanumeric() || matches!(c, '-' | '*' | '"');
            !chunk[..at].ends_with(['\\', '-', ':']) && !chunk[at + 1..].starts_with(goes_on)
        })
    })
}

/// Whether a plus before `text` starts a telephone number: +886 912 345 678.
pub(super) fn starts_with_country_code(text: &str) -> bool {
    const MIN_DIGITS: usize = 11;
    let number = text.chars().take_while(|&c| c.is_ascii_digit() || " -()".contains(c));
    ["81", "86", "852", "886"].iter().any(|code| text.starts_with(code))
        && number.filter(char::is_ascii_digit).count() >= MIN_DIGITS
}

/// The length of the `(大阪)` that `text` starts with, if it is closed before any white space.
pub(super) fn parenthesis_len(text: &str) -> Option<usize> {
    let mut open = 0;
    for (at, c) in text.char_indices().take_while(|(_, c)| !c.is_whitespace()) {
        open += i32::from(c == '(') - i32::from(c == ')');
        if open == 0 {
            return Some(at + 1);
        }
    }
    None
}

/// Whether `text` starts with a word in parentheses that touches the next, as in `(株)青空`
/// and `(03)1234`.
pub(super) fn starts_with_label(text: &str) -> bool {
    let is_letter = |c: char| c.is_alphanumeric() && !c.is_ascii_alphabetic();
    let rest = text.strip_prefix('(').filter(|rest| rest.starts_with(is_letter));
    let after = rest.and_then(|rest| rest.trim_start_matches(is_letter).strip_prefix(')'));
    after.is_some_and(|after| {
        after.starts_with(char::is_alphanumeric) && !KEYWORDS.iter().any(|it| after.starts_with(it))
    })
}

/// The length of the `^2` or `^0.5` that `text` starts with, if its operand ends there.
pub(super) fn boost_len(text: &str) -> Option<usize> {
    /// With more, scores could overflow.
    const MAX_DIGITS: usize = 6;

    let whole = digits(text.strip_prefix('^')?).len();
    let fraction = text[1 + whole..].strip_prefix('.').map_or(0, |rest| digits(rest).len());
    let len = 1 + whole + if fraction > 0 { 1 + fraction } else { 0 };
    let is_last = text[len..].chars().next().is_none_or(|c| c.is_whitespace() || c == ')');
    ((1..=MAX_DIGITS).contains(&whole) && is_last).then_some(len)
}

/// The ASCII digits that `text` starts with.
pub(super) fn digits(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_digit).count()]
}

//! jieba's lines: `word [frequency] [tag]`. They are read from the end, as a word may hold spaces.

use super::items::{bad_frequency, frequency, is_numeric, is_shaped_like_jieba_tag, may_be_tag};
use super::quotes;
use crate::error::Result;
use crate::user::word::UserWord;

pub(super) fn parse(line: &str) -> Result<UserWord> {
    let (rest, has_tag) = without_tag(line);
    let (text, count) = match split_last(rest) {
        Some((text, last)) if is_numeric(last) => match frequency(last) {
            Some(count) => (text, count),
            // As in `USB 3.0`.
            None if !has_tag && ends_in_latin(text) => (rest, 1),
            None => return Err(bad_frequency(last)),
        },
        _ => (rest, 1),
    };
    Ok(UserWord::new(quotes::unquote(text)?).with_frequency(count))
}

/// jieba has no comments, so `#今日话题 5 n` is a word. A remark has no frequency, or more words.
pub(super) fn is_hashtag(line: &str) -> bool {
    let Some(rest) = line.strip_prefix(['#', '＃']) else { return false };
    rest.starts_with(char::is_alphanumeric)
        && has_frequency(line)
        && match line.split_whitespace().count() {
            2 => !rest.is_ascii(),
            count => count == 3 && has_tag(line),
        }
}

pub(super) fn has_frequency(line: &str) -> bool {
    split_last(without_tag(line).0).is_some_and(|(_, last)| frequency(last).is_some())
}

pub(super) fn has_tag(line: &str) -> bool {
    without_tag(line).1
}

fn without_tag(line: &str) -> (&str, bool) {
    let Some((rest, last)) = split_last(line) else { return (line, false) };
    let has_tag = match split_last(rest) {
        _ if rest.ends_with('"') => !is_numeric(last),
        Some((word, number)) if is_numeric(number) => {
            let is_capitals = last.bytes().all(|byte| byte.is_ascii_uppercase());
            may_be_tag(last) || word.ends_with('"') || is_capitals && !ends_in_latin(word)
        }
        // `machine learning` is one word.
        _ if ends_in_latin(rest) => is_shaped_like_jieba_tag(last),
        _ => may_be_tag(last),
    };
    (if has_tag { rest } else { line }, has_tag)
}

/// The last item and what is before it, unless the space between them is in quotes.
fn split_last(text: &str) -> Option<(&str, &str)> {
    let (at, _) = quotes::outside(text).filter(|(_, c)| c.is_whitespace()).last()?;
    Some((text[..at].trim_end(), text[at..].trim_start()))
}

fn ends_in_latin(text: &str) -> bool {
    text.ends_with(|c: char| c.is_lowercase() || c.is_uppercase())
}

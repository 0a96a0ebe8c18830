//! The lines of a user dictionary file. Each is read by itself, so layouts can be mixed.

mod cilin;
mod columns;
mod commas;
mod header;
mod ime;
mod items;
mod jieba;
mod quotes;
mod solr;
mod sudachi;
pub(super) mod synonyms;
mod variants;

use self::header::Header;
pub(super) use self::solr::Rule;
pub(super) use self::sudachi::Expansion;
use super::word::UserWord;
use crate::error::{Error, Result};

/// Far above an entry with its parts, readings and a comment.
const MAX_LINE_BYTES: usize = 8192;
/// The most lines that one quoted cell of a spreadsheet is taken to hold.
const MAX_LINES_IN_CELL: usize = 20;
/// No word, with its parts, holds more `#` signs.
const MAX_SHARPS: usize = 16;

/// What a line says.
#[derive(Debug, PartialEq)]
pub(super) enum Line {
    Nothing,
    Word(UserWord),
    /// Several, as in `雲端原生、蓝牙耳机`.
    Words(Vec<UserWord>),
    Variants {
        variants: Vec<String>,
        standard: String,
    },
    Synonyms(Rule),
    /// Both a row and a list of synonyms look like `電腦,computer`. A header row has no word.
    RowOrList {
        word: Option<UserWord>,
        list: Rule,
        is_likely_list: bool,
    },
}

/// The lines of `text` with their numbers. In a file of synonyms alone, no line is a row.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, Result<Line>)> {
    let has_content =
        |row: &(_, &str)| content(row.1).is_ok_and(|it| it.contains(char::is_alphanumeric));
    let first = numbered(text).find(has_content);
    let header = first.and_then(|(number, line)| {
        Some((number, Header::read(line.trim_start_matches('\u{FEFF}'))?))
    });
    let read = move || {
        rows(text).map(move |(number, line)| match header {
            Some((first, _)) if number == first => (number, Ok(Line::Nothing)),
            Some((_, header)) => (number, Line::under(header, line)),
            None => (number, Line::parse(line)),
        })
    };
    let has_only_synonyms = !read()
        .any(|(_, line)| matches!(line, Ok(Line::Word(_) | Line::Words(_))))
        && read().any(|(_, line)| matches!(line, Ok(Line::Synonyms(_))));
    read().map(move |(number, line)| match line {
        Ok(Line::RowOrList { list, .. }) if has_only_synonyms => (number, Ok(Line::Synonyms(list))),
        line => (number, line),
    })
}

/// Like [`numbered`], but a row goes on to the line that closes its quoted cell.
fn rows(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let offset = |line: &str| line.as_ptr().addr() - text.as_ptr().addr();
    let mut lines = numbered(text);
    std::iter::from_fn(move || {
        let (number, line) = lines.next()?;
        if content(line).is_ok_and(|line| quotes::is_left_open(without_comment(line)))
            && let Some((last_number, last)) = (lines.clone().take(MAX_LINES_IN_CELL))
                .find(|(_, line)| line.matches('"').count() % 2 == 1)
        {
            lines.nth(last_number - number - 1);
            return Some((number, &text[offset(line)..offset(last) + last.len()]));
        }
        Some((number, line))
    })
}

fn numbered(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..).zip(text.lines().flat_map(|line| line.split('\r')))
}

/// `line` trimmed, or nothing if all of it is a comment.
fn content(line: &str) -> Result<&str> {
    let line = quotes::trim(line);
    // Excel marks the separator of a CSV file with `sep=`.
    if line.starts_with(['#', '＃']) || line.strip_prefix("sep=").is_some_and(|it| it.len() < 2) {
        return Ok("");
    }
    if line.len() > MAX_LINE_BYTES {
        return Err(Error::Invalid(format!(
            "the line is longer than {MAX_LINE_BYTES} bytes: give one entry a line"
        )));
    }
    Ok(line)
}

fn check_characters(line: &str) -> Result<()> {
    match line.chars().find(|&c| c.is_control() && !c.is_whitespace() && c != '\0') {
        Some(c) => Err(Error::Invalid(format!("the line holds the control character {c:?}"))),
        None => Ok(()),
    }
}

impl Line {
    /// Reads a row as the header says, and any other line by itself.
    fn under(header: Header, untrimmed: &str) -> Result<Self> {
        let line = content(untrimmed)?;
        if header.goes_on(line) {
            return Ok(Self::Nothing);
        }
        match header.word_of(untrimmed).filter(|_| !line.is_empty()) {
            Some(word) => check_characters(line).and(word).map(Self::Word),
            None => Self::parse(untrimmed),
        }
    }

    fn parse(untrimmed: &str) -> Result<Self> {
        let trimmed = quotes::trim(untrimmed);
        if jieba::is_hashtag(trimmed) && check_characters(trimmed).is_ok() {
            return jieba::parse(trimmed).map(Self::Word);
        }
        let line = without_comment(content(untrimmed)?);
        check_characters(line)?;
        if let Some(rule) = cilin::parse(line) {
            return Ok(Self::Synonyms(rule));
        }
        let cells = columns::split(line);
        if let Some(cells) = cells.as_deref().filter(|cells| ime::is_row(cells)) {
            return Ok(Self::Word(UserWord::new(quotes::unquote(cells[1])?)));
        }
        let is_surely_row = cells.as_deref().is_some_and(columns::is_surely_row);
        // jieba's word may hold any sign, if its frequency and its tag follow.
        let may_be_rule = || !(jieba::has_frequency(line) && jieba::has_tag(line));
        if !is_surely_row && line.contains(['=', '＝']) && may_be_rule() {
            if let Some(rule) = solr::mapping(line)? {
                return Ok(Self::Synonyms(rule));
            }
            if let Some((variants, standard)) = variants::parse(line)? {
                return Ok(Self::Variants { variants, standard });
            }
        }
        match cells.as_deref() {
            None if line.is_empty() => Ok(Self::Nothing),
            None => enumeration(line)
                .map_or_else(|| jieba::parse(line).map(Self::Word), |words| Ok(Self::Words(words))),
            Some([]) => Ok(Self::Nothing),
            Some([only]) => Self::parse(only),
            Some(cells) if untrimmed.starts_with('\t') && columns::starts_after_word(cells) => {
                Err(columns::empty_first_column())
            }
            Some(cells) if is_surely_row => Ok(row(line, cells)?.map_or(Self::Nothing, Self::Word)),
            Some(cells) => Self::row_or_list(line, cells),
        }
    }

    fn row_or_list(line: &str, cells: &[&str]) -> Result<Self> {
        // A word may hold commas, as in `1,2,3 5 m`.
        let is_numbers = items::is_numeric(cells[0]) && line.split_whitespace().count() == 2;
        let is_jieba = !line.contains('\t')
            && jieba::has_frequency(line)
            && (jieba::has_tag(line) || is_numbers);
        let word = if is_jieba { jieba::parse(line).map(Some) } else { row(line, cells) };
        Ok(match (word, solr::list(line)) {
            (Ok(word), Some(list)) => {
                Self::RowOrList { word, is_likely_list: solr::is_likely(line, &list), list }
            }
            (Err(_), Some(list)) => Self::Synonyms(list),
            (word, None) => word?.map_or(Self::Nothing, Self::Word),
        })
    }
}

/// The words between the marks of `雲端原生、蓝牙耳机`. In 一、二線城市 and 世界の中心で、愛をさけぶ the mark
/// is part of one word, as it is wherever quotes, a frequency or a tag show where the word ends.
fn enumeration(line: &str) -> Option<Vec<UserWord>> {
    if !line.contains('、') || jieba::has_frequency(line) || jieba::has_tag(line) {
        return None;
    }
    let mut words = quotes::split(line, |_, c| c == '、');
    words.retain(|word| !word.is_empty());
    let (_, others) = words.split_last().filter(|(_, others)| !others.is_empty())?;
    let ends_in_particle = |word: &&str| word.ends_with(|c| "はがをにでてとものねよ".contains(c));
    if words.iter().any(|word| word.chars().nth(1).is_none()) || others.iter().any(ends_in_particle)
    {
        return None;
    }
    words.into_iter().map(|word| quotes::unquote(word).ok().map(UserWord::new)).collect()
}

/// The word of a row. What makes no row may still be jieba's, as `Steins;Gate 3` is.
fn row(line: &str, cells: &[&str]) -> Result<Option<UserWord>> {
    columns::parse(cells).or_else(|error| match jieba::parse(line) {
        Ok(word) if jieba::has_frequency(line) && !cells[0].is_empty() => Ok(Some(word)),
        _ => Err(error),
    })
}

/// A comment starts at a `#` after white space, so `C#` is a word. Nor does one start inside the
/// word or the parts of a row, as in `C#入門,C # 入門`.
fn without_comment(line: &str) -> &str {
    let mut candidates = quotes::outside(line)
        .filter(|&(at, c)| c == '#' && line[..at].ends_with(char::is_whitespace))
        .map(|(at, _)| line[..at].trim_end())
        .take(MAX_SHARPS)
        .peekable();
    let Some(&shortest) = candidates.peek() else { return line };
    let is_row = |text: &&str| columns::split(text).is_some_and(|it| columns::is_surely_row(&it));
    // A `#` with a space after it, in the first column, is a comment whatever follows.
    let is_remark = columns::split(shortest).is_none()
        && line[shortest.len()..].trim_start()[1..].starts_with(char::is_whitespace);
    if is_remark { shortest } else { candidates.chain([line]).find(is_row).unwrap_or(shortest) }
}

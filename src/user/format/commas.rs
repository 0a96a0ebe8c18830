//! Commas that belong to a word: those of 2,4,6-三硝基甲苯 and of 10,000円, and Solr's `\,`.

/// No chemical name or number has more commas in a row.
const LONGEST_RUN: usize = 32;

/// Whether the comma at the offset `at` of `line` parts no columns.
pub(super) fn is_inside_word(line: &str, at: usize) -> bool {
    is_escaped(line, at)
        || is_between_locants(&line[..at], &line[at + 1..])
        || at < leading_number(line)
}

pub(super) fn is_escaped(line: &str, at: usize) -> bool {
    line[..at].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1
}

/// Locants are the places in a molecule, which a hyphen joins to the rest of its name.
fn is_between_locants(before: &str, after: &str) -> bool {
    let last = &before[before.trim_end_matches(may_be_in_locant).len()..];
    let Some((locants, name)) = after.split_once('-') else { return false };
    // A hyphen after a number, as in 7-11, starts no locants.
    let head = before[..before.len() - last.len()].strip_suffix('-');
    is_locant(last)
        && !head.is_some_and(|head| head.ends_with(|c: char| c.is_ascii_digit()))
        && locants.split(',').take(LONGEST_RUN).all(is_locant)
        && name.starts_with(|c: char| !c.is_ascii_digit())
}

fn may_be_in_locant(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, 'α'..='ω' | '\'' | '′' | '’')
}

fn is_locant(text: &str) -> bool {
    let mut chars = text.trim_end_matches(['\'', '′', '’']).chars();
    matches!(
        [chars.next(), chars.next(), chars.next()],
        [Some('1'..='9' | 'N' | 'O' | 'S' | 'α'..='ω'), None, None]
            | [Some('1'..='9'), Some('0'..='9'), None]
    )
}

/// The length of the number with thousands separators that starts `line`, or 0.
///
/// `110,120` is a word and its frequency. No frequency starts with 0 or runs into letters.
fn leading_number(line: &str) -> usize {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let mut end = digits(line);
    if !(1..=3).contains(&end) || is_repeated(line, end) {
        return 0;
    }
    let mut has_leading_zero = false;
    for _ in 0..LONGEST_RUN {
        let Some(group) = line[end..].strip_prefix(',').filter(|it| digits(it) == 3) else { break };
        has_leading_zero |= group.starts_with('0');
        end += ",000".len();
    }
    if has_leading_zero || line[end..].starts_with(char::is_alphabetic) { end } else { 0 }
}

/// Whether the second of three or more columns repeats the first, whose `length` is given, as in
/// `007,007,ゼロゼロセブン` and `110,110番,報警`.
fn is_repeated(line: &str, length: usize) -> bool {
    let (first, rest) = line.split_at(length);
    let others = rest.strip_prefix(',').and_then(|rest| rest.strip_prefix(first)?.split_once(','));
    others.is_some_and(|(_, third)| !third.starts_with(|c: char| c.is_ascii_digit()))
}

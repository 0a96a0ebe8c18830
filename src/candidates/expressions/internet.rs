//! URLs, e-mail and IP addresses, and words of letters with digits or marks inside.

use super::pattern::{Join, Match, Pattern};
use super::sort::Sort;
use crate::kind::Kind;

/// Commas and brackets are legal in a URL too, but far more often end one.
const URL_MARKS: &[char] = &['/', '.', '-', '_', ':', '?', '=', '&', '#', '%', '~', '+', '@'];

/// The Internet address that starts with the run at `here`.
pub(super) fn find(here: Pattern) -> Option<Match> {
    let first = here.take(Join::Part)?;
    let (address, kind) = (url(here).map(|it| (it, Kind::Url)))
        .or_else(|| Some((email(first)?, Kind::Email)))
        .or_else(|| Some((ip_v4(here).or_else(|| ip_v6(here))?, Kind::IpAddress)))?;
    Some(address.finish(kind, Sort::Internet))
}

/// Wi-Fi, O'Malley, usb3, km/h.
pub(super) fn joined(here: Pattern) -> Option<Match> {
    let word = runs(here.take(Join::Part)?, &['-', '\'', '’', '&', '.', '_', '/'], Join::Loose);
    (word.len() > 1).then(|| word.finish(Kind::OtherScript, Sort::Joined))
}

fn run(pattern: Pattern, join: Join) -> Option<Pattern> {
    pattern.next_class().is_run().then(|| pattern.take(join))?
}

/// Takes any further runs, each with at most one of `marks` before it.
fn runs<'a>(mut pattern: Pattern<'a>, marks: &[char], join: Join) -> Pattern<'a> {
    while let Some(longer) = run(pattern.one_of(marks, join).unwrap_or(pattern), join) {
        pattern = longer;
    }
    pattern
}

fn url(here: Pattern) -> Option<Pattern> {
    let lead = here.take(Join::Part)?;
    let has_scheme = here.cells.chars[lead.end..].starts_with(&[':', '/', '/']);
    if !(has_scheme || here.next_run() == "www" && lead.next() == '.') {
        return None;
    }
    let (mut url, mut cursor) = (None, lead);
    while let Some(longer) =
        run(cursor, Join::Part).or_else(|| cursor.one_of(URL_MARKS, Join::Part))
    {
        if cursor.next_class().is_run() || cursor.next() == '/' && url.is_some() {
            url = Some(longer);
        }
        cursor = longer;
    }
    url
}

fn email(first: Pattern) -> Option<Pattern> {
    let at = runs(first, &['.', '_', '-', '+'], Join::Part).one_of(&['@'], Join::Part)?;
    let address = runs(run(at, Join::Part)?, &['.', '-'], Join::Part);
    address.cells.chars[at.end..address.end].contains(&'.').then_some(address)
}

fn ip_v4(here: Pattern) -> Option<Pattern> {
    fn octet(pattern: Pattern) -> Option<Pattern> {
        pattern.next_run().parse::<u8>().ok()?;
        pattern.take(Join::Part)
    }
    (0..3).try_fold(octet(here)?, |address, _| octet(address.one_of(&['.'], Join::Part)?))
}

fn ip_v6(here: Pattern) -> Option<Pattern> {
    let is_hex =
        |run: &str| matches!(run.len(), 1..=4) && run.bytes().all(|b| b.is_ascii_hexdigit());
    let (mut address, mut cursor, mut colons) = (here, here, 0);
    while let Some(longer) = cursor.take(Join::Part) {
        match cursor.next() {
            ':' => colons += 1,
            _ if is_hex(cursor.next_run()) => address = longer,
            _ => break,
        }
        cursor = longer;
    }
    let chars = &here.cells.chars[address.start..address.end];
    (colons == 7 || chars.windows(2).any(|pair| pair == [':', ':'])).then_some(address)
}

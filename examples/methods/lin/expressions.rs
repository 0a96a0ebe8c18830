//! Rules for numbers, dates, times and foreign strings.

use crate::common::lattice::Edge;
use crate::common::text::is_han_numeral;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Expression {
    Number,
    Ordinal,
    Percentage,
    Fraction,
    Year,
    Month,
    Day,
    Time,
    Foreign,
}

/// The expressions that `text` starts with.
pub fn at_start(text: &[char]) -> Vec<Edge<Expression>> {
    let mut found = Vec::new();
    // Each rule gives the text that is left after its match.
    let mut add = |label, rest: Option<&[char]>| {
        found.extend(rest.map(|rest| Edge { len: text.len() - rest.len(), label }));
    };
    match text {
        ['第', rest @ ..] => add(Expression::Ordinal, number(rest)),
        ['a'..='z', ..] => add(Expression::Foreign, run(text, |c| c.is_ascii_alphanumeric())),
        _ => {}
    }
    if let Some(rest) = number(text.strip_prefix(&['-']).unwrap_or(text)) {
        match (text.len() - rest.len(), rest) {
            (_, ['%' | '‰', rest @ ..]) => add(Expression::Percentage, Some(rest)),
            (_, ['分', '之', rest @ ..] | ['/' | '∶', rest @ ..]) => {
                add(Expression::Fraction, number(rest));
            }
            (4, ['年', rest @ ..]) => add(Expression::Year, Some(rest)),
            (..=2, ['月', rest @ ..]) => add(Expression::Month, Some(rest)),
            (..=3, ['日', rest @ ..]) => add(Expression::Day, Some(rest)),
            (..=3, ['時' | '分', rest @ ..]) => add(Expression::Time, Some(rest)),
            _ => {}
        }
        // A lone Han numeral is in the lexicon, and too often part of another word.
        if text.len() - rest.len() > 1 || text[0].is_ascii_digit() {
            add(Expression::Number, Some(rest));
        }
    }
    found
}

/// Skips a number such as 3.5萬 or 十二點五.
fn number(text: &[char]) -> Option<&[char]> {
    let is_digit = |c: char| c.is_ascii_digit();
    if let Some(rest) = decimal(text, is_digit, &['.', '·']) {
        return run(rest, |c| matches!(c, '百' | '千' | '萬' | '億')).or(Some(rest));
    }
    decimal(text, is_han_numeral, &['點', '·'])
}

fn decimal<'t>(
    text: &'t [char],
    is_digit: fn(char) -> bool,
    points: &[char],
) -> Option<&'t [char]> {
    let rest = run(text, is_digit)?;
    match rest {
        [point, decimals @ ..] if points.contains(point) => run(decimals, is_digit).or(Some(rest)),
        _ => Some(rest),
    }
}

/// Skips one or more characters that fit.
fn run(text: &[char], fits: fn(char) -> bool) -> Option<&[char]> {
    let len = text.iter().take_while(|&&c| fits(c)).count();
    (len > 0).then(|| &text[len..])
}

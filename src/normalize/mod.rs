//! Character folding, variant groups, units, and offsets back to the source.

mod cells;
mod class;
mod cluster;
mod encoded;
mod radicals;
mod table;
pub(crate) mod variants;

pub(crate) use cells::{CAPACITY, Cells, FIRST, MAX_END};
pub(crate) use class::Class;
pub(crate) use encoded::Encoded;

use class::Step;
use cluster::Cluster;
use table::Entry;

/// Folds every character of `text` as the tokenizer does, keeping spaces and punctuation.
///
/// Use it to build terms, regular expressions or ranges yourself. The result is an index form,
/// not a conversion for display. Spellings that are equal only as whole words (弁護 and 辯護)
/// depend on where words end, so only a [`HanTokenizer`](crate::HanTokenizer) folds those.
///
/// ```
/// use tantivy_han::normalize;
///
/// assert_eq!(normalize("台湾"), "臺灣");
/// assert_eq!(normalize("滝沢"), normalize("泷泽"));
/// assert_eq!(normalize("ＵＳＢ３ ｶﾞｲﾄﾞ、佐々木"), "usb3 ガイド、佐佐木");
/// ```
pub fn normalize(text: &str) -> String {
    let mut normalized = String::with_capacity(text.len());
    let mut rest = text;
    while !rest.is_empty() {
        rest = push_by_table(rest, &mut normalized)
            .unwrap_or_else(|| push_cluster(rest, &mut normalized));
    }
    normalized
}

/// Folds the first character of `text` and gives the rest, if the table can tell how.
fn push_by_table<'t>(text: &'t str, normalized: &mut String) -> Option<&'t str> {
    let mut chars = text.chars();
    let (first, rest) = (Entry::of(chars.next()?.try_into().ok()?), chars.as_str());
    let is_whole = !rest.starts_with(table::may_continue);
    (is_whole && (first.is(Step::Single) || first.is(Step::Run))).then(|| {
        normalized.push(first.folded());
        rest
    })
}

/// Folds the first cluster of `text`, and gives the rest.
fn push_cluster<'t>(text: &'t str, normalized: &mut String) -> &'t str {
    let cluster = Cluster::read(text);
    for &c in cluster.chars() {
        let repeated = (normalized.chars().next_back())
            .filter(|&previous| class::repeats_previous(c) && Class::of(previous).is_han());
        normalized.push(repeated.unwrap_or_else(|| variants::fold(c)));
    }
    &text[cluster.source_len..]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random_text;

    #[test]
    fn the_table_folds_as_clusters_do() {
        let every_character = String::from_iter('\0'..='\u{FFFF}');
        let each_alone = String::from_iter(every_character.chars().flat_map(|c| [c, '、']));
        for text in random_text::samples(200).chain([every_character, each_alone]) {
            let (mut plain, mut rest) = (String::new(), &*text);
            while !rest.is_empty() {
                rest = push_cluster(rest, &mut plain);
            }
            assert_eq!(normalize(&text), plain);
        }
    }
}

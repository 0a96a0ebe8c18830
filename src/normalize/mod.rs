//! Character folding, variant groups, units, and offsets back to the source.

mod cells;
mod class;
mod cluster;
mod encoded;
mod table;
pub(crate) mod variants;

pub(crate) use cells::{CAPACITY, Cells, FIRST, MAX_END};
pub(crate) use class::Class;
pub(crate) use encoded::Encoded;

use cluster::Cluster;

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
        let cluster = Cluster::read(rest);
        rest = &rest[cluster.source_len..];
        for &c in cluster.chars() {
            let repeated = (normalized.chars().next_back())
                .filter(|&previous| class::repeats_previous(c) && Class::of(previous).is_han());
            normalized.push(repeated.unwrap_or_else(|| variants::fold(c)));
        }
    }
    normalized
}

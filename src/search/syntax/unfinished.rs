//! A query whose last word may be on its way to an operator, as `台北 AN` is.

use super::reader::{Grammar, read};
use super::signs::KEYWORDS;
use super::tree::{Role, Tree};
use crate::search::error::QueryError;

/// Like [`read`], but such a word only ranks, so that no page is empty while it is typed.
/// After `NOT`, it is excluded like any other.
pub(in crate::search) fn read_unfinished(
    query: &str,
    grammar: &Grammar,
) -> Result<Tree, QueryError> {
    let whole = read(query, grammar)?;
    let begins_operator = |word: &str| {
        !word.is_empty() && KEYWORDS.iter().any(|it| it.starts_with(word) && *it != word)
    };
    match query.rsplit_once(char::is_whitespace) {
        Some((before, last)) if begins_operator(last) && whole.last_chunk().is_some() => {
            let sides = [read(before, grammar)?, whole];
            Ok(Tree::Group(sides.map(|tree| (Role::Optional, tree)).into()))
        }
        _ => Ok(whole),
    }
}

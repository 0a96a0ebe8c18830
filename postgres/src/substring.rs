//! Substring search in texts of any length: the operator `@~`, and the keys of its GIN index.

use tantivy::tokenizer::Tokenizer;
use tantivy_han::{HanTokenizer, Mode};

use crate::analysis::for_each_token;
use crate::boundary::{Interrupt, Result};
use crate::terms;

/// More keys than this rule out few more rows, and GIN's time grows with their square.
const MAX_QUERY_KEYS: usize = 64;

/// Whether the grams of `query` are an unbroken run of those of `text`.
pub fn contains(text: &str, query: &str, interrupt: Interrupt) -> Result<bool> {
    let grams = |text| terms::between_spaces(Mode::Grams, text, interrupt);
    let query = grams(query)?;
    Ok(!query.is_empty() && format!(" {} ", grams(text)?).contains(&format!(" {query} ")))
}

/// The key of every gram, once each.
pub fn text_keys(text: &str, interrupt: Interrupt) -> Result<Vec<u32>> {
    let mut keys = Vec::new();
    for_each_token(HanTokenizer::new(Mode::Grams).token_stream(text), interrupt, |gram| {
        keys.push(key(&gram.text));
    })?;
    keys.sort_unstable();
    keys.dedup();
    Ok(keys)
}

/// Keys that every text with `query` has: those of its pairs, and of the units that are in none.
pub fn query_keys(query: &str, interrupt: Interrupt) -> Result<Vec<u32>> {
    let mut keys = Vec::new();
    // A pair comes right after its first unit, and right before its second.
    let (mut lone_unit, mut paired_until) = (None, 0);
    let mut add = |key| {
        if keys.len() < MAX_QUERY_KEYS && !keys.contains(&key) {
            keys.push(key);
        }
    };
    for_each_token(HanTokenizer::new(Mode::Grams).token_stream(query), interrupt, |gram| {
        if gram.position_length > 1 {
            (lone_unit, paired_until) = (None, gram.position + gram.position_length);
            add(key(&gram.text));
        } else if gram.position >= paired_until {
            lone_unit.replace(key(&gram.text)).map(&mut add);
        }
    })?;
    lone_unit.map(add);
    Ok(keys)
}

/// Indexes store these, so they must never change. `contains` rules out what collides.
fn key(gram: &str) -> u32 {
    crc32fast::hash(gram.as_bytes())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_query_needs_its_pairs_and_its_lone_units() {
        let keys = query_keys("USB的图书馆，书，图书 3", Interrupt::NEVER).unwrap();
        assert_eq!(keys, ["usb", "的圖", "圖書", "書館", "書", "3"].map(key));
    }

    #[test]
    fn keys_are_the_standard_crc() {
        assert_eq!(text_keys("123456789", Interrupt::NEVER).unwrap(), [0xCBF4_3926]);
    }
}

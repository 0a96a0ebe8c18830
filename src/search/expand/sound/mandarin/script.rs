//! Normalised Chinese as people write it, in Simplified or Traditional characters.

use std::cmp::Ordering;

use tantivy_han_readings::WRITTEN;

use crate::normalize::normalize;
use crate::search::expand::sound::table::Table;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::search) enum Script {
    Simplified,
    Traditional,
}

impl Script {
    /// The one that more of `text` is written in, if either is.
    pub fn of(text: &str) -> Option<Self> {
        let normalised = normalize(text);
        let agreement =
            |script: Self| script.write(&normalised).chars().filter(|&c| text.contains(c)).count();
        match agreement(Self::Simplified).cmp(&agreement(Self::Traditional)) {
            Ordering::Greater => Some(Self::Simplified),
            Ordering::Less => Some(Self::Traditional),
            Ordering::Equal => None,
        }
    }

    /// Writes each character as its word has it: 頭發 is 頭髮, and 發燒 stays.
    pub fn write(self, normalised: &str) -> String {
        let (mut written, mut rest) = (String::new(), normalised);
        while let Some(first) = rest.chars().next() {
            let unchanged = &rest[..first.len_utf8()];
            let (key, (simplified, traditional)) =
                longest_entry(rest).unwrap_or((unchanged, (unchanged, unchanged)));
            written.push_str(if self == Self::Simplified { simplified } else { traditional });
            rest = &rest[key.len()..];
        }
        written
    }
}

/// The longest key that `text` starts with, and its two spellings.
fn longest_entry(text: &str) -> Option<(&'static str, (&'static str, &'static str))> {
    let mut table = Table::new(WRITTEN);
    let narrow = |c: char| {
        table = table.descend(c.encode_utf8(&mut [0; 4]))?;
        Some(table.line())
    };
    let (key, values) = text.chars().map_while(narrow).flatten().last()?;
    Some((key, values.split_once(' ')?))
}

#[cfg(test)]
mod tests {
    use super::Script::{Simplified, Traditional};
    use super::*;

    #[test]
    fn a_character_is_written_as_its_word_has_it() {
        for (simplified, traditional) in
            [("头发和发烧", "頭髮和發燒"), ("皇后的面条", "皇后的麵條")]
        {
            assert_eq!(Simplified.write(&normalize(traditional)), simplified);
            assert_eq!(Traditional.write(&normalize(simplified)), traditional);
        }
    }

    #[test]
    fn only_characters_that_differ_tell_the_script() {
        let scripts = ["发烧 A", "皇后發燒", "彗星"].map(Script::of);
        assert_eq!(scripts, [Some(Simplified), Some(Traditional), None]);
    }
}

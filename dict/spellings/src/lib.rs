//! The tables behind the loose spellings of [`tantivy-han`](https://docs.rs/tantivy-han). They are
//! a crate of their own so that each crate stays small enough to publish.
//!
//! Text is in the normalised characters of `tantivy-han`, which pins this crate's exact version.
//! The tables are under CC BY-SA 4.0: see `NOTICE` in the package.

use std::sync::LazyLock;

use fst::raw::{Fst, Output};

macro_rules! table {
    ($name:literal) => {
        Table {
            keys: LazyLock::new(|| {
                let bytes = include_bytes!(concat!(env!("OUT_DIR"), "/", $name, ".fst"));
                Fst::new(&bytes[..]).expect("build.rs wrote a map")
            }),
            values: include_str!(concat!(env!("OUT_DIR"), "/", $name, ".txt")),
        }
    };
}

/// The spellings that a Japanese or Chinese word finds, between spaces: `クジラ`, `くじら 鯨`.
/// The word itself may be among them.
pub static WORDS: Table = table!("words");

/// The same for a Han character, wherever it stands: `草`, `艸 艹 草`.
pub static CHARACTERS: Table = table!("characters");

/// The stems of Japanese verbs and adjectives. Each value is a line of [`CONJUGATIONS`], counted
/// from 0, and the stem's spellings if it has several: `片づ`, `5 かたづ 片づ 片付`.
pub static STEMS: Table = table!("stems");

/// One conjugation a line: each ending, a colon, and the places in which that form can stand.
pub static CONJUGATIONS: &str = include_str!("../tables/conjugations.txt");

/// Keys, each with one or more values. It is searched where it lies, so loading costs nothing.
pub struct Table {
    /// Gives an offset in `values`.
    keys: LazyLock<Fst<&'static [u8]>>,
    /// A line has the values of a key, between tabs.
    values: &'static str,
}

impl Table {
    /// The first value of `key`.
    pub fn get(&self, key: &str) -> Option<&'static str> {
        self.values_at(self.keys.get(key)?).next()
    }

    /// Each key that `text` starts with, the shortest first, with each of its values.
    pub fn prefixes_of<'t>(&self, text: &'t str) -> Vec<(&'t str, &'static str)> {
        let (keys, mut found) = (&*self.keys, Vec::new());
        let (mut node, mut output) = (keys.root(), Output::zero());
        for end in 0.. {
            if node.is_final() {
                let values = self.values_at(output.cat(node.final_output()));
                found.extend(values.map(|value| (&text[..end], value)));
            }
            let next = text.as_bytes().get(end).and_then(|&byte| node.find_input(byte));
            let Some(transition) = next.map(|index| node.transition(index)) else { break };
            (node, output) = (keys.node(transition.addr), output.cat(transition.out));
        }
        found
    }

    fn values_at(&self, offset: Output) -> impl Iterator<Item = &'static str> + use<> {
        self.values[offset.value() as usize..].lines().take(1).flat_map(|line| line.split('\t'))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_finds_what_reading_every_line_does() {
        for (table, file) in [
            (&WORDS, include_str!("../tables/words.txt")),
            (&CHARACTERS, include_str!("../tables/characters.txt")),
            (&STEMS, include_str!("../tables/stems.txt")),
        ] {
            let lines = file.lines().filter_map(|line| line.split_once('\t'));
            let rows = lines.flat_map(|(keys, value)| keys.split(' ').map(move |key| (key, value)));
            let rows = Vec::from_iter(rows);
            for &(key, _) in rows.iter().step_by(rows.len() / 40) {
                let text = format!("{key}る");
                let mut expected = Vec::from_iter(rows.iter().filter(|it| text.starts_with(it.0)));
                expected.sort_by_key(|(key, _)| key.len());
                assert_eq!(Vec::from_iter(&table.prefixes_of(&text)), expected);
                assert_eq!(table.get(key), rows.iter().find(|it| it.0 == key).map(|it| it.1));
            }
        }
    }
}

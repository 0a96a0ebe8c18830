//! The synonyms of a user dictionary, such as 北大 and 北京大學.

use super::speller::{Offers, Speller};
use super::spelling::{MatchRule, Relation};
use super::typed::Typed;
use crate::user::UserDictionary;

/// How far from its start a typed synonym may end.
const MAX_CHARS: usize = 256;

#[derive(Clone, Debug)]
pub(in crate::search) struct Synonyms(UserDictionary);

impl Synonyms {
    /// Those of `dictionary`, if it has any.
    pub fn of(dictionary: UserDictionary) -> Option<Self> {
        dictionary.has_synonyms().then_some(Self(dictionary))
    }
}

impl Speller for Synonyms {
    fn spell(&self, typed: &Typed, offers: &mut Offers) {
        for (first, word) in typed.words.iter().enumerate() {
            let rest = &typed.text[word.start..];
            let rest = rest.char_indices().nth(MAX_CHARS).map_or(rest, |(end, _)| &rest[..end]);
            // Folding reads about a hundred bytes in a step.
            if !offers.spend(1 + rest.len() / 100) {
                return;
            }
            self.0.synonyms_at_start(rest, |length, synonym| {
                let end = word.start + length;
                let after = typed.words.partition_point(|word| word.start < end);
                if offers.spend(1) && after > first && typed.words[after - 1].end <= end {
                    let rule = MatchRule::Substring(synonym.into());
                    offers.add_as(Relation::Synonym, first..after, rule);
                }
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::expand::testing::offered;

    fn registered(entries: &str) -> Option<Synonyms> {
        Synonyms::of(UserDictionary::parse(entries).unwrap())
    }

    fn synonyms(entries: &str, query: &str) -> Vec<String> {
        registered(entries).map_or_else(Vec::new, |synonyms| offered(&synonyms, query, ""))
    }

    #[test]
    fn a_dictionary_without_synonyms_costs_a_query_nothing() {
        assert!(registered("雲端原生").is_none());
    }

    #[test]
    fn a_synonym_stands_for_whole_words_in_any_spelling() {
        assert_eq!(synonyms("北大 = 北京大學", "去|北京|大学"), ["北京大學 → 北大"]);
        assert_eq!(synonyms("甴 = 由\n自由, 無拘束", "自甴"), ["自甴 → 無拘束"]);
        assert!(synonyms("北大 = 北京大學", "東北|大學 北|大荒").is_empty());
    }

    #[test]
    fn signs_count_and_spaces_do_not() {
        let entries = "C++ => cpp\n.NET => dotnet\nNew York => 紐約";
        let offered = synonyms(entries, "C++ C# .net NewYork");
        assert_eq!(offered, ["c → cpp", "net → dotnet", "newyork → 紐約"]);
    }

    #[test]
    fn solr_lines_are_read_as_solr_reads_them() {
        let entries = "手機, 行動電話 => iPhone, Pixel,\n手機=>電話\na\\,b, 甲\\=>乙";
        assert_eq!(synonyms(entries, "手機"), ["手機 → iphone", "手機 → pixel", "手機 → 電話"]);
        assert!(synonyms(entries, "iphone").is_empty());
        assert_eq!(synonyms(entries, "a,b"), ["a,b → 甲=>乙"]);
        assert_eq!(synonyms("台大 = 臺灣大學 = NTU", "台大"), ["臺大 → 臺灣大學", "臺大 → ntu"]);
    }

    #[test]
    fn tags_and_readings_are_no_synonyms() {
        for row in ["東京,地名,トウキョウ", "東京, 地名, トウキョウ", "東京,city", "東京, ns"]
        {
            assert!(registered(row).is_none(), "{row}");
        }
        for list in ["東京, tokyo", "東京,tokyo,江戸", "東京,tokyo\n甲,乙"] {
            assert_eq!(synonyms(list, "東京")[0], "東京 → tokyo", "{list}");
        }
    }
}

//! Lu: a tagger gives each character its position, learned rules correct the tags, and
//! heuristics merge the characters into words.

mod hmm;
mod nonwords;
mod regular;
mod rules;
mod svm;
mod transliteration;

use std::ops::Range;

use self::hmm::Hmm;
use self::nonwords::NonwordFilter;
use self::regular::RegularWords;
use self::rules::Rules;
use self::svm::SvmTagger;
use self::transliteration::Transliterations;
use crate::common::lexicon::Lexicon;
use crate::common::position::{self, Position};
use crate::common::text::Line;
use crate::experiment::{Experiment, Row};

/// A training word of this many characters is taken for a word wherever it occurs.
const LONG_WORD: usize = 4;

pub fn rows(experiment: &Experiment) -> Vec<Row> {
    let lines = &experiment.lines;
    let mut rows = Vec::new();

    let hmm = Hmm::train(lines);
    rows.push(experiment.measure("Lu, HMM", |text| hmm.tag(text)));
    let rules = Rules::learn(lines, |text| hmm.tag(text));
    rows.push(experiment.measure("Lu, HMM + rules", |text| rules.correct(text, hmm.tag(text))));

    let svm = SvmTagger::train(lines);
    rows.push(experiment.measure("Lu, SVM", |text| svm.tag(text)));
    let rules = Rules::learn(lines, |text| svm.tag(text));
    let tag = |text: &[char]| rules.correct(text, svm.tag(text));
    rows.push(experiment.measure("Lu, SVM + rules", tag));

    let merger = Merger::train(lines);
    for (name, heuristics) in [
        ("unknown words", &[Heuristic::UnknownWords][..]),
        ("long words", &[Heuristic::LongWords]),
        ("non-word filter", &[Heuristic::NonwordFilter]),
        ("all heuristics", &Heuristic::ALL),
    ] {
        let name = format!("Lu, SVM + rules + {name}");
        rows.push(experiment.measure(&name, |text| merger.merge(heuristics, text, &tag(text))));
    }
    rows
}

#[derive(Clone, Copy)]
enum Heuristic {
    UnknownWords,
    LongWords,
    NonwordFilter,
}

impl Heuristic {
    const ALL: [Self; 3] = [Self::UnknownWords, Self::LongWords, Self::NonwordFilter];
}

struct Merger {
    lexicon: Lexicon,
    long_words: Lexicon,
    regular_words: RegularWords,
    transliterations: Transliterations,
    nonwords: NonwordFilter,
}

impl Merger {
    fn train(lines: &[Line]) -> Self {
        let words = lines.iter().flat_map(Line::words);
        let lexicon = Lexicon::of(lines);
        Self {
            long_words: words.filter(|word| word.len() >= LONG_WORD).collect(),
            regular_words: RegularWords::learn(lines, &lexicon),
            transliterations: Transliterations::learn(lines),
            nonwords: NonwordFilter::learn(lines),
            lexicon,
        }
    }

    fn merge(&self, heuristics: &[Heuristic], text: &[char], tags: &[Position]) -> Vec<Position> {
        // The heuristics need tags that agree with each other.
        let mut positions = position::of_words(position::words(tags).map(|word| word.len()));
        for heuristic in heuristics {
            let words = match heuristic {
                Heuristic::UnknownWords => {
                    let names = self.transliterations.find(&self.lexicon, text, &positions);
                    [names, self.regular_words.find(text, &positions)].concat()
                }
                Heuristic::LongWords => {
                    // One that is not cut may be part of a still longer word.
                    let is_cut =
                        |word: &Range<usize>| position::words(&positions[word.clone()]).count() > 1;
                    self.long_words.find_all(text).map(|(word, _)| word).filter(is_cut).collect()
                }
                Heuristic::NonwordFilter => self.nonwords.find(&self.lexicon, text, &positions),
            };
            words.into_iter().for_each(|word| position::make_word(&mut positions, word));
        }
        positions
    }
}

#[cfg(test)]
mod tests {
    use super::Heuristic::{LongWords, NonwordFilter, UnknownWords};
    use super::*;
    use crate::common::text::{cut, lines};

    /// What a heuristic makes of a tagger's cuts.
    fn merged(corpus: &str, heuristic: Heuristic, tagged: &str) -> String {
        let (merger, tags) = (Merger::train(&lines(corpus)), &lines(tagged)[0].positions);
        cut(&tagged.replace(' ', ""), |text| merger.merge(&[heuristic], text, tags))
    }

    #[test]
    fn numbers_are_cut_as_others_of_their_shape() {
        let corpus = "１９９８年 已 过 ２０ 年";
        assert_eq!(merged(corpus, UnknownWords, "２０ ３１ 年 满 ３５年"), "２０３１年 满 ３５ 年");
    }

    #[test]
    fn reduplicated_and_derived_words_are_joined() {
        let corpus = "物理 物理学家 经济 经济学家 语言 语言学家";
        assert_eq!(merged(corpus, UnknownWords, "生物 学家 高高 兴兴"), "生物学家 高高兴兴");
    }

    #[test]
    fn a_transliteration_leaves_its_neighbours_whole() {
        let corpus = "卡尔·马克思 罗伯特·李 思想";
        assert_eq!(merged(corpus, UnknownWords, "马 尔 罗 思想"), "马尔罗 思想");
    }

    #[test]
    fn long_words_are_restored() {
        assert_eq!(merged("自然而然 下雨天", LongWords, "自然 而 然 下雨 天"), "自然而然 下雨 天");
    }

    #[test]
    fn nonwords_are_undone() {
        let corpus = "他 也 喜欢 蝴蝶 和 花";
        assert_eq!(merged(corpus, NonwordFilter, "他也 喜 欢花 和 蝴 蝶"), "他 也 喜欢 花 和 蝴蝶");
    }
}

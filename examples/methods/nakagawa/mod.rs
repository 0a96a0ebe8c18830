//! Nakagawa: one lattice holds known words with their parts of speech, and each character in
//! each of its four positions. A path spells an unknown word out of the latter.

mod entropy;
mod markov;

use rustc_hash::FxHashMap;

use self::entropy::MaximumEntropy;
use self::markov::{History, Markov, State, Token};
use crate::common::counts::{Counts, UNSEEN, ratio};
use crate::common::lattice::{Edge, best_path};
use crate::common::lexicon::{Lexicon, WordId};
use crate::common::position::{self, Position};
use crate::common::text::Line;
use crate::experiment::{Experiment, Row};

pub fn rows(experiment: &Experiment) -> Vec<Row> {
    let hybrid = Hybrid::train(&experiment.lines);
    eprintln!("  interpolation weights {:.3?}", hybrid.markov.weights);
    vec![experiment.measure("Nakagawa", |text| hybrid.tag(text))]
}

struct Hybrid {
    lexicon: Lexicon,
    /// A token for each part of speech that a word was seen with.
    readings: FxHashMap<WordId, Vec<Token>>,
    markov: Markov,
    entropy: MaximumEntropy,
}

impl Hybrid {
    fn train(lines: &[Line]) -> Self {
        let frequencies = Counts::from_iter(lines.iter().flat_map(Line::words));
        let mut lexicon = Lexicon::default();
        let mut readings = FxHashMap::<_, Vec<_>>::default();
        let mut states = FxHashMap::default();
        let mut sentences = Vec::new();
        for line in lines {
            let mut tokens = Vec::new();
            for (word, part_of_speech) in line.words().zip(&line.parts_of_speech) {
                let next_state = State::part_of_speech(states.len());
                let state = *states.entry(part_of_speech).or_insert(next_state);
                let token = Token { symbol: lexicon.insert(word), state };
                let readings = readings.entry(token.symbol).or_default();
                if !readings.contains(&token) {
                    readings.push(token);
                }
                // Words seen once are spelled out, to teach the model what unknown words are like.
                if frequencies.of(word) > 1.0 {
                    tokens.push(token);
                } else {
                    let spelling = word.iter().zip(position::of_word(word.len()));
                    tokens.extend(spelling.map(|(&c, position)| Token::char(c, position)));
                }
            }
            sentences.push(tokens);
        }
        let (markov, entropy) = (Markov::train(&sentences), MaximumEntropy::train(lines));
        Self { lexicon, readings, markov, entropy }
    }

    fn tag(&self, text: &[char]) -> Vec<Position> {
        let edges = |at| self.word_edges(&text[at..]).chain(self.char_edges(text, at)).collect();
        let step = |history: History, (token, emission)| {
            (history.then(token), self.markov.probability(history, token, emission))
        };
        let mut positions = Vec::with_capacity(text.len());
        for Edge { len, label: (token, _) } in best_path(text.len(), History::START, edges, step) {
            match token.state.position() {
                Some(position) => positions.push(position),
                None => positions.extend(position::of_word(len)),
            }
        }
        positions
    }

    /// The known words that `text` starts with, each with P(word | part of speech).
    fn word_edges(&self, text: &[char]) -> impl Iterator<Item = Edge<(Token, f64)>> {
        self.lexicon.prefixes(text).flat_map(move |(len, word)| {
            self.readings[&word].iter().map(move |&token| {
                let count = self.markov.tokens.of(token).max(UNSEEN);
                Edge { len, label: (token, ratio(count, self.markov.count(token.state))) }
            })
        })
    }

    /// The character at `at` in each position, with P(character | position) by Bayes' theorem.
    fn char_edges(&self, text: &[char], at: usize) -> impl Iterator<Item = Edge<(Token, f64)>> {
        let tokens = Position::ALL.map(|position| Token::char(text[at], position));
        let count =
            tokens.map(|token| self.markov.tokens.of(token)).iter().sum::<f64>().max(UNSEEN);
        let is_last = at + 1 == text.len();
        (tokens.into_iter().zip(self.entropy.probabilities(text, at)))
            .filter(move |(token, _)| !is_last || token.state.ends_word())
            .map(move |(token, posterior)| {
                let emission = ratio(f64::from(posterior) * count, self.markov.count(token.state));
                Edge { len: 1, label: (token, emission) }
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::common::text::{cut, lines};

    #[test]
    fn known_words_and_a_spelled_one_share_a_path() {
        let corpus = "我/r 访问/v 北京/ns 了/y\n他/r 访问/v 南海/ns 了/y\n他/r 喜欢/v 东湖/ns 了/y\n\
                      我/r 喜欢/v 他/r";
        let hybrid = Hybrid::train(&lines(corpus));
        assert_eq!(cut("我喜欢西安了", |text| hybrid.tag(text)), "我 喜欢 西安 了");
    }

    #[test]
    fn parts_of_speech_settle_an_overlap() {
        let corpus = "他/r 研究/v 历史/n\n我/r 热爱/v 生命/n\n研究生/n 信/v 命/n\n".repeat(2);
        let hybrid = Hybrid::train(&lines(&corpus));
        assert_eq!(cut("我研究生命", |text| hybrid.tag(text)), "我 研究 生命");
    }
}

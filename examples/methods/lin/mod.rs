//! Lin, Zhan, Chen and Pao: a word bigram model in which each type of expression, and all
//! personal names, count as one word. Variant groups let it read the other script.

mod expressions;
mod names;

use self::expressions::Expression;
use self::names::Names;
use crate::common::counts::{Counts, UNSEEN};
use crate::common::lattice::{Edge, best_path};
use crate::common::lexicon::{Lexicon, WordId};
use crate::common::position::{self, Position};
use crate::common::text::{Line, Reading};
use crate::experiment::{Experiment, Row};

/// The weight of a word's own probability where its bigram is unseen, chosen on held-out lines.
const BACK_OFF: f64 = 0.4;

pub fn rows(experiment: &Experiment) -> Vec<Row> {
    let steps = [
        ("Lin, bigram", Step::Words),
        ("Lin, bigram + expressions", Step::Expressions),
        ("Lin, bigram + expressions + names", Step::Names),
    ];
    let models = steps.map(|(name, step)| (name, Lin::train(&experiment.lines, step)));
    let mut rows = Vec::from_iter(
        models.iter().map(|(name, lin)| experiment.measure(name, |text| lin.tag(text))),
    );

    if let Some(converted) = &experiment.converted {
        let measure = |name, reading, lin: &Lin| {
            converted.measure_tagger(name, reading, |text| lin.tag(text))
        };
        let [(_, bigram), _, (_, full)] = &models;
        let literal =
            Lin::train(&Line::all(&experiment.split.train, Reading::AsWritten), Step::Words);
        rows.extend([
            measure("Lin, other script: bigram, no variant groups", Reading::AsWritten, &literal),
            measure("Lin, other script: bigram", Reading::Normalized, bigram),
            measure("Lin, other script: bigram + expressions + names", Reading::Normalized, full),
        ]);
    }
    rows
}

/// What proposes candidates. Each step includes the ones before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Step {
    Words,
    Expressions,
    Names,
}

/// What the bigram model takes for a word.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Token {
    Start,
    Word(WordId),
    Expression(Expression),
    Name,
    /// A character that nothing else accounts for.
    Stray,
}

#[derive(Clone, Copy)]
struct Candidate {
    token: Token,
    /// The probability that the token is spelled this way.
    spelling: f64,
    /// The length of a surname, which the corpus writes as a word of its own.
    surname: usize,
}

struct Lin {
    step: Step,
    lexicon: Lexicon,
    names: Names,
    unigrams: Counts<Token>,
    bigrams: Counts<[Token; 2]>,
    /// How often each token starts a bigram.
    conditions: Counts<Token>,
}

impl Lin {
    fn train(lines: &[Line], step: Step) -> Self {
        let mut lin = Self {
            step,
            lexicon: Lexicon::default(),
            names: if step >= Step::Names { Names::learn(lines) } else { Names::default() },
            unigrams: Counts::default(),
            bigrams: Counts::default(),
            conditions: Counts::default(),
        };
        lines.iter().for_each(|line| lin.count(line));
        lin
    }

    fn count(&mut self, line: &Line) {
        let names = Vec::from_iter(names::in_line(line).filter(|_| self.step >= Step::Names));
        let mut previous = Token::Start;
        for range in position::words(&line.positions) {
            let word = &line.chars[range.clone()];
            // A word stays in the lexicon even where its type takes its place in the bigrams.
            let plain = Token::Word(self.lexicon.insert(word));
            self.unigrams.add(plain);
            let token = match names.iter().find(|name| name.0.contains(&range.start)) {
                Some((name, _)) if name.start < range.start => continue,
                Some(_) => Token::Name,
                None => (self.expressions(word).into_iter())
                    .find(|edge| edge.len == word.len())
                    .map_or(plain, |edge| Token::Expression(edge.label)),
            };
            if token != plain {
                self.unigrams.add(token);
            }
            self.bigrams.add([previous, token]);
            self.conditions.add(previous);
            previous = token;
        }
    }

    fn tag(&self, text: &[char]) -> Vec<Position> {
        let step = |previous, Candidate { token, spelling, .. }| {
            (token, self.probability(previous, token) * spelling)
        };
        let path = best_path(text.len(), Token::Start, |at| self.candidates(&text[at..]), step);
        let parts = |edge: &Edge<Candidate>| [edge.label.surname, edge.len - edge.label.surname];
        position::of_words(path.iter().flat_map(parts))
    }

    fn probability(&self, previous: Token, token: Token) -> f64 {
        match self.bigrams.of([previous, token]) {
            0.0 => BACK_OFF * self.unigrams.of(token).max(UNSEEN) / self.unigrams.total(),
            count => count / self.conditions.of(previous),
        }
    }

    /// The candidates that `text` starts with.
    fn candidates(&self, text: &[char]) -> Vec<Edge<Candidate>> {
        let whole =
            |len, token| Edge { len, label: Candidate { token, spelling: 1.0, surname: 0 } };
        let words = self.lexicon.prefixes(text).map(|(len, id)| whole(len, Token::Word(id)));
        let expressions = (self.expressions(text).into_iter())
            .map(|edge| whole(edge.len, Token::Expression(edge.label)));
        let names = self.names.at_start(text).map(|(format, spelling)| Edge {
            len: format.surname + format.given,
            label: Candidate { token: Token::Name, spelling, surname: format.surname },
        });
        let stray = (!self.lexicon.contains(&text[..1])).then(|| whole(1, Token::Stray));
        words.chain(expressions).chain(names).chain(stray).collect()
    }

    fn expressions(&self, text: &[char]) -> Vec<Edge<Expression>> {
        if self.step >= Step::Expressions { expressions::at_start(text) } else { Vec::new() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::common::text::{cut, lines};

    const CORPUS: &str = "\
        记者/n 王/nr 小明/nr 报道/v
        记者/n 李/nr 建华/nr 报道/v
        产量/n 增长/v １２．５％/m
        这样/r 才/d 能/v 发展/v
        他/r 有/v 才能/n";

    fn segment(step: Step, text: &str) -> String {
        let lin = Lin::train(&lines(CORPUS), step);
        cut(text, |text| lin.tag(text))
    }

    #[test]
    fn the_word_before_decides() {
        assert_eq!(segment(Step::Words, "他有才能"), "他 有 才能");
        assert_eq!(segment(Step::Words, "他这样才能"), "他 这样 才 能");
    }

    #[test]
    fn each_step_finds_more() {
        let text = "记者李小华报道增长３０％";
        assert_eq!(segment(Step::Words, text), "记者 李 小 华 报道 增长 ３ ０ ％");
        assert_eq!(segment(Step::Expressions, text), "记者 李 小 华 报道 增长 ３０％");
        assert_eq!(segment(Step::Names, text), "记者 李 小华 报道 增长 ３０％");
    }

    #[test]
    fn variant_groups_carry_it_to_the_other_script() {
        assert_eq!(segment(Step::Names, "記者李小華報道產量增長"), "記者 李 小華 報道 產量 增長");
    }
}

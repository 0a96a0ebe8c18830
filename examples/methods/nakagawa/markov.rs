//! The Markov model: state unigrams, bigrams and trigrams, and token bigrams, interpolated.

use crate::common::counts::{Counts, ratio};
use crate::common::position::Position;

/// One of the four positions, the start of a line, or a part of speech.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct State(u32);

impl State {
    const START: Self = Self(Position::ALL.len() as u32);

    pub fn part_of_speech(nth: usize) -> Self {
        Self(Self::START.0 + 1 + nth as u32)
    }

    pub fn position(self) -> Option<Position> {
        Position::ALL.get(self.0 as usize).copied()
    }

    pub fn ends_word(self) -> bool {
        self.position().is_none_or(Position::ends_word)
    }

    fn may_follow(self, previous: Self) -> bool {
        self.position().is_none_or(Position::starts_word) == previous.ends_word()
    }
}

/// A word with its part of speech, or a character with its position.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Token {
    pub symbol: u32,
    pub state: State,
}

impl Token {
    pub fn char(c: char, position: Position) -> Self {
        Self { symbol: c.into(), state: State(position as u32) }
    }
}

/// All that the model remembers of a path.
#[derive(Clone, Copy, PartialEq)]
pub struct History {
    last: Token,
    before_last: State,
}

impl History {
    pub const START: Self =
        Self { last: Token { symbol: 0, state: State::START }, before_last: State::START };

    pub fn then(self, token: Token) -> Self {
        Self { last: token, before_last: self.last.state }
    }
}

#[derive(Default)]
pub struct Markov {
    pub tokens: Counts<Token>,
    token_pairs: Counts<[Token; 2]>,
    states: Counts<State>,
    state_pairs: Counts<[State; 2]>,
    state_triples: Counts<[State; 3]>,
    /// The weight of each of the [`Self::estimates`].
    pub weights: [f64; 4],
}

impl Markov {
    pub fn train(sentences: &[Vec<Token>]) -> Self {
        let mut markov = Self::default();
        for History { last, before_last } in sentences.iter().map(|_| History::START) {
            markov.tokens.add(last);
            markov.states.add(last.state);
            markov.state_pairs.add([before_last, last.state]);
        }
        for (History { last, before_last }, token) in events(sentences) {
            markov.tokens.add(token);
            markov.token_pairs.add([last, token]);
            markov.states.add(token.state);
            markov.state_pairs.add([last.state, token.state]);
            markov.state_triples.add([before_last, last.state, token.state]);
        }

        // Deleted interpolation: each event votes for the estimate that predicts it best from
        // all the other events. A tie goes to the simpler one.
        let votes = Counts::from_iter(events(sentences).map(|(history, token)| {
            let emission = ratio(markov.tokens.of(token) - 1.0, markov.count(token.state) - 1.0);
            let estimates = markov.estimates(history, token, emission, 1.0);
            (1..4).fold(0, |best, nth| if estimates[nth] > estimates[best] { nth } else { best })
        }));
        markov.weights = std::array::from_fn(|nth| votes.share(nth));
        markov
    }

    pub fn count(&self, state: State) -> f64 {
        self.states.of(state)
    }

    /// The probability of `token` after `history`, where `emission` is P(symbol | state).
    pub fn probability(&self, history: History, token: Token, emission: f64) -> f64 {
        if !token.state.may_follow(history.last.state) {
            return 0.0;
        }
        let estimates = self.estimates(history, token, emission, 0.0);
        estimates.iter().zip(self.weights).map(|(estimate, weight)| estimate * weight).sum()
    }

    /// The terms of the paper's equation 4, with `deleted` taken from every count.
    fn estimates(&self, history: History, token: Token, emission: f64, deleted: f64) -> [f64; 4] {
        let given = |event: f64, condition: f64| ratio(event - deleted, condition - deleted);
        let [a, b, c] = [history.before_last, history.last.state, token.state];
        [
            emission * given(self.states.of(c), self.states.total()),
            emission * given(self.state_pairs.of([b, c]), self.states.of(b)),
            emission * given(self.state_triples.of([a, b, c]), self.state_pairs.of([a, b])),
            given(self.token_pairs.of([history.last, token]), self.tokens.of(history.last)),
        ]
    }
}

/// Every token, with what came before it.
fn events(sentences: &[Vec<Token>]) -> impl Iterator<Item = (History, Token)> {
    sentences.iter().flat_map(|tokens| {
        tokens.iter().scan(History::START, |history, &token| {
            Some((std::mem::replace(history, history.then(token)), token))
        })
    })
}

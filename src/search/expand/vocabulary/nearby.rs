//! The terms within one edit of a word, as an automaton that walks a term dictionary.

use std::ops::Range;

use levenshtein_automata::{DFA, Distance, LevenshteinAutomatonBuilder, SINK_STATE};
use once_cell::sync::Lazy;
use tantivy_fst::Automaton;

static BUILDER: Lazy<LevenshteinAutomatonBuilder> = Lazy::new(|| {
    let (max_edits, a_swap_is_one_edit) = (1, true);
    LevenshteinAutomatonBuilder::new(max_edits, a_swap_is_one_edit)
});

/// An edit adds, drops or changes a character, or swaps two neighbours.
pub(in crate::search) struct Nearby {
    dfa: DFA,
    /// Bounds the terms. Without it, an edit at the start would try every Han character.
    pub range: Range<&'static str>,
}

impl Nearby {
    pub fn word(word: &str, range: Range<&'static str>) -> Self {
        Self { dfa: BUILDER.build_dfa(word), range }
    }

    /// The terms that start within one edit of `prefix`.
    pub fn prefix(prefix: &str, range: Range<&'static str>) -> Self {
        Self { dfa: BUILDER.build_prefix_dfa(prefix), range }
    }
}

impl Automaton for Nearby {
    type State = u32;

    fn start(&self) -> u32 {
        self.dfa.initial_state()
    }

    fn is_match(&self, &state: &u32) -> bool {
        matches!(self.dfa.distance(state), Distance::Exact(_))
    }

    fn can_match(&self, &state: &u32) -> bool {
        state != SINK_STATE
    }

    fn accept(&self, &state: &u32, byte: u8) -> u32 {
        self.dfa.transition(state, byte)
    }
}

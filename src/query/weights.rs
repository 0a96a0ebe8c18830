//! Every number that decides a ranking. `docs/ranking.md` puts them together.
//!
//! They were chosen on half the queries of the sets in `docs/comparison.md`. Before adding one, check
//! that leaving it out costs one of those sets 0.002, or breaks a case in the tests.

pub(crate) struct Weights {
    /// A character comes back in unrelated words, so its repeats say less than a word's, the more
    /// so the shorter the text.
    pub k1_of_titles: f32,
    /// As in tantivy.
    pub k1_of_passages: f32,
    /// The mean lengths of such fields, in units. Between them, k1 rises evenly.
    pub title_length: f32,
    pub passage_length: f32,
    pub b: f32,
    /// tantivy's k1 + 1, so that our scores add up with those of its queries.
    pub scale: f32,

    /// It is mostly grammar. Other characters weigh 1.
    pub hiragana: f32,
    /// A run of letters or digits is a whole word.
    pub alphanumeric: f32,
    /// What a unit gains at the very start of a text, which mostly opens with its subject.
    pub early: f32,
    /// A match at this position gains half of that.
    pub half_early_position: f32,

    /// Two neighbouring units of a sentence. Keywords are abbreviated and reordered, where
    /// questions quote.
    pub pair: f32,
    /// A pair across two words weighs as the one that tells less, and this share of the difference.
    pub pair_across_words: f32,
    /// What is left of a pair of hiragana.
    pub hiragana_pair: f32,
    /// A pair that would weigh less than this in a sentence is not worth its positions.
    pub negligible_pair: f32,
    /// All the text between two spaces, as a phrase.
    pub whole_chunk: f32,
    /// Two common characters are neighbours somewhere by chance. So what needs positions counts in
    /// full only in a document that has this share of the query's terms.
    pub undiscounted_share: f32,

    /// A term of the word field.
    pub word: f32,
    /// The user has then shown where it ends, so 华为 is not in 中华为何.
    pub word_typed_alone: f32,
    pub one_unit_word: f32,
    /// What multiplies a word in another search engine, where early matches add nothing.
    pub word_in_host: f32,
    /// A run with its symbols, as in C++.
    pub symbols: f32,
    /// A term of the exact field, which holds characters as they were written.
    pub exact_spelling: f32,
    /// What the second occurrence in a query adds. People repeat the subject of a long question.
    pub repeat: f32,

    /// A stop word, or the wording of a question, which idf alone would take for its subject.
    pub wording: f32,
    /// From the first of these Zipf frequencies to the second, a word loses weight evenly.
    pub rare_zipf: f32,
    pub commonest_zipf: f32,
    /// What the commonest word of a Japanese query loses.
    pub common_word_penalty: f32,
    /// A word in hiragana that is this common is grammar.
    pub grammar_zipf: f32,
    /// A query of up to so many units is keywords, and one of at least so many is a sentence.
    pub keyword_units: f32,
    pub sentence_units: f32,

    /// The share of the query that a hit needs. One word is enough for a question of sixteen
    /// characters, as people say more than any answer repeats.
    pub floor: f32,
    /// Any long document has an eighth of a pasted text.
    pub floor_of_pasted_text: f32,

    /// What another spelling or a synonym earns of what the typed characters would have.
    pub variant: f32,
    /// What is left to the digits and marks of a date or an address. The rest is for the whole value.
    pub part_of_value: f32,
    /// What a whole match gains as typed, if it gains 1 in another spelling. A short text with a
    /// rare spelling then seldom overtakes it.
    pub whole_as_typed: f32,
    /// A longer word that starts with the typed letters, which may be finished.
    pub prefix: f32,
    /// One that starts with another spelling of them, or with their sound.
    pub completion: f32,
    /// Many words sound the same.
    #[cfg(feature = "sound")]
    pub sound: f32,
    #[cfg(feature = "sound")]
    pub near_sound: f32,
    /// The likeliest correction of a typo, and what each later one earns of the one before it.
    pub correction: f32,
    pub next_correction: f32,
    /// A form of grammar, as して is of する. Most Japanese texts have it, and if it earned more, it
    /// would be sought in them all.
    pub grammar: f32,

    /// In `parse`, words that are apart. Length and repetition move a BM25 score by up to about
    /// five times, and should not lift those above the substring.
    pub scattered: f32,
    /// In `parse`, another spelling of such a word.
    pub respelt: f32,
}

pub(crate) const WEIGHTS: Weights = Weights {
    k1_of_titles: 0.5,
    k1_of_passages: 1.2,
    title_length: 64.0,
    passage_length: 400.0,
    b: 0.78,
    scale: 2.2,

    hiragana: 0.1,
    alphanumeric: 1.5,
    early: 0.45,
    half_early_position: 16.0,

    pair: 0.7,
    pair_across_words: 0.15,
    hiragana_pair: 0.4,
    negligible_pair: 0.2,
    whole_chunk: 0.5,
    undiscounted_share: 0.24,

    word: 0.4,
    word_typed_alone: 1.3,
    one_unit_word: 0.2,
    word_in_host: 2.0,
    symbols: 1.5,
    exact_spelling: 0.3,
    repeat: 0.6,

    wording: 0.25,
    rare_zipf: 4.0,
    commonest_zipf: 7.5,
    common_word_penalty: 0.8,
    grammar_zipf: 5.0,
    keyword_units: 7.0,
    sentence_units: 18.0,

    floor: 0.125,
    floor_of_pasted_text: 0.25,

    variant: 0.85,
    part_of_value: 0.5,
    whole_as_typed: 1.5,
    prefix: 0.8,
    completion: 0.33,
    #[cfg(feature = "sound")]
    sound: 0.55,
    #[cfg(feature = "sound")]
    near_sound: 0.22,
    correction: 0.75,
    next_correction: 0.5,
    grammar: 0.02,

    scattered: 0.1,
    respelt: 0.3,
};

/// Rises evenly from 0 at `low` to 1 at `high`.
pub(crate) fn ramp(value: f32, low: f32, high: f32) -> f32 {
    ((value - low) / (high - low)).clamp(0.0, 1.0)
}

//! Runs one kind of spelling without an index.

use tantivy::tokenizer::{TokenStream, Tokenizer};

use super::budget::Budget;
use super::speller::Speller;
use super::spelling::MatchRule;
use super::typed::Typed;
use super::vocabulary::TextVocabulary;
use crate::normalize::{Class, normalize};
use crate::{HanTokenizer, Mode};

/// What `speller` offers for a `query` where there is one `document`, as `typed → rule`.
///
/// The query's words are parted by `|`, which is no text, and by spaces and punctuation. One
/// that ends in `…` is unfinished.
/// Forms read `substring`, `[words]`, `unit/unit`, `[word]follower`, `value` and `interrupted…`.
pub(super) fn offered(speller: &dyn Speller, query: &str, document: &str) -> Vec<String> {
    let (mut text, mut words) = (String::new(), Vec::new());
    let (query, is_unfinished) = query.strip_suffix('…').map_or((query, false), |it| (it, true));
    let is_gap = |c: char| !Class::of(c).is_unit();
    for piece in query.split_inclusive(is_gap) {
        let word = piece.trim_end_matches(is_gap);
        if !word.is_empty() {
            words.push(text.len()..text.len() + word.len());
        }
        text.push_str(piece.trim_end_matches('|'));
    }
    let typed = Typed { text: &text, words: &words, is_unfinished };
    let vocabulary =
        TextVocabulary::new(terms(Mode::Search, document), terms(Mode::Grams, document));
    let spellings = super::spell([speller], &typed, &vocabulary, &mut Budget::default());
    (spellings.into_iter())
        .map(|it| format!("{} → {}", normalize(typed.span(it.words)), show(it.rule)))
        .collect()
}

fn terms(mode: Mode, text: &str) -> Vec<String> {
    let mut terms = Vec::new();
    HanTokenizer::new(mode).token_stream(text).process(&mut |token| terms.push(token.text.clone()));
    terms
}

fn show(rule: MatchRule) -> String {
    match rule {
        MatchRule::Substring(text) => text,
        MatchRule::Prefix(text) => format!("{text}*"),
        MatchRule::Words(text) => format!("[{text}]"),
        MatchRule::AnyUnit(units) => units.join("/"),
        MatchRule::AnyWord(words) => format!("[{}]", words.join("/")),
        MatchRule::Followed { word, by } => format!("[{word}]{}", by.join("/")),
        MatchRule::Form(_) => "value".into(),
        MatchRule::Punctuated(text) => text,
        MatchRule::Interrupted(word) => format!("{word}…"),
        #[cfg(feature = "sound")]
        MatchRule::All(rules) => Vec::from_iter(rules.into_iter().map(show)).join(" & "),
    }
}

//! Picks the content words of a text, of which keywords are made.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::LazyLock;

use crate::frequency::{Language, zipf};
use crate::kind::Kind;
use crate::normalize::{Class, normalize, variants};
use crate::segmenter::{Segmenter, Word};

/// The Zipf frequency at which a word tells nothing. Only particles are commoner.
const COMMONEST: f32 = 7.0;
/// That which stands for a word that is too rare to be listed.
const UNLISTED: f32 = 2.5;
/// Japanese has far more kana than one to so many ideographs, and Chinese only quotes a few.
const IDEOGRAPHS_PER_KANA: usize = 8;

/// The content words of a text, in order.
#[derive(Default)]
pub(super) struct Content {
    pub words: Vec<ContentWord>,
    /// Their terms with nothing between, so that a phrase is the same however it was segmented.
    terms: String,
}

pub(super) struct ContentWord {
    /// Its bytes in the text.
    pub source: Range<usize>,
    /// How much it tells, by how rare it is in the language.
    pub rarity: f32,
    /// Whether it can be in one phrase with the content word before it.
    pub continues: bool,
    /// One character is mostly an affix, or the stem of a verb.
    pub stands_alone: bool,
    term: Range<usize>,
}

impl Content {
    pub fn read(segmenter: &Segmenter, text: &str) -> Self {
        let mut content = Self::default();
        let mut offset = 0;
        for sentence in text.split_inclusive(['。', '！', '？', '\n']) {
            let language = language(sentence);
            let mut previous = None;
            let mut words = segmenter.segment(sentence).peekable();
            while let Some(word) = words.next() {
                let term = term(word.text);
                let next = words.peek().map_or("", |next| next.text);
                if !is_content(&word, &term, next, language) {
                    previous = None;
                    continue;
                }
                let start = content.terms.len();
                content.terms.push_str(&term);
                content.words.push(ContentWord {
                    source: offset + word.start..offset + word.end,
                    rarity: (COMMONEST - zipf(&term, language).max(UNLISTED)).max(0.0),
                    continues: previous.is_some_and(|it| are_adjacent(sentence, &it, &word)),
                    stands_alone: word.kind == Kind::UserWord || term.chars().nth(1).is_some(),
                    term: start..content.terms.len(),
                });
                previous = Some(word);
            }
            offset += sentence.len();
        }
        content
    }

    /// What all spellings of a run of one or more words have in common.
    pub fn key(&self, run: Range<usize>) -> &str {
        &self.terms[self.words[run.start].term.start..self.words[run.end - 1].term.end]
    }
}

fn language(sentence: &str) -> Language {
    let count = |is: fn(Class) -> bool| sentence.chars().filter(|&c| is(Class::of(c))).count();
    if count(Class::is_kana) * IDEOGRAPHS_PER_KANA > count(Class::is_han) {
        Language::Japanese
    } else {
        Language::Chinese
    }
}

fn term(word: &str) -> String {
    let normalized = normalize(word);
    variants::respell(&normalized).map_or(normalized, String::from)
}

fn is_content(word: &Word, term: &str, next: &str, language: Language) -> bool {
    match word.kind {
        Kind::UserWord => true,
        Kind::Word | Kind::Affixed | Kind::OtherScript => {
            // An acronym may be spelt like a stop word: IT, WHO.
            let is_acronym = term.len() > 1 && word.text.chars().all(char::is_uppercase);
            (is_acronym || !is_stop_word(term, language)) && may_be_noun(term, next)
        }
        kind => kind.is_name(),
    }
}

/// Japanese shows this by the next word. な follows an adjective. Most words that end in hiragana
/// are particles, verbs or adjectives, so りんご or 支払い needs a particle that marks a noun.
fn may_be_noun(term: &str, next: &str) -> bool {
    /// Commoner nouns in hiragana are pronouns, or as empty as こと.
    const COMMONEST_NOUN: f32 = 5.5;
    /// The endings with which a verb or an adjective comes before の or が.
    const VERB_ENDINGS: &str = "うくぐすつぬぶむるいただて";

    if !term.ends_with(|c| Class::of(c) == Class::Hiragana) {
        return next != "な";
    }
    let is_marked = match next {
        "を" => true,
        "の" | "が" => !term.ends_with(|c| VERB_ENDINGS.contains(c)),
        _ => false,
    };
    is_marked && zipf(term, Language::Japanese) < COMMONEST_NOUN
}

/// A space ends a phrase, except between words of a script that needs spaces.
fn are_adjacent(sentence: &str, first: &Word, second: &Word) -> bool {
    match &sentence[first.end..second.start] {
        "" => true,
        " " => first.kind == Kind::OtherScript && second.kind == Kind::OtherScript,
        _ => false,
    }
}

fn is_stop_word(term: &str, language: Language) -> bool {
    static CHINESE: LazyLock<HashSet<String>> = LazyLock::new(|| stop_words("zh"));
    static JAPANESE: LazyLock<HashSet<String>> = LazyLock::new(|| stop_words("ja"));
    match language {
        Language::Chinese => CHINESE.contains(term),
        Language::Japanese => JAPANESE.contains(term),
    }
}

/// Those of one language, and those of English, which both quote.
fn stop_words(code: &str) -> HashSet<String> {
    (include_str!("stop_words.txt").lines())
        .filter_map(|line| line.split_once(' '))
        .filter(|&(language, _)| language == code || language == "en")
        .flat_map(|(_, words)| words.split(' ').map(term))
        .collect()
}

//! A large collection, made of the sentences of small ones.

use fastrand::Rng;

const MIN_PASSAGE_CHARS: usize = 100;

/// Endless passages, each of random sentences from one of the `collections`, which take turns.
pub fn passages<'a>(
    collections: impl IntoIterator<Item = &'a Vec<String>>,
) -> impl Iterator<Item = String> {
    let sentences = collections.into_iter().map(|passages| {
        Vec::from_iter(passages.iter().flat_map(|passage| passage.split_inclusive('。')))
    });
    let (sentences, mut rng) = (Vec::from_iter(sentences), Rng::with_seed(1));
    (0..sentences.len()).cycle().map(move |turn| {
        let mut passage = String::new();
        while passage.chars().count() < MIN_PASSAGE_CHARS {
            passage += sentences[turn][rng.usize(..sentences[turn].len())];
        }
        passage
    })
}

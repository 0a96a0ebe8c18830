//! Random substrings and spellings of a text. The example `measure` includes this file too.

use fastrand::Rng;
use tantivy_han::UnitTokenizer;
use tantivy_tokenizer_api::{TokenStream, Tokenizer};

const VARIANTS: &str = include_str!("../../../dict/generated/variants.txt");

/// One to eight whole units with whatever lies between them, unless the draw is unusable.
pub fn sample<'t>(rng: &mut Rng, text: &'t str) -> Option<&'t str> {
    let mut units = Vec::new();
    UnitTokenizer::default().token_stream(text).process(&mut |token| {
        units.extend((token.text != ",").then_some(token.offset_from..token.offset_to));
    });
    let count = rng.usize(1..=8);
    let chosen = &units[rng.usize(..=units.len().checked_sub(count)?)..][..count];
    // Alone, 々 stands for no character.
    Some(&text[chosen[0].start..chosen[count - 1].end]).filter(|it| it.contains(|c| c != '々'))
}

/// `text` with each character swapped for any of its group: Traditional, Simplified or Japanese.
pub fn respell(rng: &mut Rng, text: &str) -> String {
    let groups = VARIANTS.lines().filter(|line| !line.starts_with('#'));
    let swap = |c: char| {
        let group = groups.clone().find(|group| group.contains(c));
        group.and_then(|group| rng.choice(Vec::from_iter(group.chars()))).unwrap_or(c)
    };
    text.chars().map(swap).collect()
}

/// `text` as a phrase in FTS5's syntax.
pub fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

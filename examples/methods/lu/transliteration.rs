//! Foreign names, found as runs of the characters that transliterations use.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::common::counts::Counts;
use crate::common::lexicon::Lexicon;
use crate::common::position::{self, Position};
use crate::common::text::Line;

/// It parts a foreign given name from the surname.
const DOT: char = '·';
const MIN_NAME: usize = 3;
/// The shortest word that vouches for a new character.
const MIN_WITNESS: usize = 4;
/// How far beside a run a word that overlaps it is looked for.
const CONTEXT: usize = 5;

pub struct Transliterations {
    chars: FxHashSet<char>,
}

impl Transliterations {
    /// Starts from names with a dot, and adds each character that is the one stranger in two words.
    ///
    /// This is done once. Repeated, as in the paper, it drifts into everyday characters.
    pub fn learn(lines: &[Line]) -> Self {
        let is_spelled = |word: &&[char]| word.iter().all(|&c| c == DOT || c.is_alphabetic());
        let words = FxHashSet::from_iter(lines.iter().flat_map(Line::words).filter(is_spelled));
        let dotted = words.iter().filter(|word| word.contains(&DOT));
        let mut chars = FxHashSet::from_iter(dotted.copied().flatten().copied());

        let witnesses = words.iter().filter(|word| word.len() >= MIN_WITNESS);
        let strangers = Counts::from_iter(witnesses.filter_map(|word| {
            let mut strangers = word.iter().copied().filter(|c| !chars.contains(c));
            strangers.next().filter(|_| strangers.next().is_none())
        }));
        chars.extend(strangers.events().filter(|&&c| strangers.of(c) > 1.0));
        Self { chars }
    }

    pub fn find(
        &self,
        lexicon: &Lexicon,
        text: &[char],
        positions: &[Position],
    ) -> Vec<Range<usize>> {
        let is_listed = |at: usize| {
            let is_beside_dot =
                [at.wrapping_sub(1), at + 1].iter().any(|&at| text.get(at) == Some(&DOT));
            self.chars.contains(&text[at]) || is_beside_dot && text[at].is_alphabetic()
        };
        // Everyday words use these characters too, so a name may only join the tagger's scraps.
        let joins_scraps = |name: &Range<usize>| {
            let (chars, positions) = (&text[name.clone()], &positions[name.clone()]);
            let is_scrap = |word: Range<usize>| word.len() == 1 || !lexicon.contains(&chars[word]);
            positions[0].starts_word()
                && positions[name.len() - 1].ends_word()
                && position::words(positions).all(is_scrap)
        };
        let indices = Vec::from_iter(0..text.len());
        let runs = indices.split(|&at| !is_listed(at)).filter(|run| run.len() >= MIN_NAME);
        let names = runs.map(|run| trim(lexicon, text, run[0]..run[0] + run.len()));
        names.filter(|name| name.len() >= MIN_NAME && joins_scraps(name)).collect()
    }
}

/// Takes from each end of a run the characters that make a word with the text beside it.
fn trim(lexicon: &Lexicon, text: &[char], mut run: Range<usize>) -> Range<usize> {
    let is_word =
        |start: usize, end: usize| text.get(start..end).is_some_and(|word| lexicon.contains(word));
    for taken in [1, 2] {
        while run.len() >= MIN_NAME
            && (1..=CONTEXT).any(|left| is_word(run.start.wrapping_sub(left), run.start + taken))
        {
            run.start += taken;
        }
        while run.len() >= MIN_NAME
            && (1..=CONTEXT).any(|right| is_word(run.end - taken, run.end + right))
        {
            run.end -= taken;
        }
    }
    run
}

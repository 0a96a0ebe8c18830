//! The SVM tagger, over n-grams of characters and of tags.

use rustc_hash::FxHashMap;

use crate::common::linear::{Features, features, window};
use crate::common::position::Position;
use crate::common::svm::{self, Svm};
use crate::common::text::Line;

/// Chosen on held-out lines.
const COST: f32 = 1.0;

/// A bit for each position that a character was seen in. It stands in for tags not yet chosen.
type AmbiguityClasses = FxHashMap<char, u32>;

pub struct SvmTagger {
    classes: AmbiguityClasses,
    svm: Svm,
}

impl SvmTagger {
    pub fn train(lines: &[Line]) -> Self {
        let mut classes = AmbiguityClasses::default();
        for (c, position) in lines.iter().flat_map(Line::tagged_chars) {
            *classes.entry(c).or_default() |= 1 << position as u32;
        }
        let examples = lines.iter().flat_map(|line| {
            svm::examples(&line.positions, |tagged| describe(&classes, &line.chars, tagged))
        });
        Self { svm: Svm::train(examples, COST), classes }
    }

    pub fn tag(&self, text: &[char]) -> Vec<Position> {
        self.svm.tag(text.len(), |tagged| describe(&self.classes, text, tagged))
    }
}

/// The paper's Table 1, for the character after those `tagged`.
fn describe(classes: &AmbiguityClasses, text: &[char], tagged: &[Position]) -> Features<27> {
    // Characters, ambiguity classes and earlier tags; index 2 is the character to tag.
    let c = window(text, tagged.len(), u32::from);
    let a = window(text, tagged.len(), |c| classes.get(&c).copied().unwrap_or(0b1111));
    let t = window(tagged, tagged.len(), |position| position as u32);
    #[rustfmt::skip]
    let conjunctions: [&[u32]; 27] = [
        &[c[0]], &[c[1]], &[c[2]], &[c[3]], &[c[4]],
        &[t[0]], &[t[1]], &[a[2]], &[a[3]], &[a[4]],
        &c[0..2], &c[1..3], &c[2..4], &c[3..5], &[c[1], c[3]],
        &t[0..2], &[t[1], a[3]], &a[3..5],
        &c[0..3], &c[1..4], &c[2..5], &[c[0], c[1], c[3]], &[c[1], c[3], c[4]],
        &[t[0], t[1], a[2]], &[t[0], t[1], a[3]], &[t[1], a[2], a[3]], &[t[1], a[3], a[4]],
    ];
    features(conjunctions)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::common::text::{cut, lines};

    #[test]
    fn context_decides_whether_a_pair_is_a_word() {
        let svm = SvmTagger::train(&lines(&"他 有 才能\n这样 才 能 赢\n".repeat(5)));
        assert_eq!(cut("她有才能", |text| svm.tag(text)), "她 有 才能");
        assert_eq!(cut("这样才能走", |text| svm.tag(text)), "这样 才 能 走");
    }
}

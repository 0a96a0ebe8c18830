//! The sounds that many speakers do not tell apart: zh and z, ch and c, sh and s, n and l, -ng and -n.

use super::syllables::{self, Key};

/// The bits that a syllable costs if another was typed for it.
pub(super) const COST: u32 = 8;

/// The longer of two that start alike comes first.
#[rustfmt::skip]
const INITIALS: [(&str, &str); 8] = [
    ("zh", "z"), ("z", "zh"), ("ch", "c"), ("c", "ch"), ("sh", "s"), ("s", "sh"), ("n", "l"), ("l", "n"),
];
const FINALS: [(&str, &str); 2] = [("ng", "n"), ("n", "ng")];

/// The other syllables that `pinyin` may be typed for. It need not be one itself, as zuang is not.
pub(super) fn keys_near(pinyin: &str) -> Vec<Key> {
    let other_final =
        FINALS.iter().find_map(|(own, other)| Some([pinyin.strip_suffix(own)?, other].concat()));
    let both = other_final.as_deref().and_then(other_initial);
    let mut keys = Vec::new();
    // The interjections n and ng have no vowel, and are nothing like the others.
    if pinyin.contains(['a', 'e', 'i', 'o', 'u', 'v']) {
        for other in [other_initial(pinyin), other_final, both].into_iter().flatten() {
            keys.extend(syllables::starting_with(&other).take_while(|it| it.1).map(|it| it.0));
        }
    }
    keys
}

/// The other syllables that `start` may be on its way to.
pub(super) fn keys_begun(start: &str) -> Vec<Key> {
    let other = other_initial(start);
    other.iter().flat_map(|it| syllables::starting_with(it)).map(|it| it.0).collect()
}

fn other_initial(pinyin: &str) -> Option<String> {
    INITIALS.iter().find_map(|(own, other)| Some([other, pinyin.strip_prefix(own)?].concat()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_start_and_the_end_may_both_differ() {
        assert_eq!(keys_near("zan"), ["Zhan", "Zang", "Zhang"]);
        assert_eq!(keys_near("zuang"), ["Zhuang", "Zuan", "Zhuan"]);
        assert_eq!(keys_near("nv"), ["Lv"]);
        assert!(keys_near("ba").is_empty() && keys_near("n").is_empty());
    }
}

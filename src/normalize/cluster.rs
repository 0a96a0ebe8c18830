//! NFKC and case folding of one character with its marks. `build.rs` includes this file too.
//!
//! The iterators of `unicode-normalization` allocate once they hold more than four characters,
//! so this applies its tables in a fixed buffer.

use unicode_normalization::char::{
    canonical_combining_class, compose, decompose_compatible, is_combining_mark,
};

use super::class::{Class, is_ignorable};
use super::radicals;

/// Marks past this many characters start a cluster of their own, as in stream-safe text.
const OPEN_LENGTH: usize = 30;
/// The most characters that one cluster gives. The longest decomposition has 18.
pub(crate) const MAX_LENGTH: usize = OPEN_LENGTH + 18;

/// A character and whatever continues it, folded in every way but by variant group.
pub(crate) struct Cluster {
    chars: [char; MAX_LENGTH],
    len: usize,
    /// The bytes of source text that were read.
    pub source_len: usize,
}

impl Cluster {
    /// Reads the cluster that `text` starts with.
    pub fn read(text: &str) -> Self {
        let mut cluster = Self { chars: ['\0'; MAX_LENGTH], len: 0, source_len: 0 };
        for c in text.chars() {
            if !is_ignorable(c) {
                if !cluster.accepts(c) {
                    break;
                }
                cluster.decompose(c);
            }
            cluster.source_len += c.len_utf8();
        }
        cluster.compose();
        cluster
    }

    pub fn chars(&self) -> &[char] {
        &self.chars[..self.len]
    }

    fn accepts(&self, c: char) -> bool {
        let Some(&last) = self.chars().last() else {
            return true;
        };
        let first = first_decomposed(c);
        self.len < OPEN_LENGTH
            && if is_trailing_jamo(first) {
                Class::of(last) == Class::Hangul
            } else {
                // ≠ decomposes to a symbol and a mark.
                let base =
                    || self.chars().iter().rfind(|&&c| !is_combining_mark(c)).unwrap_or(&last);
                is_combining_mark(first) && Class::of(*base()).is_unit()
            }
    }

    fn decompose(&mut self, c: char) {
        // NFKC would turn a spacing accent such as ´ or ゛ into a space and a stray mark.
        if first_decomposed(c) == ' ' && !c.is_whitespace() {
            return self.insert(c);
        }
        decompose_compatible(c, |part| self.insert(fold_further(part)));
    }

    /// Adds `c` in canonical order.
    fn insert(&mut self, c: char) {
        let class = canonical_combining_class(c);
        let mut at = self.len;
        while class != 0 && at > 0 && canonical_combining_class(self.chars[at - 1]) > class {
            self.chars[at] = self.chars[at - 1];
            at -= 1;
        }
        self.chars[at] = c;
        self.len += 1;
    }

    fn compose(&mut self) {
        let (mut kept, mut starter, mut last_class) = (0, None, 0);
        for index in 0..self.len {
            let c = self.chars[index];
            let class = canonical_combining_class(c);
            if let Some(at) = starter {
                let blocked = kept > at + 1 && last_class >= class;
                if let Some(composed) = compose(self.chars[at], c).filter(|_| !blocked) {
                    self.chars[at] = composed;
                    continue;
                }
                // A CJK unit or an emoji is its base character, whatever decorates it.
                if is_combining_mark(c) && !Class::of(self.chars[at]).is_run() {
                    continue;
                }
            }
            if class == 0 {
                starter = Some(kept);
            }
            last_class = class;
            self.chars[kept] = c;
            kept += 1;
        }
        self.len = kept;
    }
}

/// Whether `c` can belong to the cluster of the character before it.
pub(crate) fn may_continue(c: char) -> bool {
    let first = first_decomposed(c);
    is_ignorable(c) || is_combining_mark(first) || is_trailing_jamo(first)
}

fn first_decomposed(c: char) -> char {
    let mut first = None;
    decompose_compatible(c, |part| first = first.or(Some(part)));
    first.unwrap_or(c)
}

fn is_trailing_jamo(c: char) -> bool {
    matches!(c, '\u{1160}'..='\u{11FF}' | '\u{D7B0}'..='\u{D7FF}')
}

/// Folds case, the small kana of 霞ヶ関 and 一ヵ月, the middle dots and radicals.
fn fold_further(c: char) -> char {
    match c {
        'ς' => 'σ',
        'ヶ' => 'ケ',
        'ヵ' => 'カ',
        '・' | '‧' | '•' | '∙' | '⋅' | '⸱' | '⸳' | '᛫' => '·',
        _ => radicals::ideograph(c).or_else(|| c.to_lowercase().next()).unwrap_or(c),
    }
}

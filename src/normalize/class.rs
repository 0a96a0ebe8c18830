//! Character classes. `build.rs` includes this file too.

use unicode_properties::UnicodeGeneralCategory;
use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeEmoji};

/// What sort of character a folded character is.
///
/// Compiled dictionaries index weights by the low three bits of these values, which read an
/// emoji or a space as punctuation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Class {
    Punctuation = 0,
    Digit = 1,
    Letter = 2,
    /// A Han numeral in everyday use.
    Numeral = 3,
    Han = 4,
    Hiragana = 5,
    Katakana = 6,
    Hangul = 7,
    Emoji = 8,
    Space = 16,
}

/// How much work a source character needs.
#[derive(Clone, Copy)]
#[repr(u8)]
pub(crate) enum Step {
    /// It folds to one character that is a cell by itself.
    Single = 0,
    /// It folds to one character that may lengthen the cell before it.
    Run = 1,
    /// It needs the full algorithm.
    #[allow(dead_code, reason = "only build.rs makes it")]
    Cluster = 2,
    /// It may change the character before it.
    Continuation = 3,
}

impl Class {
    /// Classifies a folded character.
    pub fn of(c: char) -> Self {
        match c {
            '〇' | '零' | '一' | '二' | '兩' | '三' | '四' | '五' | '六' | '七' | '八' | '九'
            | '十' | '廿' | '卅' | '百' | '千' | '萬' | '億' | '兆' => Self::Numeral,
            // Whole blocks and planes, so that newly encoded ideographs need no new release.
            // Private use in these texts means home-made ideographs.
            '々'
            | '〆'
            | '〻'
            | '\u{3400}'..='\u{4DBF}'
            | '\u{4E00}'..='\u{9FFF}'
            | '\u{E000}'..='\u{FAFF}'
            | '\u{20000}'..='\u{3FFFF}'
            | '\u{F0000}'.. => Self::Han,
            '\u{3041}'..='\u{3096}' | 'ゝ' | 'ゞ' | '\u{1B001}'..='\u{1B152}' => Self::Hiragana,
            '\u{30A1}'..='\u{30FA}' | 'ー'..='ヾ' | '\u{31F0}'..='\u{31FF}' => Self::Katakana,
            '\u{1100}'..='\u{11FF}' | '\u{A960}'..='\u{A97F}' | '\u{AC00}'..='\u{D7FF}' => {
                Self::Hangul
            }
            // The categories take a search.
            'a'..='z' => Self::Letter,
            '0'..='9' => Self::Digit,
            _ if c.is_whitespace() => Self::Space,
            _ => match c.general_category_group() {
                GeneralCategoryGroup::Letter | GeneralCategoryGroup::Mark => Self::Letter,
                GeneralCategoryGroup::Number => Self::Digit,
                // Below the arrows, the only emoji are © and ®.
                GeneralCategoryGroup::Symbol if c >= '←' && c.is_emoji_char() => Self::Emoji,
                _ if c.is_alphanumeric() => Self::Letter,
                _ => Self::Punctuation,
            },
        }
    }

    /// Whether a cell of this class takes a position.
    pub fn is_unit(self) -> bool {
        !matches!(self, Self::Punctuation | Self::Space)
    }

    /// Whether neighbouring characters of this class form one unit.
    pub fn is_run(self) -> bool {
        matches!(self, Self::Digit | Self::Letter)
    }

    pub fn is_han(self) -> bool {
        matches!(self, Self::Numeral | Self::Han)
    }

    pub fn is_kana(self) -> bool {
        matches!(self, Self::Hiragana | Self::Katakana)
    }

    pub fn is_cjk(self) -> bool {
        (Self::Numeral as u8..=Self::Hangul as u8).contains(&(self as u8))
    }

    /// Whether a cell of this class can be part of a longer word without a rule.
    pub fn joins(self) -> bool {
        (Self::Digit as u8..=Self::Katakana as u8).contains(&(self as u8))
    }
}

/// Whether `c` stands for the Han character before it.
pub(crate) fn repeats_previous(c: char) -> bool {
    matches!(c, '々' | '〻')
}

/// Whether `c` folds to digits but is no digit of a longer number: 3½ is not 31⁄2, nor 10² 102.
pub(crate) fn is_number_sign(c: char) -> bool {
    c.general_category() == GeneralCategory::OtherNumber
}

/// Whether `c` is dropped: variation selectors, zero-width characters, skin tones and the keycap.
pub(crate) fn is_ignorable(c: char) -> bool {
    matches!(c, '\u{34F}' | '\u{180B}'..='\u{180F}' | '\u{20E3}' | '\u{FE00}'..='\u{FE0F}'
        | '\u{1F3FB}'..='\u{1F3FF}' | '\u{E0100}'..='\u{E01EF}')
        || c.general_category() == GeneralCategory::Format
}

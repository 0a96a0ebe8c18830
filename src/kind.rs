//! The kinds of word.

use std::fmt;

use serde::{Deserialize, Serialize};

/// What a [`Word`](crate::Word) was recognised as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Kind {
    /// An ordinary word, from the dictionary or built from its characters.
    Word,
    /// An entry of the user dictionary.
    UserWord,
    /// A Chinese personal name: 王小明, 諸葛亮, 陳氏.
    ChineseName,
    /// A Japanese personal name: 滝沢秀明, 鈴木　花子, 宇多田ヒカル.
    JapaneseName,
    /// A transliterated name: 喬治·布希, ジョン・レノン.
    ForeignName,
    /// A cardinal or ordinal number: 3.14, 四億, 第15.
    Number,
    /// A date: 2031年3月14日, 民國98年, 令和元年, 2031-03-14.
    Date,
    /// A time of day: 09:45, 3時20分, 下午三點半.
    Time,
    /// An amount of money: 300萬美元, $5.99.
    Money,
    /// A percentage: 12.5%, 百分之五.
    Percent,
    /// A fraction: 三分之一, 3/4.
    Fraction,
    /// A street address: 中山北路二段45號, 六本木6丁目10番1号.
    Address,
    /// A URL.
    Url,
    /// An e-mail address.
    Email,
    /// An IPv4 or IPv6 address.
    IpAddress,
    /// A word in a script other than Han or kana: Wi-Fi, 서울.
    OtherScript,
    /// A reduplicated word: 高高興興, 看一看.
    Reduplication,
    /// A word with a productive affix: 學生們, 可能性.
    Affixed,
    /// An emoji.
    Emoji,
    /// A punctuation mark or symbol. It makes no token.
    Punctuation,
}

impl Kind {
    /// The inverse of `kind as u8`.
    #[inline(always)]
    pub(crate) fn from_index(index: u8) -> Self {
        use Kind::*;
        #[rustfmt::skip]
        const BY_INDEX: [Kind; 256] = {
            let all = [
                UserWord, ChineseName, JapaneseName, ForeignName, Number, Date, Time, Money,
                Percent, Fraction, Address, Url, Email, IpAddress, OtherScript, Reduplication,
                Affixed, Emoji, Punctuation,
            ];
            let (mut kinds, mut at) = ([Word; 256], 0);
            while at < all.len() {
                kinds[all[at] as usize] = all[at];
                at += 1;
            }
            kinds
        };
        BY_INDEX[usize::from(index)]
    }

    /// The name in JSON output, such as `chinese_name`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Word => "word",
            Self::UserWord => "user_word",
            Self::ChineseName => "chinese_name",
            Self::JapaneseName => "japanese_name",
            Self::ForeignName => "foreign_name",
            Self::Number => "number",
            Self::Date => "date",
            Self::Time => "time",
            Self::Money => "money",
            Self::Percent => "percent",
            Self::Fraction => "fraction",
            Self::Address => "address",
            Self::Url => "url",
            Self::Email => "email",
            Self::IpAddress => "ip_address",
            Self::OtherScript => "other_script",
            Self::Reduplication => "reduplication",
            Self::Affixed => "affixed",
            Self::Emoji => "emoji",
            Self::Punctuation => "punctuation",
        }
    }

    /// Whether this is a Chinese, Japanese or transliterated name.
    pub fn is_name(self) -> bool {
        matches!(self, Self::ChineseName | Self::JapaneseName | Self::ForeignName)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
